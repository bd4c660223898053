// What a view is called, so that history, bookmarks and downloads can be told apart.

import { Decimal } from "./decimal.js";

/** @import { View } from "./state.js" */

/** @type {Record<string, string>} what the page calls each set */
export const SET_TITLES = {
  mandelbrot: "Mandelbrot",
  julia: "Julia",
  "burning-ship": "Burning Ship",
  "burning-ship-julia": "Burning Ship Julia",
};

/**
 * @param {View} view
 * @returns {string} the view's zoom, to three digits
 */
export function shortZoom(view) {
  return String(Decimal.of(view.zoom).rounded(3));
}

/**
 * @param {View} view
 * @returns {string} the name of the view's set, with its power if that is not 2
 */
export function setName(view) {
  return SET_TITLES[view.set] + (view.power ? `, power ${view.power}` : "");
}

/**
 * @param {View} view
 * @returns {string} the title of the browser's tab
 */
export function title(view) {
  return `${setName(view)} × ${shortZoom(view)} – fractals`;
}

/**
 * @param {View} view
 * @param {string} extension
 * @returns {string} the name under which to save the view
 */
export function fileName(view, extension) {
  const power = view.power ? `-power-${view.power}` : "";
  return `${view.set}${power}-zoom-${shortZoom(view)}.${extension}`;
}
