// What the buttons and the keys do. A button names its action in `data-action`.

import { all, element, isRepeat } from "../dom.js";
import { complain } from "./complaints.js";
import { flyNear, stopFlight } from "./flight.js";
import { isForControl } from "./focus.js";
import * as hint from "./hint.js";
import { dismiss, notify } from "./notice.js";
import * as server from "../model/server.js";
import { cancelSave, copyPictureCommand, copyVideoCommand, savePng } from "./share.js";
import * as sheet from "./sheet.js";
import {
  COLOR_NUMBERS,
  SIZE,
  home,
  juliaOf,
  parentOf,
  withAutomatic,
  without,
} from "../model/state.js";

/** @import { Explorer } from "../explorer.js" */
/** @import { Gestures } from "./gestures.js" */
/** @import { Grid, Pair } from "../model/grid.js" */
/** @import { Inset } from "./inset.js" */
/** @import { View } from "../model/state.js" */
/**
 * How an action was asked for.
 * @typedef {object} Request
 * @property {Pair} place under the pointer for a key, and the middle for a button
 * @property {number} way the direction in which to step or turn: 1, or -1 with Shift
 */
/** @typedef {Record<string, (request: Request) => unknown>} Actions */

/** @type {Record<string, string>} the action of each key */
const KEYS = {
  arrowleft: "left",
  arrowright: "right",
  arrowup: "up",
  arrowdown: "down",
  "+": "in",
  "=": "in",
  "-": "out",
  _: "out",
  m: "fly",
  h: "halfway",
  j: "julia",
  i: "inset",
  u: "unsqueeze",
  r: "turn",
  p: "palette",
  s: "shading",
  t: "texture",
  f: "fullscreen",
  "?": "help",
  0: "reset",
  home: "reset",
};

/**
 * The actions that a double click or a held key repeats. A second go at any other would undo or
 * cancel the first.
 */
const REPEATABLE = [
  "left",
  "right",
  "up",
  "down",
  "in",
  "out",
  "turn",
  "palette",
  "shading",
  "texture",
];

const SHADINGS = ["none", "relief", "distance"];
const TEXTURES = ["none", "lines"];

/** The degrees by which a key turns the picture. */
const TURN = 15;

/** The share of the picture's shorter side by which an arrow key pans it. */
const STRIDE = 1 / 8;

/** Unsqueezing is skipped if it would change the picture's proportions by less than this factor. */
const SAME_STRETCH = 1.05;

/**
 * @param {Explorer} explorer
 * @param {Inset} inset
 * @param {string[]} palettes the names of the built-in ones
 * @returns {Actions} each action by its name
 */
export function actionsOf(explorer, inset, palettes) {
  /** @type {(across: number, down: number) => () => void} */
  const pan = (across, down) => () => {
    const stride = Math.round(STRIDE * Math.min(...explorer.grid.size));
    explorer.move((grid) => grid.moved([across * stride, down * stride], [0, 0], 1));
  };
  return {
    left: pan(-1, 0),
    right: pan(1, 0),
    up: pan(0, -1),
    down: pan(0, 1),
    in: () => explorer.move((grid) => grid.moved([0, 0], [0, 0], 2)),
    out: () => explorer.move((grid) => grid.moved([0, 0], [0, 0], 0.5)),
    turn: ({ way }) => explorer.move((grid) => grid.turned(way * TURN)),
    reset: () => explorer.edit(({ view }) => home(view)),
    fly: ({ place }) => flyNear(explorer, place, "minibrot"),
    halfway: ({ place }) => flyNear(explorer, place, "halfway"),
    julia: ({ place }) => explorer.edit((grid) => inset.aimedAt ?? juliaOrParent(grid, place)),
    inset: () => inset.toggle(),
    "open-inset": () => explorer.edit(({ view }) => inset.chosen ?? view),
    "remove-axes": () => explorer.edit((grid) => grid.withoutAxes),
    unsqueeze: () => unsqueeze(explorer),
    palette: ({ way }) => step(explorer, "palette", palettes, way),
    shading: ({ way }) => step(explorer, "shading", SHADINGS, way),
    texture: ({ way }) => step(explorer, "texture", TEXTURES, way),
    "auto-colors": () => resetColors(explorer),
    save: () => savePng(explorer),
    "fit-window": () => explorer.edit((grid) => grid.reframed(without(grid.view, SIZE))),
    "picture-command": () => copyPictureCommand(explorer),
    "video-command": () => copyVideoCommand(explorer),
    fullscreen: () =>
      document.fullscreenElement
        ? document.exitFullscreen()
        : document.documentElement.requestFullscreen(),
    help: () => sheet.toggle("help"),
  };
}

