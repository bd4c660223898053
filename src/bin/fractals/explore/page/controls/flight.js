// Finding the minibrot near a place on the screen, and flying there.

import { Decimal, depthOf } from "../model/decimal.js";
import { element } from "../dom.js";
import { describe, inPageWords } from "./complaints.js";
import { Grid, sized } from "../model/grid.js";
import { announce, dismiss, notify } from "./notice.js";
import * as server from "../model/server.js";
import { releasing, without } from "../model/state.js";

/** @import { How } from "../model/address.js" */
/** @import { Explorer } from "../explorer.js" */
/** @import { Pair } from "../model/grid.js" */
/** @import { Settings, View } from "../model/state.js" */
/** @typedef {"minibrot" | "halfway"} Goal */

/** The sides of the squares around a place that are searched in turn, as shares of the screen's shorter side. */
const REACHES = [0.08, 0.3, 1];

/** The target comes to the middle within this many doublings. */
const TURN = 4;

/** A flight goes no further between two pictures than it would in the longer of these times. */
const FRAME_MS = 16;
const LONGEST_FRAME_MS = 100;

/** A minibrot looks as the whole set does with this max-iter, if it gets so many periods. */
const LEAST_PERIODS = 100;

/** A pattern has no room to double on the way to a minibrot that is less than so many digits deeper. */
const LEAST_DIGITS_TO_DOUBLE = 1;

/** A view of a minibrot's nucleus that is this many digits deeper than the whole minibrot shows little but its inside. */
const INSIDE_DIGITS = 0.5;

/** A view that is within these of its minibrot's, in digits of zoom and in pixels, has arrived. */
const ARRIVED_DIGITS = 0.01;
const ARRIVED_PIXELS = 3;

/** The size of the pictures in which a pattern is compared with its turned self. */
const PROBE = { width: "32", height: "32", samples: "3", shading: "none", texture: "none" };

/** A pattern repeats if a turn changes it by less than this share of its own contrast. */
const MOST_CHANGE = 0.4;

/** A flight takes a while to start, and more for each doubling, up to a limit. */
const START_MS = 800;
const DOUBLING_MS = 120;
const LONGEST_MS = 6000;

/** @param {Explorer} explorer @returns {boolean} whether a flight was on */
export function stopFlight({ flight }) {
  flight?.abort();
  if (flight) notify("The flight was stopped.");
  return flight !== undefined;
}

/**
 * Flies towards the minibrot near a place, or else stops the flight that is on.
 * @param {Explorer} explorer @param {Pair} place @param {Goal} goal
 */
export async function flyNear(explorer, place, goal) {
  if (stopFlight(explorer)) return;
  explorer.flight = new AbortController();
  const { signal } = explorer.flight;
  const label = element("fly-label", HTMLElement);
  signal.addEventListener("abort", dismiss);
  label.textContent = "Stop";
  const howToStop = matchMedia("(pointer: coarse)").matches ? "Tap Stop to end this." : "Escape stops this.";
  announce(`Looking for a minibrot… ${howToStop}`);
  /** @type {How} the whole flight is one step for the Back button */
  let how = "jump";
  try {
    const first = explorer.onScreen(releasing((await explorer.edited(signal)).view));
    const minibrot = await findNear(first, place, signal);
    const { view: last, message } = await destination(first, minibrot, goal, signal);
    announce(`Flying towards a minibrot of period ${minibrot.period}… ${howToStop}`);
    await fly(first, last, async (view) => {
      signal.throwIfAborted();
      const grid = explorer.onScreen(view);
      await explorer.stage.flyTo(grid, signal);
      explorer.present(grid, how);
      how = "onward";
    });
    announce(message);
  } catch (error) {
    if (!signal.aborted) announce(`No flight: ${inPageWords(describe(error))}`);
  }
  explorer.stage.land(explorer.grid);
  explorer.flight = undefined;
  label.textContent = "Fly";
}

/**
 * Searches ever larger squares around a place, and then the whole screen.
 * @param {Grid} grid
 * @param {Pair} place
 * @param {AbortSignal} signal
 * @returns {Promise<Settings>} the minibrot's centre, zoom, period and size
 */
async function findNear(grid, place, signal) {
  const screen = grid.onScreen;
  for (const reach of REACHES) {
    const zoom = String(Decimal.of(screen.zoom).over(Decimal.of(reach)).rounded(6));
    try {
      return await server.find(sized({ ...screen, center: grid.pointAt(place), zoom }, [100, 100]), signal);
    } catch (error) {
      if (signal.aborted || error instanceof server.NoAnswer) throw error;
    }
  }
  return server.find(screen, signal);
}

