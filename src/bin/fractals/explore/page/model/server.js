// Talking to `fractals explore`, which checks all settings and draws all pixels.

import { sized } from "./grid.js";
import { PAGE_ONLY, SIZE, isNumber, only, without } from "./state.js";
import { isFullStretch } from "./stretch.js";
import { sleep } from "../waiting.js";

/** @import { Rectangle } from "./grid.js" */
/** @import { Settings, View } from "./state.js" */
/**
 * What the server makes of a view.
 * @typedef {object} Survey
 * @property {Settings} scene all the view's settings, with numbers for those that are automatic
 * @property {Settings} intent the setting `intent`, if any of the scene's numbers were automatic
 * @property {Settings} unadjusted the scale and the offset that a plain `auto` gives in this view
 * @property {number} pivot the position on the palette whose colour stays when the scale changes
 */

/** The most pixels along a side of a picture that the server draws. */
export const MAX_SIDE = 16384;

/** The most samples in a picture that the server draws. */
export const MAX_SAMPLES = 1e9;

/** The time between two requests for the progress of a picture that is being saved. */
const PROGRESS_MS = 200;

/**
 * A busy server is asked again after a pause, which doubles from the first of these to the last.
 */
const FIRST_PAUSE_MS = 25;
const LAST_PAUSE_MS = 2000;

/** The HTTP statuses with which the server refuses a setting, and says that it is busy. */
const BAD_SETTING = 422;
const BUSY = 503;

/** The alpha of an opaque pixel, in a little-endian word of red, green, blue and alpha. */
const OPAQUE = 0xff000000;

/** The server cannot be reached. */
export class NoAnswer extends Error {
  message = "No answer. Is fractals explore still running?";
}

/**
 * Throws an error of `fetch` again, as `NoAnswer` if it is the `TypeError` of a broken connection.
 * @param {unknown} error
 * @returns {never}
 */
function disconnected(error) {
  throw error instanceof TypeError ? new NoAnswer() : error;
}

/** The server's reason for refusing one setting. */
export class BadSetting extends Error {
  /**
   * @param {string} setting
   * @param {string} reason
   */
  constructor(setting, reason) {
    super(reason);
    this.setting = setting;
  }
}

/**
 * @param {string[]} pairs each `name=value`
 * @returns {Settings}
 */
export function fromPairs(pairs) {
  const entries = pairs.filter(Boolean).map((pair) => {
    const [name, ...rest] = pair.split("=");
    return [name, rest.join("=")];
  });
  return Object.fromEntries(entries);
}

/**
 * @param {Settings} settings
 * @returns {string} a line of `name=value` for each setting
 */
