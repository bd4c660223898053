// Holds the present view, and connects the parts of the page.

import * as address from "./address.js";
import { adopt, borrow, withoutBorrowed } from "./borrowed.js";
import { ColorControls, rescaled } from "./colors.js";
import * as files from "./files.js";
import { destination, findNear, fly } from "./flight.js";
import * as focus from "./focus.js";
import * as gestures from "./gestures.js";
import { Inset, juliaAt } from "./inset.js";
import { announce, notify, release } from "./notice.js";
import * as panel from "./panel.js";
import { PLACES } from "./places.js";
import * as server from "./server.js";
import { cancelSave, copyCommand, savePng } from "./share.js";
import { Stage } from "./stage.js";
import { Grid, SIZE, otherSet, wholeSet, without } from "./view.js";

/** @import { Pair, Settings } from "./view.js" */

const canvas = panel.element("picture", HTMLCanvasElement);
const findButton = panel.element("find", HTMLButtonElement);
const halfwayButton = panel.element("halfway", HTMLButtonElement);
const [start, palettes, ...borrowed] = await Promise.all([server.get("start"), server.get("palettes"), server.get("borrowed"), server.get("borrowed-colors")]);
const inset = new Inset();
const colors = new ColorControls(palettes, change);
const stage = new Stage(canvas, {
  step(step) {
    canvas.dataset.step = step;
    panel.showStep(step);
  },
  scene(scene) {
    panel.showChoices(scene);
    colors.show(scene);
  },
  progress: panel.showProgress,
  black: () => announce("All is black: every point here is inside the set, or needs a higher max-iter."),
  failure: panel.complain,
});

/** @type {Grid} */
let grid;
/** @type {Pair} where the pointer is over the picture, or else the middle */
let pointer = [0, 0];
/** @type {AbortController | undefined} */
let flight;
/** Edits wait for each other, so that each builds on the one before. */
let edits = Promise.resolve();
/** @type {Map<string, string>} the latest text for each setting whose edit is waiting */
const waiting = new Map();

/** @returns {Pair} the canvas's size in pixels of the screen */
function screenSize() {
  const { width, height } = canvas.getBoundingClientRect();
  return [Math.max(1, Math.round(width * devicePixelRatio)), Math.max(1, Math.round(height * devicePixelRatio))];
}

/** Makes a view the present one, in all but the picture. @param {Settings} view */
function present(view) {
  grid = new Grid(view, screenSize());
  panel.show(grid);
  inset.show(grid);
  findButton.hidden = halfwayButton.hidden = view.set !== "mandelbrot";
  panel.element("unsqueeze", HTMLElement).hidden = view.set !== "burning-ship";
}

/** @param {Settings} view @param {boolean} [isMove] */
function show(view, isMove = false) {
  present(view);
  stage.show(grid, isMove);
}

/** @param {Settings} view @param {Parameters<typeof address.write>[1]} how */
function go(view, how) {
  if (how !== "arrive") release();
  address.write(view, how);
  show(view, how === "move");
}

/** @param {Settings} view @returns {Settings} with nothing that a file held for another zoom */
function unfrozen(view) {
  return view.zoom === grid.view.zoom ? view : withoutBorrowed(view);
}

/** Follows the hand. @param {Settings} view */
function move(view) {
  flight?.abort();
  go(unfrozen(view), "move");
}

/**
 * Goes to another view, if the server accepts it.
 * @param {() => Promise<Settings> | Settings} next @param {"jump" | "move"} [how]
 */
function edit(next, how = "jump") {
  flight?.abort();
  edits = edits.then(() => settle(next, how)).catch(panel.complain);
}

/**
 * If the hand moves the view while the server is asked, the edit is made again on the new one.
 * @param {() => Promise<Settings> | Settings} next @param {"jump" | "move"} how @returns {Promise<void>}
 */
async function settle(next, how) {
  const before = grid.view;
  const view = await server.check(await next());
  return grid.view === before ? go(view, how) : settle(next, how);
}

/** @type {panel.Change} */
function change(name, text, how) {
  const isWaiting = waiting.has(name);
  waiting.set(name, text);
  if (isWaiting) return; // a slider is quicker than the server
  edit(() => {
    text = waiting.get(name) ?? text;
    waiting.delete(name);
    return changed(name, text);
  }, how);
}

/** @param {string} name @param {string} text @returns {Promise<Settings>} */
async function changed(name, text) {
  const [{ view }, isAuto] = [grid, /^(auto)?$/i.test(text)];
  adopt(name);
  if (name === "set") return otherSet(view, text);
  if (name === "power") return { ...without(wholeSet(view), ["c"]), power: text };
  if (name === "stretch") return text ? { ...without(view, ["axes"]), stretch: text } : without(view, [name]);
  if (name === "span") return unfrozen(grid.withSpan(await server.number(name, text)));
  // A centre may bring a size, which must come after the zoom to replace it.
  if (name === "center") return unfrozen(await server.check({ ...without(view, ["center"]), center: text }));
  if (!name.startsWith("color-")) return isAuto && /^(max-iter|rotate)$/.test(name) ? without(view, [name]) : unfrozen({ ...view, [name]: text });
  if (isAuto) return without(view, ["color-scale", "color-offset"]);

  // The other of the two stays as it is on the screen.
  const [{ scene, pivot }, value] = await Promise.all([stage.choices(grid), server.number(name, text)]);
  return { ...view, ...rescaled(scene, name === "color-scale" ? value : scene["color-scale"], pivot), [name]: value };
}

