// Finding the minibrot near a place on the screen, and flying there.

import { Decimal } from "./decimal.js";
import * as server from "./server.js";
import { Grid, sized, without } from "./view.js";

/** @import { Pair, Settings } from "./view.js" */

/** The squares that are searched, in turn, as shares of the screen's shorter side. */
const REACHES = [0.08, 0.3, 1];

/** The target comes to the middle within this many doublings. */
const TURN = 4;

/**
 * @param {Grid} grid @param {Pair} place @param {AbortSignal} signal
 * @returns {Promise<Settings>} its centre, zoom, period and size
 */
export async function findNear(grid, place, signal) {
  let failure;
  for (const reach of REACHES) {
    const zoom = String(Decimal.of(grid.view.zoom).over(Decimal.of(reach)).rounded(6));
    try {
      return await server.find(sized({ ...without(grid.onScreen, ["c"]), center: grid.pointAt(place), zoom }, [100, 100]), signal);
    } catch (error) {
      if (signal.aborted || error instanceof server.NoAnswer) throw error;
      failure = error;
    }
  }
  throw failure;
}

/**
 * Shows the views on the way to a target, until that is reached or `signal` is aborted.
 * @param {Grid} grid @param {Settings} target @param {AbortSignal} signal @param {(view: Settings) => void} go
 */
export async function fly(grid, target, signal, go) {
  const last = { ...without(grid.view, ["max-iter", "color-scale", "color-offset"]), center: target.center, zoom: target.zoom };
  const [from, to] = [grid.view.zoom, target.zoom].map((zoom) => Decimal.of(zoom).log10());
  const doublings = Math.abs(to - from) / Math.log10(2);
  const duration = matchMedia("(prefers-reduced-motion)").matches ? 0 : Math.min(6000, 800 + 120 * doublings);
  const [start, place] = [performance.now(), grid.placeOf(target.center)];
  for (let time = 0; time < duration && !signal.aborted; time = performance.now() - start) {
    const share = time / duration;
    const power = from + (to - from) * share;
    const zoom = String(Decimal.of(`${(10 ** (power - Math.floor(power))).toFixed(6)}e${Math.floor(power)}`));
    const away = 1 - Math.min(1, share * Math.max(1, doublings / TURN));
    go({ ...last, zoom, center: new Grid({ ...last, zoom }, grid.size).pointAt([-place[0] * away, -place[1] * away]) });
    await new Promise(requestAnimationFrame);
  }
  if (!signal.aborted) go(last);
}
