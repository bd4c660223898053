// Finding the minibrot near a place on the screen, and flying there.

import { Decimal } from "./decimal.js";
import * as server from "./server.js";
import { Grid, sized, without } from "./view.js";

/** @import { Pair, Settings } from "./view.js" */

/** The squares that are searched, in turn, as shares of the screen's shorter side. */
const REACHES = [0.08, 0.3, 1];

/** The target comes to the middle within this many doublings. */
const TURN = 4;

/** A flight goes no further between two pictures than it would in the longer of these times. */
const FRAME_MS = 16;
const LONGEST_FRAME_MS = 100;

/** A minibrot looks as the whole set does with this max-iter, if it gets so many periods. */
const LEAST_PERIODS = 100;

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
 * The view at the end of a flight. The user's choices stay, but for a max-iter that would leave it black.
 * @param {Grid} grid @param {Settings} minibrot @param {boolean} isHalfway @param {AbortSignal} signal
 * @returns {Promise<{view: Settings, message: string}>}
 */
export async function destination(grid, minibrot, isHalfway, signal) {
  // A period squares distances from the nucleus, so halfway there the pattern comes again, twice over.
  // In a higher power it comes later, and more often.
  const power = Number(grid.view.power ?? 2);
  const zoom = isHalfway ? powerOfTen((depthOf(grid.view) + (power - 1) * depthOf(minibrot)) / power) : minibrot.zoom;
  /** @type {Settings} */
  const view = { ...grid.view, center: minibrot.center, zoom };
  const name = `minibrot of period ${minibrot.period} and size ${minibrot.size}.`;
  const halfway = power === 2 ? `Halfway to a ${name} Here the pattern has doubled.` : `On the way to a ${name} Here the pattern comes ${power} times over.`;
  let message = isHalfway ? halfway : `A ${name}`;

  // This also computes the reference orbit for the whole flight, and fails if no picture can be had.
  const { scene } = await server.survey(new Grid(without(view, ["max-iter"]), grid.size).onScreen, signal);
  if (Number(view["max-iter"]) < Math.min(Number(scene["max-iter"]) / 2, LEAST_PERIODS * Number(minibrot.period))) {
    message += ` It needs more steps, so max-iter is raised from ${view["max-iter"]} to ${scene["max-iter"]}.`;
    view["max-iter"] = scene["max-iter"];
  }
  return { view, message };
}

/**
 * Shows the views on the way to `last`. Each waits for the picture of the one before it.
 * @param {Grid} grid @param {Settings} last @param {(view: Settings) => Promise<void>} show
 */
export async function fly(grid, last, show) {
  const from = depthOf(grid.view);
  const to = depthOf(last);
  const doublings = Math.abs(to - from) / Math.log10(2);
  const duration = matchMedia("(prefers-reduced-motion)").matches ? 0 : Math.min(6000, 800 + 120 * doublings);
  const place = grid.placeOf(last.center);
  for (let time = FRAME_MS; time < duration; ) {
    const started = performance.now();
    const share = time / duration;
    const zoom = powerOfTen(from + (to - from) * share);
    const away = 1 - Math.min(1, share * Math.max(1, doublings / TURN));
    await show({ ...last, zoom, center: new Grid({ ...last, zoom }, grid.size).pointAt([-place[0] * away, -place[1] * away]) });
    await new Promise(requestAnimationFrame);
    time += Math.min(performance.now() - started, LONGEST_FRAME_MS);
  }
  await show(last);
}

/** @param {Settings} view @returns {number} the logarithm of its zoom */
function depthOf(view) {
  return Decimal.of(view.zoom).log10();
}

/** @param {number} power @returns {string} */
function powerOfTen(power) {
  return String(Decimal.of(`${(10 ** (power - Math.floor(power))).toFixed(6)}e${Math.floor(power)}`));
}
