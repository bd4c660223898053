// Taking a view elsewhere: as a PNG, or as the command that draws it.

import { announce, notify } from "./notice.js";
import { clearProblems, complain, element, field } from "./panel.js";
import * as server from "./server.js";
import { without } from "./view.js";

/** @import { Settings } from "./view.js" */
/** @typedef {(signal?: AbortSignal) => Promise<Settings>} Shown gives the view, with the choices on the screen */

/** The longest line that cmd takes. */
const CMD_LIMIT = 8191;

/** @type {AbortController | undefined} */
let saving;

/** @param {Shown} shown @param {AbortSignal} [signal] @returns {Promise<Settings>} at the chosen size */
async function chosenScene(shown, signal) {
  const settings = await shown(signal);
  clearProblems();
  return server.resolve({ ...settings, width: field("width").value, height: field("height").value }, signal);
}

/** @param {Blob} file @param {string} name */
export function download(file, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @returns {boolean} whether a picture was being saved */
export function cancelSave() {
  saving?.abort();
  return saving !== undefined;
}

/** Saves the picture, or else cancels the one that is being saved. @param {Shown} shown */
export async function savePng(shown) {
  if (cancelSave()) return;
  const { signal } = (saving = new AbortController());
  const button = element("save", HTMLButtonElement);
  /** @type {(share: number) => void} */
  const showProgress = (share) => {
    button.textContent = `Cancel (${Math.floor(100 * share)}%)`;
    button.style.setProperty("--done", `${100 * share}%`);
  };
  showProgress(0);
  try {
    const scene = await chosenScene(shown, signal);
    download(await server.png(scene, signal, showProgress), `${scene.set}.png`);
  } catch (error) {
    if (signal.aborted) notify("Saving was cancelled.");
    else complain(error);
  }
  button.textContent = "Save PNG";
  button.style.removeProperty("--done");
  saving = undefined;
}

/** @param {Shown} shown */
export async function copyCommand(shown) {
  const scene = without(await chosenScene(shown), ["version"]);
  const box = element("command", HTMLTextAreaElement);
  box.value = `fractals render ${Object.entries(scene).map(flag).join(" ")} -o ${scene.set}.png`;
  box.hidden = false;
  try {
    await navigator.clipboard.writeText(box.value);
  } catch {
    box.select();
    return notify("The browser did not let us copy. The command is selected for you.");
  }
  if (box.value.length <= CMD_LIMIT) notify("The command is on the clipboard.");
  else announce("The command is on the clipboard. It is too long for cmd: there, save a small PNG and give that to --from.");
}

/**
 * The server writes no value with a character that a shell would change within double quotes.
 * @param {[string, string]} setting
 * @returns {string} as bash, zsh, PowerShell and cmd all read it
 */
function flag([name, value]) {
  if (name === "axes") return "--axes";
  return /^([a-z][a-z-]*|\d{1,15})$/.test(value) ? `--${name} ${value}` : `"--${name}=${value}"`;
}
