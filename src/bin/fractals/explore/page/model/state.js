// The page's whole state is one *view*: names and values, which the address spells in full.
//
// Most are the settings of `fractals render`. Max-iter and the colours' scale and offset say what
// the user asks for: a number, or an automatic value such as `auto*2`. A missing one is automatic,
// except that a missing offset beside a number for the scale means 0. Only the server turns
// automatic values into numbers. Its answer, in which every setting has a number, is called a
// *scene*.
//
// An automatic setting can be *held*: it has a number for as long as the zoom stays the same. A
// file's numbers are held, and so are the scale and offset of a view that is panned. The setting
// `intent` records what each held setting goes back to, as it does in a PNG. For example,
// `color-scale=0.3&intent=color-scale:auto*2&held-zoom=1e9` draws with a scale of 0.3 while the
// zoom is 1e9, and then returns to `auto*2`.
//
// A view has a `color-curve` only from a file or a link. That counts as held too, but has no entry
// in `intent`.
//
// These names are the page's own:
//
// - `held-zoom` is the zoom at which the held numbers apply.
// - `full-stretch` is a stretch as it was before the zoom changed, for restoring it. See
//   stretch.js.
// - `parent-center` and the like are the view from which a Julia set was opened.
//
// Nothing here changes a view in place, or knows of the server or the screen.

/** @typedef {Record<string, string>} Settings names and values, as in `fractals render` */
/** @typedef {Record<string, string>} View settings, and the page's own names */

/** The settings for the size of the picture to save. */
export const SIZE = ["width", "height"];

/** The settings that place a mapping's positions on the palette. */
export const SCALING = ["color-scale", "color-offset"];

/** The colour settings that the server can fit to a view. */
export const COLOR_NUMBERS = [...SCALING, "color-curve"];

/** The settings that can be held. */
export const HOLDABLE = ["max-iter", ...COLOR_NUMBERS];

/** The settings that say which part of a set a view shows. */
const PLACE = ["center", "zoom", "rotate", "stretch", "full-stretch"];

/** What a Julia set remembers of the view from which it was opened. */
const REMEMBERED = [...PLACE, "im-axis", "mapping", ...HOLDABLE, "intent", "held-zoom"];

/** The names under which a Julia set remembers that view. */
export const PARENT_NAMES = REMEMBERED.map((name) => `parent-${name}`);

/** The names in a view that the server does not know. */
export const PAGE_ONLY = ["held-zoom", "full-stretch", ...PARENT_NAMES];

/** @type {Settings} the name of the Julia sets of the Mandelbrot set, and of the Burning Ship's */
const JULIA_OF = { mandelbrot: "julia", "burning-ship": "burning-ship-julia" };

/** The zoom of the parent view, centred on c, if a Julia set remembers none. */
const ZOOM_ON_CONSTANT = "10";

/**
 * @param {View} view
 * @param {string[]} names
 * @returns {View} a copy of the view without these names
 */
export function without(view, names) {
  return Object.fromEntries(Object.entries(view).filter(([name]) => !names.includes(name)));
}

/**
 * @param {View} view
 * @param {string[]} names
 * @returns {View} a copy of the view with only these names
 */
export function only(view, names) {
  return Object.fromEntries(Object.entries(view).filter(([name]) => names.includes(name)));
}

/**
 * @param {View} a
 * @param {View} b
 * @returns {boolean} whether two views have the same names and values
 */
export function same(a, b) {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}

/**
 * @param {string | undefined} text a setting's value, in standard spelling
 * @returns {boolean} whether the value is a number, and not automatic or missing
 */
export function isNumber(text) {
  return Number.isFinite(Number(text));
}

/**
 * @param {View} view
 * @returns {Settings} the automatic value that each held setting goes back to
 */
export function intentOf(view) {
  const entries = view.intent?.split(",").map((entry) => entry.trim().split(":"));
  return Object.fromEntries(entries ?? []);
}

/**
 * @param {View} view
 * @param {Settings} intent an automatic value for each setting to hold, such as `auto*2`
 * @returns {View} the view with this record of what is held, at its present zoom
 */
export function withHeldRecord(view, intent) {
  const next = without(view, ["intent", "held-zoom"]);
  const entries = Object.entries(intent).map(([name, value]) => `${name}:${value}`);
  if (entries.length > 0) next.intent = entries.join();
  if (entries.length > 0 || "color-curve" in view) next["held-zoom"] = view.zoom;
  return next;
}

/**
 * @param {View} view
 * @param {string} name a setting
 * @returns {string} what the user asks for, even if a number is held for it. That is `auto` for a
 *   missing setting.
 */
export function askedFor(view, name) {
  return intentOf(view)[name] ?? view[name] ?? "auto";
}

