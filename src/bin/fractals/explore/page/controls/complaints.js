// Failures, told in the page's own words. The server's reasons use the names of the command line.

import { SET_TITLES } from "../model/names.js";
import { announce } from "./notice.js";
import { BadSetting } from "../model/server.js";
import * as sheet from "./sheet.js";

/**
 * Matches an option such as `--axes`, or the name of a set. It also matches quoted text, so that
 * names inside quotes are not replaced.
 */
const NAMES =
  /(?<!\w)'[^']*'|--([a-z][a-z-]*)|\b(?:burning-ship-julia|burning-ship|julia|mandelbrot)\b/g;

/**
 * @param {string} name a setting
 * @returns {string} the label of its field, or the name itself if it has no field
 */
function labelOf(name) {
  return document.querySelector(`label[for="${CSS.escape(name)}"]`)?.textContent ?? name;
}

/**
 * @param {string} reason from the server
 * @returns {string} the reason, with the page's names for options and sets
 */
export function inPageWords(reason) {
  return reason.replace(NAMES, (found, option) =>
    option ? labelOf(option) : (SET_TITLES[found] ?? found),
  );
}

/**
 * @param {unknown} error
 * @returns {string} the error's message, after the setting's label if it is about a setting
 */
export function describe(error) {
  if (error instanceof BadSetting) {
    return `${labelOf(error.setting)}: ${inPageWords(error.message)}`;
  }
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {string} name the setting of a field
 * @param {BadSetting} refusal of the field's text
 * @returns {string} the reason to show for that field. It names any other setting that is the
 *   cause.
 */
export function problemWith(name, refusal) {
  return refusal.setting === name ? inPageWords(refusal.message) : describe(refusal);
}

/**
 * Brings a setting's field into sight, if it has one.
 * @param {string} name
 */
export function reveal(name) {
  const field = document.querySelector(`.pane [name="${CSS.escape(name)}"]`);
  if (!field) return;
  sheet.open(field.closest(".pane")?.id);
  field.parentElement?.scrollIntoView({ block: "nearest" });
}

/**
 * Explains a failure, and shows the field that it is about.
 * @param {unknown} error
 * @param {string} [outcome] a sentence on what has not been done
 */
export function complain(error, outcome) {
  if (error instanceof BadSetting) reveal(error.setting);
  announce(outcome ? `${outcome} ${describe(error)}` : describe(error));
}
