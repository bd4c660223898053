// Where a view's pixels lie in the plane, and how panning, zooming and turning change the view.

import { Decimal } from "./decimal.js";
import { PAGE_ONLY, SIZE, without } from "./state.js";
import { restretched } from "./stretch.js";

/** @import { Settings, View } from "./state.js" */
/** @typedef {[number, number]} Pair a size or a place, in pixels across and down */
/** @typedef {[number, number, number, number]} Rectangle left, top, width and height */

/** The length of a picture's shorter side at a zoom of 1. */
const SIDE = Decimal.of(3);

/**
 * The pixels along the longer side of a saved picture, unless the screen has more pixels or the
 * user says otherwise.
 */
const USUAL_SIDE = 1920;

/** The range of `Decimal.magnitude` for a zoom, which allows zooms from 0.01 to under 1e100000. */
const MOST_ZOOM_MAGNITUDE = 100000;
const LEAST_ZOOM_MAGNITUDE = -1;

/** Moves are rounded to this many digits below the size of a pixel. */
const SUBPIXEL_DIGITS = 5;

/**
 * In the map from one grid to another, a factor or a shift in pixels that is this near to a whole
 * number is made whole.
 */
const FACTOR_TOLERANCE = 1e-9;
const SHIFT_TOLERANCE = 0.01;

/**
 * A grid of pixels on the plane. A *place* on the grid is measured in pixels from its middle.
 *
 * A view's zoom refers to its *frame*: the picture to save, without any margins for axes. A frame
 * with a shape of its own is fitted into the grid, so that no window ever cuts it.
 */
export class Grid {
  /**
   * @param {View} view with at least a centre, a zoom and an im-axis
   * @param {Pair} size
   */
  constructor(view, size) {
    this.view = view;
    this.size = size;
    this.center = view.center.split(",").map(Decimal.of);
    /** The width and height of the part of the plane that is saved, in the grid's pixels. */
    this.frame = this.#frameSize();
    /** The side of a pixel in the plane. */
    this.pixel = SIDE.over(Decimal.of(view.zoom).times(Decimal.of(Math.min(...this.frame))));
    /** Maps a place to its real and imaginary offset from the centre, in units of `pixel`. */
    this.toPlane = new DOMMatrix()
      .scale(1, view["im-axis"] === "up" ? -1 : 1)
      .rotate(-Number(view.rotate ?? 0));
    const [ratio, degrees] = (view.stretch ?? "1,0").split(",").map(Number);
    /** The largest factor by which the stretch lengthens or shortens a distance. */
    this.axisScale = Math.sqrt(ratio);
    this.toPlane
      .rotateSelf(degrees)
      .scaleSelf(1 / this.axisScale, this.axisScale)
      .rotateSelf(-degrees);
  }

