// The inputs, and messages beside them.

import { Decimal } from "./decimal.js";
import { announce, dismiss } from "./notice.js";
import { BadSetting } from "./server.js";

/** @import { Step } from "./stage.js" */
/** @import { Grid, Settings } from "./view.js" */
/** @typedef {(name: string, text: string, how?: "move") => void} Change gives one setting a new value */

/** The inputs that describe the view. Each has its setting's name, but for the width in the plane. */
const VIEW_FIELDS = ["set", "power", "c", "center", "zoom", "span", "rotate", "stretch", "max-iter", "palette", "color-scale", "color-offset", "shading", "samples"];
const SIZE_FIELDS = ["width", "height"];

/** @type {Settings} what a menu shows if the view does not name its setting */
const UNSTATED = { power: "2", shading: "none" };

const STATUS = { moved: "drawing…", coarse: "drawing…", full: "smoothing…", smooth: "", offline: "no server" };
const OFFLINE = "The server does not answer. Start fractals explore again, and the picture will come back.";

/** @type {Set<string>} the inputs whose text has been typed, but not yet entered */
const drafts = new Set();
/** @type {Step} */
let latestStep = "moved";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new TypeError(`the page has no ${id}`);
  return found;
}

/** @param {string} name @returns {HTMLInputElement | HTMLSelectElement} */
export function field(name) {
  return ["set", "power", "shading"].includes(name) ? element(name, HTMLSelectElement) : element(name, HTMLInputElement);
}

/** @param {Change} change is given each value that is entered */
export function listen(change) {
  for (const name of [...VIEW_FIELDS, ...SIZE_FIELDS]) {
    const problem = Object.assign(document.createElement("p"), { id: `${name}-problem`, className: "problem", role: "alert" });
    field(name).after(problem);
    field(name).setAttribute("aria-describedby", problem.id);
    field(name).setAttribute("autocomplete", "off");
  }
  for (const name of VIEW_FIELDS) {
    field(name).addEventListener("input", () => drafts.add(name));
    field(name).addEventListener("blur", () => drafts.delete(name));
    field(name).addEventListener("change", () => {
      drafts.delete(name);
      change(name, field(name).value.trim());
    });
  }
  const isWide = !matchMedia("(max-width: 640px)").matches;
  element("panel", HTMLDetailsElement).open = isWide;
  showHelp(isWide);
  element("toggle-help", HTMLElement).addEventListener("click", () => showHelp(element("help", HTMLElement).hidden));
}

/** @param {boolean} isShown */
function showHelp(isShown) {
  element("help", HTMLElement).hidden = !isShown;
  element("toggle-help", HTMLElement).ariaPressed = String(isShown);
}

/** @param {Grid} grid */
export function show(grid) {
  for (const name of VIEW_FIELDS.filter((name) => !drafts.has(name))) {
    field(name).value = name === "span" ? String(grid.span.rounded(6)) : (grid.view[name] ?? UNSTATED[name] ?? "");
  }
  element("depth", HTMLElement).textContent = `× ${Decimal.of(grid.view.zoom).rounded(3)}`;
  field("c").disabled = !("c" in grid.view);
  element("command", HTMLElement).hidden = true;
  clearProblems();
}

/** Shows what the server chose for the inputs that are empty. @param {Settings} scene */
export function showChoices(scene) {
  for (const name of ["max-iter", "color-scale", "color-offset"]) {
    field(name).setAttribute("placeholder", field(name).value ? "auto" : `auto: ${scene[name]}`);
  }
}

/** @param {Step} step */
export function showStep(step) {
  if (step === "moved" && latestStep === "offline") return;
  if (step === "offline") announce(OFFLINE);
  else if (latestStep === "offline") dismiss();
  latestStep = step;
  element("status", HTMLElement).textContent = STATUS[step];
  Object.assign(element("progress", HTMLProgressElement), { value: 0, hidden: step === "smooth" || step === "offline" });
}

/** @param {number} share how much of the next step is done */
export function showProgress(share) {
  element("progress", HTMLProgressElement).value = share;
  element("status", HTMLElement).textContent = `${STATUS[latestStep]} ${Math.floor(100 * share)}%`;
}

/** @returns {boolean} whether a notice or the command was on show */
export function closeMessages() {
  const command = element("command", HTMLElement);
  const wasOpen = dismiss() || !command.hidden;
  command.hidden = true;
  return wasOpen;
}

export function close() {
  const panel = element("panel", HTMLDetailsElement);
  if (panel.contains(document.activeElement)) panel.querySelector("summary")?.focus();
  panel.open = false;
}

export function clearProblems() {
  for (const name of [...VIEW_FIELDS, ...SIZE_FIELDS]) mark(name, "");
}

/** @param {string} name @param {string} problem */
function mark(name, problem) {
  element(`${name}-problem`, HTMLElement).textContent = problem;
  field(name).setAttribute("aria-invalid", String(problem !== ""));
}

/** Explains a failure: beside its input, if it has one. @param {unknown} error */
export function complain(error) {
  if (error instanceof BadSetting && [...VIEW_FIELDS, ...SIZE_FIELDS].includes(error.setting)) {
    element("panel", HTMLDetailsElement).open = true;
    mark(error.setting, error.message);
  } else if (error instanceof RangeError) {
    mark("span", error.message);
  } else {
    announce(describe(error));
  }
}

/** @param {unknown} error @returns {string} */
export function describe(error) {
  if (error instanceof BadSetting) return `${error.setting}: ${error.message}`;
  return error instanceof Error ? error.message : String(error);
}