/**
 * @param {Grid} grid
 * @param {Pair} place
 * @returns {View} the Julia set of the point at this place, or in a Julia set the way back
 */
function juliaOrParent(grid, place) {
  return juliaOf(grid.view, grid.pointAt(place)) ?? parentOf(grid.view) ?? grid.view;
}

/**
 * Gives a setting the next of its values, and shows that value's name.
 * @param {Explorer} explorer
 * @param {string} name
 * @param {string[]} values
 * @param {number} way
 */
async function step(explorer, name, values, way) {
  let value = "";
  const isChanged = await explorer.edit(({ view }) => {
    value = values.at((values.indexOf(view[name] ?? "none") + way) % values.length) ?? "";
    return { ...view, [name]: value };
  });
  if (isChanged) notify(`${name[0].toUpperCase()}${name.slice(1)}: ${value}`);
}

/**
 * Makes the colours' scale, offset and curve automatic, with no adjustment.
 * @param {Explorer} explorer
 */
function resetColors(explorer) {
  for (const name of COLOR_NUMBERS) explorer.entries.drop(name);
  return explorer.edit(({ view }) => withAutomatic(view, COLOR_NUMBERS));
}

/**
 * Gives a view of the Burning Ship the stretch that undoes its squeeze.
 * @param {Explorer} explorer
 */
async function unsqueeze(explorer) {
  const grid = await explorer.edited();
  if (grid.view.set !== "burning-ship") return notify("Only the Burning Ship is ever squeezed.");
  const view = await server.check({ ...grid.withoutAxes, stretch: "auto" });
  if (grid.stretchRatioFrom(explorer.onScreen(view)) < SAME_STRETCH) {
    return notify("The middle of this view is not squeezed.");
  }
  await explorer.edit((latest) => ({ ...latest.withoutAxes, stretch: view.stretch ?? "none" }));
}

/**
 * Connects the buttons, the keys and the right click to their actions.
 * @param {Explorer} explorer
 * @param {Actions} actions
 * @param {Gestures} gestures
 * @param {Inset} inset
 */
export function listen(explorer, actions, gestures, inset) {
  /** @type {(name: string, place: Pair, event: MouseEvent | KeyboardEvent) => void} */
  const run = (name, place, event) => {
    if (isRepeat(event) && !REPEATABLE.includes(name)) return;
    Promise.resolve(actions[name]({ place, way: event.shiftKey ? -1 : 1 })).catch(complain);
  };
  /** Escape tries these in turn, until one returns that it had something to close. */
  const closers = [
    () => gestures.dropBox(),
    () => stopFlight(explorer),
    cancelSave,
    sheet.close,
    dismiss,
    () => inset.close(),
  ];

  for (const button of all("[data-action]")) {
    button.addEventListener("click", (event) => run(button.dataset.action ?? "", [0, 0], event));
  }
  for (const target of [explorer.canvas, element("inset", HTMLElement)]) {
    target.addEventListener("contextmenu", (event) => {
      event.preventDefault();
      run("julia", gestures.placeOf(event), event);
    });
  }
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      hint.close();
      closers.some((close) => close());
      return;
    }
    const key = event.key?.toLowerCase();
    const isShortcut =
      Object.hasOwn(KEYS, key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!isShortcut || isForControl(event)) return;
    event.preventDefault();
    run(KEYS[key], gestures.pointer, event);
  });
  element("fullscreen", HTMLElement).hidden = !document.fullscreenEnabled;
}
