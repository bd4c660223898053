// The pane Places: views to start from. It has a small picture of each, which
// the server draws when they are first looked at.

import { create, element } from "../dom.js";
import { shortZoom } from "../model/names.js";
import * as server from "../model/server.js";

/** @import { Settings } from "../model/state.js" */

/** @type {Record<string, string>} each place's name, and its settings as an address spells them */
const PLACES = {
  "Whole set": "zoom=1",
  Elephants: "center=0.285,0.0111&zoom=400&palette=lagoon&texture=lines",
  Seahorse: "center=-0.7453,0.1127&zoom=3000&palette=ember&texture=lines",
  Frost: "center=-0.1565,1.0322&zoom=60&rotate=60&palette=porcelain&shading=distance&texture=lines",
  Minibrot:
    "center=-0.7436438870371588707780645434936426,0.1318259042053122928210973548747673&zoom=8e14&shading=relief",
  Mandala:
    "center=-0.7418829388811423032764908557051445544207004754855872904,0.1235141353503072228217765969623683363878802545978859849&zoom=3e44&palette=orchid&shading=relief",
  Lightning: "center=0,1&zoom=1e1000&palette=ember&shading=relief&texture=lines",
  Cubic: "power=3&center=0.3701492,0.6374382&zoom=4e4&palette=lagoon&texture=lines",
  Dragon: "set=julia&c=-0.8,0.156&zoom=1.4&palette=moss&shading=relief",
  Snowflake: "set=julia&power=6&zoom=1.1&palette=porcelain&shading=distance&texture=lines",
  Armada: "set=burning-ship&center=-1.762,-0.035&zoom=30&palette=ember&texture=lines",
  Brooch:
    "set=burning-ship&center=-1.477380143581021315,0.000207844383846245&zoom=1.5e15&stretch=517.1,96.9797&palette=cosine&texture=lines",
  Lace: "set=burning-ship-julia&zoom=1.1&palette=orchid&texture=lines",
};

/**
 * Fills the pane with a button for each place.
 * @param {(place: Settings) => void} open is given the place that is chosen
 */
export function listen(open) {
  const pane = element("places", HTMLElement);
  /** @type {Map<HTMLCanvasElement, Settings>} */
  const undrawn = new Map();
  for (const [name, pairs] of Object.entries(PLACES)) {
    const place = server.fromPairs(`version=1&mapping=fitted&${pairs}`.split("&"));
    const button = create("button", { title: `${name}, at a zoom of ${shortZoom(place)}` });
    const canvas = create("canvas");
    button.append(canvas, create("span", { textContent: name }));
    button.addEventListener("click", () => open(place));
    pane.append(button);
    undrawn.set(canvas, place);
  }
  // A picture that fails is tried again the next time.
  pane.addEventListener("open", () => draw(undrawn).catch(() => {}));
}

/**
 * Draws the missing pictures one by one, while the pane is open.
 * @param {Map<HTMLCanvasElement, Settings>} undrawn
 */
async function draw(undrawn) {
  for (const [canvas, place] of undrawn) {
    if (canvas.clientWidth === 0) return; // the pane has been closed
    await server.drawOn(canvas, { ...place, samples: "2" });
    undrawn.delete(canvas);
  }
}
