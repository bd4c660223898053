// The colours' scale and offset. A count at `position` lies `position / scale + offset` cycles along the palette.

import { ADJUSTMENTS, MAPPING, choosing, forgetting, holding, isAutomatic, only, without } from "./state.js";

/** @import { Survey } from "./server.js" */
/** @import { Settings, View } from "./state.js" */

const LEAST_SCALE = 1e-9;
const MOST_SCALE = 1e9;

/** The share of the way that automatic colours go from one preview to the next. */
const GLIDE = 0.4;

/** Colours that differ by less than these, in the logarithm of the scale and in cycles, have arrived. */
const NEAR_SCALE = 0.08;
const NEAR_OFFSET = 0.03;

/** @param {number} cycles @returns {string} from 0 to 1, with four digits */
export function shortOffset(cycles) {
  return String((Math.round((cycles - Math.floor(cycles)) * 1e4) % 1e4) / 1e4);
}

/** @param {number} scale @returns {string} */
function shortScale(scale) {
  return String(Number(Math.min(MOST_SCALE, Math.max(LEAST_SCALE, scale)).toPrecision(4)));
}

/** @param {Settings} scene @param {number} position @returns {number} how many cycles along it lies */
function phase(scene, position) {
  return position / Number(scene["color-scale"]) + Number(scene["color-offset"]);
}

/** @param {string} scale @param {number} position @param {number} cycles @returns {Settings} in which it lies so many along */
function through(scale, position, cycles) {
  return { "color-scale": scale, "color-offset": shortOffset(cycles - position / Number(scale)) };
}

/** @param {View} view @param {Survey} survey @returns {Settings} the scene, in the colours that the view asks for */
export function colored(view, { automatic, pivot }) {
  if ("color-scale" in view && !("color-shift" in view)) return { ...automatic, "color-offset": "0", ...only(view, MAPPING) };
  if (!ADJUSTMENTS.some((name) => name in view)) return { ...automatic, ...only(view, MAPPING) };
  const scale = view["color-scale"] ?? shortScale(Number(automatic["color-scale"]) * Number(view["color-factor"] ?? 1));
  const cycles = phase(automatic, pivot) + Number(view["color-shift"] ?? 0);
  return { ...automatic, ...through(scale, pivot, cycles), ...only(view, MAPPING) };
}

/**
 * The view in these colours. The views that follow will differ as much from their automatic ones.
 * @param {View} view @param {Survey} survey @param {Settings} mapping @returns {View}
 */
export function adjusted(view, { automatic, pivot }, mapping) {
  const factor = shortScale(Number(mapping["color-scale"]) / Number(automatic["color-scale"]));
  const shift = shortOffset(phase(mapping, pivot) - phase(automatic, pivot));
  const next = without(holding(view, only(mapping, MAPPING)), ADJUSTMENTS);
  if (factor !== "1") next["color-factor"] = factor;
  if (shift !== "0") next["color-shift"] = shift;
  return next;
}

/** @param {View} view @param {Survey} survey @param {string} scale @returns {View} whose usual counts keep their colour */
export function withScale(view, survey, scale) {
  const shown = colored(view, survey);
  return adjusted(view, survey, through(scale, survey.pivot, phase(shown, survey.pivot)));
}

/** @param {View} view @param {Survey} survey @param {string} scale @returns {View} which keeps this scale at any zoom */
export function withChosenScale(view, survey, scale) {
  const next = choosing(without(withScale(view, survey, scale), ["color-factor"]), { "color-scale": scale });
  return { ...next, "color-shift": next["color-shift"] ?? "0" };
}

/** @param {View} view @param {number} shift in cycles @returns {View} with the same scale, and an offset of `auto+shift` */
export function withAutomaticOffset(view, shift) {
  const next = without(forgetting(view, ["color-offset"]), ["color-shift"]);
  return shift !== 0 || "color-scale" in next ? { ...next, "color-shift": shortOffset(shift) } : next;
}

/** @param {View} view @param {Survey} survey @param {string} offset @returns {View} whose scale is as automatic as it was */
export function withOffset(view, survey, offset) {
  if (!isAutomatic(view, "color-scale")) return choosing(without(view, ["color-shift"]), { "color-offset": offset });
  const next = adjusted(view, survey, { ...colored(view, survey), "color-offset": offset });
  return { ...without(next, ["color-factor"]), ...only(view, ["color-factor"]) };
}

/**
 * The view with the colours that it now has, for as long as it is only panned.
 * @param {View} view @param {Survey} survey @returns {View}
 */
export function steadied(view, survey) {
  const shown = colored(view, survey);
  const isTheSameAnywhere = shown["color-scale"] === "1";
  const followsMaxIter = spacingOf(view.palette) === "gray";
  const isSettled = "color-scale" in view && ("color-offset" in view || !("color-shift" in view));
  if (isSettled || isTheSameAnywhere || followsMaxIter) return view;
  return holding(view, only(shown, MAPPING.filter((name) => !(name in view))));
}

/** @param {string} palette @returns {string} `classic`, `cosine` or `gray` if it is spaced like that one, or else "" */
export function spacingOf(palette) {
  const name = /^(classic|cosine|gr[ae]y)(:|$)/i.exec(palette)?.[1] ?? "";
  return name.toLowerCase().replace("grey", "gray");
}

/** @param {string} a @param {string} b palettes @returns {boolean} whether one mapping suits both */
export function spreadAlike(a, b) {
  const [first, second] = [a, b].map((palette) => spacingOf(palette).replace("classic", ""));
  return first === second;
}

/**
 * @param {Settings} from @param {Settings} to @param {number} pivot
 * @returns {Settings} `to` in colours that are nearer to those of `from`, or itself once they are close
 */
export function glide(from, to, pivot) {
  const stretch = Math.log(Number(from["color-scale"]) / Number(to["color-scale"]));
  const turns = phase(from, pivot) - phase(to, pivot);
  const shift = turns - Math.round(turns);
  const hasArrived = Math.abs(stretch) < NEAR_SCALE && Math.abs(shift) < NEAR_OFFSET;
  if (hasArrived || from.palette !== to.palette || spacingOf(to.palette) === "gray") return to;
  const scale = shortScale(Number(to["color-scale"]) * Math.exp((1 - GLIDE) * stretch));
  return { ...to, ...through(scale, pivot, phase(to, pivot) + (1 - GLIDE) * shift) };
}
