// The view in the address: `#version=1&set=julia&...`, with the names and values of `fractals render`.

import { fromPairs } from "./server.js";

/** @import { Settings } from "./view.js" */

/** Moves with shorter pauses than this between them are one step for the Back button. */
const PAUSE_MS = 700;

/** Browsers ignore a page that rewrites its address too often. */
const DELAY_MS = 80;

let lastMove = -Infinity;
let timer = 0;

/** @returns {Settings | undefined} */
export function read() {
  clearTimeout(timer);
  lastMove = -Infinity;
  return location.hash ? fromPairs(location.hash.slice(1).split("&").map(decodeURIComponent)) : undefined;
}

/**
 * @param {Settings} view
 * @param {"arrive" | "jump" | "move" | "onward"} how `onward` is part of the move before it, however late
 */
export function write(view, how) {
  const pairs = Object.entries(view).map(([name, value]) => `${name}=${encodeURIComponent(value).replaceAll("%2C", ",")}`);
  const hash = `#${pairs.join("&")}`;
  const goesOn = how === "onward" || (how === "move" && performance.now() - lastMove < PAUSE_MS);
  lastMove = how === "move" ? performance.now() : -Infinity;
  clearTimeout(timer);
  if (goesOn) timer = setTimeout(() => history.replaceState(null, "", hash), DELAY_MS);
  else if (how === "arrive") history.replaceState(null, "", hash);
  else if (hash !== location.hash) history.pushState(null, "", hash);
}
