// The inputs that each hold one setting, and the messages beside them.

import { problemWith, reveal } from "./complaints.js";
import { all, create } from "../dom.js";
import { askedFor } from "../model/state.js";

/** @import { Entries, Entry } from "../model/entries.js" */
/** @import { Explorer } from "../explorer.js" */
/** @import { Grid } from "../model/grid.js" */
/** @import { Settings } from "../model/state.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Field */

/**
 * All the fields. Each is named after its setting, except `span`: the view's width in the plane.
 */
const FIELDS = all("[name]").filter(
  (field) => field instanceof HTMLInputElement || field instanceof HTMLSelectElement,
);

/** @type {Settings} what a field shows if the view does not name its setting */
const DEFAULTS = { power: "2", shading: "none", texture: "none", axes: "no", inside: "#000000" };

/** @type {Set<Field>} the fields whose text has been typed, but not yet entered */
const drafts = new Set();

/** @type {WeakSet<Entry>} the refused entries whose fields have been brought into sight */
const revealed = new WeakSet();

/** @param {Explorer} explorer is given each value that is entered */
export function listen(explorer) {
  for (const field of FIELDS) {
    const problem = create("p", {
      id: `${field.name}-problem`,
      className: "problem",
      role: "alert",
    });
    field.after(problem);
    field.setAttribute("aria-describedby", problem.id);
    field.autocomplete = "off";
    field.addEventListener("input", () => drafts.add(field));
    field.addEventListener("blur", () => drafts.delete(field));
    field.addEventListener("change", () => {
      drafts.delete(field);
      explorer.enter(field.name, field.value.trim());
    });
    field.addEventListener("keydown", (event) => {
      const isEscape = event instanceof KeyboardEvent && event.key === "Escape";
      if (!isEscape || !explorer.entries.get(field.name)) return;
      explorer.entries.drop(field.name);
      show(explorer.grid, explorer.entries);
    });
  }
}

/**
 * Shows the view's settings. A field keeps the text of an entry that is waiting, so that it can be
 * mended.
 * @param {Grid} grid
 * @param {Entries} entries
 */
export function show(grid, entries) {
  for (const field of FIELDS) {
    const entry = entries.get(field.name);
    showText(field, entry?.text ?? textOf(grid, field.name));
    showProblem(field, entry);
  }
  const [width, height] = grid.savedSize.map(String);
  showAutomatic({ width, height });
}

/**
 * Shows the values of automatic settings as their fields' placeholders.
 * @param {Settings} values
 */
export function showAutomatic(values) {
  for (const field of FIELDS.filter(({ name }) => name in values)) {
    field.setAttribute("placeholder", `auto: ${values[field.name]}`);
  }
}

/**
 * @param {Grid} grid
 * @param {string} name the field's name
 * @returns {string} what the field shows for this view
 */
function textOf({ view, span }, name) {
  if (name === "span") return String(span.rounded(6));
  const text = askedFor(view, name);
  return text === "auto" ? (DEFAULTS[name] ?? "") : text;
}

/**
 * Gives a field a text, unless it is being typed in. If all its text was selected, the new text is
 * too.
 * @param {Field} field
 * @param {string} text
 */
function showText(field, text) {
  if (drafts.has(field) || field.value === text) return;
  const hasCursor = field instanceof HTMLInputElement && field === document.activeElement;
  const wasSelected =
    hasCursor && field.selectionStart === 0 && field.selectionEnd === field.value.length;
  field.value = text;
  if (wasSelected) field.select();
}

/**
 * Says beside a field why its entry was refused, if it was.
 * @param {Field} field
 * @param {Entry} [entry]
 */
function showProblem(field, entry) {
  const refusal = entry?.refusal;
  const problem = refusal ? problemWith(field.name, refusal) : "";
  const message = field.nextElementSibling;
  if (message && message.textContent !== problem) message.textContent = problem;
  field.ariaInvalid = String(problem !== "");
  if (refusal && !revealed.has(entry)) {
    revealed.add(entry);
    reveal(field.name);
  }
}
