// The view in the address: `#version=1&set=julia&...`. See state.js for its names.

import { fromPairs } from "./server.js";

/** @import { View } from "./state.js" */
/**
 * How a view was reached, which decides what the Back button does.
 *
 * - `jump`: a new step in the history.
 * - `move`: a continuous change, such as a pan, a zoom or a slider's. A run of moves without a
 *   pause is one step.
 * - `onward`: a part of the step before it, however much later it comes.
 * - `arrive`: the view was read from the address.
 * - `stray`: the view stands in for an address that cannot be opened. The address stays, so that
 *   the user can mend it.
 * @typedef {"jump" | "move" | "onward" | "arrive" | "stray"} How
 */

/** Moves with shorter pauses than this between them are one step for the Back button. */
const PAUSE_MS = 700;

/** A run of moves rewrites the address once it has paused this long. */
const DELAY_MS = 80;

/** WebKit throws an error after 100 changes of the history within this time. */
const WINDOW_MS = 30_000;

/** The number of changes within `WINDOW_MS` that are made without delay. */
const BURST = 50;

/**
 * The least time between changes after a burst. That makes at most 50 + 30000 / 700 = 93 changes.
 */
const GAP_MS = 700;

/** The most characters of a setting's name that a message quotes. */
const LONGEST_NAME = 40;

/** The time of the latest view, if that was reached by a move. */
let lastMove = -Infinity;
let timer = 0;
/**
 * @type {{hash: string, title: string, isStep: boolean} | undefined} the change of the address that
 *   is put off
 */
let pending;
/** @type {number[]} the times of the history's changes within `WINDOW_MS` */
let recent = [];

/**
 * Reads the address, and forgets any pending change of it.
 * @returns {View | undefined} unless the address has no view
 */
export function read() {
  pending = undefined;
  lastMove = -Infinity;
  return location.hash ? fromPairs(location.hash.slice(1).split("&").map(decoded)) : undefined;
}

/**
 * @param {string} pair as `name=value` in an address
 * @returns {string} the pair without its % codes
 */
function decoded(pair) {
  try {
    return decodeURIComponent(pair);
  } catch {
    const name = pair.split("=")[0].slice(0, LONGEST_NAME);
    throw new Error(`Its ${name} has a broken % code. The link may have been cut off.`);
  }
}

/**
 * Makes the pending change of the address, or tries again later if the browser would not take it
 * now.
 */
function catchUp() {
  clearTimeout(timer);
  if (!pending) return;
  const now = performance.now();
  recent = recent.filter((time) => now - time < WINDOW_MS);
  if (recent.length < BURST || now - recent[recent.length - 1] >= GAP_MS) {
    recent.push(now);
    try {
      if (pending.isStep && pending.hash !== location.hash) {
        history.pushState(null, "", pending.hash);
      } else {
        history.replaceState(null, "", pending.hash);
      }
      document.title = pending.title;
      pending = undefined;
      return;
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }
  timer = setTimeout(catchUp, GAP_MS);
}

/**
 * @param {View} view
 * @returns {string} the part of the view's address from the `#` on
 */
function hashOf(view) {
  const pairs = Object.entries(view).map(
    ([name, value]) => `${name}=${encodeURIComponent(value).replaceAll("%2C", ",")}`,
  );
  return `#${pairs.join("&")}`;
}

/**
 * Puts a view into the address and the history, now or soon.
 * @param {View} view
 * @param {string} title of the tab
 * @param {How} how
 */
export function write(view, title, how) {
  if (how === "stray") {
    document.title = title;
    return;
  }
  const continuesStep =
    how === "onward" || (how === "move" && performance.now() - lastMove < PAUSE_MS);
  lastMove = how === "move" ? performance.now() : -Infinity;
  // The previous step must have its last view before a new step begins.
  if (!continuesStep) catchUp();
  const beginsStep = !continuesStep && how !== "arrive";
  pending = { hash: hashOf(view), title, isStep: beginsStep || Boolean(pending?.isStep) };
  clearTimeout(timer);
  if (continuesStep) timer = setTimeout(catchUp, DELAY_MS);
  else catchUp();
}
