// The page's whole state is one *view*: names and values, which the address spells in full.
//
// Most are the settings of `fractals render`. One that is missing is automatic. The rest are our own:
//
// - `held` lists settings that are automatic, but have a value for as long as the zoom is `held-zoom`.
//   A file's values are held, and so are the colours of a view that is panned.
// - `color-factor` multiplies the automatic scale, and `color-shift` turns the automatic colours. That
//   is what the sliders leave to the views that follow. Beside a chosen scale, `color-shift` means
//   what `--color-offset auto+SHIFT` does.
// - `full-stretch` is a stretch as it was before the zoom changed. See stretch.js.
// - `parent-center` and the like are the view from which a Julia set was opened.
//
// Nothing here changes a view, or knows of the server or the screen.

/** @typedef {Record<string, string>} Settings names and values, as in `fractals render` */
/** @typedef {Record<string, string>} View settings, and the names above */

/** The size of the picture to save. */
export const SIZE = ["width", "height"];

/** How counts are laid on the palette. */
export const MAPPING = ["color-scale", "color-offset"];
export const ADJUSTMENTS = ["color-factor", "color-shift"];

/** What a file may hold for its own view only. */
export const BORROWED = ["max-iter", ...MAPPING];

const PLACE = ["center", "zoom", "rotate", "stretch", "full-stretch"];

/** What a Julia set remembers of the view from which it was opened. */
const REMEMBERED = [...PLACE, "im-axis", ...BORROWED, "held", "held-zoom"];
export const PARENT = REMEMBERED.map((name) => `parent-${name}`);
export const OWN = ["held", "held-zoom", "full-stretch", ...ADJUSTMENTS, ...PARENT];

/** @type {Settings} each set whose points have Julia sets, and the name of those */
const JULIA_OF = { mandelbrot: "julia", "burning-ship": "burning-ship-julia" };

/** The zoom at which a Julia set's constant is shown, if it was not opened from anywhere. */
const ZOOM_ON_CONSTANT = "10";

/** @param {View} view @param {string[]} names @returns {View} */
export function without(view, names) {
  return Object.fromEntries(Object.entries(view).filter(([name]) => !names.includes(name)));
}

/** @param {View} view @param {string[]} names @returns {View} */
export function only(view, names) {
  return Object.fromEntries(Object.entries(view).filter(([name]) => names.includes(name)));
}

/** @param {View} a @param {View} b @returns {boolean} */
export function same(a, b) {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}

/** @param {View} view @returns {string[]} */
function heldNames(view) {
  return view.held?.split(",").filter((name) => BORROWED.includes(name)) ?? [];
}

/** @param {View} view @param {string[]} names @returns {View} in which just these are held */
function withHeld(view, names) {
  const rest = without(view, ["held", "held-zoom"]);
  return names.length > 0 ? { ...rest, held: names.join(), "held-zoom": view.zoom } : rest;
}

/** @param {View} view @param {string} name @returns {boolean} whether it is missing, or only held */
export function isAutomatic(view, name) {
  return !(name in view) || heldNames(view).includes(name);
}

/** @param {View} view @param {Settings} values @returns {View} with these values until its zoom changes */
export function holding(view, values) {
  const names = new Set([...heldNames(view), ...Object.keys(values)]);
  return withHeld({ ...view, ...values }, [...names]);
}

/** @param {View} view @param {Settings} values @returns {View} with these values for good */
export function choosing(view, values) {
  return withHeld({ ...view, ...values }, heldNames(view).filter((name) => !(name in values)));
}

/** @param {View} view @param {string[]} names @returns {View} with no value for these, chosen or held */
export function forgetting(view, names) {
  return withHeld(without(view, names), heldNames(view).filter((name) => !names.includes(name)));
}

/** @param {View} view @param {string[]} [names] @returns {View} in which these are no longer held */
export function releasing(view, names = BORROWED) {
  return forgetting(view, heldNames(view).filter((name) => names.includes(name)));
}

/** @param {View} view @returns {View} with nothing that was held for another zoom */
export function tidied(view) {
  return view["held-zoom"] === view.zoom ? withHeld(view, heldNames(view)) : releasing(view);
}

/** @param {View} view @returns {View} all of its set, in the same style */
export function wholeSet(view) {
  return forgetting(view, [...PLACE, ...BORROWED]);
}

/** @param {View} view @returns {View} all of its set, the usual way up and with no axes */
export function home(view) {
  return without(wholeSet(view), ["im-axis", "axes"]);
}

/** @param {View} view @param {Settings} formula a set, a power or both @returns {View} all of that */
export function otherFormula(view, formula) {
  const ofTheSet = "set" in formula ? ["im-axis"] : [];
  return { ...without(wholeSet(view), ["c", ...PARENT, ...ofTheSet]), ...formula };
}

/** @param {View} view @param {string} c a point of it @returns {View | undefined} that point's Julia set */
export function juliaOf(view, c) {
  const set = JULIA_OF[view.set];
  const place = Object.entries(only(view, REMEMBERED));
  const parent = Object.fromEntries(place.map(([name, value]) => [`parent-${name}`, value]));
  return set ? { ...otherFormula(view, { set }), c, ...parent } : undefined;
}

/** @param {View} view @returns {View | undefined} the view from which a Julia set was opened, or else one of its constant */
export function parentOf(view) {
  const set = Object.keys(JULIA_OF).find((name) => JULIA_OF[name] === view.set);
  const kept = Object.entries(only(view, PARENT));
  const place = Object.fromEntries(kept.map(([name, value]) => [name.replace("parent-", ""), value]));
  return set ? { ...otherFormula(view, { set }), center: view.c, zoom: ZOOM_ON_CONSTANT, ...place } : undefined;
}
