// How a stretch follows the zoom.
//
// A stretch, which other programs call skew, scales the picture along one axis. It suits one place
// at one depth. Zooming out divides its ratio by the same factor for each halving of the zoom, down
// to 1 at a zoom of 1, as in a zoom video played backwards. The view remembers where the stretch
// was made for, as `full-stretch=RATIO,DEGREES,ZOOM,RE,IM`, so the way back in restores it.

import { Decimal, depthOf } from "./decimal.js";
import { without } from "./state.js";

/** @import { Grid } from "./grid.js" */
/** @import { View } from "./state.js" */
/**
 * A stretch before any fading.
 * @typedef {object} FullStretch
 * @property {string} stretch as `RATIO,DEGREES`
 * @property {string} zoom the stretch is whole at this zoom, and at any deeper one
 * @property {string} center the point in the plane that the stretch suits
 */

/**
 * The least change of depth over which a stretch fades away, even if it was made for a shallow
 * view.
 */
const SHORTEST_FADE = Math.log10(4);

/**
 * A full stretch follows a pan to the new centre at its own depth or deeper, and at up to this much
 * less depth. The margin is needed because a pan with two fingers always zooms a little.
 */
const PANNING_DEPTH = Math.log10(2);

/**
 * @param {string} text the value of `full-stretch`
 * @returns {boolean} whether the text is five numbers, of which the ratio and the zoom are positive
 */
export function isFullStretch(text) {
  const numbers = text.split(",");
  if (numbers.length !== 5 || !numbers.every(Decimal.isValid)) return false;
  const [ratio, , zoom] = numbers.map(Decimal.of);
  return ratio.digits > 0n && zoom.digits > 0n;
}

/**
 * @param {Grid} grid the view before a zoom
 * @param {View} zoomed the view after it
 * @returns {View} `zoomed`, with the stretch that suits its zoom
 */
export function restretched(grid, zoomed) {
  const full = remembered(grid) ?? asFull(grid.view);
  const view = without(zoomed, ["stretch", "full-stretch"]);
  if (!full) return view;
  const stretch = fadedTo(full, view.zoom);
  if (stretch) view.stretch = stretch;
  if (view.zoom !== full.zoom) view["full-stretch"] = [full.stretch, full.zoom, full.center].join();
  return view;
}

/**
 * @param {View} view
 * @returns {FullStretch | undefined} the view's own stretch, as one that was made for it
 */
function asFull({ stretch, zoom, center }) {
  return stretch ? { stretch, zoom, center } : undefined;
}

/**
 * @param {Grid} grid
 * @returns {FullStretch | undefined} the view's full stretch, unless the user has since chosen
 *   another stretch or gone elsewhere
 */
function remembered(grid) {
  const { view } = grid;
  // A picture with axes cannot be stretched.
  if (!("full-stretch" in view) || "axes" in view) return undefined;
  const [ratio, degrees, zoom, re, im] = view["full-stretch"].split(",");
  const full = { stretch: `${ratio},${degrees}`, zoom, center: `${re},${im}` };
  if (fadedTo(full, view.zoom) !== view.stretch) return undefined;
  if (depthOf(view.zoom) > depthOf(zoom) - PANNING_DEPTH) return { ...full, center: view.center };
  return grid.shows(full.center) ? full : undefined;
}

/**
 * @param {FullStretch} full
 * @param {string} zoom
 * @returns {string | undefined} what is left of the stretch at this zoom, if anything
 */
function fadedTo(full, zoom) {
  const wholeDepth = depthOf(full.zoom);
  const goneDepth = Math.min(0, wholeDepth - SHORTEST_FADE);
  const share = (depthOf(zoom) - goneDepth) / (wholeDepth - goneDepth);
  if (share >= 1) return full.stretch;
  const [ratio, degrees] = full.stretch.split(",");
  const faded = Number((Number(ratio) ** share).toPrecision(7));
  // A negative share gives a ratio below 1, which also means no stretch.
  return faded > 1 ? `${faded},${degrees}` : undefined;
}
