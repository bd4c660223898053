// What a new value for one setting does to the view.

import { Decimal } from "./decimal.js";
import { sized } from "./grid.js";
import { spreadAlike, withAutomaticOffset, withChosenScale, withOffset, withScale } from "./gliding.js";
import * as server from "./server.js";
import { ADJUSTMENTS, MAPPING, PARENT, SIZE, choosing, forgetting, otherFormula, releasing, without } from "./state.js";

/** @import { How } from "./address.js" */
/** @import { Explorer } from "../explorer.js" */
/** @import { Entry } from "./entries.js" */
/** @import { Grid } from "./grid.js" */
/** @import { View } from "./state.js" */
/** @typedef {(name: string, text: string, how?: How) => void} Change gives one setting a new value */

/** The settings that an empty field gives back to us. */
const OPTIONAL = ["max-iter", "rotate", ...SIZE];

/** A view's width has from so many digits after the point to so many before it. */
const LEAST_SPAN_DIGITS = -99990;
const MOST_SPAN_DIGITS = 9;

/** The settings that the server's limits on a saved picture apply to. */
const EXPORT = [...SIZE, "samples", "axes"];

/**
 * @param {Explorer} explorer
 * @param {View} view
 * @param {Entry} entry
 * @param {How} how
 * @returns {Promise<View>} the view with the entry, once the server has checked it
 */
export async function withEntry(explorer, view, { name, text }, how) {
  const next = await server.check(await changed(explorer, explorer.onScreen(view), name, text, how));
  if (EXPORT.includes(name)) await server.check(sized(next, explorer.onScreen(next).savedSize));
  return next;
}

/** @param {Explorer} explorer @param {Grid} grid @param {string} name @param {string} text @param {How} [how] @returns {Promise<View>} */
async function changed(explorer, grid, name, text, how) {
  const { view } = grid;
  const isAuto = /^(auto)?$/i.test(text);
  const next = isAuto && OPTIONAL.includes(name) ? forgetting(view, [name]) : choosing(view, { [name]: text });
  switch (name) {
    case "set":
    case "power":
      return otherFormula(view, { [name]: text });
    case "c":
      return without(releasing(next), PARENT);
    case "center":
      // A centre may bring a size, which must come after the zoom to replace it.
      return { ...without(releasing(view), ["center"]), center: text };
    case "span":
      return withSpan(grid, Decimal.of(await server.number(name, text)));
    case "stretch":
      return text ? { ...grid.withoutAxes, stretch: text } : without(view, [name]);
    case "palette":
      return withPalette(view, text);
    case "width":
    case "height":
    case "axes":
      return grid.reframed(await server.check(next));
    case "color-scale": {
      if (isAuto) return forgetting(view, [...MAPPING, ...ADJUSTMENTS]);
      const scale = (await server.check(next))[name];
      const isFromTheSlider = how === "move";
      return (isFromTheSlider ? withScale : withChosenScale)(view, await explorer.stage.survey(grid), scale);
    }
    case "color-offset": {
      const shift = /^auto\s*([+−-].*)$/i.exec(text)?.[1];
      if (isAuto || shift) return withAutomaticOffset(view, shift ? Number(await server.number(name, shift)) : 0);
      const offset = (await server.check(next))[name];
      return withOffset(view, await explorer.stage.survey(grid), offset);
    }
    default:
      return next;
  }
}

/** @param {View} view @param {string} palette @returns {View} */
export function withPalette(view, palette) {
  return { ...(spreadAlike(view.palette, palette) ? view : releasing(view, MAPPING)), palette };
}

/** @param {Grid} grid @param {Decimal} span @returns {View} with this width in the plane */
function withSpan(grid, span) {
  if (span.digits <= 0n || span.magnitude > MOST_SPAN_DIGITS || span.magnitude < LEAST_SPAN_DIGITS) {
    throw new server.BadSetting("span", `expected a width from 1e${LEAST_SPAN_DIGITS} to 1e${MOST_SPAN_DIGITS}`);
  }
  return { ...grid.view, zoom: String(Decimal.of(grid.view.zoom).times(grid.span).over(span).rounded(12)) };
}
