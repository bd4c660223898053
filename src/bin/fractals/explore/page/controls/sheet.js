// The sheet, which shows one pane of controls on demand. A button opens the pane in its
// `aria-controls`.

import { all, element, isRepeat } from "../dom.js";

const sheet = element("sheet", HTMLElement);

/** @type {HTMLElement | undefined} the button that opened the sheet, which gets the focus back */
let opener;

/** @returns {string | undefined} the id of the pane on show */
function openPane() {
  return all(".pane").find((pane) => !pane.hidden)?.id;
}

/**
 * Shows a pane, or hides the sheet if there is no id. The pane gets an `open` event.
 * @param {string} [id]
 */
export function open(id) {
  const isNew = id !== openPane();
  sheet.hidden = !id;
  for (const pane of all(".pane")) pane.hidden = pane.id !== id;
  for (const button of all("[aria-controls]")) {
    button.ariaExpanded = String(button.getAttribute("aria-controls") === id);
  }
  if (id && isNew) element(id, HTMLElement).dispatchEvent(new Event("open"));
}

/**
 * Shows a pane, or closes the sheet if that pane is on show.
 * @param {string} id
 */
export function toggle(id) {
  if (id === openPane()) close();
  else open(id);
}

/**
 * Closes the sheet.
 * @returns {boolean} whether it was open
 */
export function close() {
  const wasOpen = !sheet.hidden;
  if (sheet.contains(document.activeElement)) opener?.focus();
  open();
  return wasOpen;
}

/** Connects the buttons that open and close the sheet. */
export function listen() {
  for (const button of all("[aria-controls]")) {
    const id = button.getAttribute("aria-controls") ?? "";
    button.addEventListener("click", (event) => {
      if (isRepeat(event)) return;
      if (sheet.contains(button)) return open(id);
      opener = button;
      toggle(id);
    });
  }
  element("close-sheet", HTMLElement).addEventListener("click", close);
  open();
}
