// The Julia set of the point under the pointer.

import { complain, element } from "./panel.js";
import * as server from "./server.js";
import { otherSet, sized } from "./view.js";

/** @import { Grid, Pair, Settings } from "./view.js" */

/** @type {Record<string, string>} */
const JULIA_OF = { mandelbrot: "julia", "burning-ship": "burning-ship-julia" };

/** Few enough steps to keep up with the pointer. */
const QUICK = { "max-iter": "500", samples: "2", axes: "no" };

/** A pointer that seems to be on its way to the inset is followed only once it rests this long. */
const REST_MS = 500;

/** @param {Grid} grid @param {Pair} place @returns {Settings | undefined} the Julia set of the point there */
export function juliaAt(grid, place) {
  const set = JULIA_OF[grid.view.set];
  return set ? { ...otherSet(grid.view, set), c: grid.pointAt(place) } : undefined;
}

export class Inset {
  #card = element("inset", HTMLElement);
  #canvas = element("preview", HTMLCanvasElement);
  #toggle = element("toggle-inset", HTMLButtonElement);
  #isDrawing = false;
  #isClosed = true;
  #timer = 0;
  /** @type {Grid | undefined} */
  #grid;
  /** @type {Pair | undefined} */
  #place;
  /** @type {Settings | undefined} */
  #wanted;
  /** @type {Settings | undefined} the Julia set on show */
  shown;

  constructor() {
    this.#toggle.addEventListener("click", () => this.toggle());
    element("close-inset", HTMLElement).addEventListener("click", () => this.toggle());
    this.#card.addEventListener("pointerenter", () => clearTimeout(this.#timer));
  }

  /** @returns {boolean} */
  get isOpen() {
    return !this.#card.hidden;
  }

  toggle() {
    this.#isClosed = this.isOpen;
    this.#place ??= [0, 0];
    this.#update();
  }

  /** @param {Grid} grid */
  show(grid) {
    this.#grid = grid;
    this.#update();
  }

  /** @param {Pair} place where the pointer is */
  follow(place) {
    const take = () => {
      this.#place = place;
      this.#update();
    };
    clearTimeout(this.#timer);
    if (this.#isApproachedBy(place)) this.#timer = setTimeout(take, REST_MS);
    else take();
  }

  /** @param {Pair} place @returns {boolean} whether the way there from the point on show leads to the inset */
  #isApproachedBy(place) {
    if (!this.isOpen || !this.#place) return false;
    const [x, y] = this.#place;
    const { left, top, width, height } = this.#card.getBoundingClientRect();
    const way = [(left + width / 2 - innerWidth / 2) * devicePixelRatio - x, (top + height / 2 - innerHeight / 2) * devicePixelRatio - y];
    const angle = Math.atan2(place[1] - y, place[0] - x) - Math.atan2(way[1], way[0]);
    const cone = Math.atan2(width * devicePixelRatio, 2 * Math.hypot(...way)) + 0.3;
    return Math.cos(angle) > Math.cos(cone) || Math.hypot(place[0] - x, place[1] - y) < 3;
  }

  #update() {
    const [grid, place] = [this.#grid, this.#place];
    this.#wanted = grid && place && !this.#isClosed ? juliaAt(grid, place) : undefined;
    this.#card.hidden = !this.#wanted;
    this.#toggle.ariaPressed = String(this.isOpen);
    this.#toggle.hidden = !(grid && grid.view.set in JULIA_OF);
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    this.#catchUp()
      .catch((error) => error instanceof server.NoAnswer || complain(error))
      .finally(() => (this.#isDrawing = false));
  }

  /** Draws one picture at a time, and skips the points that were passed meanwhile. */
  async #catchUp() {
    for (let wanted; (wanted = this.#wanted) && JSON.stringify(rough(wanted)) !== JSON.stringify(this.shown && rough(this.shown)); ) {
      const [width, height] = [this.#canvas.clientWidth, this.#canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
      const image = await server.draw(sized({ ...wanted, ...QUICK }, [width, height]));
      Object.assign(this.#canvas, { width, height }).getContext("2d")?.putImageData(image, 0, 0);
      this.shown = wanted;
    }
    this.shown = this.#wanted;
  }
}

/** @param {Settings} julia @returns {Settings} without the digits that the inset cannot show */
function rough(julia) {
  return { ...julia, c: julia.c.split(",").map((part) => Number(part).toFixed(5)).join() };
}
