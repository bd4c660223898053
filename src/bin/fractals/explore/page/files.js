// Files that are dropped on the page or chosen. The server reads their bytes.

import { element } from "./panel.js";
import * as server from "./server.js";
import { without } from "./view.js";

/** @import { Settings } from "./view.js" */

/** What other programs' locations leave to us. */
const STYLE = ["palette", "coloring", "shading", "samples"];

/** @param {(file: File) => void} open */
export function listen(open) {
  const chooser = element("file", HTMLInputElement);
  element("open", HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) open(chooser.files[0]);
    chooser.value = "";
  });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
}

/**
 * @param {File} file
 * @param {Settings} view the present one
 * @returns {Promise<{settings: Settings, isPlace: boolean, warning?: string}>}
 */
export async function read(file, view) {
  const isPlace = !/\.map$/i.test(file.name);
  const limit = isPlace ? 64 : 16; // the server would hang up before the browser read its reason
  if (file.size > limit * 1e6) throw new Error(`Cannot open ${file.name}: the limit is ${limit} MB`);
  const { warning, ...stored } = await server.open(isPlace ? "open" : "map", file).catch((error) => {
    throw error instanceof server.NoAnswer ? error : new Error(`Cannot open ${file.name}: ${error.message}`);
  });
  const style = without(view, Object.keys(view).filter((name) => !STYLE.includes(name)));
  const base = !isPlace ? view : "palette" in stored ? {} : style;
  return { settings: { version: stored.version, ...base, ...stored }, isPlace, warning };
}
