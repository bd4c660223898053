// Keeps automatic colours from jumping while the view moves. Each picture goes a part of the way
// from the previous picture's colours to those that the server has chosen for its view.

import { phase, scalingThrough, shortScale } from "./scaling.js";
import { SCALING, only, withHeld } from "./state.js";

/** @import { Survey } from "./server.js" */
/** @import { Settings, View } from "./state.js" */

/** The share of the way to a view's own colours that is left after each picture. */
const LAG = 0.6;

/** A scale has arrived when its natural logarithm is within this of its target's: about 8%. */
const NEAR_SCALE = 0.08;

/** An offset has arrived when the colour at the pivot is within this many cycles of its target. */
const NEAR_OFFSET = 0.03;

/** A curve has arrived when its colours are within this share of the palette from their targets. */
const NEAR_CURVE = 0.02;

/**
 * The furthest that a curve lags behind its target, as a share of the palette. In a quick dive the
 * counts would otherwise outrun the curve, and the whole picture would have the palette's last
 * colour.
 */
const MOST_CURVE_LAG = 0.12;

/**
 * Holds a view's scale and offset, so that a pan does not send its colours round the palette. A
 * fitted curve is not held: it glides to the new view's when the pan has ended.
 * @param {View} view
 * @param {Survey} survey the view's survey
 * @returns {View}
 */
export function withScalingHeld(view, { scene, unadjusted }) {
  // An automatic scale of exactly 1 was not fitted to the counts, so there is nothing to hold.
  const isFitted = unadjusted["color-scale"] !== "1";
  if (!isFitted || followsMaxIter(scene)) return view;
  return withHeld(view, only(scene, SCALING));
}

/**
 * @param {Settings} from the scene of the latest picture
 * @param {Survey} survey of the view to draw
 * @returns {Settings} the survey's scene in colours that are nearer to those of `from`, or that
 *   scene itself once they are close
 */
export function glide(from, { scene: to, pivot }) {
  if (from.mapping !== to.mapping || followsMaxIter(to)) return to;
  const lagging = { ...laggingScaling(from, to, pivot), ...laggingCurve(from, to) };
  return Object.keys(lagging).length > 0 ? { ...to, ...lagging } : to;
}

/**
 * @param {Settings} scene
 * @returns {boolean} whether the scene's scale is a share of its max-iter, and so means nothing in
 *   another view
 */
function followsMaxIter(scene) {
  return scene.mapping === "gray";
}

/**
 * @param {Settings} from
 * @param {Settings} to
 * @param {number} pivot the position on the palette whose colour a change of scale keeps
 * @returns {Settings} a scale and an offset between those of two scenes, or nothing if those are
 *   close
 */
function laggingScaling(from, to, pivot) {
  const logRatio = Math.log(Number(from["color-scale"]) / Number(to["color-scale"]));
  const cycles = phase(from, pivot) - phase(to, pivot);
  const shift = cycles - Math.round(cycles);
  if (Math.abs(logRatio) < NEAR_SCALE && Math.abs(shift) < NEAR_OFFSET) return {};
  const scale = shortScale(Number(to["color-scale"]) * Math.exp(LAG * logRatio));
  return scalingThrough(scale, pivot, phase(to, pivot) + LAG * shift);
}

/**
 * @param {Settings} from
 * @param {Settings} to
 * @returns {Settings} a curve between those of two scenes, or nothing if those are close or cannot
 *   be blended
 */
function laggingCurve(from, to) {
  const old = knotsOf(from);
  const target = knotsOf(to);
  if (old.length !== target.length) return {};
  const distance = curveDistance(old, target);
  if (distance < NEAR_CURVE) return {};
  const lag = Math.min(LAG, MOST_CURVE_LAG / distance);
  const knots = target.map((count, index) => count + lag * (old[index] - count));
  return { "color-curve": knots.join() };
}

/**
 * @param {Settings} scene
 * @returns {number[]} the counts at which the scene's curve reaches equal steps of the palette
 */
function knotsOf(scene) {
  return scene["color-curve"]?.split(",").map(Number) ?? [];
}

/**
 * @param {number[]} old knots
 * @param {number[]} target as many knots
 * @returns {number} about the largest share of the palette by which the two curves differ. The
 *   first and last knots are left out: they stand for a few extreme counts, and vary widely between
 *   similar views.
 */
function curveDistance(old, target) {
  const steps = target.length - 1;
  let distance = 0;
  for (let index = 1; index < steps; index++) {
    const countsPerStep = (target[index + 1] - target[index - 1]) / 2;
    distance = Math.max(distance, Math.abs(old[index] - target[index]) / countsPerStep / steps);
  }
  return distance;
}
