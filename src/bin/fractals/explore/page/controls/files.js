// Files that are dropped on the page or chosen, and the view of the command line. The server reads
// their bytes.

import { withMapping } from "../model/changes.js";
import { element } from "../dom.js";
import { describe, inPageWords } from "./complaints.js";
import { announce } from "./notice.js";
import { phase, shortOffset, shortScale } from "../model/scaling.js";
import * as server from "../model/server.js";
import {
  HOLDABLE,
  SCALING,
  SIZE,
  intentOf,
  isNumber,
  only,
  withHeldRecord,
  without,
} from "../model/state.js";

/** @import { Explorer, Start } from "../explorer.js" */
/** @import { Survey } from "../model/server.js" */
/** @import { Settings, View } from "../model/state.js" */
/**
 * @typedef {"open" | "map"} Kind the server's route: `open` reads whatever a file holds, and `map`
 *   only its palette, in any format
 */

/** The settings that stay as they are when another program's location is opened. */
const STYLE = [
  "palette",
  "mapping",
  "inside",
  "coloring",
  "shading",
  "texture",
  "samples",
  ...SIZE,
];

/**
 * The server's limits on a file's size. It would hang up on a larger file before the browser had
 * read the reason.
 */
const MOST_MEGABYTES = { open: 64, map: 16 };

/** The samples along each side of a pixel, unless the command line gives another number. */
const USUAL_SAMPLES = "3";

/**
 * Opens the files that are chosen or dropped.
 * @param {Explorer} explorer
 */
export function listen(explorer) {
  listenToChooser("open", "file", (file) => void open(explorer, file, "open"));
  listenToChooser("load-palette", "palette-file", (file) => void open(explorer, file, "map"));
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void open(explorer, event.dataTransfer.files[0], "open");
  });
}

/**
 * Lets a button open a file chooser.
 * @param {string} button the button's id
 * @param {string} input the id of a hidden file input
 * @param {(file: File) => void} take is given the chosen file
 */
function listenToChooser(button, input, take) {
  const chooser = element(input, HTMLInputElement);
  element(button, HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) take(chooser.files[0]);
    chooser.value = "";
  });
}

/**
 * Goes to the view in a file, or takes its palette if it has no view.
 * @param {Explorer} explorer
 * @param {File} file
 * @param {Kind} kind
 */
async function open(explorer, file, kind) {
  let warning = "";
  const wasOpened = await explorer.edit(async ({ view }) => {
    const { settings, warnings } = await read(file, kind);
    warning = warnings.join("; ");
    const isPalette = "palette" in settings && !("center" in settings);
    if (isPalette) {
      return { ...withMapping(view, settings.mapping ?? view.mapping), palette: settings.palette };
    }
    // Only our own pictures give both a centre and a palette.
    const isOurs = "palette" in settings;
    const fitting = withinLimits({ ...settings, ...(isOurs ? {} : only(view, STYLE)) });
    warning = [...warnings, fitting.note].filter(Boolean).join("; ");
    // The fields show the present view, so a fault in the file must not be blamed on one of them.
    return viewFromFile(explorer, fitting.settings, HOLDABLE).catch((error) => {
      throw error instanceof server.NoAnswer
        ? error
        : new Error(`Cannot open ${file.name}: ${describe(error)}`);
    });
  });
  if (wasOpened && warning) announce(inPageWords(warning));
}

/**
 * Shrinks a picture that is too large for the server, and keeps its shape.
 * @param {Settings} settings
 * @returns {{settings: Settings, note: string}} with a note for the user, if the size has changed
 */
function withinLimits(settings) {
  const [width, height] = SIZE.map((name) => Number(settings[name] ?? 1));
  const samples = width * height * Number(settings.samples ?? 1) ** 2;
  const share = Math.min(
    server.MAX_SIDE / Math.max(width, height),
    Math.sqrt(server.MAX_SAMPLES / samples),
  );
  if (share >= 1) return { settings, note: "" };
  const size = only(settings, SIZE);
  const before = Object.values(size).join(" x ");
  for (const [name, side] of Object.entries(size)) {
    // The small term keeps a product that should be whole from rounding down.
    size[name] = String(Math.max(1, Math.floor(Number(side) * share + 1e-9)));
  }
  const after = Object.values(size).join(" x ");
  return {
    settings: { ...settings, ...size },
    note: `The size of ${before} is past the explorer's limit, so Save gives ${after}.`,
  };
}

/**
 * Has the server read a file. A failure's message names the file.
 * @param {File} file
 * @param {Kind} kind
 * @returns {Promise<{settings: Settings, warnings: string[]}>}
 */
async function read(file, kind) {
  const refusal = (/** @type {string} */ reason) =>
    new Error(`Cannot open ${file.name}: ${reason}`);
  if (file.size > MOST_MEGABYTES[kind] * 1e6) {
    throw refusal(`the limit is ${MOST_MEGABYTES[kind]} MB`);
  }
  // A folder cannot be read, and would look to `fetch` like a broken connection.
  const bytes = await file.arrayBuffer().catch(() => {
    throw refusal("it is a folder, or a file that cannot be read");
  });
  return server.open(kind, new Blob([bytes])).catch((error) => {
    throw error instanceof server.NoAnswer ? error : refusal(error.message);
  });
}

/**
 * @param {Explorer} explorer
 * @returns {Promise<Start>} the view of the command line
 */
export async function start(explorer) {
  // The two routes list the settings that the command line has only from a file.
  const [settings, ...borrowed] = await Promise.all([
    server.get("start"),
    server.get("borrowed"),
    server.get("borrowed-colors"),
  ]);
  const fitting = withinLimits({ ...settings, samples: settings.samples ?? USUAL_SAMPLES });
  const view = await viewFromFile(explorer, fitting.settings, borrowed.flatMap(Object.keys));
  return { view, note: fitting.note };
}

/**
 * Makes a view of a file's settings. The file's max-iter and automatic colours suit only its own
 * view, so they are held until the zoom changes. Later views go by the file's intent.
 * @param {Explorer} explorer
 * @param {Settings} settings
 * @param {string[]} names the settings that came from the file
 * @returns {Promise<View>}
 */
async function viewFromFile(explorer, settings, names) {
  // A strip opens as the whole picture. The first view's `color-shift` only repeats its intent.
  const view = await server.check(without(settings, ["rows", "color-shift"]));
  const numbers = names.filter((name) => isNumber(view[name]));
  // Even a max-iter that was typed would leave the deeper views black.
  const intent = { "max-iter": "auto", ...intentOf(view) };
  // An older file states no intent, and its scale would make deeper views nearly one colour. So
  // later views keep only its ratio and shift from the automatic colours.
  if (!("intent" in view) && SCALING.every((name) => numbers.includes(name))) {
    Object.assign(intent, adjustmentsFor(view, await explorer.survey(view)));
  }
  return withHeldRecord(view, only(intent, numbers));
}

/**
 * @param {Settings} scaling with numbers for the scale and the offset
 * @param {Survey} survey
 * @returns {Settings} the adjustments of automatic colours that give these numbers in the surveyed
 *   view
 */
function adjustmentsFor(scaling, { unadjusted, pivot }) {
  const factor = shortScale(Number(scaling["color-scale"]) / Number(unadjusted["color-scale"]));
  const shift = shortOffset(phase(scaling, pivot) - phase(unadjusted, pivot));
  return {
    "color-scale": factor === "1" ? "auto" : `auto*${factor}`,
    "color-offset": shift === "0" ? "auto" : `auto+${shift}`,
  };
}
