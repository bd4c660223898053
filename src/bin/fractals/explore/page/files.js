// Files that are dropped on the page or chosen. The server reads their bytes.

import { element } from "./panel.js";
import * as server from "./server.js";
import { without } from "./view.js";

/** @import { Settings } from "./view.js" */

/** What other programs' locations leave to us. */
const STYLE = ["palette", "coloring", "shading", "samples"];

/** @param {(file: File, isPlace: boolean) => void} open is told whether to take a view from it, or only colours */
export function listen(open) {
  /** @type {(file: File) => void} */
  const openAny = (file) => open(file, !/\.(map|kfp)$/i.test(file.name));
  listenToChooser("open", "file", openAny);
  listenToChooser("load-palette", "palette-file", (file) => open(file, false));
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    openAny(event.dataTransfer.files[0]);
  });
}

/** @param {string} button @param {string} input @param {(file: File) => void} open */
function listenToChooser(button, input, open) {
  const chooser = element(input, HTMLInputElement);
  element(button, HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) open(chooser.files[0]);
    chooser.value = "";
  });
}

/**
 * @param {File} file
 * @param {boolean} isPlace
 * @param {Settings} view the present one
 * @returns {Promise<{settings: Settings, warning?: string}>}
 */
export async function read(file, isPlace, view) {
  const limit = isPlace ? 64 : 16; // the server would hang up before the browser read its reason
  if (file.size > limit * 1e6) throw new Error(`Cannot open ${file.name}: the limit is ${limit} MB`);
  const { warning, ...stored } = await server.open(isPlace ? "open" : "map", file).catch((error) => {
    throw error instanceof server.NoAnswer ? error : new Error(`Cannot open ${file.name}: ${error.message}`);
  });
  const style = without(view, Object.keys(view).filter((name) => !STYLE.includes(name)));
  const base = !isPlace ? view : "palette" in stored ? {} : style;
  return { settings: { version: stored.version, ...base, ...stored }, warning };
}
