// Decides what to draw next: coarse previews while the user moves the view, then every pixel, and
// then more samples in each pixel.
//
// A pan is drawn as windows beside the picture where it began, which is called the *anchor*. The
// server keeps the anchor's counts, so only the uncovered strips cost any work.

import { Grid, sized } from "../model/grid.js";
import { Layer, Layers } from "./layers.js";
import { glide } from "../model/gliding.js";
import { channelsOf } from "../model/palette.js";
import * as server from "../model/server.js";
import { COLOR_NUMBERS, SIZE, only, same, without } from "../model/state.js";
import { aborted, sleep } from "../waiting.js";

/** @import { Pair, Rectangle } from "../model/grid.js" */
/** @import { Survey } from "../model/server.js" */
/** @import { Settings } from "../model/state.js" */
/**
 * How far the picture has got: nothing new yet, a preview, every pixel, every sample, or no server.
 * @typedef {"moved" | "coarse" | "full" | "smooth" | "offline"} Step
 */
/**
 * The functions by which the stage reports to the rest of the page.
 * @typedef {object} Report
 * @property {(step: Step) => void} step how far the picture has got
 * @property {(share: number) => void} progress how much of the next step is done
 * @property {(survey: Survey) => void} survey the settings that have been chosen
 * @property {(isInside: boolean) => void} flat the whole picture is one colour, perhaps that of the
 *   set's inside
 * @property {(error: unknown) => void} failure
 */

/** A picture whose channels stay within this number of levels looks like one colour. */
const FLAT_LEVELS = 3;

/** The settings that change no point's orbit. */
const COLORS = ["coloring", "palette", "mapping", ...COLOR_NUMBERS, "inside", "shading"];

/** How long a preview should take. */
const PREVIEW_MS = 35;

/** The range of a preview's *coarseness*: the side of its pixels, in pixels of the screen. */
const FINEST = 2;
const COARSEST = 24;

/** A pan gets a preview if its uncovered pixels would take longer than this. */
const SLOW_PAN_MS = 3 * PREVIEW_MS;

/**
 * A picture that would take longer than this gets a second preview first, of `SECOND_COARSENESS`.
 */
const SLOW_PICTURE_MS = 40 * PREVIEW_MS;
const SECOND_COARSENESS = 5;

/** After this long without a move, the view is at rest. */
const REST_MS = 120;

/** The wait between a full picture and its smoothing, in case another move comes. */
const SMOOTH_AFTER_MS = 300;

/** The pause between two tries to reach a server that is down. */
const RETRY_MS = 1000;

/** The highest coarseness of a flight's pictures. */
const COARSEST_IN_FLIGHT = 6;

/** The number of recent views whose counts the server is expected to have kept. */
const KEPT_VIEWS = 4;

/** A pan may go this many screens from the centre that it started at, and still use its counts. */
const MAX_PAN = 4;

export class Stage {
  #layers;
  #report;
  /** @type {Grid | undefined} the view to draw */
  #grid;
  /** @type {Grid | undefined} the view where the pans began, whose counts the server keeps */
  #anchor;
  /** @type {{question: Settings, survey: Survey} | undefined} the anchor's survey */
  #surveyed;
  /** @type {Settings | undefined} the scene of the latest picture */
  #shown;
  /** @type {Settings[]} the latest views that were drawn in full, without their colours */
  #finished = [];
  /** Whether the drawing loop is running. */
  #isRunning = false;
  /** The time of the move that led to the present view, or -Infinity after a jump. */
  #movedAt = -Infinity;
  /** Whether that move followed another without a rest. */
  #isMoving = false;
  /** The coarseness at which a preview is expected to take `PREVIEW_MS`. */
  #coarseness = COARSEST;
  /** How long a pixel of the latest new view took, in milliseconds. */
  #cost = 0;
  /** Cancels the drawing that is in progress. */
  #job = new AbortController();
  /**
   * Whether the job is cancelled at the next move. A quick job goes on until the view is at rest.
   */
  #isLong = false;
  #timer = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Report} report
   */
  constructor(canvas, report) {
    this.#layers = new Layers(canvas);
    this.#report = report;
  }

