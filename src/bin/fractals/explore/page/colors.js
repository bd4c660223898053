// Colour controls: palettes, their editor, and the sliders for scale and offset.

import { element, field } from "./panel.js";
import { download } from "./share.js";

/** @import { Change } from "./panel.js" */
/** @import { Settings } from "./view.js" */

/** A longer list is thinned to this many colours when it is edited. */
const MAX_SWATCHES = 24;

/** The share of the way that automatic colours go from one preview to the next. */
const GLIDE = 0.4;

/** @param {number} cycles @returns {string} from 0 to 1, with four digits */
function shortOffset(cycles) {
  return String((Math.round((cycles - Math.floor(cycles)) * 1e4) % 1e4) / 1e4);
}

/** @param {Settings} scene @param {number} position @returns {number} how many cycles along it lies */
function phase(scene, position) {
  return position / Number(scene["color-scale"]) + Number(scene["color-offset"]);
}

/**
 * Another scale, with the offset that keeps the colour at `pivot`.
 * @param {Settings} scene @param {string} scale @param {number} pivot @returns {Settings}
 */
export function rescaled(scene, scale, pivot) {
  const isSame = Number(scale) === Number(scene["color-scale"]);
  return { "color-scale": scale, "color-offset": isSame ? scene["color-offset"] : shortOffset(phase(scene, pivot) - pivot / Number(scale)) };
}

/**
 * @param {Settings} from @param {Settings} to @param {number} pivot
 * @returns {Settings} `to` in colours that are nearer to those of `from`, or itself once they are close
 */
export function glide(from, to, pivot) {
  const stretch = Math.log(Number(from["color-scale"]) / Number(to["color-scale"]));
  const turns = phase(from, pivot) - phase(to, pivot);
  const shift = turns - Math.round(turns);
  if (from.palette !== to.palette || to.palette === "gray" || (Math.abs(stretch) < 0.08 && Math.abs(shift) < 0.03)) return to;
  const scale = (Number(to["color-scale"]) * Math.exp((1 - GLIDE) * stretch)).toPrecision(6);
  return { ...to, "color-scale": scale, "color-offset": shortOffset(phase(to, pivot) + (1 - GLIDE) * shift - pivot / Number(scale)) };
}

/** @param {string[]} colors each as `#rrggbb` @returns {Blob} a Fractint `.map` */
function mapFile(colors) {
  /** @type {(color: string) => string} */
  const line = (color) => `${[1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16)).join(" ")}\n`;
  return new Blob(colors.map(line));
}

export class ColorControls {
  #named;
  #edit;
  #editor = element("editor", HTMLElement);
  #scale = element("scale-slider", HTMLInputElement);
  #offset = element("offset-slider", HTMLInputElement);
  /** @type {string[]} all of the palette's, and those in the editor */
  #all = [];
  /** @type {string[]} */
  #colors = [];

  /**
   * @param {Settings} named each named palette's colours
   * @param {Change} edit
   */
  constructor(named, edit) {
    this.#named = named;
    this.#edit = edit;
    for (const [name, colors] of Object.entries(named)) {
      const button = Object.assign(document.createElement("button"), { value: name, title: name, ariaLabel: name });
      button.style.background = `linear-gradient(90deg, ${colors})`;
      button.addEventListener("click", () => edit("palette", name));
      element("swatches", HTMLElement).append(button);
    }
    this.#scale.addEventListener("input", () => edit("color-scale", (10 ** this.#scale.valueAsNumber).toPrecision(3), "move"));
    this.#offset.addEventListener("input", () => edit("color-offset", this.#offset.value, "move"));
    element("auto-colors", HTMLElement).addEventListener("click", () => edit("color-scale", "auto"));
    element("save-palette", HTMLElement).addEventListener("click", () => download(mapFile(this.#all), "palette.map"));
    element("add-color", HTMLElement).addEventListener("click", () => this.#change([...this.#colors, "#ffffff"]));
  }

  /** @param {Settings} scene */
  show(scene) {
    if (!this.#scale.matches(":active")) {
      const power = Math.log10(Number(scene["color-scale"]));
      this.#scale.min = String(Math.min(-3, Math.floor(power - 0.5)));
      this.#scale.value = String(power);
    }
    this.#scale.ariaValueText = scene["color-scale"];
    if (!this.#offset.matches(":active")) this.#offset.value = shortOffset(Number(scene["color-offset"]));

    const all = (Object.hasOwn(this.#named, scene.palette) ? this.#named[scene.palette] : scene.palette).split(",");
    this.#all = all;
    const count = Math.min(all.length, MAX_SWATCHES);
    this.#colors = Array.from({ length: count }, (_, index) => all[Math.floor((index * all.length) / count)]);
    // Swatches are reused, so that an open colour picker and the focus stay where they are.
    const hadFocus = this.#editor.contains(document.activeElement);
    while (this.#editor.children.length > count) this.#editor.lastElementChild?.remove();
    while (this.#editor.children.length < count) this.#editor.append(this.#swatch(this.#editor.children.length));
    this.#editor.querySelectorAll("input").forEach((input, index) => (input.value = this.#colors[index]));
    element("add-color", HTMLButtonElement).hidden = count >= MAX_SWATCHES;
    if (hadFocus && !this.#editor.contains(document.activeElement)) field("palette").focus();
  }

  /** @param {number} index @returns {HTMLElement} */
  #swatch(index) {
    const input = Object.assign(document.createElement("input"), { type: "color", ariaLabel: `Colour ${index + 1}` });
    const remove = Object.assign(document.createElement("button"), { textContent: "×", ariaLabel: `Remove colour ${index + 1}` });
    input.addEventListener("input", () => this.#change(this.#colors.map((color, at) => (at === index ? input.value : color)), "move"));
    remove.addEventListener("click", () => this.#change(this.#colors.filter((_, at) => at !== index)));
    const swatch = document.createElement("span");
    swatch.append(input, remove);
    return swatch;
  }

  /** @param {string[]} colors @param {"move"} [how] */
  #change(colors, how) {
    if (colors.length > 0) this.#edit("palette", (this.#colors = colors).join(","), how);
  }
}
