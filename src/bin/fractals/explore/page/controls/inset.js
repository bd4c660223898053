// The inset: a small picture of the Julia set of the point under the pointer.

import { element } from "../dom.js";
import { complain } from "./complaints.js";
import * as server from "../model/server.js";
import { PAGE_ONLY, juliaOf, same, without } from "../model/state.js";

/** @import { Grid, Pair } from "../model/grid.js" */
/** @import { Settings, View } from "../model/state.js" */

/** Settings with which the inset is drawn quickly enough to keep up with the pointer. */
const QUICK = { "max-iter": "500", samples: "2", axes: "no" };

/** A pointer that seems to be on its way to the inset is followed only once it rests this long. */
const REST_MS = 500;

/** The angle, in radians, by which a pointer may miss the inset and still be on its way there. */
const AIM = 0.3;

/** A pointer within this many pixels of the chosen point has not yet shown a direction. */
const JITTER = 3;

/** The decimals of a Julia set's constant that can make a difference to the inset. */
const VISIBLE_DECIMALS = 5;

export class Inset {
  #card = element("inset", HTMLElement);
  #canvas = element("preview", HTMLCanvasElement);
  #toggle = element("toggle-inset", HTMLButtonElement);
  #isDrawing = false;
  /** Whether the user has turned the inset off. In a Julia set it is hidden even if it is on. */
  #isTurnedOff = true;
  /** Whether the mouse seems to be on its way to the inset. */
  #isApproached = false;
  #timer = 0;
  /** @type {Grid | undefined} */
  #grid;
  /** @type {Pair | undefined} the place of the chosen point on the picture */
  #place;
  /** @type {View | undefined} the Julia set of the latest point that was chosen */
  chosen;
  /** @type {View | undefined} the Julia set on the canvas, which lags behind the chosen one */
  #drawn;

  constructor() {
    this.#card.addEventListener("pointerenter", () => clearTimeout(this.#timer));
  }

  /** @returns {boolean} */
  get isVisible() {
    return !this.#card.hidden;
  }

  /**
   * @returns {View | undefined} the chosen Julia set, if the pointer is over the inset or on its
   *   way there
   */
  get aimedAt() {
    return this.isVisible && (this.#isApproached || this.#card.matches(":hover"))
      ? this.chosen
      : undefined;
  }

  toggle() {
    this.#isTurnedOff = this.isVisible;
    this.#place ??= [0, 0];
    this.#update();
  }

  /**
   * Closes the inset.
   * @returns {boolean} whether it was open
   */
  close() {
    const wasVisible = this.isVisible;
    if (wasVisible) this.toggle();
    return wasVisible;
  }

  /**
   * Follows a change of the view.
   * @param {Grid} grid
   */
  show(grid) {
    this.#grid = grid;
    this.#update();
  }

  /**
   * Chooses the point under the pointer. A mouse must cross other points to reach the inset, but a
   * finger need not.
   * @param {Pair} place
   * @param {string} pointerType as in a `PointerEvent`
   */
  follow(place, pointerType) {
    const choose = () => {
      this.#isApproached = false;
      this.#place = place;
      this.#update();
    };
    clearTimeout(this.#timer);
    this.#isApproached = pointerType === "mouse" && this.#isApproachedBy(place);
    if (this.#isApproached) this.#timer = setTimeout(choose, REST_MS);
    else choose();
  }

  /**
   * @param {Pair} place
   * @returns {boolean} whether the line from the chosen point to this place leads to the inset
   */
  #isApproachedBy(place) {
    if (!this.isVisible || !this.#place) return false;
    const [x, y] = this.#place;
    const { left, top, width, height } = this.#card.getBoundingClientRect();
    // Places are in the screen's own pixels, from the middle of the window.
    const insetMiddle = [
      (left + width / 2 - innerWidth / 2) * devicePixelRatio,
      (top + height / 2 - innerHeight / 2) * devicePixelRatio,
    ];
    const toInset = [insetMiddle[0] - x, insetMiddle[1] - y];
    const toPointer = [place[0] - x, place[1] - y];
    const angle = Math.atan2(toPointer[1], toPointer[0]) - Math.atan2(toInset[1], toInset[0]);
    const widestAngle = Math.atan2(width * devicePixelRatio, 2 * Math.hypot(...toInset)) + AIM;
    // Cosines can be compared without first bringing the angle into one turn.
    return Math.cos(angle) > Math.cos(widestAngle) || Math.hypot(...toPointer) < JITTER;
  }

  /** Shows or hides the inset, and starts to draw the chosen Julia set. */
  #update() {
    const grid = this.#grid;
    this.chosen =
      grid && this.#place && !this.#isTurnedOff
        ? juliaOf(grid.view, grid.pointAt(this.#place))
        : undefined;
    this.#card.hidden = !this.chosen;
    this.#toggle.ariaPressed = String(this.isVisible);
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    this.#catchUp()
      .catch((error) => {
        // The main picture reports a server that is down.
        if (!(error instanceof server.NoAnswer)) complain(error);
      })
      .finally(() => (this.#isDrawing = false));
  }

  /** Draws one picture at a time, and skips the points that were passed meanwhile. */
  async #catchUp() {
    while (this.chosen && !(this.#drawn && same(rough(this.chosen), rough(this.#drawn)))) {
      const { chosen } = this;
      await server.drawOn(this.#canvas, { ...without(chosen, PAGE_ONLY), ...QUICK });
      this.#drawn = chosen;
    }
  }
}

/**
 * @param {View} julia
 * @returns {Settings} the Julia set's settings, without the digits of c that the inset cannot show
 */
function rough(julia) {
  return {
    ...without(julia, PAGE_ONLY),
    c: julia.c
      .split(",")
      .map((part) => Number(part).toFixed(VISIBLE_DECIMALS))
      .join(),
  };
}
