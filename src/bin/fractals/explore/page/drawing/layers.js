// The pictures that have arrived, each put where it belongs on the present view.

import { Grid } from "../model/grid.js";

/** @import { Pair } from "../model/grid.js" */
/** @import { Settings } from "../model/state.js" */

const BACKGROUND = "#05081c";
const MAX_LAYERS = 5;

/** The settings that must be equal for two pictures to be shown side by side. */
const LOOK = ["set", "power", "c", "coloring", "palette", "color-scale", "color-offset", "shading", "texture"];

/** A picture, which is transparent where it has not yet been drawn. */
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

export class Layers {
  #canvas;
  #context;
  #frame = 0;
  /** @type {Layer[]} the latest is last */
  #all = [];
  /** @type {Grid | undefined} */
  #grid;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    this.#context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
  }

  /** @param {Grid} grid */
  moveTo(grid) {
    this.#grid = grid;
    this.paintSoon();
  }

  /** @param {Layer} layer */
  add(layer) {
    const unfinished = this.#all.filter((other) => !other.isComplete).slice(0, -1);
    this.#all = [...this.#all.filter((other) => !unfinished.includes(other)), layer];
    // The earliest is kept, as the widest picture after a long dive.
    if (this.#all.length > MAX_LAYERS) this.#all.splice(1, 1);
  }

  /** Drops the layers that have nothing to add to a finished one. @param {Layer} layer */
  complete(layer) {
    layer.isComplete = true;
    const isFiner = (/** @type {Layer} */ other) => coarseness(other, layer.grid) < 0.99 * coarseness(layer, layer.grid);
    this.#all = this.#all.filter((other) => other === layer || (other.look === layer.look && isFiner(other)));
    this.paintSoon();
  }

  /** Drops all but the latest layer, so that the picture at rest owes nothing to the way there. */
  keepLatest() {
    this.#all = this.#all.slice(-1);
  }

  /** @param {(layer: Layer) => boolean} test @returns {Layer | undefined} the latest finished one that passes */
  find(test) {
    return this.#all.filter((layer) => layer.isComplete && test(layer)).pop();
  }

  paintSoon() {
    this.#frame ||= requestAnimationFrame(() => this.paint());
  }

  /** The latest look lies on top, and within a look the finest picture. */
  paint() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const [grid, context, look] = [this.#grid, this.#context, this.#all.at(-1)?.look];
    if (!grid) return;
    const [width, height] = grid.size;
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });

    const placed = this.#all.map((layer) => {
      // The picture of another set has no place on this one, and stays where it is.
      const { view } = layer.grid;
      const home = ["set", "power", "c"].every((name) => view[name] === grid.view[name]) ? grid : new Grid(view, grid.size);
      return { layer, matrix: home.locate(layer.grid), coarse: coarseness(layer, home) };
    });
    placed.sort((a, b) => Number(a.layer.look === look) - Number(b.layer.look === look) || b.coarse - a.coarse);
    const cover = placed.map(({ layer, matrix }) => layer.isComplete && covers(matrix, layer.grid.size, grid.size)).lastIndexOf(true);
    context.resetTransform();
    context.fillStyle = BACKGROUND;
    if (cover < 0) context.fillRect(0, 0, width, height);
    for (const { layer, matrix } of placed.slice(Math.max(0, cover))) {
      if (![matrix.a, matrix.b, matrix.e, matrix.f].every((part) => Math.abs(part) < 1e7)) continue;
      context.setTransform(matrix);
      context.drawImage(layer.canvas, 0, 0);
    }
  }
}

/** @param {Layer} layer @param {Grid} grid @returns {number} the side of its samples, in the grid's pixels */
function coarseness(layer, grid) {
  const scale = layer.grid.pixel.over(grid.pixel).toNumber();
  // Samples cannot make up for pixels that are too large.
  return scale > 1.01 ? scale : Math.min(scale, 1) / Number(layer.scene.samples);
}

/** @param {DOMMatrix} matrix @param {Pair} size @param {Pair} screen @returns {boolean} */
function covers(matrix, size, screen) {
  const inverse = matrix.inverse();
  return [0, 1, 2, 3].every((corner) => {
    const { x, y } = inverse.transformPoint({ x: (corner % 2) * screen[0], y: (corner >> 1) * screen[1] });
    return Math.min(x, y, size[0] - x, size[1] - y) > -0.01;
  });
}