  /** @returns {boolean} whether the present view was reached by a jump, and not by a move */
  get #isJump() {
    return this.#movedAt === -Infinity;
  }

  /**
   * Shows a view.
   * @param {Grid} grid
   * @param {"move" | "jump"} how after a move, more may follow at once
   */
  show(grid, how) {
    const isMove = how === "move";
    const job = this.#job;
    this.#isMoving = isMove && performance.now() - this.#movedAt < REST_MS;
    this.#grid = grid;
    this.#movedAt = isMove ? performance.now() : -Infinity;
    this.#layers.moveTo(grid);
    this.#report.step("moved");
    clearTimeout(this.#timer);
    if (this.#isLong || !isMove) job.abort();
    else this.#timer = setTimeout(() => job.abort(), REST_MS);
    if (!this.#isRunning) void this.#run();
  }

  /**
   * Draws a preview, and only then moves to its view. Nothing more is drawn until `show` or `land`.
   * @param {Grid} grid
   * @param {AbortSignal} signal
   */
  async flyTo(grid, signal) {
    this.#grid = undefined;
    this.#job.abort();
    this.#report.step("moved");
    const survey = await this.#survey(grid, signal);
    const coarseness = Math.min(this.#coarseness, COARSEST_IN_FLIGHT);
    await this.#preview(grid, this.#glided(survey), signal, coarseness);
    this.#layers.moveTo(grid);
  }

  /**
   * Finishes the picture at which a flight has ended, unless another has been asked for.
   * @param {Grid} grid
   */
  land(grid) {
    if (!this.#grid) this.show(grid, "move");
  }

  /**
   * @param {Grid} grid
   * @returns {Settings} the settings to survey for a view. During a pan, they have the anchor's
   *   centre.
   */
  #question(grid) {
    const anchor = this.#anchor && this.#corner(grid) ? this.#anchor : grid;
    return { ...grid.onScreen, center: anchor.view.center };
  }

  /**
   * @param {Grid} grid
   * @returns {Survey | undefined} the view's survey, if that has arrived
   */
  knownSurvey(grid) {
    return this.#surveyed && same(this.#surveyed.question, this.#question(grid))
      ? this.#surveyed.survey
      : undefined;
  }

  /**
   * Gets a view's survey, and reports it.
   * @param {Grid} grid
   * @param {AbortSignal} signal
   * @returns {Promise<Survey>}
   */
  async #survey(grid, signal) {
    const question = this.#question(grid);
    const survey = this.knownSurvey(grid) ?? (await server.survey(question, signal));
    this.#surveyed = { question, survey };
    this.#report.survey(survey);
    return survey;
  }

  /** Draws until the latest view is finished. */
  async #run() {
    this.#isRunning = true;
    let drawn;
    while (this.#grid && this.#grid !== drawn) {
      drawn = this.#grid;
      this.#job = new AbortController();
      const { signal } = this.#job;
      this.#isLong = false;
      try {
        await this.#draw(drawn, signal);
      } catch (error) {
        if (signal.aborted) continue;
        if (error instanceof server.NoAnswer) {
          this.#report.step("offline");
          drawn = undefined;
          await sleep(RETRY_MS);
        } else {
          this.#report.failure(error);
        }
      }
    }
    this.#isRunning = false;
  }

  /**
   * @param {Grid} grid
   * @returns {Pair | undefined} the anchor's pixel at the grid's top left, if the grid is only a
   *   pan from the anchor
   */
  #corner(grid) {
    const others = ["center", "samples", "intent", ...COLORS];
    if (
      !this.#anchor ||
      !same(without(this.#anchor.onScreen, others), without(grid.onScreen, others))
    ) {
      return undefined;
    }
    const { e, f } = this.#anchor.locate(grid);
    const isNear = [e, f].every(
      (pixels, axis) => Number.isInteger(pixels) && Math.abs(pixels) <= MAX_PAN * grid.size[axis],
    );
    return isNear ? [e, f] : undefined;
  }

  /**
   * Draws a view through all its steps, but ends early when there is a newer view.
   * @param {Grid} grid
   * @param {AbortSignal} signal
   * @returns {Promise<void>}
   */
  async #draw(grid, signal) {
    const corner = this.#corner(grid);
    const survey = await this.#survey(grid, signal);
    const { scene } = survey;

    const pixels = grid.size[0] * grid.size[1];
    const anchorLayer = this.#layers.find((layer) => this.#isOfAnchor(layer));
    const missing = corner ? area(uncovered(grid.size, corner, anchorLayer)) : pixels;
    const isSlow = !corner || this.#cost * missing > SLOW_PAN_MS;
    // A jump back to a recent view needs no preview, since the server has its counts.
    const isKept =
      !corner && this.#isJump && this.#finished.some((view) => same(view, without(scene, COLORS)));
    if (isKept) {
      this.#anchor = grid;
    } else if (!corner) {
      await this.#approach(grid, survey, signal);
    } else if (isSlow && (this.#isMoving || missing > pixels / 3)) {
      await this.#preview(grid, scene, signal);
    }
    if (isSlow && this.#grid !== grid) return;

    this.#isLong = isSlow;
    if (isSlow) this.#report.step("coarse");
    if (!corner && !isKept && this.#cost * pixels > SLOW_PICTURE_MS) {
      await this.#preview(grid, scene, signal, SECOND_COARSENESS);
    }
    await this.#sharpen(grid, scene, corner ?? [0, 0], signal);
  }

  /**
   * @param {Layer} layer
   * @returns {boolean} whether the layer was drawn as a window of the anchor
   */
  #isOfAnchor(layer) {
    return (
      layer.scene.center === this.#anchor?.view.center &&
      String(this.#corner(layer.grid)) === String(layer.corner)
    );
  }

  /**
   * Previews a view that is more than a pan away, until automatic colours have glided to its own.
   * @param {Grid} grid
   * @param {Survey} survey
   * @param {AbortSignal} signal
   */
  async #approach(grid, survey, signal) {
    const { scene } = survey;
    const isJump = this.#isJump;
    if (isJump) this.#coarseness = COARSEST; // a jump may lead to a much slower view
    do {
      await this.#preview(grid, isJump ? scene : this.#glided(survey), signal);
      this.#anchor = grid;
    } while (this.#grid === grid && this.#shown !== scene);
    // While the view is moving, wait for its next move rather than start a full picture.
    while (
      this.#grid === grid &&
      this.#isMoving &&
      performance.now() - this.#movedAt < REST_MS / 2
    ) {
      await sleep(5);
    }
  }

  /**
   * @param {Survey} survey
   * @returns {Settings} the survey's scene, in the next colours on the way from the latest
   *   picture's to its own
   */
  #glided(survey) {
    return this.#shown ? glide(this.#shown, survey) : survey.scene;
  }

  /**
   * Draws a coarse picture, and learns from its time how coarse the next should be.
   * @param {Grid} grid
   * @param {Settings} scene
   * @param {AbortSignal} signal
   * @param {number} [coarseness]
   */
  async #preview(grid, scene, signal, coarseness = this.#coarseness) {
    const size = /** @type {Pair} */ (grid.size.map((side) => Math.ceil(side / coarseness)));
    const layer = new Layer(new Grid(without(grid.onScreen, SIZE), size), scene);
    const start = performance.now();
    const image = await server.draw(sized({ ...scene, center: grid.view.center }, size), {
      signal,
    });
    layer.context.putImageData(image, 0, 0);
    const time = performance.now() - start;
    this.#cost = time / (size[0] * size[1]);
    const fitting = coarseness * Math.sqrt(time / PREVIEW_MS);
    this.#coarseness = Math.min(COARSEST, Math.max(FINEST, fitting));
    this.#shown = scene;
    this.#layers.add(layer);
    this.#layers.complete(layer);
    mark("preview", start);
  }

  /**
   * Draws every pixel, and after a pause every sample.
   * @param {Grid} grid
   * @param {Settings} scene the anchor's scene
   * @param {Pair} corner the anchor's pixel at the grid's top left
   * @param {AbortSignal} signal
   * @returns {Promise<void>}
   */
  async #sharpen(grid, scene, corner, signal) {
    const start = performance.now();
    await this.#fill(grid, scene, corner, signal);
    this.#shown = scene;
    if (this.#grid !== grid) return;
    this.#layers.paint();
    mark("full frame", start);
    this.#report.step("full");

    this.#isLong = true;
    await Promise.race([sleep(SMOOTH_AFTER_MS), aborted(signal)]);
    signal.throwIfAborted();
    const own = corner.some(Boolean) ? await this.#settle(grid, scene, corner, signal) : scene;
    const mostSamples = Math.floor(Math.sqrt(server.MAX_SAMPLES / (grid.size[0] * grid.size[1])));
    const samples = String(Math.min(mostSamples, Number(grid.view.samples)));
    await this.#fill(grid, { ...own, samples }, [0, 0], signal);
    this.#layers.keepLatest();
    this.#layers.paint();
    this.#report.step("smooth");
  }

  /**
   * Draws a view again from its own centre, once a pan has come to rest. Points that are computed
   * from the anchor's centre are rounded differently, so the picture would not be the one that the
   * address gives.
   * @param {Grid} grid
   * @param {Settings} anchorScene
   * @param {Pair} corner the anchor's pixel at the grid's top left
   * @param {AbortSignal} signal
   * @returns {Promise<Settings>} the new anchor's scene
   */
  async #settle(grid, anchorScene, corner, signal) {
    const survey = await server.survey(grid.onScreen, signal);
    const { scene } = survey;
    // The colours glide to the new view's own while the anchor's counts can still be painted again.
    for (let next = this.#glided(survey); next !== scene; next = this.#glided(survey)) {
      this.#shown = { ...anchorScene, ...only(next, COLOR_NUMBERS) };
      await this.#fill(grid, this.#shown, corner, signal);
    }
    await this.#fill(grid, scene, [0, 0], signal);
    this.#anchor = grid;
    this.#surveyed = { question: this.#question(grid), survey };
    this.#shown = scene;
    this.#report.survey(survey);
    return scene;
  }

  /**
   * @param {Grid} grid
   * @param {Settings} scene
   * @returns {Layer | undefined} a finished layer of the grid's size that shows this scene, perhaps
   *   with more samples
   */
  #reusableLayer(grid, scene) {
    /** @type {(layer: Layer) => boolean} */
    const fits = (layer) =>
      String(layer.grid.size) === String(grid.size) &&
      layer.grid.view.samples === grid.view.samples;
    return (
      this.#layers.find((layer) => fits(layer) && same(layer.scene, scene)) ??
      this.#layers.find((layer) => fits(layer) && same({ ...layer.scene, samples: "1" }, scene))
    );
  }

  /**
   * Draws those of the grid's pixels that no layer of the same scene has.
   * @param {Grid} grid
   * @param {Settings} scene
   * @param {Pair} corner
   * @param {AbortSignal} signal
   */
  async #fill(grid, scene, corner, signal) {
    const old = this.#reusableLayer(grid, scene);
    const layer = new Layer(grid, scene, corner);
    if (old) {
      layer.context.drawImage(old.canvas, old.corner[0] - corner[0], old.corner[1] - corner[1]);
    }
    this.#layers.add(layer);

    const parts = uncovered(grid.size, corner, old);
    let done = 0;
    let isFlat = !old;
    /** @type {Uint8ClampedArray | undefined} the colour of the first pixel */
    let color;
    for (const [left, top, width, height] of parts) {
      await server.draw(scene, {
        signal,
        window: [corner[0] + left, corner[1] + top, width, height],
        onRows: (image, first, end) => {
          layer.context.putImageData(image, left, top, 0, first, width, end - first);
          color ??= image.data.slice(0, 4);
          isFlat &&= isAllOf(color, image.data.subarray(4 * width * first, 4 * width * end));
          done += width * (end - first);
          this.#report.progress(done / area(parts));
          if (this.#isLong) this.#layers.paintSoon();
        },
      });
    }
    this.#layers.complete(layer);
    if (isFlat && color) {
      const inside = channelsOf(scene.inside ?? "#000000");
      this.#report.flat(String(color.subarray(0, 3)) === String(inside));
    }
    if (scene.samples === "1" && !corner.some(Boolean)) {
      const view = without(scene, COLORS);
      const others = this.#finished.filter((other) => !same(other, view));
      this.#finished = [...others, view].slice(-KEPT_VIEWS);
    }
  }
}

