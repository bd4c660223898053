// The inputs that each hold one setting, and the messages beside them.

import { all, create } from "../dom.js";
import { announce } from "./notice.js";
import { BadSetting } from "../model/server.js";
import * as sheet from "./sheet.js";
import { isAutomatic } from "../model/state.js";

/** @import { Grid } from "../model/grid.js" */
/** @import { Settings } from "../model/state.js" */

/** Each has its setting's name, but for `span`: the view's width in the plane. */
const FIELDS = all("[name]").filter((field) => field instanceof HTMLInputElement || field instanceof HTMLSelectElement);

/** @type {Settings} what a menu shows if the view does not name its setting */
const UNSTATED = { power: "2", shading: "none", texture: "none", axes: "no" };

/** @type {Set<Element>} the inputs whose text has been typed, but not yet entered */
const drafts = new Set();

/** @type {Map<Element, string>} the inputs whose text was refused, and the view's value at the time */
const refused = new Map();

/** @type {Settings} the text that each input has for the present view */
const texts = {};

/** @param {(name: string, text: string) => void} change is given each value that is entered */
export function listen(change) {
  for (const field of FIELDS) {
    const problem = create("p", { id: `${field.name}-problem`, className: "problem", role: "alert" });
    field.after(problem);
    field.setAttribute("aria-describedby", problem.id);
    field.autocomplete = "off";
    field.addEventListener("input", () => drafts.add(field));
    field.addEventListener("blur", () => drafts.delete(field));
    field.addEventListener("change", () => {
      drafts.delete(field);
      refused.delete(field);
      change(field.name, field.value.trim());
    });
    field.addEventListener("keydown", (event) => {
      if (event instanceof KeyboardEvent && event.key === "Escape" && refused.has(field)) restore(field);
    });
  }
}

/** @param {Grid} grid */
export function show({ view, span, savedSize }) {
  for (const field of FIELDS) {
    const { name } = field;
    const chosen = isAutomatic(view, name) ? UNSTATED[name] : view[name];
    texts[name] = name === "span" ? String(span.rounded(6)) : (chosen ?? "");
    // A refused text and its message stay, to be mended, until the setting changes in another way.
    if (refused.get(field) !== texts[name]) restore(field);
  }
  showAutomatic({ width: String(savedSize[0]), height: String(savedSize[1]) });
}

/** Gives an input the view's value, unless it is being typed in. @param {HTMLInputElement | HTMLSelectElement} field */
function restore(field) {
  refused.delete(field);
  mark(field, "");
  if (drafts.has(field) || field.value === texts[field.name]) return;
  const isEntered = field instanceof HTMLInputElement && field === document.activeElement;
  const wasSelected = isEntered && field.selectionStart === 0 && field.selectionEnd === field.value.length;
  field.value = texts[field.name];
  if (wasSelected) field.select();
}

/** Throws the reason for any text that has been refused and not mended: the picture is not what it says. */
export function checkAll() {
  const field = FIELDS.find((field) => refused.has(field));
  if (field) throw new BadSetting(field.name, field.nextElementSibling?.textContent ?? "");
}

/** Shows what has been chosen for the inputs that are empty. @param {Settings} values */
export function showAutomatic(values) {
  for (const field of FIELDS.filter(({ name }) => name in values)) {
    field.setAttribute("placeholder", `auto: ${values[field.name]}`);
  }
}

/** @param {Element} field @param {string} problem */
function mark(field, problem) {
  field.nextElementSibling?.replaceChildren(problem);
  field.ariaInvalid = String(problem !== "");
}

/** Explains a failure: beside its input, if it has one. @param {unknown} error */
export function complain(error) {
  const field = FIELDS.find(({ name }) => error instanceof BadSetting && name === error.setting);
  if (field && error instanceof Error) {
    sheet.open(field.closest(".pane")?.id);
    mark(field, error.message);
    if (field instanceof HTMLInputElement && field.value !== texts[field.name]) refused.set(field, texts[field.name]);
    field.scrollIntoView({ block: "nearest" });
  } else {
    announce(describe(error));
  }
}

/** @param {unknown} error @returns {string} */
export function describe(error) {
  if (error instanceof BadSetting) return `${error.setting}: ${error.message}`;
  return error instanceof Error ? error.message : String(error);
}
