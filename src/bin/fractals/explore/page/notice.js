// The one message over the picture.

const NOTICE_MS = 6000;

const notice = /** @type {HTMLElement} */ (document.getElementById("notice"));
let timer = 0;

/** Shows a message for a few seconds. @param {string} message */
export function notify(message) {
  announce(message);
  release();
}

/** Shows a message until another takes its place, or it is released. @param {string} message */
export function announce(message) {
  notice.textContent = message;
  clearTimeout(timer);
  timer = 0;
}

/** The user has moved on, so the message may go in a few seconds. */
export function release() {
  timer ||= setTimeout(() => announce(""), NOTICE_MS);
}

/** @returns {boolean} whether a message was on show */
export function dismiss() {
  const wasShown = notice.textContent !== "";
  announce("");
  return wasShown;
}