/**
 * @param {Uint8ClampedArray} color red, green, blue and alpha
 * @param {Uint8ClampedArray} pixels four bytes each
 * @returns {boolean} whether all the pixels look like this colour
 */
function isAllOf(color, pixels) {
  return pixels.every((byte, at) => Math.abs(byte - color[at % 4]) <= FLAT_LEVELS);
}

/**
 * @param {Pair} size of a picture
 * @param {Pair} corner the scene's pixel at the picture's top left
 * @param {Layer} [old] a layer of the same scene and size
 * @returns {Rectangle[]} the parts of a picture that `old` does not have
 */
function uncovered([width, height], corner, old) {
  const [x, y] = old ? [old.corner[0] - corner[0], old.corner[1] - corner[1]] : [width, height];
  if (Math.abs(x) >= width || Math.abs(y) >= height) return [[0, 0, width, height]];
  /** @type {Rectangle[]} */
  const strips = [
    [0, y < 0 ? height + y : 0, width, Math.abs(y)],
    [x < 0 ? width + x : 0, Math.max(0, y), Math.abs(x), height - Math.abs(y)],
  ];
  return strips.filter((strip) => area([strip]) > 0);
}

/**
 * @param {Rectangle[]} parts
 * @returns {number} the pixels in all the parts
 */
function area(parts) {
  return parts.reduce((sum, [, , width, height]) => sum + width * height, 0);
}

/**
 * Tells the benchmark that a picture has arrived.
 * @param {string} name
 * @param {number} start
 */
function mark(name, start) {
  performance.clearMeasures(name);
  performance.measure(name, { start });
}
