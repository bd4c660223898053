// What a new value for one setting does to the view.

import { Decimal } from "./decimal.js";
import { sized } from "./grid.js";
import * as server from "./server.js";
import {
  COLOR_NUMBERS,
  PARENT_NAMES,
  SIZE,
  askedFor,
  otherFormula,
  withAutomatic,
  withChosen,
  without,
  withoutHeld,
} from "./state.js";

/** @import { Explorer } from "../explorer.js" */
/** @import { Entry } from "./entries.js" */
/** @import { Grid } from "./grid.js" */
/** @import { View } from "./state.js" */

/** The settings that become automatic when their field is empty or says `auto`. */
const OPTIONAL = ["max-iter", "rotate", ...SIZE];

/** The powers of ten between which a view's width in the plane must lie. */
const LEAST_SPAN_POWER = -99990;
const MOST_SPAN_POWER = 9;

/** The settings that the server's limits on a saved picture apply to. */
const EXPORT = [...SIZE, "samples", "axes"];

/**
 * @param {Explorer} explorer
 * @param {View} view
 * @param {Entry} entry
 * @returns {Promise<View>} the view with the entry, once the server has checked it
 */
export async function withEntry(explorer, view, { name, text }) {
  const next = await server.check(await changed(explorer.onScreen(view), name, text));
  if (EXPORT.includes(name)) await server.check(sized(next, explorer.onScreen(next).savedSize));
  return next;
}

/**
 * @param {Grid} grid
 * @param {string} name
 * @param {string} text
 * @returns {Promise<View>} the grid's view with a new value for one setting, and with the other
 *   changes that this brings
 */
async function changed(grid, name, text) {
  const { view } = grid;
  const isAuto = /^(auto)?$/i.test(text);
  const next =
    isAuto && OPTIONAL.includes(name)
      ? withAutomatic(view, [name])
      : withChosen(view, { [name]: text });
  switch (name) {
    case "set":
    case "power":
      return otherFormula(view, { [name]: text });
    case "c":
      return without(withoutHeld(next), PARENT_NAMES);
    case "center":
      // Pasted text may give the view's size along with its centre. The server reads settings in
      // order, so the centre goes last, where it overrides the zoom.
      return { ...without(withoutHeld(view), ["center"]), center: text };
    case "span":
      return withSpan(grid, Decimal.of(await server.number(name, text)));
    case "stretch":
      return text ? { ...grid.withoutAxes, stretch: text } : without(view, [name]);
    case "mapping":
      return withMapping(view, text);
    case "width":
    case "height":
      return grid.reframed(await withCheckedSide(next, name));
    case "axes":
      return grid.reframed(await server.check(next));
    case "color-scale":
      // An automatic offset makes up for the new scale, so it must not stay held.
      return withChosen(view, {
        "color-scale": text || "auto",
        "color-offset": askedFor(view, "color-offset"),
      });
    case "color-offset":
      return withChosen(view, { "color-offset": text || "auto" });
    default:
      return next;
  }
}

/**
 * @param {View} view
 * @param {string} mapping
 * @returns {View} the view with this mapping. If that is a new one, the old scale, offset and curve
 *   do not suit it.
 */
export function withMapping(view, mapping) {
  return mapping === view.mapping ? view : { ...withAutomatic(view, COLOR_NUMBERS), mapping };
}

/**
 * @param {Grid} grid
 * @param {Decimal} span
 * @returns {View} the grid's view, zoomed to this width in the plane
 */
function withSpan(grid, span) {
  if (span.digits <= 0n || span.magnitude > MOST_SPAN_POWER || span.magnitude <= LEAST_SPAN_POWER) {
    throw new server.BadSetting(
      "span",
      `expected a width from 1e${LEAST_SPAN_POWER} to under 1e${MOST_SPAN_POWER}`,
    );
  }
  return {
    ...grid.view,
    zoom: String(Decimal.of(grid.view.zoom).times(grid.span).over(span).rounded(12)),
  };
}

/**
 * Checks a new width or height. The server's first refusal would state the command line's range,
 * which is wider than the explorer's.
 * @param {View} view
 * @param {string} name `width` or `height`
 * @returns {Promise<View>} the checked view
 */
async function withCheckedSide(view, name) {
  try {
    return await server.check(view);
  } catch (error) {
    const pixels = Number(view[name]);
    const isInRange = Number.isInteger(pixels) && pixels >= 1 && pixels <= server.MAX_SIDE;
    const isAboutTheSide = error instanceof server.BadSetting && error.setting === name;
    if (isInRange || !isAboutTheSide) throw error;
    throw new server.BadSetting(name, `expected a whole number from 1 to ${server.MAX_SIDE}`);
  }
}
