// Finding the minibrot near a place on the screen, and flying there.

import { Decimal, depthOf } from "../model/decimal.js";
import { element } from "../dom.js";
import { describe, inPageWords } from "./complaints.js";
import { Grid, sized } from "../model/grid.js";
import { announce, dismiss, notify } from "./notice.js";
import * as server from "../model/server.js";
import { isNumber, without, withoutHeld } from "../model/state.js";

/** @import { How } from "../model/address.js" */
/** @import { Explorer } from "../explorer.js" */
/** @import { Pair } from "../model/grid.js" */
/** @import { Settings, View } from "../model/state.js" */
/** @typedef {"minibrot" | "halfway"} Goal */

/**
 * The sides of the squares around a place that are searched in turn, as shares of the screen's
 * shorter side.
 */
const REACHES = [0.08, 0.3, 1];

/** A minibrot is in plain sight if its size is at least this share of the screen's shorter side. */
const PLAIN_SIGHT = 0.01;

/**
 * A flight brings its target to the middle of the screen within this many doublings of the zoom.
 */
const CENTERING_DOUBLINGS = 4;

/** The time into a flight of its first picture. */
const FIRST_FRAME_MS = 16;

/** The most flight time that passes between two pictures, so slow pictures slow the flight down. */
const LONGEST_FRAME_MS = 100;

/** The least max-iter that shows a minibrot's shape, in periods of that minibrot. */
const LEAST_PERIODS = 100;

/** The least gain in depth on the way to a minibrot that leaves room for a pattern to double. */
const LEAST_DEPTH_TO_DOUBLE = 1;

/**
 * A view of a minibrot's nucleus shows little but the inside, if its depth exceeds the whole
 * minibrot's by this much.
 */
const INSIDE_DEPTH = 0.5;

/**
 * A view frames a minibrot if its depth differs by less than this from the depth that Fly gives.
 */
const ARRIVED_DEPTH = 0.01;

/** The furthest that a framed minibrot's nucleus lies from the middle, in pixels. */
const ARRIVED_PIXELS = 3;

/** The settings of the small pictures in which a pattern is compared with its turned self. */
const PROBE = { width: "32", height: "32", samples: "3", shading: "none", texture: "none" };

/** A pattern repeats if a turn changes it by less than this share of its own contrast. */
const MOST_CHANGE = 0.4;

/**
 * A flight lasts `START_MS`, plus `DOUBLING_MS` for each doubling of the zoom, but at most
 * `LONGEST_MS`.
 */
const START_MS = 800;
const DOUBLING_MS = 120;
const LONGEST_MS = 6000;

/**
 * Stops the flight in progress.
 * @param {Explorer} explorer
 * @returns {boolean} whether there was one
 */
export function stopFlight({ flight }) {
  flight?.abort();
  if (flight) notify("The flight was stopped.");
  return flight !== undefined;
}

/**
 * Flies towards the minibrot near a place, or stops the flight if one is in progress.
 * @param {Explorer} explorer
 * @param {Pair} place
 * @param {Goal} goal
 */
