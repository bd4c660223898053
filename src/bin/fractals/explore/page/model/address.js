// The view in the address: `#version=1&set=julia&...`. See state.js for its names.

import { fromPairs } from "./server.js";

/** @import { View } from "./state.js" */
/**
 * How a view was reached. Each jump is a step for the Back button, and so is each run of moves.
 * `onward` is part of the step before it, however late, and `arrive` is the address itself.
 * @typedef {"arrive" | "jump" | "move" | "onward"} How
 */

/** Moves with shorter pauses than this between them are one step for the Back button. */
const PAUSE_MS = 700;

/** Browsers ignore a page that rewrites its address too often. */
const DELAY_MS = 80;

let lastMove = -Infinity;
let timer = 0;
/** @type {(() => void) | undefined} the rewriting that is put off */
let pending;

/** @returns {View | undefined} */
export function read() {
  pending = undefined;
  lastMove = -Infinity;
  return location.hash ? fromPairs(location.hash.slice(1).split("&").map(decodeURIComponent)) : undefined;
}

function catchUp() {
  pending?.();
  pending = undefined;
}

/** @param {View} view @param {string} title @param {How} how */
export function write(view, title, how) {
  const pairs = Object.entries(view).map(([name, value]) => `${name}=${encodeURIComponent(value).replaceAll("%2C", ",")}`);
  const hash = `#${pairs.join("&")}`;
  const rewrite = () => {
    history.replaceState(null, "", hash);
    document.title = title;
  };
  const goesOn = how === "onward" || (how === "move" && performance.now() - lastMove < PAUSE_MS);
  lastMove = how === "move" ? performance.now() : -Infinity;
  clearTimeout(timer);
  if (goesOn) {
    pending = rewrite;
    timer = setTimeout(catchUp, DELAY_MS);
    return;
  }
  catchUp();
  if (how !== "arrive" && hash !== location.hash) history.pushState(null, "", hash);
  rewrite();
}
