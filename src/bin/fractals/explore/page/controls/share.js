// Taking a view elsewhere: as a PNG, or as the command that draws it or flies to it.

import { Decimal } from "../model/decimal.js";
import { element } from "../dom.js";
import { complain } from "./fields.js";
import { sized } from "../model/grid.js";
import { colored } from "../model/mapping.js";
import { fileName } from "../model/names.js";
import { announce, notify } from "./notice.js";
import * as server from "../model/server.js";
import { OWN, isAutomatic, without } from "../model/state.js";

/** @import { Explorer } from "../explorer.js" */
/** @import { Settings, View } from "../model/state.js" */

/** The longest line that cmd takes. */
const CMD_LIMIT = 8191;

/** A video zooms in ten times in so many seconds, but its length stays within these. */
const SECONDS_PER_DIGIT = 1.5;
const LEAST_SECONDS = 8;
const MOST_SECONDS = 600;

/** @type {AbortController | undefined} */
let saving;

/**
 * @param {Explorer} explorer @param {AbortSignal} [signal]
 * @returns {Promise<{scene: Settings, view: View}>} what is inside the frame, at the size to save
 */
async function chosen(explorer, signal) {
  const grid = await explorer.edited();
  const shown = colored(grid.view, await server.survey(grid.onScreen, signal));
  const scene = await server.resolve(sized({ ...shown, ...without(grid.view, OWN) }, grid.savedSize), signal);
  return { scene, view: grid.view };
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

/** Saves the picture, or else cancels the one that is being saved. @param {Explorer} explorer */
export async function savePng(explorer) {
  if (cancelSave()) return;
  saving = new AbortController();
  const { signal } = saving;
  const button = element("save", HTMLElement);
  const label = element("save-label", HTMLElement);
  /** @type {(share: number) => void} */
  const showProgress = (share) => {
    const percent = `${Math.floor(100 * share)}%`;
    button.ariaLabel = `Cancel (${percent})`;
    button.style.setProperty("--done", percent);
  };
  label.textContent = "Cancel";
  showProgress(0);
  try {
    const { scene } = await chosen(explorer, signal);
    download(await server.png(scene, signal, showProgress), fileName(scene, "png"));
  } catch (error) {
    if (signal.aborted) notify("Saving was cancelled.");
    else complain(error);
  }
  label.textContent = "Save";
  button.ariaLabel = "Save PNG";
  button.style.removeProperty("--done");
  saving = undefined;
}

/** @param {Explorer} explorer */
export async function copyPictureCommand(explorer) {
  const { scene } = await chosen(explorer);
  await copy(`fractals render ${flags(scene)} -o ${fileName(scene, "png")}`);
}

/** @param {Explorer} explorer */
export async function copyVideoCommand(explorer) {
  const { scene, view } = await chosen(explorer);
  // A film chooses its own samples, and a max-iter that suits all its frames.
  const last = without(scene, isAutomatic(view, "max-iter") ? ["samples", "max-iter"] : ["samples"]);
  const wanted = Math.round(SECONDS_PER_DIGIT * Decimal.of(scene.zoom).log10());
  const seconds = String(Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, wanted)));
  await copy(`fractals zoom ${flags({ ...last, seconds, ease: "2" })} -o ${fileName(scene, "mp4")}`);
}

/** @param {string} command */
async function copy(command) {
  const box = element("command", HTMLTextAreaElement);
  box.value = command;
  box.hidden = false;
  try {
    await navigator.clipboard.writeText(command);
  } catch {
    box.select();
    return notify("The browser did not let us copy. The command is selected for you.");
  }
  if (command.length <= CMD_LIMIT) notify("The command is on the clipboard.");
  else announce("The command is on the clipboard. It is too long for cmd: there, save a small PNG and give that to --from.");
}

/**
 * The server writes no value with a character that a shell would change within double quotes.
 * @param {Settings} settings
 * @returns {string} as bash, zsh, PowerShell and cmd all read them
 */
function flags(settings) {
  /** @type {(setting: [string, string]) => string} */
  const flag = ([name, value]) => {
    if (name === "axes") return "--axes";
    return /^([a-z][a-z-]*|\d{1,15})$/.test(value) ? `--${name} ${value}` : `"--${name}=${value}"`;
  };
  return Object.entries(without(settings, ["version"])).map(flag).join(" ");
}
