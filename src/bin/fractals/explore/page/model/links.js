// Opens a link, which any release of the page may have written.
//
// Older links keep a view's intent under three names of their own:
//
// - `held` lists the settings that are held.
// - `color-factor=F` means a scale of `auto*F`.
// - `color-shift=S` means an offset of `auto+S`.

import { phase, scalingThrough, shortScale } from "./scaling.js";
import * as server from "./server.js";
import {
  HOLDABLE,
  asParent,
  isNumber,
  only,
  rememberedParent,
  tidied,
  withHeld,
  withHeldRecord,
  without,
} from "./state.js";

/** @import { Survey } from "./server.js" */
/** @import { Settings, View } from "./state.js" */

const OLD_ADJUSTMENTS = ["color-factor", "color-shift"];

/**
 * @param {Settings} link the names and values in an address
 * @param {(view: View) => Promise<Survey>} fetchSurvey has the server look at a view on this screen
 * @returns {Promise<View>} the link's view, checked by the server
 */
export async function viewOfLink(link, fetchSurvey) {
  const adjustments = only(link, OLD_ADJUSTMENTS);
  // The page shows whole pictures, by their centre and zoom.
  const own = without(link, ["rows", "bounds", "parent-held", ...OLD_ADJUSTMENTS]);
  // An old link has one set of adjustments, for a Julia set and its parent alike.
  const parent = rememberedParent(link);
  const upgradedParent = "center" in parent ? asParent(upgraded(parent, adjustments)) : {};
  const view = await server.check({ ...upgraded(own, adjustments), ...upgradedParent });
  if (Object.keys(adjustments).length === 0) return view;
  const current = tidied(view);
  return withHeld(current, oldScaling(current, adjustments, await fetchSurvey(current)));
}

/**
 * @param {Settings} old a view that may have the name `held`
 * @param {Settings} adjustments the link's `color-factor` and `color-shift`, if it has them
 * @returns {View} the same view, with its intent in today's spelling
 */
function upgraded(old, adjustments) {
  /** @type {Settings} */
  const adjusted = {};
  if ("color-factor" in adjustments) {
    adjusted["color-scale"] = `auto*${adjustments["color-factor"]}`;
  }
  if ("color-shift" in adjustments) adjusted["color-offset"] = `auto+${adjustments["color-shift"]}`;
  // A number in the link wins over an adjustment.
  const view = { ...without(old, ["held"]), ...without(adjusted, Object.keys(old)) };
  if (!("held" in old)) return view;
  const held = old.held.split(",").filter((name) => HOLDABLE.includes(name));
  const intent = Object.fromEntries(held.map((name) => [name, adjusted[name] ?? "auto"]));
  // The link's own `held-zoom` stays, even if the view has left that zoom.
  return { ...withHeldRecord(view, intent), ...only(old, ["held-zoom"]) };
}

/**
 * Works out the numbers that a link with adjustments had when it was saved. Today's `auto+S` gives
 * nearly the same offset, but not always exactly.
 * @param {View} view
 * @param {Settings} adjustments
 * @param {Survey} survey the view's survey
 * @returns {Settings} a scale and an offset
 */
function oldScaling(view, adjustments, { unadjusted, pivot }) {
  const factor = Number(adjustments["color-factor"] ?? 1);
  const shift = Number(adjustments["color-shift"] ?? 0);
  const scale = isNumber(view["color-scale"])
    ? view["color-scale"]
    : shortScale(Number(unadjusted["color-scale"]) * factor);
  return scalingThrough(scale, pivot, phase(unadjusted, pivot) + shift);
}