function unsqueeze() {
  if (grid.view.set === "burning-ship") change("stretch", "auto");
  else notify("Only the Burning Ship is ever squeezed.");
}

/** Shows the view in the address, or else that of the command line. */
async function arrive() {
  flight?.abort();
  release();
  try {
    const linked = address.read();
    if (linked) return go(await server.check(without(linked, [...SIZE, "bounds"])), "arrive");
  } catch (error) {
    announce(`This link cannot be opened. ${panel.describe(error)}`);
  }
  void borrow(start, borrowed.flatMap(Object.keys));
  go(await server.check({ ...without(start, SIZE), samples: start.samples ?? "3" }), "arrive");
}

/** @param {Settings | undefined} julia */
function openJulia(julia) {
  if (julia) edit(() => julia);
}

/** @param {File} file @param {boolean} isPlace */
function openFile(file, isPlace) {
  edit(async () => {
    const { settings, warning } = await files.read(file, isPlace, grid.view);
    if (isPlace) void borrow(settings);
    for (const side of ["width", "height"].filter((side) => side in settings)) panel.field(side).value = settings[side];
    if (warning) notify(warning);
    return without(settings, ["rows"]);
  });
}

/**
 * Flies to the minibrot near a place, or else stops the flight that is on.
 * @param {Pair} place @param {boolean} isHalfway
 */
async function flyNear(place, isHalfway) {
  if (flight) return flight.abort();
  const { signal } = (flight = new AbortController());
  findButton.textContent = "Stop flying";
  announce("Looking for a minibrot… Escape stops this.");
  /** @type {"jump" | "onward"} the whole flight is one step for the Back button */
  let how = "jump";
  try {
    await edits;
    const first = new Grid(withoutBorrowed(grid.view), grid.size);
    const { view: last, message } = await destination(first, await findNear(first, place, signal), isHalfway, signal);
    announce(message);
    await fly(first, last, async (view) => {
      signal.throwIfAborted();
      await stage.flyTo(new Grid(view, screenSize()), signal);
      address.write(view, how);
      how = "onward";
      present(view);
    });
  } catch (error) {
    if (signal.aborted) notify("The flight was stopped.");
    else announce(`No flight: ${panel.describe(error)}`);
  }
  stage.land(grid);
  findButton.textContent = "Fly to minibrot";
  flight = undefined;
}

/** @type {import("./share.js").Shown} */
async function shown(signal) {
  await edits;
  const latest = grid;
  return { ...(await stage.settledChoices(latest, signal)), ...latest.view };
}

/** Closes one thing, the most passing first. */
function escape() {
  if (flight) flight.abort();
  else if (cancelSave() || panel.closeMessages()) return;
  else if (inset.isOpen) inset.toggle();
  else panel.close();
}

/** @param {string} id @param {() => Promise<void> | void} action */
function onClick(id, action) {
  const button = panel.element(id, HTMLButtonElement);
  button.addEventListener("click", async () => {
    if (button.ariaBusy) return; // disabling it would take the focus away
    button.ariaBusy = "true";
    await edits.then(action).catch(panel.complain);
    button.ariaBusy = null;
  });
}

/** Redraws when the window, or the density of its screen, changes. */
function watchScreen() {
  const refit = () => String(screenSize()) === String(grid.size) || show(grid.view);
  const watchDensity = () => {
    refit();
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, { once: true });
  };
  new ResizeObserver(refit).observe(canvas);
  watchDensity();
}

panel.listen(change);
panel.field("width").value = start.width ?? "1920";
panel.field("height").value = start.height ?? "1080";
for (const [name, settings] of Object.entries(PLACES)) {
  const button = Object.assign(document.createElement("button"), { textContent: name });
  button.addEventListener("click", () => edit(() => server.fromPairs(`version=1&samples=${grid.view.samples}&${settings}`.split("&"))));
  panel.element("places", HTMLElement).append(button);
}
await arrive();
watchScreen();
files.listen(openFile);
addEventListener("popstate", () => (edits = edits.then(arrive).catch(panel.complain)));
panel.element("save", HTMLElement).addEventListener("click", () => savePng(shown));
onClick("copy", () => copyCommand(shown));
onClick("reset", () => edit(() => wholeSet(grid.view)));
onClick("unsqueeze", unsqueeze);
onClick("open-julia", () => openJulia(inset.shown));
findButton.addEventListener("click", () => flyNear([0, 0], false));
halfwayButton.addEventListener("click", () => flyNear([0, 0], true));
focus.listen();
gestures.listen(canvas, {
  move(from, to, factor) {
    if (factor !== 1 || String(from) !== String(to)) move(grid.moved(from, to, factor));
  },
  turn: (degrees) => move(grid.turned(degrees)),
  point(place) {
    pointer = place ?? [0, 0];
    if (place) inset.follow(place);
  },
  open: () => openJulia(juliaAt(grid, pointer)),
  fly: (isHalfway) => flyNear(pointer, isHalfway),
  unsqueeze,
  toggleInset: () => inset.toggle(),
  escape,
});
