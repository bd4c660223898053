// Holds the present view. All that changes it comes through here, and the address and the picture follow.

import * as address from "./model/address.js";
import { element } from "./dom.js";
import { complain, describe } from "./controls/fields.js";
import { Grid } from "./model/grid.js";
import * as hint from "./controls/hint.js";
import { steadied } from "./model/mapping.js";
import { title } from "./model/names.js";
import { announce, dismiss } from "./controls/notice.js";
import * as server from "./model/server.js";
import { Stage } from "./drawing/stage.js";
import { tidied, without } from "./model/state.js";
import * as status from "./drawing/status.js";

/** @import { How } from "./model/address.js" */
/** @import { Pair } from "./model/grid.js" */
/** @import { Survey } from "./model/server.js" */
/** @import { Settings, View } from "./model/state.js" */
/**
 * @typedef {object} Watcher
 * @property {(grid: Grid) => void} view there is a new one
 * @property {(scene: Settings, survey: Survey) => void} scene what is automatic in it has been chosen
 */

const RETRY_MS = 1000;

const ALL_BLACK = "All is black: every point here is inside the set, or needs a higher max-iter.";
const ALL_ALIKE = "All is one colour here.";

export class Explorer {
  canvas = element("picture", HTMLCanvasElement);
  stage;
  /** @type {AbortController | undefined} the flight that is on. Any other change ends it. */
  flight;
  #watcher;
  /** @type {Grid | undefined} */
  #grid;
  /** Edits wait for each other, so that each builds on the one before. */
  #edits = Promise.resolve();

  /** @param {Watcher} watcher */
  constructor(watcher) {
    this.#watcher = watcher;
    this.stage = new Stage(this.canvas, {
      step: status.showStep,
      progress: status.showProgress,
      scene: watcher.scene,
      flat: (isBlack) => announce(`${isBlack ? ALL_BLACK : ALL_ALIKE} Zoom out, or use Reset.`),
      failure: complain,
    });
  }

  /** @returns {Grid} the present view, on the screen */
  get grid() {
    if (!this.#grid) throw new Error("there is no view yet");
    return this.#grid;
  }

  /** @returns {Promise<Grid>} the view after all the edits that have been asked for */
  async edited() {
    await this.#edits;
    return this.grid;
  }

  /** @param {View} view @returns {Grid} */
  onScreen(view) {
    const { width, height } = this.canvas.getBoundingClientRect();
    const size = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
    return new Grid(tidied(view), /** @type {Pair} */ (size));
  }

  /** Makes a view the present one, in all but the picture. @param {Grid} grid @param {How} how */
  present(grid, how) {
    this.#grid = grid;
    address.write(grid.view, title(grid.view), how);
    if (how !== "arrive" && how !== "stray") hint.close();
    this.#watcher.view(grid);
  }

  /** @param {View} view @param {How} how */
  #go(view, how) {
    this.flight?.abort();
    dismiss();
    this.present(this.onScreen(view), how);
    this.stage.show(this.grid, how === "move" ? "move" : "jump");
  }

  /** Follows the hand, with no wait for the server. @param {(grid: Grid) => View} next */
  move(next) {
    const survey = this.stage.knownSurvey(this.grid);
    const from = survey ? new Grid(steadied(this.grid.view, survey), this.grid.size) : this.grid;
    this.#go(next(from), "move");
  }

  /**
   * Goes to another view, if the server accepts it.
   * @param {(grid: Grid) => Promise<View> | View} next @param {How} [how]
   * @returns {Promise<boolean>} whether it did
   */
  edit(next, how = "jump") {
    this.flight?.abort();
    return this.#inTurn(async () => {
      // If the hand moves the view while the server is asked, the edit is made again on the new one.
      for (;;) {
        const before = this.grid;
        const view = await server.check(await next(before));
        if (this.grid.view === before.view) return this.#go(view, how);
      }
    });
  }

  /** @param {() => Promise<void>} work @returns {Promise<boolean>} whether it succeeded */
  async #inTurn(work) {
    const done = this.#edits.then(work);
    this.#edits = done.catch(complain);
    return done.then(() => true, () => false);
  }

  /** Shows the view in the address. @param {() => Promise<View>} start gives the one for no address, or a bad one */
  arrive(start) {
    this.flight?.abort();
    return this.#inTurn(async () => {
      for (;;) {
        const { hash } = location;
        try {
          const { view, fault } = await viewOfAddress(start);
          if (location.hash !== hash) continue;
          this.#go(view, fault ? "stray" : "arrive");
          if (fault) announce(`This link cannot be opened. ${fault}`);
          return;
        } catch (error) {
          if (!(error instanceof server.NoAnswer)) throw error;
          status.showStep("offline");
          await new Promise((resume) => setTimeout(resume, RETRY_MS));
        }
      }
    });
  }

  /** Redraws if the window, or the density of its screen, has changed. */
  refit() {
    const grid = this.onScreen(this.grid.view);
    if (String(grid.size) === String(this.grid.size)) return;
    this.#grid = grid;
    this.#watcher.view(grid);
    this.stage.show(grid, "jump");
  }
}

/** @param {() => Promise<View>} start @returns {Promise<{view: View, fault?: string}>} */
async function viewOfAddress(start) {
  let fault;
  try {
    const linked = address.read();
    if (linked) return { view: await server.check(without(linked, ["rows", "bounds"])) };
  } catch (error) {
    if (error instanceof server.NoAnswer) throw error;
    fault = describe(error);
  }
  return { view: await start(), fault };
}
