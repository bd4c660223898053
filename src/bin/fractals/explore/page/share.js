// Taking a view elsewhere: as a PNG, or as the command that draws it.

import { clearProblems, element, field, notify } from "./panel.js";
import * as server from "./server.js";
import { without } from "./view.js";

/** @import { Grid, Settings } from "./view.js" */

/**
 * @param {Grid} grid
 * @param {Settings} choices the max-iter and the colours on the screen
 * @returns {Promise<Settings>} what is on the screen, at the chosen size
 */
function chosenScene(grid, choices) {
  clearProblems();
  return server.resolve({ ...choices, ...grid.view, width: field("width").value, height: field("height").value });
}

/** @param {Grid} grid @param {Settings} choices */
export async function savePng(grid, choices) {
  const scene = await chosenScene(grid, choices);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await server.png(scene));
  link.download = `${scene.set}.png`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {Grid} grid @param {Settings} choices */
export async function copyCommand(grid, choices) {
  const scene = without(await chosenScene(grid, choices), ["version"]);
  const flags = Object.entries(scene).map(([name, value]) => (name === "axes" ? "--axes" : `--${name} ${shellWord(value)}`));
  const box = element("command", HTMLTextAreaElement);
  box.value = `fractals render ${flags.join(" ")} -o ${shellWord(`${scene.set}.png`)}`;
  box.hidden = false;
  try {
    await navigator.clipboard.writeText(box.value);
    notify("The command is on the clipboard.");
  } catch {
    box.select();
    notify("The browser did not let us copy. The command is selected for you.");
  }
}

/** @param {string} text @returns {string} */
function shellWord(text) {
  return /^[\w.,:+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
