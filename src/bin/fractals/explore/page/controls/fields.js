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
const UNSTATED = { power: "2", shading: "none", texture: "none" };

/** @type {Set<Element>} the inputs whose text has been typed, but not yet entered */
const drafts = new Set();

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
      change(field.name, field.value.trim());
    });
  }
}

/** @param {Grid} grid */
export function show({ view, span, savedSize }) {
  for (const field of FIELDS) {
    const { name } = field;
    const chosen = isAutomatic(view, name) ? UNSTATED[name] : view[name];
    if (!drafts.has(field)) field.value = name === "span" ? String(span.rounded(6)) : (chosen ?? "");
    mark(field, "");
  }
  showAutomatic({ width: String(savedSize[0]), height: String(savedSize[1]) });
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
