// The line that tells a newcomer how to start. It goes for good at their first step.

import { element } from "../dom.js";

/** The key in local storage that marks a user who has seen the hint. */
const KEY = "has-started";

const hint = element("hint", HTMLElement);

/** @returns {Storage | undefined} the local storage, unless the browser forbids its use */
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

/** Hides the hint, on later visits too. */
export function close() {
  if (hint.hidden) return;
  hint.hidden = true;
  storage()?.setItem(KEY, "yes");
}