/**
 * @param {View} view
 * @param {Settings} numbers for max-iter, the scale or the offset
 * @returns {View} the view, holding each of the numbers for which it has an automatic value
 */
export function withHeld(view, numbers) {
  const open = Object.keys(numbers).filter((name) => !isNumber(view[name]));
  const intent = Object.fromEntries(open.map((name) => [name, askedFor(view, name)]));
  return withHeldRecord({ ...view, ...only(numbers, open) }, { ...intentOf(view), ...intent });
}

/**
 * @param {View} view
 * @param {Settings} values
 * @returns {View} the view with these values as the user's choice, in place of any held ones
 */
export function withChosen(view, values) {
  return withHeldRecord({ ...view, ...values }, without(intentOf(view), Object.keys(values)));
}

/**
 * @param {View} view
 * @param {string[]} names
 * @returns {View} the view with no value for these settings, neither chosen nor held
 */
export function withAutomatic(view, names) {
  return withHeldRecord(without(view, names), without(intentOf(view), names));
}

/**
 * @param {View} view
 * @param {string[]} [names]
 * @returns {View} the view in which those of these settings that were held are automatic again
 */
export function withoutHeld(view, names = HOLDABLE) {
  // A curve has no automatic value to go back to. It is fitted anew when it is missing.
  const rest = names.includes("color-curve") ? without(view, ["color-curve"]) : view;
  return withChosen(rest, only(intentOf(view), names));
}

/**
 * @param {View} view
 * @returns {View} the view with nothing that was held for another zoom, and no needless `auto`
 */
export function tidied(view) {
  const isHeldHere = (view["held-zoom"] ?? view.zoom) === view.zoom;
  const next = isHeldHere ? withHeldRecord(view, intentOf(view)) : withoutHeld(view);
  // Keep `color-offset=auto` if the scale is a number: there a missing offset means 0.
  const optional = isNumber(next["color-scale"]) ? ["max-iter"] : ["max-iter", ...SCALING];
  return without(
    next,
    optional.filter((name) => next[name] === "auto"),
  );
}

/**
 * @param {View} view
 * @returns {View} a view of the whole set, in the same style. Numbers that suited the old place are
 *   dropped, but adjustments of automatic colours stay.
 */
export function wholeSet(view) {
  const next = withoutHeld(view);
  const numbers = SCALING.filter((name) => isNumber(next[name]));
  return without(next, [...PLACE, "max-iter", ...numbers]);
}

/**
 * @param {View} view
 * @returns {View} a view of the whole set, the usual way up and with no axes
 */
export function home(view) {
  return without(wholeSet(view), ["im-axis", "axes"]);
}

/**
 * @param {View} view
 * @param {Settings} formula a set, a power or both
 * @returns {View} a view of that formula's whole set, in the same style
 */
export function otherFormula(view, formula) {
  // Each set has its own default for `im-axis`.
  const ofTheSet = "set" in formula ? ["im-axis"] : [];
  return { ...without(wholeSet(view), ["c", ...PARENT_NAMES, ...ofTheSet]), ...formula };
}

/**
 * @param {View} view
 * @returns {Settings} the view's values under names that begin with `parent-`
 */
export function asParent(view) {
  return Object.fromEntries(Object.entries(view).map(([name, value]) => [`parent-${name}`, value]));
}

/**
 * @param {View} view a Julia set
 * @returns {Settings} what the set remembers of its parent view, under the usual names
 */
export function rememberedParent(view) {
  const kept = Object.entries(view).filter(([name]) => name.startsWith("parent-"));
  return Object.fromEntries(kept.map(([name, value]) => [name.replace("parent-", ""), value]));
}

/**
 * @param {View} view
 * @param {string} c a point in the view
 * @returns {View | undefined} that point's Julia set, unless the view is of a Julia set itself
 */
export function juliaOf(view, c) {
  const set = JULIA_OF[view.set];
  if (!set) return undefined;
  return { ...otherFormula(view, { set }), c, ...asParent(only(view, REMEMBERED)) };
}

/**
 * @param {View} view
 * @returns {View | undefined} for a Julia set, the view from which it was opened, or else a view of
 *   its constant
 */
export function parentOf(view) {
  const set = Object.keys(JULIA_OF).find((name) => JULIA_OF[name] === view.set);
  if (!set) return undefined;
  const whole = otherFormula(view, { set });
  const parent = rememberedParent(view);
  // A remembered view has its own scale and offset, even if those are missing and so automatic.
  const style = "center" in parent ? without(whole, SCALING) : whole;
  return { ...style, center: view.c, zoom: ZOOM_ON_CONSTANT, ...parent };
}
