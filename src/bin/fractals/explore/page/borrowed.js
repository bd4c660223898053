// Values that a file held for its own view. They are given up when the zoom changes.

import * as server from "./server.js";
import { without } from "./view.js";

/** @import { Settings } from "./view.js" */

const COLORS = ["color-scale", "color-offset"];

/** Kept through a reload, after which the address still has the values. @returns {Settings} */
function read() {
  return JSON.parse(sessionStorage.getItem("borrowed") ?? "{}");
}

/** @param {Settings} values */
function write(values) {
  sessionStorage.setItem("borrowed", JSON.stringify(values));
}

/**
 * Takes note of a file's max-iter, and of those of its colours that were automatic.
 * @param {Settings} stored @param {string[]} [names] those that came from the file
 */
export async function borrow(stored, names = ["max-iter", ...COLORS]) {
  /** @type {(names: string[]) => Settings} */
  const only = (names) => Object.fromEntries(Object.entries(stored).filter(([name]) => names.includes(name)));
  const maxIter = only(names.filter((name) => name === "max-iter"));
  write(maxIter);
  if (!names.includes("color-scale") || !("color-scale" in stored)) return;
  // The picture of the view will tell of any failure.
  const automatic = await server.automatic(stored).catch(() => ({}));
  write({ ...read(), ...only(names.filter((name) => name in automatic)) });
}

/** The user has chosen this value. @param {string} name */
export function adopt(name) {
  write(without(read(), name === "color-scale" ? COLORS : [name]));
}

/** @param {Settings} view @returns {Settings} with no value that is only borrowed */
export function withoutBorrowed(view) {
  const borrowed = read();
  return without(view, Object.keys(borrowed).filter((name) => view[name] === borrowed[name]));
}