function toLines(settings) {
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${value.replaceAll("\n", " ")}`)
    .join("\n");
}

/**
 * Sends a request, and tries again for a while if the server is busy. A refusal is thrown.
 * @param {string} route
 * @param {Settings | Blob} content
 * @param {AbortSignal} [signal] aborting closes the connection, which stops the server's work
 * @param {Record<string, string>} [headers]
 * @returns {Promise<Response>}
 */
async function post(route, content, signal, headers) {
  const body = content instanceof Blob ? content : toLines(content);
  for (let pause = FIRST_PAUSE_MS; ; pause *= 2) {
    const response = await fetch(route, { method: "POST", body, signal, headers }).catch(
      disconnected,
    );
    if (response.ok) return response;
    const text = (await response.text()).trim();
    if (response.status === BAD_SETTING) {
      const [, name, reason] = /^(.*?): (.*)$/s.exec(text) ?? [];
      throw new BadSetting(name, reason);
    }
    if (response.status !== BUSY || pause > LAST_PAUSE_MS) throw new Error(text);
    await sleep(pause);
  }
}

/**
 * @param {Promise<Response>} answer
 * @returns {Promise<string[]>} the lines of the answer's text
 */
async function lines(answer) {
  const response = await answer;
  const text = await response.text().catch(disconnected);
  return text.split("\n");
}

/**
 * @param {Promise<Response>} answer
 * @returns {Promise<Settings>} the names and values in the answer's text
 */
async function pairs(answer) {
  return fromPairs(await lines(answer));
}

/**
 * @returns {Record<string, string>} the header by which another program's zoom is fitted to the
 *   window
 */
function screenHeader() {
  return { Screen: `${innerWidth},${innerHeight}` };
}

/**
 * @param {"start" | "borrowed" | "borrowed-colors" | "palettes"} route
 * @returns {Promise<Settings>}
 */
export function get(route) {
  return pairs(fetch(route, { headers: screenHeader() }).catch(disconnected));
}

/** @returns {Promise<boolean>} whether the server answers */
export function isUp() {
  return fetch("icon.svg", { method: "HEAD" }).then(
    () => true,
    () => false,
  );
}

/**
 * @param {Settings} settings
 * @param {AbortSignal} [signal]
 * @returns {Promise<Settings>} all the settings, with numbers for the automatic ones
 */
export function resolve(settings, signal) {
  return pairs(post("resolve", settings, signal));
}

/**
 * Has the server look at a view, and choose its automatic settings.
 * @param {Settings} settings
 * @param {AbortSignal} [signal]
 * @returns {Promise<Survey>}
 */
export async function survey(settings, signal) {
  const answer = withMappingNamed(await pairs(post("fit", settings, signal)));
  return {
    scene: without(answer, ["intent", "pivot", "auto-scale", "auto-offset"]),
    intent: only(answer, ["intent"]),
    unadjusted: { "color-scale": answer["auto-scale"], "color-offset": answer["auto-offset"] },
    pivot: Number(answer.pivot),
  };
}

/**
 * The server leaves out a mapping that is the palette's own. The page always names it, so that the
 * mapping stays when the palette changes.
 * @param {Settings} answer with `own-mapping`
 * @returns {Settings} the answer with `mapping` in its place
 */
function withMappingNamed(answer) {
  return { ...without(answer, ["own-mapping"]), mapping: answer.mapping ?? answer["own-mapping"] };
}

/**
 * @param {Settings} view
 * @param {AbortSignal} signal
 * @returns {Promise<Settings>} the centre, zoom, period and size of the view's minibrot
 */
export function find(view, signal) {
  return pairs(post("find", view, signal));
}

/**
 * Has the server read the settings in a file.
 * @param {"open" | "map"} route
 * @param {Blob} file
 * @returns {Promise<{settings: Settings, warnings: string[]}>}
 */
export async function open(route, file) {
  const answer = await lines(post(route, file, undefined, screenHeader()));
  const warnings = answer
    .filter((line) => line.startsWith("warning="))
    .map((line) => line.replace("warning=", ""));
  return { settings: without(fromPairs(answer), ["warning"]), warnings };
}

/**
 * @param {string} name the setting
 * @param {string} text
 * @returns {Promise<string>} the number in standard spelling
 */
export async function number(name, text) {
  const response = await post("number", new Blob([text])).catch((error) => {
    throw error instanceof NoAnswer ? error : new BadSetting(name, error.message);
  });
  return response.text();
}

/**
 * Checks a view at once, and completes the settings that need no look at it.
 * @param {View} view
 * @returns {Promise<View>} the view in standard spelling
 */
export async function check(view) {
  const badStretch = ["full-stretch", "parent-full-stretch"].find(
    (name) => name in view && !isFullStretch(view[name]),
  );
  if (badStretch) throw new BadSetting(badStretch, "expected RATIO,DEGREES,ZOOM,RE,IM");
  const checked = withMappingNamed(await pairs(post("check", without(view, PAGE_ONLY))));
  if (isNumber(checked["color-scale"])) checked["color-offset"] ??= "0";
  const unstated = SIZE.filter((name) => !(name in view));
  return { ...without(checked, [...unstated, "intent"]), ...only(view, ["intent", ...PAGE_ONLY]) };
}

/**
 * Draws a scene as a PNG file.
 * @param {Settings} scene
 * @param {AbortSignal} signal
 * @param {(share: number) => void} onProgress is told what share of the rows is done
 * @returns {Promise<Blob>}
 */
export async function png(scene, signal, onProgress) {
  const job = crypto.randomUUID();
  let share = 0;
  const askForProgress = async () => {
    const { rows } = await pairs(post("progress", new Blob([job]), signal));
    share = Math.max(share, Number(rows) / Number(scene.height));
    if (timer) onProgress(share);
  };
  // The picture's own request tells of any failure.
  let timer = setInterval(() => askForProgress().catch(() => {}), PROGRESS_MS);
  try {
    const response = await post("png", scene, signal, { Job: job });
    return await response.blob().catch(disconnected);
  } finally {
    clearInterval(timer);
    timer = 0;
  }
}

/**
 * Draws a scene. Pixels are unpacked as they arrive, while the server draws the next.
 * @param {Settings} scene with a width and a height
 * @param {object} [options]
 * @param {AbortSignal} [options.signal]
 * @param {Rectangle} [options.window] the pixels to draw. The server keeps the counts of windows
 *   only.
 * @param {(image: ImageData, first: number, end: number) => void} [options.onRows] is called with
 *   each range of rows that has arrived
 * @returns {Promise<ImageData>}
 */
export async function draw(scene, { signal, window, onRows } = {}) {
  const answer = post(
    "ppm",
    scene,
    signal,
    window ? { Window: window.join() } : { "Cache-Control": "no-store" },
  );
  const [width, height] = window ? window.slice(2) : [scene.width, scene.height].map(Number);
  const image = new ImageData(width, height);
  const rgba = new DataView(image.data.buffer);
  const headerLength = `P6\n${width} ${height}\n255\n`.length;
  // `unpack` reads one byte past the last pixel.
  const ppm = new Uint8Array(headerLength + 3 * image.width * image.height + 1);
  const rgb = new DataView(ppm.buffer, headerLength);

  const reader = /** @type {ReadableStream<Uint8Array>} */ ((await answer).body).getReader();
  const next = () => reader.read().catch(disconnected);
  let received = 0;
  let rowsDone = 0;
  for (let part = await next(); !part.done; part = await next()) {
    signal?.throwIfAborted();
    ppm.set(part.value, received);
    received += part.value.length;
    const wholeRows = Math.floor((received - headerLength) / (3 * width));
    if (wholeRows > rowsDone) {
      unpack(rgb, rgba, rowsDone * width, wholeRows * width);
      onRows?.(image, rowsDone, wholeRows);
      rowsDone = wholeRows;
    }
  }
  signal?.throwIfAborted();
  return image;
}

/**
 * Draws a small picture, with as many pixels as the canvas takes on the screen.
 * @param {HTMLCanvasElement} canvas
 * @param {Settings} settings
 */
export async function drawOn(canvas, settings) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  const image = await draw(sized(settings, [width, height]));
  canvas.width = width;
  canvas.height = height;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/**
 * Copies a range of pixels from three bytes each to four, a word at a time.
 * @param {DataView} rgb
 * @param {DataView} rgba
 * @param {number} first
 * @param {number} end
 */
function unpack(rgb, rgba, first, end) {
  for (let pixel = first; pixel < end; pixel++) {
    rgba.setInt32(4 * pixel, rgb.getInt32(3 * pixel, true) | OPAQUE, true);
  }
}