/**
 * @param {Grid} grid
 * @param {Settings} minibrot
 * @param {Goal} goal
 * @returns {string | undefined} why there is no way to fly, and what to do about it
 */
function obstacle(grid, minibrot, goal) {
  const name = `the minibrot of period ${minibrot.period}`;
  const digitsToGo = depthOf(minibrot.zoom) - depthOf(grid.view.zoom);
  if (goal === "minibrot") {
    const isInTheMiddle = Math.hypot(...grid.placeOf(minibrot.center)) < ARRIVED_PIXELS;
    const hasArrived = isInTheMiddle && Math.abs(digitsToGo) < ARRIVED_DIGITS;
    return hasArrived ? `this is ${name} already. Zoom in beside it to find a deeper one.` : undefined;
  }
  if (digitsToGo < -INSIDE_DIGITS) return `this view is inside ${name}. Zoom out, or use Fly to see all of it.`;
  if (digitsToGo < LEAST_DIGITS_TO_DOUBLE) return `${name} is too near to have a halfway. Zoom in beside it first.`;
  return undefined;
}

/**
 * The view at the end of a flight. The user's choices stay, but for a max-iter that would leave it black.
 * @param {Grid} grid @param {Settings} minibrot @param {Goal} goal @param {AbortSignal} signal
 * @returns {Promise<{view: View, message: string}>}
 */
async function destination(grid, minibrot, goal, signal) {
  const isHalfway = goal === "halfway";
  const reason = obstacle(grid, minibrot, goal);
  if (reason) throw new Error(reason);
  // A period squares distances from the nucleus, so halfway there a deep pattern comes again, twice over.
  // In a higher power it comes later, and more often.
  const power = Number(grid.view.power ?? 2);
  const zoom = isHalfway ? powerOfTen((depthOf(grid.view.zoom) + (power - 1) * depthOf(minibrot.zoom)) / power) : minibrot.zoom;
  /** @type {View} */
  const view = { ...grid.view, center: minibrot.center, zoom };
  const name = `minibrot of period ${minibrot.period} and size ${Decimal.of(minibrot.size).rounded(3)}.`;
  const halfway = power === 2 ? `Halfway to a ${name}` : `On the way to a ${name}`;
  let message = isHalfway ? halfway : `A ${name}`;

  // This also computes the reference orbit for the whole flight, and fails if no picture can be had.
  const { automatic: scene } = await server.survey(new Grid(without(view, ["max-iter"]), grid.size).onScreen, signal);
  if (isHalfway && (await repeats(scene, power, signal))) {
    message += power === 2 ? " Here the pattern has doubled." : ` Here the pattern comes ${power} times over.`;
  }
  if (Number(view["max-iter"]) < Math.min(Number(scene["max-iter"]) / 2, LEAST_PERIODS * Number(minibrot.period))) {
    message += ` It needs more steps, so max-iter is raised from ${view["max-iter"]} to ${scene["max-iter"]}.`;
    view["max-iter"] = scene["max-iter"];
  }
  return { view, message };
}

/**
 * @param {Settings} scene @param {number} times @param {AbortSignal} signal
 * @returns {Promise<boolean>} whether its pattern comes that many times around its centre
 */
async function repeats(scene, times, signal) {
  /** @type {(degrees: number) => Promise<number[]>} */
  const greens = async (degrees) => {
    const { data } = await server.draw({ ...without(scene, ["stretch"]), ...PROBE, rotate: String(degrees) }, { signal });
    return [...data.filter((_, at) => at % 4 === 1)];
  };
  const [upright, turned] = [await greens(0), await greens(360 / times)];
  const mean = upright.reduce((sum, level) => sum + level) / upright.length;
  const contrast = upright.reduce((sum, level) => sum + Math.abs(level - mean), 0);
  const change = upright.reduce((sum, level, at) => sum + Math.abs(level - turned[at]), 0);
  return change < MOST_CHANGE * contrast;
}

/**
 * Shows the views on the way to `last`. Each waits for the picture of the one before it.
 * @param {Grid} grid @param {View} last @param {(view: View) => Promise<void>} show
 */
async function fly(grid, last, show) {
  const from = depthOf(grid.view.zoom);
  const to = depthOf(last.zoom);
  const doublings = Math.abs(to - from) / Math.log10(2);
  const duration = matchMedia("(prefers-reduced-motion)").matches ? 0 : Math.min(LONGEST_MS, START_MS + DOUBLING_MS * doublings);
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

/** @param {number} power @returns {string} */
function powerOfTen(power) {
  return String(Decimal.of(`${(10 ** (power - Math.floor(power))).toFixed(6)}e${Math.floor(power)}`));
}
