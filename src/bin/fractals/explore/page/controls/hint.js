// The line that tells a newcomer how to start. It goes for good at their first step.

import { element } from "../dom.js";

const KEY = "has-started";

const hint = element("hint", HTMLElement);

/** @returns {Storage | undefined} unless the browser forbids it */
function storage() {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

export function showToNewcomer() {
  hint.hidden = Boolean(storage()?.getItem(KEY));
}

export function close() {
  if (hint.hidden) return;
  hint.hidden = true;
  storage()?.setItem(KEY, "yes");
}
