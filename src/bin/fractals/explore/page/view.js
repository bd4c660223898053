// Where a view's pixels lie in the plane, and how it moves.

import { Decimal } from "./decimal.js";

/** @typedef {Record<string, string>} Settings names and values, as in `fractals render` */
/** @typedef {[number, number]} Pair pixels across and down */
/** @typedef {[number, number, number, number]} Rectangle left, top, width and height */

/** The length of a picture's shorter side at a zoom of 1. */
const SIDE = Decimal.of(3);

/** The settings that belong to a picture, and not to a view. */
export const SIZE = ["width", "height", "rows"];

/** Those that change no count. */
export const COLORS = ["coloring", "palette", "color-scale", "color-offset", "shading"];

/** Moves are rounded to this many digits below the size of a pixel. */
const SUBPIXEL_DIGITS = 5;

/** A grid of pixels on the plane. Places on it are measured from its middle. */
export class Grid {
  /**
   * @param {Settings} view with at least a centre, a zoom and an im-axis
   * @param {Pair} size
   */
  constructor(view, size) {
    this.view = view;
    this.size = size;
    this.center = view.center.split(",").map(Decimal.of);
    this.pixel = SIDE.over(Decimal.of(view.zoom).times(Decimal.of(Math.min(...size))));
    /** From a place to its way from the centre in the plane, in pixels. */
    this.toPlane = new DOMMatrix().scale(1, view["im-axis"] === "up" ? -1 : 1).rotate(-Number(view.rotate ?? 0));
    const [ratio, degrees] = (view.stretch ?? "1,0").split(",").map(Number);
    /** The most that the stretch lengthens a way, or shortens one. */
    this.distortion = Math.sqrt(ratio);
    this.toPlane.rotateSelf(degrees).scaleSelf(1 / this.distortion, this.distortion).rotateSelf(-degrees);
  }

  /** @returns {Decimal} the view's width in the plane */
  get span() {
    return this.pixel.times(Decimal.of(this.size[0]));
  }

  /** @returns {Settings} those of the picture on the screen, before anti-aliasing */
  get onScreen() {
    return sized({ ...without(this.view, ["axes"]), samples: "1" }, this.size);
  }

  /** @param {Pair} place @returns {string} the point there, as `RE,IM` */
  pointAt(place) {
    const { x, y } = this.toPlane.transformPoint({ x: place[0], y: place[1] });
    const digits = SUBPIXEL_DIGITS + Math.ceil(Math.log10(this.distortion));
    const shifted = this.center.map((part, axis) => {
      const shift = this.pixel.times(Decimal.of([x, y][axis]));
      return part.plus(shift.roundedAt(this.pixel.magnitude - 1 - digits));
    });
    return shifted.join(",");
  }

  /** @param {string} point as `RE,IM` @returns {Pair} its place */
  placeOf(point) {
    const [re, im] = point.split(",").map((part, axis) => Decimal.of(part).minus(this.center[axis]).over(this.pixel).toNumber());
    const { x, y } = this.toPlane.inverse().transformPoint({ x: re, y: im });
    return [x, y];
  }

  /** @param {number} degrees @returns {Settings} the view turned clockwise */
  turned(degrees) {
    const rotate = Math.round((Number(this.view.rotate ?? 0) + degrees) * 100) % 36000 / 100;
    const view = rotate ? { ...without(this.view, ["axes"]), rotate: String(rotate) } : without(this.view, ["rotate"]);
    if (!view.stretch) return view;
    // The stretch turns along, so that the picture keeps its shape.
    const [ratio, axis] = view.stretch.split(",");
    const turn = rotate - Number(this.view.rotate ?? 0);
    return { ...view, stretch: `${ratio},${Number(((Number(axis) + turn) % 180).toFixed(12))}` };
  }

  /**
   * The view in which the point at `from` lies at `to`, `factor` times as large.
   * @param {Pair} from
   * @param {Pair} to
   * @param {number} factor
   * @returns {Settings}
   */
  moved(from, to, factor) {
    let zoom = Decimal.of(this.view.zoom);
    const next = zoom.times(Decimal.of(factor)).rounded(10);
    if (factor > 1 ? next.magnitude <= 100000 : factor < 1 && next.magnitude > -2) zoom = next;
    const shrink = Decimal.of(this.view.zoom).over(zoom).toNumber();
    // A pan by whole pixels keeps its counts.
    const snap = shrink === 1 ? Math.round : Number;
    const center = this.pointAt([snap(from[0]) - snap(to[0] * shrink), snap(from[1]) - snap(to[1] * shrink)]);
    return { ...this.view, center, zoom: String(zoom) };
  }

  /** @param {string} text a number @returns {Settings} the view with this width in the plane */
  withSpan(text) {
    const span = Decimal.of(text);
    if (span.digits <= 0n || span.magnitude > 9 || span.magnitude < -99990) {
      throw new RangeError("expected a width from 1e-99990 to 1e9");
    }
    return { ...this.view, zoom: String(Decimal.of(this.view.zoom).times(this.span).over(span).rounded(12)) };
  }

  /**
   * Where another grid lies on this one. Near misses of whole pixels are made exact.
   * @param {Grid} other
   * @returns {DOMMatrix} from its pixels to ours, both counted from the top left
   */
  locate(other) {
    const [x, y] = this.placeOf(other.view.center);
    const { a, b, c, d, e, f } = new DOMMatrix()
      .translate(x + this.size[0] / 2, y + this.size[1] / 2)
      .multiply(this.toPlane.inverse())
      .scale(other.pixel.over(this.pixel).toNumber())
      .multiply(other.toPlane)
      .translate(-other.size[0] / 2, -other.size[1] / 2);
    /** @type {(tolerance: number) => (value: number) => number} */
    const snap = (tolerance) => (value) => (Math.abs(value - Math.round(value)) < tolerance ? Math.round(value) + 0 : value);
    return new DOMMatrix([...[a, b, c, d].map(snap(1e-9)), ...[e, f].map(snap(0.01))]);
  }
}

/** @param {Settings} a @param {Settings} b @returns {boolean} */
export function same(a, b) {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}

/** @param {Settings} view @param {string[]} names @returns {Settings} */
export function without(view, names) {
  return Object.fromEntries(Object.entries(view).filter(([name]) => !names.includes(name)));
}

/** @param {Settings} view @param {Pair} size @returns {Settings} */
export function sized(view, [width, height]) {
  return { ...view, width: String(width), height: String(height) };
}

/** @param {Settings} view @returns {Settings} all of its set, in the same style */
export function wholeSet(view) {
  return without(view, ["center", "zoom", "rotate", "stretch", "max-iter", "color-scale", "color-offset"]);
}

/** @param {Settings} view @param {string} set @returns {Settings} all of another set */
export function otherSet(view, set) {
  return { ...without(wholeSet(view), ["c", "im-axis"]), set };
}