  /** @returns {Pair} */
  #frameSize() {
    if ("axes" in this.view) return fitted(plotSize(this.savedSize), this.size);
    if (SIZE.every((name) => name in this.view)) return fitted(this.savedSize, this.size);
    return this.size;
  }

  /** @returns {Decimal} the view's width in the plane */
  get span() {
    return this.pixel.times(Decimal.of(this.size[0]));
  }

  /**
   * @returns {Settings} the settings of the picture on the screen, with one sample for each pixel
   */
  get onScreen() {
    const share = Math.min(...this.frame) / Math.min(...this.size);
    const zoom =
      share === 1
        ? this.view.zoom
        : String(Decimal.of(this.view.zoom).times(Decimal.of(share)).rounded(15));
    return sized({ ...without(this.view, ["axes", ...PAGE_ONLY]), zoom, samples: "1" }, this.size);
  }

  /** @returns {Pair} the size to save. A side that is not given keeps the grid's shape. */
  get savedSize() {
    const { width, height } = this.view;
    let scale = Math.max(1, USUAL_SIDE / Math.max(...this.size));
    if (width) scale = Number(width) / this.size[0];
    else if (height) scale = Number(height) / this.size[1];
    const scaled = this.size.map((side) => Math.max(1, Math.round(scale * side)));
    return [Number(width ?? scaled[0]), Number(height ?? scaled[1])];
  }

  /**
   * @param {Grid} other
   * @returns {number} the length over the width of the ellipse that a circle on `other` becomes on
   *   this grid
   */
  stretchRatioFrom(other) {
    const { a, b, c, d } = this.toPlane.inverse().multiply(other.toPlane);
    // A linear map is the sum of a scaled rotation and a scaled reflection.
    const rotation = Math.hypot(a + d, b - c);
    const reflection = Math.hypot(a - d, b + c);
    return (rotation + reflection) / Math.abs(rotation - reflection);
  }

  /**
   * @param {Pair} place
   * @returns {string} the point there, as `RE,IM`
   */
  pointAt(place) {
    const { x, y } = this.toPlane.transformPoint({ x: place[0], y: place[1] });
    const digits = SUBPIXEL_DIGITS + Math.ceil(Math.log10(this.axisScale));
    const shifted = this.center.map((part, axis) => {
      const shift = this.pixel.times(Decimal.of([x, y][axis]));
      return part.plus(shift.roundedAt(this.pixel.magnitude - 1 - digits));
    });
    return shifted.join(",");
  }

  /**
   * @param {string} point as `RE,IM`
   * @returns {Pair} the point's place on the grid
   */
  placeOf(point) {
    const [re, im] = point
      .split(",")
      .map((part, axis) => Decimal.of(part).minus(this.center[axis]).over(this.pixel).toNumber());
    const { x, y } = this.toPlane.inverse().transformPoint({ x: re, y: im });
    return [x, y];
  }

  /**
   * @param {string} point as `RE,IM`
   * @returns {boolean} whether the point is on the grid
   */
  shows(point) {
    return this.placeOf(point).every((pixels, axis) => Math.abs(pixels) <= this.size[axis] / 2);
  }

  /**
   * Changes the frame, and leaves the screen as it is. A frame of another shape may need another
   * zoom for that.
   * @param {View} view the grid's own view, but with another size to save, or with axes added or
   *   removed
   * @returns {View}
   */
  reframed(view) {
    const { pixel } = new Grid(view, this.size);
    if (String(pixel) === String(this.pixel)) return view;
    const zoom = String(Decimal.of(view.zoom).times(pixel).over(this.pixel).rounded(12));
    // The screen has not changed, so the held settings stay valid.
    return { ...view, zoom, "held-zoom": zoom };
  }

  /** @returns {View} the view with no axes, which a turned or stretched picture cannot have */
  get withoutAxes() {
    return this.reframed(without(this.view, ["axes"]));
  }

  /**
   * @param {number} degrees
   * @returns {View} the view turned clockwise
   */
  turned(degrees) {
    const before = Number(this.view.rotate ?? 0);
    const hundredths = Math.round((before + degrees) * 100);
    const rotate = (hundredths % (360 * 100)) / 100;
    const view = rotate
      ? { ...this.withoutAxes, rotate: String(rotate) }
      : without(this.view, ["rotate"]);
    if (!view.stretch) return view;
    // The stretch turns along, so that the picture keeps its shape.
    const [ratio, axis] = view.stretch.split(",");
    const turnedAxis = (Number(axis) + (rotate - before)) % 180;
    return { ...view, stretch: `${ratio},${Number(turnedAxis.toFixed(12))}` };
  }

  /**
   * Pans and zooms: the point at the place `from` comes to the place `to`, and the zoom is
   * multiplied by `factor`.
   * @param {Pair} from
   * @param {Pair} to
   * @param {number} factor
   * @returns {View}
   */
  moved(from, to, factor) {
    let zoom = Decimal.of(this.view.zoom);
    const next = zoom.times(Decimal.of(factor)).rounded(10);
    const isInRange =
      factor > 1 ? next.magnitude <= MOST_ZOOM_MAGNITUDE : next.magnitude >= LEAST_ZOOM_MAGNITUDE;
    if (factor !== 1 && isInRange) zoom = next;
    // The side of a new pixel, over that of an old one.
    const pixelRatio = Decimal.of(this.view.zoom).over(zoom).toNumber();
    const isPan = pixelRatio === 1;
    // A pan goes by whole pixels, so that the server can use its cached escape counts.
    const [x, y] = [0, 1].map((axis) =>
      isPan ? Math.round(from[axis]) - Math.round(to[axis]) : from[axis] - to[axis] * pixelRatio,
    );
    const center = this.pointAt([x, y]);
    /** @type {View} */
    const view = { ...this.view, center, zoom: String(zoom) };
    const stretched = isPan ? view : restretched(this, view);
    if (stretched.stretch === view.stretch) return stretched;
    // With another stretch, the centre that keeps the point in its place differs too.
    const aroundPoint = new Grid({ ...stretched, center: this.pointAt(from) }, this.size);
    return { ...stretched, center: aroundPoint.pointAt([-to[0], -to[1]]) };
  }

  /**
   * Where another grid lies on this one. A map that is nearly a shift by whole pixels is made
   * exactly one.
   * @param {Grid} other
   * @returns {DOMMatrix} the map from the pixels of `other` to this grid's, both counted from the
   *   top left
   */
  locate(other) {
    const [x, y] = this.placeOf(other.view.center);
    const { a, b, c, d, e, f } = new DOMMatrix()
      .translate(x + this.size[0] / 2, y + this.size[1] / 2)
      .multiply(this.toPlane.inverse())
      .scale(other.pixel.over(this.pixel).toNumber())
      .multiply(other.toPlane)
      .translate(-other.size[0] / 2, -other.size[1] / 2);
    const factors = [a, b, c, d].map((factor) => snapped(factor, FACTOR_TOLERANCE));
    const shifts = [e, f].map((shift) => snapped(shift, SHIFT_TOLERANCE));
    return new DOMMatrix([...factors, ...shifts]);
  }
}

/**
 * @param {number} value
 * @param {number} tolerance
 * @returns {number} the nearest whole number if that is within the tolerance, and else the value
 *   itself
 */
function snapped(value, tolerance) {
  const whole = Math.round(value) + 0; // adding 0 turns -0 into 0
  return Math.abs(value - whole) < tolerance ? whole : value;
}

/**
 * The part of a picture with axes that shows the plane. The margins are those of `Margins::of` in
 * paint/axes.rs.
 * @param {Pair} size of the whole picture
 * @returns {Pair}
 */
function plotSize([width, height]) {
  const digitHeight = Math.round(Math.max(8, Math.min(width / 90, height / 56)));
  return [
    Math.max(1, width - 20 * digitHeight),
    Math.max(1, height - Math.floor(7.5 * digitHeight)),
  ];
}

/**
 * @param {number[]} shape
 * @param {Pair} room
 * @returns {Pair} the size of the largest rectangle of this shape that fits the room
 */
function fitted([width, height], room) {
  const isWider = width * room[1] > height * room[0];
  return isWider ? [room[0], (room[0] * height) / width] : [(room[1] * width) / height, room[1]];
}

/**
 * @param {Settings} view
 * @param {Pair} size
 * @returns {Settings} the settings with this width and height
 */
export function sized(view, [width, height]) {
  return { ...view, width: String(width), height: String(height) };
}
