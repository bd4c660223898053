// The pictures that have arrived, each put where it belongs on the present view.

import { Grid } from "../model/grid.js";
import { COLOR_NUMBERS } from "../model/state.js";

/** @import { Pair } from "../model/grid.js" */
/** @import { Settings } from "../model/state.js" */

/** The colour of the screen where no picture has arrived. */
const BACKGROUND = "#05081c";

const MAX_LAYERS = 5;

/** Pixels or samples whose sides differ by less than this share count as equal. */
const SAME_SIZE = 0.01;

/** A layer covers the screen if it misses no corner by more than this, in its own pixels. */
const COVER_TOLERANCE = 0.01;

/**
 * A layer is left out if it would be enlarged or shifted by more than this, which a canvas draws
 * badly.
 */
const MOST_TRANSFORM = 1e7;

/**
 * The settings that make a picture's *look*. Only pictures of one look can be shown side by side.
 */
const LOOK = [
  "set",
  "power",
  "c",
  "coloring",
  "palette",
  "mapping",
  ...COLOR_NUMBERS,
  "inside",
  "shading",
  "texture",
];

/** One picture from the server. It is transparent where it has not yet been drawn. */
export class Layer {
  isComplete = false;

  /**
   * @param {Grid} grid
   * @param {Settings} scene what is drawn
   * @param {Pair} [corner] the scene's pixel at the top left
   */
  constructor(grid, scene, corner = [0, 0]) {
    this.grid = grid;
    this.scene = scene;
    this.corner = corner;
    this.look = LOOK.map((name) => scene[name]).join(" ");
    this.canvas = new OffscreenCanvas(...grid.size);
    this.context = /** @type {OffscreenCanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
  }
}

/** A stack of layers, and the canvas on which they are painted. */
export class Layers {
  #canvas;
  #context;
  /** The animation frame that has been requested, or 0. */
  #frame = 0;
  /** @type {Layer[]} the layers, from the earliest to the latest */
  #all = [];
  /** @type {Grid | undefined} */
  #grid;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    this.#context = /** @type {CanvasRenderingContext2D} */ (
      canvas.getContext("2d", { alpha: false })
    );
  }

  /**
   * Makes the screen show another view, with the layers that there are.
   * @param {Grid} grid
   */
  moveTo(grid) {
    this.#grid = grid;
    this.paintSoon();
  }

  /**
   * Adds a layer, and drops all unfinished ones but the latest.
   * @param {Layer} layer
   */
  add(layer) {
    const abandoned = this.#all.filter((other) => !other.isComplete).slice(0, -1);
    this.#all = [...this.#all.filter((other) => !abandoned.includes(other)), layer];
    // The earliest is kept, as the widest picture after a long dive.
    if (this.#all.length > MAX_LAYERS) this.#all.splice(1, 1);
  }

  /**
   * Marks a layer as finished, and drops the others, except finer ones of the same look.
   * @param {Layer} layer
   */
  complete(layer) {
    layer.isComplete = true;
    const finerThan = (1 - SAME_SIZE) * coarseness(layer, layer.grid);
    this.#all = this.#all.filter(
      (other) =>
        other === layer || (other.look === layer.look && coarseness(other, layer.grid) < finerThan),
    );
    this.paintSoon();
  }

  /**
   * Drops all but the latest layer, so that the picture at rest does not depend on earlier views.
   */
  keepLatest() {
    this.#all = this.#all.slice(-1);
  }

  /**
   * @param {(layer: Layer) => boolean} test
   * @returns {Layer | undefined} the latest finished layer that passes the test
   */
  find(test) {
    return this.#all.filter((layer) => layer.isComplete && test(layer)).pop();
  }

  /** Paints the canvas at the next animation frame. */
  paintSoon() {
    this.#frame ||= requestAnimationFrame(() => this.paint());
  }

  /** Paints the canvas. The latest look lies on top, and within a look the finest layer. */
  paint() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const grid = this.#grid;
    const context = this.#context;
    if (!grid) return;
    const [width, height] = grid.size;
    if (this.#canvas.width !== width || this.#canvas.height !== height) {
      this.#canvas.width = width;
      this.#canvas.height = height;
    }

    const placed = this.#all.map((layer) => {
      // A picture of another set has no place in this view, so it stays where it was on the screen.
      const { view } = layer.grid;
      const isSameSet = ["set", "power", "c"].every((name) => view[name] === grid.view[name]);
      const home = isSameSet ? grid : new Grid(view, grid.size);
      return { layer, matrix: home.locate(layer.grid), coarse: coarseness(layer, home) };
    });
    const look = this.#all.at(-1)?.look;
    placed.sort(
      (a, b) =>
        Number(a.layer.look === look) - Number(b.layer.look === look) || b.coarse - a.coarse,
    );
    // Nothing needs to be painted beneath a layer that covers the screen.
    const cover = placed
      .map(({ layer, matrix }) => layer.isComplete && covers(matrix, layer.grid.size, grid.size))
      .lastIndexOf(true);
    context.resetTransform();
    context.fillStyle = BACKGROUND;
    if (cover < 0) context.fillRect(0, 0, width, height);
    for (const { layer, matrix } of placed.slice(Math.max(0, cover))) {
      if (
        ![matrix.a, matrix.b, matrix.e, matrix.f].every((part) => Math.abs(part) < MOST_TRANSFORM)
      ) {
        continue;
      }
      context.setTransform(matrix);
      context.drawImage(layer.canvas, 0, 0);
    }
  }
}

/**
 * @param {Layer} layer
 * @param {Grid} grid
 * @returns {number} the distance between the layer's samples, in the grid's pixels
 */
function coarseness(layer, grid) {
  const scale = layer.grid.pixel.over(grid.pixel).toNumber();
  // Samples cannot make up for pixels that are too large.
  return scale > 1 + SAME_SIZE ? scale : Math.min(scale, 1) / Number(layer.scene.samples);
}

/**
 * @param {DOMMatrix} matrix from a layer's pixels to the screen's
 * @param {Pair} size of the layer
 * @param {Pair} screen the screen's size
 * @returns {boolean} whether the layer covers the whole screen
 */
function covers(matrix, size, [width, height]) {
  const inverse = matrix.inverse();
  const corners = [
    { x: 0, y: 0 },
    { x: width, y: 0 },
    { x: 0, y: height },
    { x: width, y: height },
  ];
  return corners.every((corner) => {
    const { x, y } = inverse.transformPoint(corner);
    return Math.min(x, y, size[0] - x, size[1] - y) > -COVER_TOLERANCE;
  });
}
