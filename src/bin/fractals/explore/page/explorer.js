// Holds the present view. Every change of the view comes through here, and then the address and
// the picture are brought up to date.

import * as address from "./model/address.js";
import { withEntry } from "./model/changes.js";
import { element } from "./dom.js";
import { Entries } from "./model/entries.js";
import { complain, describe } from "./controls/complaints.js";
import { Grid } from "./model/grid.js";
import * as hint from "./controls/hint.js";
import { withScalingHeld } from "./model/gliding.js";
import { viewOfLink } from "./model/links.js";
import { title } from "./model/names.js";
import { announce, dismiss } from "./controls/notice.js";
import * as server from "./model/server.js";
import { aborted, sleep } from "./waiting.js";
import { Stage } from "./drawing/stage.js";
import { tidied } from "./model/state.js";
import * as status from "./drawing/status.js";

/** @import { How } from "./model/address.js" */
/** @import { Pair } from "./model/grid.js" */
/** @import { Survey } from "./model/server.js" */
/** @import { View } from "./model/state.js" */
/**
 * Keeps the controls up to date.
 * @typedef {object} Watcher
 * @property {(grid: Grid) => void} view is called when the view or the waiting entries have changed
 * @property {(survey: Survey) => void} survey is called when the view's automatic settings have
 *   been chosen
 */

/**
 * A view to begin with.
 * @typedef {object} Start
 * @property {View} view
 * @property {string} note what the user should know about it, or an empty text
 */

/** The pause between two tries to reach a server that is down. */
const RETRY_MS = 1000;

const ALL_INSIDE = "Every point here is inside the set, or needs a higher max-iter.";
const ALL_ALIKE = "All is one colour here.";

export class Explorer {
  canvas = element("picture", HTMLCanvasElement);
  stage;
  entries = new Entries();
  /**
   * @type {AbortController | undefined} the flight in progress, which any other change of the view
   *   ends
   */
  flight;
  #watcher;
  /** @type {Grid | undefined} */
  #grid;
  /**
   * The end of the queue of edits. They wait for each other, so that each builds on the one before.
   */
  #edits = Promise.resolve();

  /** @param {Watcher} watcher */
  constructor(watcher) {
    this.#watcher = watcher;
    this.stage = new Stage(this.canvas, {
      step: status.showStep,
      progress: status.showProgress,
      survey: watcher.survey,
      flat: (isInside) => announce(`${isInside ? ALL_INSIDE : ALL_ALIKE} Zoom out, or use Reset.`),
      failure: complain,
    });
  }

