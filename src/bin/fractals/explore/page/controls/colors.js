// Colour controls: the named palettes, the editor, and the sliders for scale and offset.

import { all, create, element } from "../dom.js";
import { mapFile } from "../model/palette.js";
import { shortOffset } from "../model/scaling.js";
import { download } from "./share.js";
import { askedFor, isNumber } from "../model/state.js";

/** @import { How } from "../model/address.js" */
/** @import { Survey } from "../model/server.js" */
/** @import { Settings, View } from "../model/state.js" */
/**
 * @typedef {(name: string, text: string, how?: How) => void} Change gives one setting a new value
 */

/** The most colours that the editor shows at a time. */
const COLORS_PER_PAGE = 18;

export class ColorControls {
  #named;
  #change;
  #editor = element("editor", HTMLElement);
  #add = element("add-color", HTMLElement);
  /** The scale's slider. Its value is the log10 of the factor on the automatic scale. */
  #scale = element("scale-slider", HTMLInputElement);
  /**
   * The offset's slider. Its value is the shift of an automatic offset, or else the offset itself.
   */
  #offset = element("offset-slider", HTMLInputElement);
  #isOffsetAutomatic = true;
  /** @type {string[]} all the palette's colours */
  #colors = [];
  /** The index of the first colour that the editor shows. */
  #first = 0;

  /**
   * @param {Settings} named each named palette's colours
   * @param {Change} change
   */
  constructor(named, change) {
    this.#named = named;
    this.#change = change;
    for (const [name, colors] of Object.entries(named)) {
      const button = create("button", { value: name, title: `${name} (P)`, ariaLabel: name });
      button.style.backgroundImage = `linear-gradient(90deg, ${colors})`;
      button.addEventListener("click", () => change("palette", name));
      element("swatches", HTMLElement).append(button);
    }
    this.#scale.addEventListener("input", () => {
      change("color-scale", `auto*${(10 ** this.#scale.valueAsNumber).toPrecision(3)}`, "move");
    });
    this.#offset.addEventListener("input", () => {
      const { value } = this.#offset;
      change("color-offset", this.#isOffsetAutomatic ? `auto+${value}` : value, "move");
    });
    const inside = element("inside", HTMLInputElement);
    inside.addEventListener("input", () => change("inside", inside.value, "move"));
    element("save-palette", HTMLElement).addEventListener("click", () =>
      download(mapFile(this.#colors.join()), "palette.map"),
    );
    element("earlier-colors", HTMLElement).addEventListener("click", () =>
      this.#showPageOf(this.#first - COLORS_PER_PAGE),
    );
    element("later-colors", HTMLElement).addEventListener("click", () =>
      this.#showPageOf(this.#first + COLORS_PER_PAGE),
    );
    this.#add.addEventListener("click", () => {
      this.#edit([...this.#colors, "#ffffff"]);
      this.#showPageOf(Infinity);
    });
  }

  /**
   * Shows a view's palette, and the offset that it asks for.
   * @param {View} view
   */
  show(view) {
    const { palette } = view;
    for (const button of all("#swatches button")) {
      button.ariaPressed = String(button.getAttribute("value") === palette);
    }
    const list = Object.hasOwn(this.#named, palette) ? this.#named[palette] : palette;
    this.#colors = list.split(",");
    this.#showPageOf(this.#first);

    const offset = askedFor(view, "color-offset");
    this.#isOffsetAutomatic = !isNumber(offset);
    if (!this.#offset.matches(":active")) {
      // `auto` gives 0, and `auto+0.1` gives 0.1.
      this.#offset.value = shortOffset(Number(offset.replace("auto", "")));
    }
  }

  /**
   * Shows how a view's scale compares with the automatic one.
   * @param {Survey} survey
   */
  showScale({ scene, unadjusted }) {
    const factor = Number(scene["color-scale"]) / Number(unadjusted["color-scale"]);
    this.#scale.ariaValueText = scene["color-scale"];
    if (!this.#scale.matches(":active")) this.#scale.valueAsNumber = Math.log10(factor);
  }

  /**
   * Shows the editor's page that contains the colour at `index`, or the nearest page.
   * @param {number} index the colour's index in the palette
   */
  #showPageOf(index) {
    const total = this.#colors.length;
    this.#first =
      COLORS_PER_PAGE * Math.floor(Math.max(0, Math.min(index, total - 1)) / COLORS_PER_PAGE);
    const shown = this.#colors.slice(this.#first, this.#first + COLORS_PER_PAGE);
    element("pages", HTMLElement).hidden = total <= COLORS_PER_PAGE;
    element("page", HTMLElement).textContent =
      `${this.#first + 1} to ${this.#first + shown.length} of ${total}`;

    // Cells are reused, so that an open colour picker and the focus stay where they are.
    const cells = this.#editor.children;
    const hadFocus = this.#editor.contains(document.activeElement);
    while (cells.length > shown.length) this.#editor.lastElementChild?.remove();
    while (cells.length < shown.length) this.#editor.append(this.#cell(cells.length));
    this.#editor.querySelectorAll("input").forEach((input, place) => {
      input.value = shown[place];
      input.ariaLabel = `Colour ${this.#first + place + 1}`;
      input.nextElementSibling?.setAttribute(
        "aria-label",
        `Remove colour ${this.#first + place + 1}`,
      );
    });
    if (hadFocus && !this.#editor.contains(document.activeElement)) this.#add.focus();
  }

  /**
   * Makes the editor's control for one colour, with a button that removes it.
   * @param {number} place its index on the editor's page
   * @returns {HTMLElement}
   */
  #cell(place) {
    /** @type {(index: number) => boolean} */
    const isOwn = (index) => index === this.#first + place;
    const input = create("input", { type: "color" });
    const remove = create("button", { textContent: "×" });
    input.addEventListener("input", () =>
      this.#edit(
        this.#colors.map((color, index) => (isOwn(index) ? input.value : color)),
        "move",
      ),
    );
    remove.addEventListener("click", () =>
      this.#edit(this.#colors.filter((_, index) => !isOwn(index))),
    );
    const cell = create("span");
    cell.append(input, remove);
    return cell;
  }

  /**
   * Makes a list of colours the palette, unless it is empty.
   * @param {string[]} colors
   * @param {How} [how]
   */
  #edit(colors, how) {
    if (colors.length === 0) return;
    this.#colors = colors;
    this.#change("palette", colors.join(), how);
  }
}
