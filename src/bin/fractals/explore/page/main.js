// Connects the parts of the page. explorer.js holds the present view, and three folders serve it:
//
// - model/ says what a view is, how it changes, and how the address and the server spell it. Start
//   at state.js.
// - drawing/ decides which pictures to ask for, and puts them on the screen.
// - controls/ turns gestures, keys, buttons and files into changes of the view.

import * as actions from "./controls/actions.js";
import { ColorControls } from "./controls/colors.js";
import { all, element } from "./dom.js";
import { Explorer } from "./explorer.js";
import * as fields from "./controls/fields.js";
import * as files from "./controls/files.js";
import * as focus from "./controls/focus.js";
import { Gestures } from "./controls/gestures.js";
import * as hint from "./controls/hint.js";
import { Inset } from "./controls/inset.js";
import * as places from "./controls/places.js";
import * as server from "./model/server.js";
import * as sheet from "./controls/sheet.js";
import { HOLDABLE, SIZE, only } from "./model/state.js";
import * as status from "./drawing/status.js";

/** @import { View } from "./model/state.js" */

const palettes = await server.get("palettes");
const inset = new Inset();
/** @type {Explorer} */
const explorer = new Explorer({
  view(grid) {
    showButtons(grid.view);
    status.show(grid);
    fields.show(grid, explorer.entries);
    colors.show(grid.view);
    inset.show(grid);
  },
  survey(survey) {
    fields.showAutomatic(only(survey.scene, HOLDABLE));
    colors.showScale(survey);
  },
});
const colors = new ColorControls(palettes, (name, text, how) => explorer.enter(name, text, how));

/**
 * Shows the controls that apply: one with `data-sets` is shown for those sets alone.
 * @param {View} view
 */
function showButtons(view) {
  for (const control of all("[data-sets]")) {
    control.hidden = !control.dataset.sets?.split(" ").includes(view.set);
  }
  for (const name of ["shading", "texture"]) {
    element(`next-${name}`, HTMLElement).ariaPressed = String(name in view);
  }
  element("fit-window", HTMLElement).hidden = !SIZE.some((name) => name in view);
  element("remove-axes", HTMLElement).hidden = !("axes" in view);
  element("command", HTMLElement).hidden = true;
}

/** Redraws when the density of the window's screen changes. */
function watchDensity() {
  explorer.refit();
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, {
    once: true,
  });
}

/** Shows the view in the address. */
const arrive = () => explorer.arrive(() => files.start(explorer));

sheet.listen();
fields.listen(explorer);
hint.showToNewcomer();
await arrive();

const gestures = new Gestures(explorer, (place, pointerType) => inset.follow(place, pointerType));
actions.listen(
  explorer,
  actions.actionsOf(explorer, inset, Object.keys(palettes)),
  gestures,
  inset,
);
focus.listen(explorer.canvas);
files.listen(explorer);
places.listen((place) => {
  sheet.close();
  void explorer.edit(({ view }) => ({ ...place, ...only(view, ["samples", ...SIZE]) }));
});
addEventListener("popstate", arrive);
new ResizeObserver(() => explorer.refit()).observe(explorer.canvas);
watchDensity();
