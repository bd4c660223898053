// Links that the release wrote open in the colours that they had.

import assert from "node:assert/strict";
import { chosen, click, looksLike, pageTest, setting, shows } from "./user.js";

const viewport = { width: 300, height: 200 };
const DEEP = "center=0,1&zoom=1e21";
const VALLEY = "center=-0.7453,0.1127&zoom=3000";
const HELD = "color-scale=0.3&color-offset=0.7&held=color-scale,color-offset";

/**
 * Each link's view, its colour settings, and the scale and offset that b13df8e showed in this
 * viewport.
 */
const LINKS = [
  [DEEP, "color-factor=0.3", 0.0318, 0.8733],
  [`${DEEP}&palette=ember`, "color-factor=2&color-shift=0.1", 0.214, 0.2091],
  [DEEP, "color-scale=0.05", 0.05, 0],
  [DEEP, "color-scale=0.05&color-shift=0.25", 0.05, 0.4419],
  [DEEP, "color-offset=0.3&color-factor=2", 0.212, 0.3],
  [DEEP, `${HELD}&held-zoom=1e21&color-factor=0.5`, 0.3, 0.7],
  [DEEP, `${HELD}&held-zoom=1e19`, 0.106, 0.8707],
  [`${VALLEY}&palette=cosine`, "color-factor=3&color-shift=0.6", 3, 0.35],
  [`${VALLEY}&palette=gray&max-iter=300`, "color-factor=0.5&color-shift=0.2", 0.5, 0.0962],
  [`${VALLEY}&palette=gray:%23f00,%2300f`, "coloring=smooth", 0.0896, 0.8888],
];

for (const [view, colors, scale, offset] of LINKS) {
  pageTest(
    `the link ${view}&${colors} keeps its colours`,
    { viewport, hash: `#version=1&samples=1&${view}&${colors}` },
    async (page) => {
      const options = [...new URLSearchParams(view)].map(([name, value]) => `--${name}=${value}`);
      await looksLike(page, `${options.join(" ")} --color-scale ${scale} --color-offset ${offset}`);
    },
  );
}

pageTest(
  "an old link's adjustments apply to the views that follow",
  {
    viewport,
    hash: `#version=1&samples=1&${DEEP}&${HELD}&held-zoom=1e21&color-factor=0.5&color-shift=0.2`,
  },
  async (page) => {
    await page.keyboard.press("+");
    await shows(page, "color-scale", "auto*0.5");
    assert.equal(await setting(page, "color-offset"), "auto+0.2");
    assert.deepEqual(
      [await chosen(page, "color-scale"), await chosen(page, "color-offset")],
      [0.059, 0.4592],
    );
  },
);

pageTest(
  "an old link to a Julia set leads back to its parent's colours",
  {
    viewport,
    hash: "#version=1&samples=1&set=julia&c=0,1&color-factor=0.5&color-shift=0.2&parent-center=0,1&parent-zoom=1e21&parent-im-axis=up",
  },
  async (page) => {
    await click(page, "Parent");
    await shows(page, "set", "mandelbrot");
    await looksLike(page, "--center 0,1 --zoom 1e21 --color-scale 0.053 --color-offset 0.2147");
  },
);
