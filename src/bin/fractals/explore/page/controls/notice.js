// The one message over the picture. It is about the present view, and goes when that does.

import { element } from "../dom.js";

/** How long a passing message stays. */
const NOTICE_MS = 4000;

const notice = element("notice", HTMLElement);
let timer = 0;

/**
 * Shows a message for a few seconds.
 * @param {string} message
 */
export function notify(message) {
  announce(message);
  timer = setTimeout(dismiss, NOTICE_MS);
}

/**
 * Shows a message until another takes its place, or it is dismissed.
 * @param {string} message
 */
export function announce(message) {
  notice.textContent = message;
  clearTimeout(timer);
}

/**
 * Takes one message away, and leaves any other that has replaced it.
 * @param {string} message
 */
export function withdraw(message) {
  if (notice.textContent === message) dismiss();
}

/**
 * Takes any message away.
 * @returns {boolean} whether a message was on show
 */
export function dismiss() {
  const wasShown = notice.textContent !== "";
  announce("");
  return wasShown;
}
