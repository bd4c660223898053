// The displays over the picture: the view's name, the progress of drawing, and the outline of what
// is saved.

import { element } from "../dom.js";
import { setName, shortZoom } from "../model/names.js";
import { announce, withdraw } from "../controls/notice.js";

/** @import { Grid } from "../model/grid.js" */
/** @import { Step } from "./stage.js" */

/** What the title says after each step of drawing. */
const STATUS = {
  moved: "drawing…",
  coarse: "drawing…",
  full: "smoothing…",
  smooth: "",
  offline: "no server",
};
const OFFLINE =
  "The server does not answer. Start fractals explore again, and the picture will come back.";

const status = element("status", HTMLElement);
const progress = element("progress", HTMLProgressElement);

/** @type {Step} */
let latestStep = "moved";

/**
 * Shows a view's name, and its outline unless that is the whole screen.
 * @param {Grid} grid
 */
export function show({ view, size, frame }) {
  element("name", HTMLElement).textContent = setName(view);
  element("depth", HTMLElement).textContent = `× ${shortZoom(view)}`;
  const outline = element("frame", HTMLElement);
  outline.hidden = frame.every((side, axis) => side > size[axis] - 2);
  outline.style.width = `${(100 * frame[0]) / size[0]}%`;
  outline.style.height = `${(100 * frame[1]) / size[1]}%`;
}

/**
 * Shows how far the picture has got.
 * @param {Step} step
 */
export function showStep(step) {
  element("picture", HTMLElement).dataset.step = step;
  if (step === "moved" && latestStep === "offline") return;
  if (step === "offline") announce(OFFLINE);
  else withdraw(OFFLINE);
  latestStep = step;
  status.textContent = STATUS[step];
  progress.value = 0;
  progress.hidden = step === "smooth" || step === "offline";
}

/** @param {number} share how much of the next step is done */
export function showProgress(share) {
  progress.value = share;
  status.textContent = `${STATUS[latestStep]} ${Math.floor(100 * share)}%`;
}