export async function flyNear(explorer, place, goal) {
  if (stopFlight(explorer)) return;
  explorer.flight = new AbortController();
  const { signal } = explorer.flight;
  const label = element("fly-label", HTMLElement);
  signal.addEventListener("abort", dismiss);
  label.textContent = "Stop";
  const howToStop = matchMedia("(pointer: coarse)").matches
    ? "Tap Stop to end this."
    : "Escape stops this.";
  announce(`Looking for a minibrot… ${howToStop}`);
  // The first view adds an entry to the history, and the others replace it.
  /** @type {How} */
  let how = "jump";
  try {
    const first = explorer.onScreen(withoutHeld((await explorer.edited(signal)).view));
    const minibrot = await findTarget(first, place, goal, signal);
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
 * Chooses the minibrot to fly to: the one nearest to the place. But if the user points at nothing,
 * a minibrot in plain sight goes before a speck in the middle.
 * @param {Grid} grid
 * @param {Pair} place
 * @param {Goal} goal
 * @param {AbortSignal} signal
 * @returns {Promise<Settings>} the minibrot's centre, zoom, period and size
 */
async function findTarget(grid, place, goal, signal) {
  const near = await findNear(grid, place, signal);
  const isPointedAt = place.some((pixels) => pixels !== 0);
  // There is no halfway to a minibrot that can be seen already.
  if (isPointedAt || goal === "halfway" || isInPlainSight(grid, near)) return near;
  const largest = await tryToFind(grid.onScreen, signal);
  return largest && isInPlainSight(grid, largest) ? largest : near;
}

/**
 * @param {Grid} grid
 * @param {Settings} minibrot
 * @returns {boolean} whether the minibrot is large enough to be noticed on the grid
 */
function isInPlainSight(grid, minibrot) {
  const pixels = Decimal.of(minibrot.size).over(grid.pixel).toNumber();
  return pixels >= PLAIN_SIGHT * Math.min(...grid.size);
}

/**
 * @param {Settings} view
 * @param {AbortSignal} signal
 * @returns {Promise<Settings | undefined>} the minibrot of lowest period in the view, if the server
 *   finds one
 */
async function tryToFind(view, signal) {
  try {
    return await server.find(view, signal);
  } catch (error) {
    if (signal.aborted || error instanceof server.NoAnswer) throw error;
    return undefined;
  }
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
    const square = sized({ ...screen, center: grid.pointAt(place), zoom }, [100, 100]);
    const minibrot = await tryToFind(square, signal);
    if (minibrot) return minibrot;
  }
  return server.find(screen, signal);
}

/**
 * @param {Grid} grid
 * @param {Settings} minibrot
 * @param {Goal} goal
 * @returns {string | undefined} the reason why this flight is pointless, with advice, if it is
 */
function obstacle(grid, minibrot, goal) {
  const name = `the minibrot of period ${minibrot.period}`;
  const depthToGo = depthOf(minibrot.zoom) - depthOf(grid.view.zoom);
  if (goal === "minibrot") {
    const isInTheMiddle = Math.hypot(...grid.placeOf(minibrot.center)) < ARRIVED_PIXELS;
    const hasArrived = isInTheMiddle && Math.abs(depthToGo) < ARRIVED_DEPTH;
    return hasArrived
      ? `this is ${name} already. Zoom in beside it to find a deeper one.`
      : undefined;
  }
  if (depthToGo < -INSIDE_DEPTH) {
    return `this view is inside ${name}. Zoom out, or use Fly to see all of it.`;
  }
  if (depthToGo < LEAST_DEPTH_TO_DOUBLE) {
    return `${name} is too near to have a halfway. Zoom in beside it first.`;
  }
  return undefined;
}

/**
 * The view at the end of a flight. The user's choices stay, but a max-iter that would leave the
 * minibrot black becomes the least value of an automatic one.
 * @param {Grid} grid
 * @param {Settings} minibrot
 * @param {Goal} goal
 * @param {AbortSignal} signal
 * @returns {Promise<{view: View, message: string}>}
 */
async function destination(grid, minibrot, goal, signal) {
  const isHalfway = goal === "halfway";
  const reason = obstacle(grid, minibrot, goal);
  if (reason) throw new Error(reason);
  // Near the nucleus, one period raises a delta to the formula's power. So the present pattern
  // appears again at this depth, with that many copies around the centre. For power 2 it is halfway
  // to the minibrot. This is known as Julia morphing.
  const power = Number(grid.view.power ?? 2);
  const halfwayDepth = (depthOf(grid.view.zoom) + (power - 1) * depthOf(minibrot.zoom)) / power;
  const zoom = isHalfway ? zoomAt(halfwayDepth) : minibrot.zoom;
  /** @type {View} */
  const view = { ...grid.view, center: minibrot.center, zoom };
  const name = `minibrot of period ${minibrot.period} and size ${Decimal.of(minibrot.size).rounded(3)}.`;
  const halfway = power === 2 ? `Halfway to a ${name}` : `On the way to a ${name}`;
  let message = isHalfway ? halfway : `A ${name}`;

  const maxIter = view["max-iter"];
  const isTooLow = isNumber(maxIter) && Number(maxIter) < LEAST_PERIODS * Number(minibrot.period);
  const atLeast = `${maxIter}+`;
  const surveyed = isTooLow ? { ...view, "max-iter": atLeast } : view;

  // This also computes the reference orbit for the whole flight, and fails if no picture can be
  // had.
  const { scene } = await server.survey(new Grid(surveyed, grid.size).onScreen, signal);
  if (isHalfway && (await hasRotationalSymmetry(scene, power, signal))) {
    message +=
      power === 2
        ? " Here the pattern has doubled."
        : ` Here the pattern comes ${power} times over.`;
  }
  if (isTooLow && scene["max-iter"] !== maxIter) {
    view["max-iter"] = atLeast;
    message += ` It needs more iterations, so max-iter is now automatic, and at least ${maxIter}.`;
  }
  return { view, message };
}

/**
 * @param {Settings} scene
 * @param {number} times
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} whether the scene's pattern comes that many times around its centre
 */
async function hasRotationalSymmetry(scene, times, signal) {
  /** @type {(degrees: number) => Promise<number[]>} */
  const brightnesses = async (degrees) => {
    // A stretch would hide the symmetry.
    const probe = { ...without(scene, ["stretch"]), ...PROBE, rotate: String(degrees) };
    const { data } = await server.draw(probe, { signal });
    // The green channel stands in for brightness.
    return [...data.filter((_, at) => at % 4 === 1)];
  };
  const upright = await brightnesses(0);
  const turned = await brightnesses(360 / times);
  const mean = upright.reduce((sum, level) => sum + level) / upright.length;
  const contrast = upright.reduce((sum, level) => sum + Math.abs(level - mean), 0);
  const change = upright.reduce((sum, level, at) => sum + Math.abs(level - turned[at]), 0);
  return change < MOST_CHANGE * contrast;
}

/**
 * Shows the views on the way to `last`. Each waits for the picture of the one before it.
 * @param {Grid} grid
 * @param {View} last
 * @param {(view: View) => Promise<void>} show
 */
async function fly(grid, last, show) {
  const from = depthOf(grid.view.zoom);
  const to = depthOf(last.zoom);
  const doublings = Math.abs(to - from) / Math.log10(2);
  const duration = matchMedia("(prefers-reduced-motion)").matches
    ? 0
    : Math.min(LONGEST_MS, START_MS + DOUBLING_MS * doublings);
  const place = grid.placeOf(last.center);
  for (let time = FIRST_FRAME_MS; time < duration;) {
    const started = performance.now();
    const share = time / duration;
    const zoom = zoomAt(from + (to - from) * share);
    // The share of its first distance that the target still has from the middle of the screen.
    const away = 1 - Math.min(1, share * Math.max(1, doublings / CENTERING_DOUBLINGS));
    const aroundTarget = new Grid({ ...last, zoom }, grid.size);
    const center = aroundTarget.pointAt([-place[0] * away, -place[1] * away]);
    await show({ ...last, zoom, center });
    await new Promise(requestAnimationFrame);
    time += Math.min(performance.now() - started, LONGEST_FRAME_MS);
  }
  await show(last);
}

/**
 * @param {number} depth
 * @returns {string} the zoom of this depth, which may be too large for a double
 */
function zoomAt(depth) {
  const exponent = Math.floor(depth);
  const mantissa = 10 ** (depth - exponent);
  return String(Decimal.of(`${mantissa.toFixed(6)}e${exponent}`));
}
