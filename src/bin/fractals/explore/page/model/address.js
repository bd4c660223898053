// The view in the address: `#version=1&set=julia&...`. See state.js for its names.

import { fromPairs } from "./server.js";

/** @import { View } from "./state.js" */
/**
 * How a view was reached. Each jump is a step for the Back button, and so is each run of moves.
 * `onward` is part of the step before it, however late, and `arrive` is the address itself. A `stray`
 * view stands in for an address that cannot be opened, which stays so that it can be mended.
 * @typedef {"arrive" | "stray" | "jump" | "move" | "onward"} How
 */

/** Moves with shorter pauses than this between them are one step for the Back button. */
const PAUSE_MS = 700;

/** A run of moves rewrites the address once it has paused this long. */
const DELAY_MS = 80;

/**
 * WebKit throws after 100 changes of the history in 30 s. So after a burst of quick changes within that
 * time, further ones keep a gap: 50 and 30000 / 700 make 93.
 */
const WINDOW_MS = 30_000;
const BURST = 50;
const GAP_MS = 700;

let lastMove = -Infinity;
let timer = 0;
/** @type {{hash: string, title: string, isStep: boolean} | undefined} the change that is put off */
let pending;
/** @type {number[]} the times of the recent changes */
let recent = [];

/** @returns {View | undefined} */
export function read() {
  pending = undefined;
  lastMove = -Infinity;
  return location.hash ? fromPairs(location.hash.slice(1).split("&").map(decoded)) : undefined;
}

/** @param {string} pair as `name=value` in an address @returns {string} */
function decoded(pair) {
  try {
    return decodeURIComponent(pair);
  } catch {
    throw new Error(`Its ${pair.split("=")[0].slice(0, 40)} has a broken % code. The link may have been cut off.`);
  }
}

/** Makes the pending change, or tries again later if the browser would not take it now. */
function catchUp() {
  clearTimeout(timer);
  if (!pending) return;
  const now = performance.now();
  recent = recent.filter((time) => now - time < WINDOW_MS);
  if (recent.length < BURST || now - recent[recent.length - 1] >= GAP_MS) {
    recent.push(now);
    try {
      if (pending.isStep && pending.hash !== location.hash) history.pushState(null, "", pending.hash);
      else history.replaceState(null, "", pending.hash);
      document.title = pending.title;
      pending = undefined;
      return;
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }
  timer = setTimeout(catchUp, GAP_MS);
}

/** @param {View} view @param {string} title @param {How} how */
export function write(view, title, how) {
  if (how === "stray") return void (document.title = title);
  const pairs = Object.entries(view).map(([name, value]) => `${name}=${encodeURIComponent(value).replaceAll("%2C", ",")}`);
  const hash = `#${pairs.join("&")}`;
  const goesOn = how === "onward" || (how === "move" && performance.now() - lastMove < PAUSE_MS);
  lastMove = how === "move" ? performance.now() : -Infinity;
  if (!goesOn) catchUp(); // the step before this one ends where it had got to
  pending = { hash, title, isStep: Boolean(pending?.isStep) || (!goesOn && how !== "arrive") };
  clearTimeout(timer);
  if (goesOn) timer = setTimeout(catchUp, DELAY_MS);
  else catchUp();
}