  /** @returns {Grid} the present view, on the screen */
  get grid() {
    if (!this.#grid) throw new Error("there is no view yet");
    return this.#grid;
  }

  /**
   * @param {AbortSignal} [signal] ends the wait, which is long if the server is down
   * @returns {Promise<Grid>} the view after all the edits that have been asked for
   */
  async edited(signal) {
    await Promise.race([this.#edits, aborted(signal)]);
    signal?.throwIfAborted();
    return this.grid;
  }

  /**
   * Lays a view on the canvas's own pixels.
   * @param {View} view
   * @returns {Grid}
   */
  onScreen(view) {
    const { width, height } = this.canvas.getBoundingClientRect();
    const size = [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
    return new Grid(tidied(view), /** @type {Pair} */ (size));
  }

  /**
   * Has the server look at a view as this screen would show it.
   * @param {View} view
   * @returns {Promise<Survey>}
   */
  survey(view) {
    return server.survey(this.onScreen(view).onScreen);
  }

  /**
   * Makes a view the present one in the address and the controls, but does not draw it.
   * @param {Grid} grid
   * @param {How} how
   */
  present(grid, how) {
    if (this.#grid) this.entries.dropOvertaken(this.#grid.view, grid.view);
    this.#grid = grid;
    address.write(grid.view, title(grid.view), how);
    if (how !== "arrive" && how !== "stray") hint.close();
    this.#watcher.view(grid);
  }

  /**
   * Makes a view the present one, and draws it.
   * @param {View} view
   * @param {How} how
   */
  #go(view, how) {
    this.flight?.abort();
    dismiss();
    this.present(this.onScreen(view), how);
    this.stage.show(this.grid, how === "move" ? "move" : "jump");
  }

  /**
   * Pans, zooms or turns the view at once, with no check by the server.
   * @param {(grid: Grid) => View} next
   */
  move(next) {
    const survey = this.stage.knownSurvey(this.grid);
    const from = survey
      ? new Grid(withScalingHeld(this.grid.view, survey), this.grid.size)
      : this.grid;
    this.#go(next(from), "move");
  }

  /**
   * Gives one setting a new value, as soon as the server accepts it.
   * @param {string} name
   * @param {string} text
   * @param {How} [how]
   */
  enter(name, text, how = "jump") {
    const entry = this.entries.add(name, text);
    this.flight?.abort();
    void this.#inTurn(async () => {
      // A slider is quicker than the server, so only its latest value counts.
      if (this.entries.get(name) !== entry) return;
      entry.isDue = true;
      await this.#apply(({ view }) => view, how);
    });
  }

  /**
   * Goes to another view, if the server accepts it, and tries the waiting entries there.
   * @param {(grid: Grid) => Promise<View> | View} next
   * @param {How} [how]
   * @returns {Promise<boolean>} whether the server accepted the view
   */
  edit(next, how = "jump") {
    this.flight?.abort();
    return this.#inTurn(() => this.#apply(next, how));
  }

  /**
   * Makes one edit. If the user moves the view while the server is asked, the edit is made again on
   * the new view.
   * @param {(grid: Grid) => Promise<View> | View} next
   * @param {How} how
   */
  async #apply(next, how) {
    for (;;) {
      const before = this.grid.view;
      const wanted = await next(this.grid);
      const checked = wanted === before ? before : await server.check(wanted);
      this.entries.dropOvertaken(before, checked);
      const trial = await this.entries.tryOn(checked, (view, entry) =>
        withEntry(this, view, entry),
      );
      if (this.grid.view !== before) continue;
      this.entries.settle(trial);
      if (trial.view === before) {
        // Only the refusals have changed, so a message about an earlier one is out of date.
        dismiss();
        this.#watcher.view(this.grid);
      } else {
        this.#go(trial.view, how);
      }
      return;
    }
  }

  /**
   * Shows the view in the address.
   * @param {() => Promise<Start>} start gives the view for no address, or for a bad one
   */
  arrive(start) {
    this.flight?.abort();
    return this.#inTurn(async () => {
      for (;;) {
        const { hash } = location;
        const { view, note, fault } = await viewOfAddress(this, start);
        if (location.hash !== hash) continue;
        this.#go(view, fault ? "stray" : "arrive");
        announce(fault ? `This link cannot be opened. ${fault}` : note);
        return;
      }
    });
  }

  /**
   * Queues work behind the earlier edits, and tells the user if it fails.
   * @param {() => Promise<void>} work
   * @returns {Promise<boolean>} whether the work succeeded
   */
  #inTurn(work) {
    const done = this.#edits.then(() => this.#withServer(work));
    this.#edits = done.catch(complain);
    return done.then(
      () => true,
      () => false,
    );
  }

  /**
   * Does work that needs the server. If the server is down, the work is done again when it is back.
   * @param {() => Promise<void>} work
   * @returns {Promise<void>}
   */
  async #withServer(work) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof server.NoAnswer)) throw error;
    }
    // A server that is up may have hung up on this very request, so that gets only one more try.
    if (await server.isUp()) return work();
    status.showStep("offline");
    while (!(await server.isUp())) await sleep(RETRY_MS);
    if (this.#grid) this.stage.show(this.#grid, "jump");
    return this.#withServer(work);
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

/**
 * The view in the address, or else the first view and the reason why the address cannot be opened.
 * @param {Explorer} explorer
 * @param {() => Promise<Start>} start
 * @returns {Promise<Start & {fault?: string}>}
 */
async function viewOfAddress(explorer, start) {
  let fault;
  try {
    const linked = address.read();
    if (linked) {
      const view = await viewOfLink(linked, (view) => explorer.survey(view));
      return { view, note: "" };
    }
  } catch (error) {
    if (error instanceof server.NoAnswer) throw error;
    fault =
      error instanceof server.BadSetting ? `${error.setting}: ${error.message}` : describe(error);
  }
  return { ...(await start()), fault };
}
