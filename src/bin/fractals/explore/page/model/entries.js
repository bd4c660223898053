// Values that the user has entered, but that the view does not have yet.
//
// An entry waits for as long as the server is down, or refuses it. Settings limit each other, so
// every edit tries all waiting entries again, and a width that was refused is accepted once the
// samples are lowered.

import { BadSetting } from "./server.js";

/** @import { View } from "./state.js" */
/**
 * A new value for one setting.
 * @typedef {object} Entry
 * @property {string} name the setting
 * @property {string} text its new value, as it was typed
 * @property {boolean} isDue whether all the edits that were asked for before this entry are done.
 *   `Explorer.enter` sets it.
 * @property {BadSetting} [refusal] why the latest try failed
 */
/**
 * The result of trying the waiting entries on a view.
 * @typedef {object} Trial
 * @property {View} view with the entries that were accepted
 * @property {Entry[]} accepted
 * @property {Map<Entry, BadSetting>} refused
 */

/** The waiting entries, at most one for each setting. */
export class Entries {
  /** @type {Map<string, Entry>} by the setting's name, the oldest first */
  #waiting = new Map();

  /**
   * @param {string} name
   * @returns {Entry | undefined}
   */
  get(name) {
    return this.#waiting.get(name);
  }

  /** @returns {Entry | undefined} the oldest entry that has been refused */
  get firstRefused() {
    return [...this.#waiting.values()].find((entry) => entry.refusal);
  }

  /**
   * Adds an entry, in place of any earlier one for the same setting.
   * @param {string} name
   * @param {string} text
   * @returns {Entry}
   */
  add(name, text) {
    const entry = { name, text, isDue: false };
    this.drop(name);
    this.#waiting.set(name, entry);
    return entry;
  }

  /** @param {string} name */
  drop(name) {
    this.#waiting.delete(name);
  }

  /**
   * Drops the refused entries whose settings have been changed in another way.
   * @param {View} before
   * @param {View} after
   */
  dropOvertaken(before, after) {
    for (const { name, refusal } of this.#waiting.values()) {
      // A view stores its span as a zoom.
      const setting = name === "span" ? "zoom" : name;
      if (refusal && before[setting] !== after[setting]) this.drop(name);
    }
  }

  /**
   * Applies as many entries as the server accepts. One that is accepted may clear the way for
   * another.
   * @param {View} view
   * @param {(view: View, entry: Entry) => Promise<View>} apply throws a `BadSetting` to refuse the
   *   entry
   * @returns {Promise<Trial>} to be passed to `settle`, if its view is used
   */
  async tryOn(view, apply) {
    /** @type {Trial} */
    const trial = { view, accepted: [], refused: new Map() };
    const untried = [...this.#waiting.values()].filter((entry) => entry.isDue);
    for (let entry = untried.shift(); entry; entry = untried.shift()) {
      try {
        trial.view = await apply(trial.view, entry);
        trial.accepted.push(entry);
        untried.push(...trial.refused.keys());
        trial.refused.clear();
      } catch (error) {
        if (!(error instanceof BadSetting)) throw error;
        trial.refused.set(entry, error);
      }
    }
    return trial;
  }

  /**
   * Drops the entries that a trial accepted, and notes why it refused the others.
   * @param {Trial} trial
   */
  settle({ accepted, refused }) {
    for (const entry of accepted) {
      const isLatest = this.get(entry.name) === entry;
      if (isLatest) this.drop(entry.name);
    }
    for (const [entry, refusal] of refused) entry.refusal = refusal;
  }
}
