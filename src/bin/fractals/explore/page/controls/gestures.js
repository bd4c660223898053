// Mouse and touch, turned into moves of the picture. Places are in the canvas's own pixels, from
// its middle.

import { element, isRepeat } from "../dom.js";

/** @import { Explorer } from "../explorer.js" */
/** @import { Pair } from "../model/grid.js" */

/** The pixels in each of a wheel's units: pixels, lines and pages. */
const WHEEL_UNITS = [1, 33, 400];

/** The pixels of scrolling that double the zoom. */
const WHEEL_DOUBLING = 200;

/**
 * The pixels of scrolling that double the zoom with Ctrl held, which is how a touchpad's pinch
 * arrives.
 */
const PINCH_DOUBLING = 70;

/** The most doublings of the zoom for one event of the wheel. */
const MOST_DOUBLINGS = 4;

/** The shortest diagonal of a box to zoom to, in pixels. A smaller box was a slip of the hand. */
const LEAST_BOX = 5;

export class Gestures {
  /** @type {Pair} where the pointer is over the picture, or else the middle */
  pointer = [0, 0];
  #explorer;
  #onPoint;
  #box = element("box", HTMLElement);
  #boxButton = element("box-zoom", HTMLElement);
  /** @type {PointerEvent | undefined} where the box that is being dragged began */
  #boxStart;
  /** @type {Map<number, Pair>} the pointers that hold the picture: one drags, and two pinch */
  #pressed = new Map();

  /**
   * @param {Explorer} explorer
   * @param {(place: Pair, pointerType: string) => void} onPoint is told where the user points, and
   *   with what
   */
  constructor(explorer, onPoint) {
    this.#explorer = explorer;
    this.#onPoint = onPoint;
    const { canvas } = explorer;
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#drag(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event));
    canvas.addEventListener("pointercancel", (event) => {
      this.dropBox();
      this.#release(event);
    });
    canvas.addEventListener("pointerleave", () => (this.pointer = [0, 0]));
    canvas.addEventListener("dblclick", (event) => this.#zoomAt(event, event.shiftKey ? -1 : 1));
    canvas.addEventListener(
      "wheel",
      (event) => {
        const doublings =
          (-event.deltaY * WHEEL_UNITS[event.deltaMode]) /
          (event.ctrlKey ? PINCH_DOUBLING : WHEEL_DOUBLING);
        this.#zoomAt(event, Math.max(-MOST_DOUBLINGS, Math.min(MOST_DOUBLINGS, doublings)));
      },
      { passive: false },
    );
    this.#boxButton.addEventListener("click", (event) => {
      if (!isRepeat(event)) this.#boxButton.ariaPressed = String(!this.#wantsBox);
    });
  }

  /**
   * @param {MouseEvent} event
   * @returns {Pair} the pointer's place on the picture
   */
  placeOf({ clientX, clientY }) {
    const [width, height] = this.#explorer.grid.size;
    const { clientWidth, clientHeight } = this.#explorer.canvas;
    return [(clientX / clientWidth - 0.5) * width, (clientY / clientHeight - 0.5) * height];
  }

  /**
   * Cancels a box zoom.
   * @returns {boolean} whether one was begun or asked for
   */
  dropBox() {
    const wasOn = this.#boxStart !== undefined || this.#wantsBox;
    this.#boxStart = undefined;
    this.#box.hidden = true;
    this.#boxButton.ariaPressed = "false";
    return wasOn;
  }

  /** @returns {boolean} whether the button for a box zoom is pressed */
  get #wantsBox() {
    return this.#boxButton.ariaPressed === "true";
  }

  /**
   * Moves the view as `Grid.moved` does, unless that would change nothing.
   * @param {Pair} from
   * @param {Pair} to
   * @param {number} factor
   */
  #move(from, to, factor) {
    if (factor !== 1 || String(from) !== String(to)) {
      this.#explorer.move((grid) => grid.moved(from, to, factor));
    }
  }

  /**
   * @param {MouseEvent} event
   * @param {number} doublings
   */
  #zoomAt(event, doublings) {
    event.preventDefault();
    this.#move(this.placeOf(event), this.placeOf(event), 2 ** doublings);
  }

  /**
   * Notes where the user points.
   * @param {PointerEvent} event
   */
  #point(event) {
    this.pointer = this.placeOf(event);
    this.#onPoint(this.pointer, event.pointerType);
  }

  /**
   * @returns {{middle: Pair, spread: number}} the midpoint of the pointers that hold the picture,
   *   and their distance
   */
  #grip() {
    const [a, b = a] = [...this.#pressed.values()];
    return { middle: midpoint(a, b), spread: Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1])) };
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button !== 0) return;
    if (event.shiftKey || this.#wantsBox) this.#boxStart = event;
    else this.#pressed.set(event.pointerId, this.placeOf(event));
    this.#explorer.canvas.setPointerCapture(event.pointerId);
    this.#point(event);
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    if (this.#boxStart) return this.#showBox(this.#boxStart, event);
    if (!this.#pressed.has(event.pointerId)) return this.#point(event);
    const before = this.#grip();
    this.#pressed.set(event.pointerId, this.placeOf(event));
    const after = this.#grip();
    this.#move(before.middle, after.middle, after.spread / before.spread);
  }

  /**
   * Outlines the box between two corners.
   * @param {PointerEvent} a
   * @param {PointerEvent} b
   */
  #showBox(a, b) {
    const { style } = this.#box;
    style.left = `${Math.min(a.clientX, b.clientX)}px`;
    style.top = `${Math.min(a.clientY, b.clientY)}px`;
    style.width = `${Math.abs(a.clientX - b.clientX)}px`;
    style.height = `${Math.abs(a.clientY - b.clientY)}px`;
    this.#box.hidden = false;
  }

  /** @param {PointerEvent} event */
  #release(event) {
    this.#pressed.delete(event.pointerId);
    if (!this.#boxStart) return;
    const a = this.placeOf(this.#boxStart);
    const b = this.placeOf(event);
    const sides = [0, 1].map((axis) => Math.abs(a[axis] - b[axis]));
    const factor = Math.min(...this.#explorer.grid.size.map((side, axis) => side / sides[axis]));
    this.dropBox();
    if (Math.hypot(...sides) > LEAST_BOX) this.#move(midpoint(a, b), [0, 0], factor);
  }
}

/**
 * @param {Pair} a
 * @param {Pair} b
 * @returns {Pair}
 */
function midpoint(a, b) {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}
