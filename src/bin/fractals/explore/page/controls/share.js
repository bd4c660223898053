// Taking a view elsewhere: as a PNG, or as the command that draws it or flies to it.

import { Decimal } from "../model/decimal.js";
import { create, element } from "../dom.js";
import { complain, problemWith } from "./complaints.js";
import { sized } from "../model/grid.js";
import { fileName } from "../model/names.js";
import { announce, notify } from "./notice.js";
import { mapFile } from "../model/palette.js";
import * as server from "../model/server.js";
import { HOLDABLE, PAGE_ONLY, intentOf, wholeSet, without } from "../model/state.js";

/** @import { Explorer } from "../explorer.js" */
/** @import { Settings, View } from "../model/state.js" */

/** The longest command that Windows's cmd takes, in characters. */
const CMD_LIMIT = 8191;

/** A longer palette than this, in characters, goes into a file beside the command. */
const LONGEST_PALETTE = 4000;
const PALETTE_FILE = "palette.map";

/**
 * If the view is the whole set, its video starts this many times further out, so that it still
 * zooms.
 */
const WHOLE_SET_ZOOM_OUT = 16;

/** The seconds of a video for each tenfold zoom. */
const SECONDS_PER_DEPTH = 1.5;

/** The range of a video's length. */
const LEAST_SECONDS = 8;
const MOST_SECONDS = 600;

/** The time in which a video's zoom starts and stops. */
const EASE_SECONDS = 2;

/** How long a download's address stays valid. The browser gives no sign of having read it. */
const DOWNLOAD_MS = 60_000;

/** @type {AbortController | undefined} cancels the picture that is being saved */
let saving;

/**
 * @param {Explorer} explorer
 * @param {AbortSignal} [signal]
 * @returns {Promise<{scene: Settings, view: View}>} the present view, and its scene at the size to
 *   save
 */
async function sceneToExport(explorer, signal) {
  const grid = await explorer.edited(signal);
  // While a field shows a text that was refused, the picture is not what the user means.
  const refused = explorer.entries.firstRefused;
  if (refused?.refusal) {
    throw new server.BadSetting(refused.name, problemWith(refused.name, refused.refusal));
  }
  // Automatic settings get the numbers that they have on the screen, whatever the saved size.
  const { scene: shown, intent } = await server.survey(grid.onScreen, signal);
  const settings = { ...shown, ...without(grid.view, [...PAGE_ONLY, ...HOLDABLE]), ...intent };
  const scene = await server.resolve(sized(settings, grid.savedSize), signal);
  return { scene, view: grid.view };
}

/**
 * Has the browser save a file.
 * @param {Blob} file
 * @param {string} name
 */
export function download(file, name) {
  const link = create("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

/**
 * Cancels the saving of a picture.
 * @returns {boolean} whether one was being saved
 */
export function cancelSave() {
  saving?.abort();
  return saving !== undefined;
}

/**
 * Saves the picture, or cancels the saving if it is in progress.
 * @param {Explorer} explorer
 */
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
    const { scene } = await sceneToExport(explorer, signal);
    download(await server.png(scene, signal, showProgress), fileName(scene, "png"));
  } catch (error) {
    if (signal.aborted) notify("Saving was cancelled.");
    else complain(error, "Nothing was saved.");
  }
  label.textContent = "Save";
  button.ariaLabel = "Save PNG";
  button.style.removeProperty("--done");
  saving = undefined;
}

/**
 * A command line of `fractals`.
 * @typedef {object} Command
 * @property {"render" | "zoom"} name
 * @property {Settings} options
 * @property {string} output the name of the file that the command writes
 */

/** @param {Explorer} explorer */
export function copyPictureCommand(explorer) {
  return copy(pictureCommand(explorer));
}

/** @param {Explorer} explorer */
export function copyVideoCommand(explorer) {
  return copy(videoCommand(explorer));
}

