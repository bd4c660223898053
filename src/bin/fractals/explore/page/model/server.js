// Talking to `fractals explore`, which checks all settings and draws all pixels.

import { sized } from "./grid.js";
import { ADJUSTMENTS, BORROWED, MAPPING, OWN, SIZE, only, without } from "./state.js";
import { isFullStretch } from "./stretch.js";

/** @import { Rectangle } from "./grid.js" */
/** @import { Settings, View } from "./state.js" */
/**
 * What the server makes of a view.
 * @typedef {object} Survey
 * @property {Settings} automatic all its settings, in the colours that the server would choose
 * @property {number} pivot the position on the palette whose colour a new scale should keep
 */

/** The most pixels along a side, and the most samples, that the server draws in one picture. */
export const MAX_SIDE = 16384;
export const MAX_SAMPLES = 1e9;

/** How often a picture that is being saved is asked how far it has got. */
const PROGRESS_MS = 200;

/** The server cannot be reached. */
export class NoAnswer extends Error {
  message = "No answer. Is fractals explore still running?";
}

/** A broken connection is a `TypeError` to `fetch`. @param {unknown} error @returns {never} */
function disconnected(error) {
  throw error instanceof TypeError ? new NoAnswer() : error;
}

/** The server's reason for refusing one setting. */
export class BadSetting extends Error {
  /** @param {string} setting @param {string} reason */
  constructor(setting, reason) {
    super(reason);
    this.setting = setting;
  }
}

/** @param {string[]} pairs each `name=value` @returns {Settings} */
export function fromPairs(pairs) {
  const split = (/** @type {string} */ pair) => [pair.split("=")[0], pair.split("=").slice(1).join("=")];
  return Object.fromEntries(pairs.filter(Boolean).map(split));
}

/**
 * @param {string} route
 * @param {Settings | Blob} content
 * @param {AbortSignal} [signal] aborting closes the connection, which stops the server's work
 * @param {Record<string, string>} [headers]
 * @returns {Promise<Response>}
 */
async function post(route, content, signal, headers) {
  const body = content instanceof Blob ? content : Object.entries(content).map(([name, value]) => `${name}=${value.replaceAll("\n", " ")}`).join("\n");
  for (let pause = 25; ; pause *= 2) {
    const response = await fetch(route, { method: "POST", body, signal, headers }).catch(disconnected);
    if (response.ok) return response;
    const text = (await response.text()).trim();
    const [, name, reason] = /^(.*?): (.*)$/s.exec(text) ?? [];
    if (response.status === 422) throw new BadSetting(name, reason);
    if (response.status !== 503 || pause > 2000) throw new Error(text);
    await new Promise((resume) => setTimeout(resume, pause)); // it is busy
  }
}

/** @param {Promise<Response>} answer @returns {Promise<Settings>} */
async function pairs(answer) {
  return fromPairs((await (await answer).text().catch(disconnected)).split("\n"));
}

/** @returns {Record<string, string>} the header by which another program's zoom is fitted to the window */
function screenHeader() {
  return { Screen: `${innerWidth},${innerHeight}` };
}

/** @param {"start" | "borrowed" | "borrowed-colors" | "palettes"} route @returns {Promise<Settings>} */
export function get(route) {
  return pairs(fetch(route, { headers: screenHeader() }).catch(disconnected));
}

/** @returns {Promise<boolean>} whether the server answers */
export function isUp() {
  return fetch("icon.svg", { method: "HEAD" }).then(() => true, () => false);
}

/** @param {Settings} stored @returns {Promise<Settings>} the names of its colours that the server would choose itself */
export function automatic(stored) {
  return pairs(post("automatic", stored));
}

/** @param {Settings} settings @param {AbortSignal} [signal] @returns {Promise<Settings>} all of them */
export function resolve(settings, signal) {
  return pairs(post("resolve", settings, signal));
}

/** @param {Settings} settings @param {AbortSignal} [signal] @returns {Promise<Survey>} */
export async function survey(settings, signal) {
  const { pivot, ...automatic } = await pairs(post("survey", without(settings, MAPPING), signal));
  return { automatic, pivot: Number(pivot) };
}

/** @param {Settings} view @param {AbortSignal} signal @returns {Promise<Settings>} its minibrot */
export function find(view, signal) {
  return pairs(post("find", view, signal));
}

