// Colour controls: the named palettes, the editor, and the sliders for scale and offset.

import { all, create, element } from "../dom.js";
import { shortOffset, spacingOf } from "../model/gliding.js";
import { download, mapFile } from "./share.js";

/** @import { How } from "../model/address.js" */
/** @import { Change } from "../model/changes.js" */
/** @import { Survey } from "../model/server.js" */
/** @import { Settings } from "../model/state.js" */

/** The most colours that the editor shows at a time. */
const PAGE = 18;

export class ColorControls {
  #named;
  #change;
  #editor = element("editor", HTMLElement);
  #add = element("add-color", HTMLElement);
  /** Its value is the logarithm of the scale over the automatic one. */
  #scale = element("scale-slider", HTMLInputElement);
  #offset = element("offset-slider", HTMLInputElement);
  #automaticScale = 1;
  /** @type {string[]} all the palette's colours */
  #colors = [];
  /** What the palette has before its colours: `gray:` or the like, if it is spaced like that one. */
  #prefix = "";
  /** The index of the first colour that the editor shows. */
  #first = 0;

  /** @param {Settings} named each named palette's colours @param {Change} change */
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
      change("color-scale", (this.#automaticScale * 10 ** this.#scale.valueAsNumber).toPrecision(3), "move");
    });
    this.#offset.addEventListener("input", () => change("color-offset", this.#offset.value, "move"));
    element("auto-colors", HTMLElement).addEventListener("click", () => change("color-scale", "auto"));
    element("save-palette", HTMLElement).addEventListener("click", () => download(mapFile(this.#prefix + this.#colors.join()), "palette.map"));
    element("earlier-colors", HTMLElement).addEventListener("click", () => this.#turnTo(this.#first - PAGE));
    element("later-colors", HTMLElement).addEventListener("click", () => this.#turnTo(this.#first + PAGE));
    this.#add.addEventListener("click", () => {
      this.#edit([...this.#colors, "#ffffff"]);
      this.#turnTo(Infinity);
    });
  }

  /** @param {string} palette */
  showPalette(palette) {
    for (const button of all("#swatches button")) button.ariaPressed = String(button.getAttribute("value") === palette);
    this.#prefix = spacingOf(palette) && `${spacingOf(palette)}:`;
    this.#colors = (Object.hasOwn(this.#named, palette) ? this.#named[palette] : palette.slice(this.#prefix.length)).split(",");
    this.#turnTo(this.#first);
  }

  /** @param {Settings} scene @param {Survey} survey */
  showMapping(scene, { automatic }) {
    this.#automaticScale = Number(automatic["color-scale"]);
    this.#scale.ariaValueText = scene["color-scale"];
    if (!this.#scale.matches(":active")) this.#scale.valueAsNumber = Math.log10(Number(scene["color-scale"]) / this.#automaticScale);
    if (!this.#offset.matches(":active")) this.#offset.value = shortOffset(Number(scene["color-offset"]));
  }

  /** Shows the page of the editor that has a colour, or the nearest page. @param {number} index the colour's index in the palette */
  #turnTo(index) {
    const total = this.#colors.length;
    this.#first = PAGE * Math.floor(Math.max(0, Math.min(index, total - 1)) / PAGE);
    const shown = this.#colors.slice(this.#first, this.#first + PAGE);
    element("pages", HTMLElement).hidden = total <= PAGE;
    element("page", HTMLElement).textContent = `${this.#first + 1} to ${this.#first + shown.length} of ${total}`;

    // Swatches are reused, so that an open colour picker and the focus stay where they are.
    const swatches = this.#editor.children;
    const hadFocus = this.#editor.contains(document.activeElement);
    while (swatches.length > shown.length) this.#editor.lastElementChild?.remove();
    while (swatches.length < shown.length) this.#editor.append(this.#swatch(swatches.length));
    this.#editor.querySelectorAll("input").forEach((input, place) => {
      input.value = shown[place];
      input.ariaLabel = `Colour ${this.#first + place + 1}`;
      input.nextElementSibling?.setAttribute("aria-label", `Remove colour ${this.#first + place + 1}`);
    });
    if (hadFocus && !this.#editor.contains(document.activeElement)) this.#add.focus();
  }

  /** Makes the editor's control for one colour, with a button that removes it. @param {number} place its index on the editor's page @returns {HTMLElement} */
  #swatch(place) {
    /** @type {(index: number) => boolean} */
    const isOwn = (index) => index === this.#first + place;
    const input = create("input", { type: "color" });
    const remove = create("button", { textContent: "×" });
    input.addEventListener("input", () => this.#edit(this.#colors.map((color, index) => (isOwn(index) ? input.value : color)), "move"));
    remove.addEventListener("click", () => this.#edit(this.#colors.filter((_, index) => !isOwn(index))));
    const swatch = create("span");
    swatch.append(input, remove);
    return swatch;
  }

  /** Makes a list of colours the palette, unless it is empty. @param {string[]} colors @param {How} [how] */
  #edit(colors, how) {
    if (colors.length === 0) return;
    this.#colors = colors;
    this.#change("palette", this.#prefix + colors.join(), how);
  }
}