/**
 * @param {Explorer} explorer
 * @returns {Promise<Command>} the command for the picture that Save gives
 */
async function pictureCommand(explorer) {
  const { scene } = await sceneToExport(explorer);
  return { name: "render", options: without(scene, ["intent"]), output: fileName(scene, "png") };
}

/**
 * @param {Explorer} explorer
 * @returns {Promise<Command>} the command for a dive from the whole set to the present view
 */
async function videoCommand(explorer) {
  const { scene, view } = await sceneToExport(explorer);
  // A film chooses its own samples, and a max-iter for each frame. But gray's colours depend on
  // max-iter.
  const mayChoose = "max-iter" in intentOf(scene) && view.mapping !== "gray";
  const options = without(scene, mayChoose ? ["samples", "max-iter"] : ["samples"]);
  const wanted = Math.round(SECONDS_PER_DEPTH * Decimal.of(scene.zoom).log10());
  options.seconds = String(Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, wanted)));
  options.ease = String(EASE_SECONDS);
  const whole = await server.check(wholeSet(view));
  if (whole.center === scene.center && whole.zoom === scene.zoom) {
    options["start-zoom"] = String(Number(scene.zoom) / WHOLE_SET_ZOOM_OUT);
  }
  return { name: "zoom", options, output: fileName(scene, "mp4") };
}

/**
 * Puts a command on the clipboard and into the page.
 * @param {Promise<Command>} coming
 */
async function copy(coming) {
  const written = coming.then(({ name, options, output }) => {
    const hasFile = options.palette.length > LONGEST_PALETTE;
    if (hasFile) download(mapFile(options.palette), PALETTE_FILE);
    const settings = hasFile ? { ...options, palette: PALETTE_FILE } : options;
    const line = `fractals ${name} ${flags(settings)} -o ${output}`;
    return { line, hasFile };
  });
  const copied = toClipboard(written.then(({ line }) => line));
  const { line, hasFile } = await written;
  const box = element("command", HTMLTextAreaElement);
  box.value = line;
  box.hidden = false;
  const isCopied = await copied;
  if (!isCopied) box.select();
  const notes = [
    isCopied
      ? "The command is on the clipboard."
      : "The browser did not let us copy. The command is selected for you.",
  ];
  if (hasFile) notes.push(`Run it beside ${PALETTE_FILE}, which has been saved.`);
  if (line.length > CMD_LIMIT) {
    notes.push("It is too long for cmd: there, save a small PNG and give that to --from.");
  }
  if (notes.length > 1) announce(notes.join(" "));
  else notify(notes[0]);
}

/**
 * Writes text to the clipboard.
 *
 * Safari lets a page write to the clipboard only during the click, so the write begins before its
 * text is ready.
 * @param {Promise<string>} text
 * @returns {Promise<boolean>} whether it was written
 */
async function toClipboard(text) {
  const blob = text.then((line) => new Blob([line], { type: "text/plain" }));
  blob.catch(() => {}); // the caller reports why there is no text
  try {
    if ("ClipboardItem" in globalThis) {
      await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    } else {
      await navigator.clipboard.writeText(await text);
    }
    return true;
  } catch {
    return false;
  }
}

/**
 * Spells settings as options that bash, zsh, PowerShell and cmd all read alike.
 *
 * The server writes no value with a character that a shell would change within double quotes.
 * @param {Settings} settings
 * @returns {string}
 */
function flags(settings) {
  /** @type {(setting: [string, string]) => string} */
  const flag = ([name, value]) => {
    // The server leaves out `axes=no`.
    if (name === "axes") return "--axes";
    // PowerShell may rewrite a bare number, unless that is short and whole.
    const needsNoQuotes = /^([a-z][a-z-]*|\d{1,15})$/.test(value);
    return needsNoQuotes ? `--${name} ${value}` : `"--${name}=${value}"`;
  };
  return Object.entries(without(settings, ["version"]))
    .map(flag)
    .join(" ");
}