/** @param {"open" | "map"} route @param {Blob} file @returns {Promise<{settings: Settings, warnings: string[]}>} */
export async function open(route, file) {
  const lines = (await (await post(route, file, undefined, screenHeader())).text().catch(disconnected)).split("\n");
  const warnings = lines.filter((line) => line.startsWith("warning=")).map((line) => line.replace("warning=", ""));
  return { settings: without(fromPairs(lines), ["warning"]), warnings };
}

/** @param {string} name the setting @param {string} text @returns {Promise<string>} the number in standard spelling */
export async function number(name, text) {
  const response = await post("number", new Blob([text])).catch((error) => {
    throw error instanceof NoAnswer ? error : new BadSetting(name, error.message);
  });
  return response.text();
}

/**
 * Checks a view at once, and completes the settings that need no look at it.
 * @param {View} view
 * @returns {Promise<View>} in standard spelling
 */
export async function check(view) {
  const isAmount = (/** @type {string} */ text) => Number.isFinite(Number(text)) && Number(text) >= 0;
  const bad = ADJUSTMENTS.find((name) => name in view && !isAmount(view[name]));
  if (bad) throw new BadSetting(bad, "expected a number that is not negative");
  const badStretch = ["full-stretch", "parent-full-stretch"].find((name) => name in view && !isFullStretch(view[name]));
  if (badStretch) throw new BadSetting(badStretch, "expected RATIO,DEGREES,ZOOM,RE,IM");
  const resolved = await resolve({ ...without(view, OWN), "max-iter": view["max-iter"] ?? "1", "color-scale": view["color-scale"] ?? "1" });
  const automatic = [...BORROWED, ...SIZE].filter((name) => !(name in view));
  return { ...without(resolved, automatic), ...only(view, OWN) };
}

/**
 * @param {Settings} scene @param {AbortSignal} signal
 * @param {(share: number) => void} onProgress
 * @returns {Promise<Blob>}
 */
export async function png(scene, signal, onProgress) {
  const job = crypto.randomUUID();
  let share = 0;
  const ask = async () => {
    const { rows } = await pairs(post("progress", new Blob([job]), signal));
    share = Math.max(share, Number(rows) / Number(scene.height));
    if (timer) onProgress(share);
  };
  // The picture's own request tells of any failure.
  let timer = setInterval(() => ask().catch(() => {}), PROGRESS_MS);
  try {
    return await (await post("png", scene, signal, { Job: job })).blob().catch(disconnected);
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
 * @param {Rectangle} [options.window] the pixels to draw. The server keeps the counts of windows only.
 * @param {(image: ImageData, first: number, end: number) => void} [options.onRows] is shown rows as they are ready
 * @returns {Promise<ImageData>}
 */
export async function draw(scene, { signal, window, onRows } = {}) {
  const answer = post("ppm", scene, signal, window ? { Window: window.join() } : { "Cache-Control": "no-store" });
  const [width, height] = window ? window.slice(2) : [scene.width, scene.height].map(Number);
  const image = new ImageData(width, height);
  const rgba = new DataView(image.data.buffer);
  const header = `P6\n${width} ${height}\n255\n`.length;
  const ppm = new Uint8Array(header + 3 * image.width * image.height + 1);
  const rgb = new DataView(ppm.buffer, header);

  const reader = /** @type {ReadableStream<Uint8Array>} */ ((await answer).body).getReader();
  const next = () => reader.read().catch(disconnected);
  let [received, rows] = [0, 0];
  for (let part = await next(); !part.done; part = await next()) {
    signal?.throwIfAborted();
    ppm.set(part.value, received);
    received += part.value.length;
    const [first, end] = [rows, (rows = Math.max(0, Math.floor((received - header) / (3 * width))))];
    unpack(rgb, rgba, first * width, end * width);
    if (end > first) onRows?.(image, first, end);
  }
  signal?.throwIfAborted();
  return image;
}

/** Draws a small picture, with as many pixels as the canvas takes on the screen. @param {HTMLCanvasElement} canvas @param {Settings} settings */
export async function drawOn(canvas, settings) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  const image = await draw(sized(settings, [width, height]));
  Object.assign(canvas, { width, height }).getContext("2d")?.putImageData(image, 0, 0);
}

/** @param {DataView} rgb @param {DataView} rgba @param {number} first @param {number} end */
function unpack(rgb, rgba, first, end) {
  for (let pixel = first; pixel < end; pixel++) {
    rgba.setInt32(4 * pixel, rgb.getInt32(3 * pixel, true) | 0xff000000, true);
  }
}
