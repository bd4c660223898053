// Arithmetic on the colours' scale and offset. A count whose mapping gives `position` lies
// `position / scale + offset` cycles along the palette.

/** @import { Settings } from "./state.js" */

/** The range of a colour scale. */
const LEAST_SCALE = 1e-9;
const MOST_SCALE = 1e9;

/**
 * @param {number} cycles
 * @returns {string} the same offset from 0 to 1, with four decimals
 */
export function shortOffset(cycles) {
  const tenThousandths = Math.round((cycles - Math.floor(cycles)) * 1e4);
  return String((tenThousandths % 1e4) / 1e4);
}

/**
 * @param {number} scale
 * @returns {string} the nearest scale that is in range, with four digits
 */
export function shortScale(scale) {
  const inRange = Math.min(MOST_SCALE, Math.max(LEAST_SCALE, scale));
  return String(Number(inRange.toPrecision(4)));
}

/**
 * @param {Settings} scaling with numbers for the scale and the offset
 * @param {number} position
 * @returns {number} how many cycles along the palette the position lies
 */
export function phase(scaling, position) {
  return position / Number(scaling["color-scale"]) + Number(scaling["color-offset"]);
}

/**
 * @param {string} scale
 * @param {number} position
 * @param {number} cycles
 * @returns {Settings} this scale, and the offset that puts the position `cycles` along the palette
 */
export function scalingThrough(scale, position, cycles) {
  return { "color-scale": scale, "color-offset": shortOffset(cycles - position / Number(scale)) };
}
