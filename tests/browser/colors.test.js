// The page sends what the user asks of the colours, and shows what the server makes of that.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { drawn, made } from "./harness.js";
import {
  FIXED,
  chosen,
  click,
  drag,
  drop,
  enter,
  field,
  looksLike,
  pageTest,
  picture,
  save,
  says,
  setting,
  shows,
  watchPictures,
} from "./user.js";

const viewport = { width: 760, height: 460 };
const DEEP = "#version=1&center=0,1&zoom=1e20&samples=1";

/** The options that draw `DEEP`. */
const DEEP_OPTIONS = "--center 0,1 --zoom 1e20";

const choose = async (page, label, value) => (await field(page, label)).selectOption(value);

/** Zooms in by the key, and waits until the address has the new zoom. */
async function zoomTo(page, zoom) {
  await page.keyboard.press("+");
  await shows(page, "zoom", zoom);
}

pageTest(
  "the first view has fitted colours, and one menu has the other mappings",
  { viewport },
  async (page) => {
    await looksLike(page, "--mapping fitted --samples 3");
    await enter(page, "Samples", "1");
    await shows(page, "samples", "1");
    await looksLike(page, "--mapping fitted");
    await enter(page, "Colour scale", "0.5");
    for (const mapping of ["log", "classic", "cosine", "gray", "fitted"]) {
      await choose(page, "Mapping", mapping);
      await shows(page, "mapping", mapping);
      await looksLike(page, `--mapping ${mapping}`);
    }
  },
);

pageTest(
  "the mapping stays when the palette is changed or edited",
  { viewport, hash: `${FIXED}&palette=gray` },
  async (page) => {
    const before = await picture(page);
    const [file] = await Promise.all([page.waitForEvent("download"), click(page, "Save .map")]);
    await (await field(page, "Colour 2")).fill("#010102");
    await shows(page, "palette", "#ffffff,#010102");
    await click(page, "ember");
    await shows(page, "palette", "ember");
    await drop(page, "palette.map", readFileSync(await file.path(), "utf8"));
    await shows(page, "palette", "#ffffff,#010101");
    assert.equal(await picture(page), before);

    // The release saved the mapping in the palette's file.
    await drop(page, "old.map", "255 0 0 spaced like cosine\n0 0 255\n");
    await shows(page, "mapping", "cosine");
  },
);

pageTest("the inside has a colour of its own", { viewport, hash: FIXED }, async (page) => {
  await (await field(page, "Inside the set")).fill("#ffeedd");
  await shows(page, "inside", "#ffeedd");
  await looksLike(page, "--max-iter 200 --samples 2 --inside #ffeedd");
  await enter(page, "Centre", "0,0");
  await enter(page, "Zoom", "100");
  await says(page, "inside the set");
  await (await field(page, "Inside the set")).fill("#000000");
  await shows(page, "inside", null);
});

pageTest("typing the automatic scale changes nothing", { viewport, hash: DEEP }, async (page) => {
  const scale = String(await chosen(page, "color-scale"));
  await enter(page, "Colour scale", scale);
  await shows(page, "color-scale", scale);
  await looksLike(page, DEEP_OPTIONS);
  await click(page, "Automatic colours");
  await shows(page, "color-scale", null);
  assert.equal(await setting(page, "color-offset"), null);
});

pageTest(
  "a typed offset stays, whatever becomes of the scale",
  { viewport, hash: DEEP },
  async (page) => {
    await enter(page, "Colour offset", "0.25");
    await shows(page, "color-offset", "0.25");
    for (const scale of ["0.05", ""]) {
      await enter(page, "Colour scale", scale);
      await shows(page, "color-scale", scale || null);
      assert.equal(await page.locator("#color-offset").inputValue(), "0.25");
    }
    await zoomTo(page, "2e20");
    await looksLike(page, "--center 0,1 --zoom 2e20 --color-offset 0.25");
  },
);

pageTest(
  "a typed scale stays, with an automatic offset",
  { viewport, hash: DEEP },
  async (page) => {
    await enter(page, "Colour scale", "0.5");
    for (const [text, offset] of [
      ["auto + 0.25", "auto+0.25"],
      ["", "auto"],
    ]) {
      await enter(page, "Colour offset", text);
      await shows(page, "color-offset", offset);
    }
    await zoomTo(page, "2e20");
    assert.equal(await page.locator("#color-scale").inputValue(), "0.5");
    await looksLike(page, "--center 0,1 --zoom 2e20 --color-scale 0.5 --color-offset auto");
  },
);

pageTest(
  "sliders act while they are held, and suit the views that follow",
  { viewport, hash: DEEP },
  async (page) => {
    for (const [label, name] of [
      ["Stretch the colours", "color-scale"],
      ["Shift the colours", "color-offset"],
    ]) {
      await (await field(page, label)).hover();
      await page.mouse.down();
      await page.waitForURL(new RegExp(`${name}=auto(\\*|%2B)0\\.[345]`));
      await page.mouse.up();
    }
    const options = `--color-scale ${await setting(page, "color-scale")} --color-offset ${await setting(page, "color-offset")}`;
    await looksLike(page, `${DEEP_OPTIONS} ${options}`);
    await page.keyboard.press("ArrowLeft");
    await click(page, "Reset");
    await shows(page, "zoom", "1");
    await looksLike(page, options);
  },
);

pageTest(
  "a slider in a Julia set leaves its parent's colours alone",
  { viewport, hash: DEEP },
  async (page) => {
    const address = page.url();
    await page.keyboard.press("j");
    await shows(page, "set", "julia");
    await (await field(page, "Stretch the colours")).click();
    await (await field(page, "Shift the colours")).click();
    await page.waitForURL(/color-scale=auto.*color-offset=auto/);
    await click(page, "Parent");
    await shows(page, "set", "mandelbrot");
    assert.equal(page.url(), address);
  },
);

pageTest(
  "a saved picture opens in its colours, and then follows its intent",
  { viewport, hash: `${DEEP}&mapping=fitted&color-scale=auto*0.5&color-offset=0.25&width=76` },
  async (page) => {
    const before = await picture(page);
    const saved = readFileSync(await (await save(page)).path());
    await click(page, "Automatic colours");
    await choose(page, "Mapping", "cosine");
    await shows(page, "mapping", "cosine");
    await drop(page, "a.png", [...saved]);
    await shows(page, "mapping", "fitted");
    assert.equal(await picture(page), before);
    assert.ok(await setting(page, "color-curve"));

    // A reloaded page knows only the address.
    await page.reload();
    await drawn(page);
    await zoomTo(page, "2e20");
    assert.equal(await setting(page, "max-iter"), null);
    await looksLike(
      page,
      "--center 0,1 --zoom 2e20 --mapping fitted --color-scale auto*0.5 --color-offset 0.25",
    );
  },
);

pageTest(
  "a picture that states no intent keeps its colours in proportion",
  { viewport, hash: DEEP },
  async (page) => {
    const scale = String(2 * (await chosen(page, "color-scale")));
    const options = `${DEEP_OPTIONS} --max-iter 1000 --color-scale ${scale} --color-offset 0.5`;
    await drop(page, "a.png", [
      ...made(`fractals render ${options} --width 76 --height 46 -o a.png`, "a.png"),
    ]);
    await shows(page, "color-offset", "0.5");
    await looksLike(page, options);
    await zoomTo(page, "2e20");
    const factor = Number((await setting(page, "color-scale")).replace("auto*", ""));
    assert.ok(Math.abs(factor - 2) < 0.2, String(factor));
  },
);

/** The values that a setting had in a series of pictures, without repeats. */
const valuesOf = (pictures, name) => [...new Set(pictures.map(({ scene }) => scene[name]))];

pageTest(
  "automatic colours glide to those of the new zoom",
  { hash: "#version=1&center=0,1&zoom=1e5&samples=2" },
  async (page) => {
    const pictures = watchPictures(page);
    await page.mouse.move(500, 300);
    await page.mouse.wheel(0, -800);
    await shows(page, "zoom", "1.6e6");
    await looksLike(page, "--center 0,1 --zoom 1.6e6 --samples 2");
    const scales = valuesOf(pictures, "color-scale").map(Number);
    assert.ok(
      scales.length > 2 && scales.every((scale, index) => !index || scale < scales[index - 1]),
      String(scales),
    );
  },
);

pageTest(
  "a fitted curve glides to the new zoom, and never lags far behind",
  { viewport, hash: `${DEEP}&mapping=fitted` },
  async (page) => {
    await drawn(page, "smooth");
    const pictures = watchPictures(page);
    // Thirty doublings come at once, with no picture between them.
    await page.evaluate(() => {
      for (let press = 0; press < 30; press++) {
        dispatchEvent(new KeyboardEvent("keydown", { key: "+" }));
      }
    });
    await shows(page, "zoom", "1.073741824e29");
    await looksLike(page, "--center 0,1 --zoom 1.073741824e29 --mapping fitted");
    const ofTheEnd = pictures.filter(({ scene }) => scene.zoom === "1.073741824e29");
    const curves = valuesOf(ofTheEnd, "color-curve").map((curve) => curve.split(",").map(Number));
    const target = curves.at(-1);
    const middle = Math.floor(target.length / 2);
    assert.ok(curves.length > 2, "there are curves on the way");
    for (const curve of curves) {
      assert.ok(curve[middle] > target[Math.floor(middle / 2)], `${curve} lags behind ${target}`);
    }
  },
);

pageTest(
  "a pan keeps a fitted curve while it lasts, and then glides to its own",
  { viewport, hash: "#version=1&center=-0.7453,0.1127&zoom=300&samples=1&mapping=fitted" },
  async (page) => {
    await drawn(page, "smooth");
    const pictures = watchPictures(page);
    await drag(page, [100, 50], [700, 350]);
    await page.keyboard.press("s");
    await shows(page, "shading", "relief");
    await looksLike(
      page,
      `--center ${await setting(page, "center")} --zoom 300 --mapping fitted --shading relief`,
    );
    const ofTheAnchor = pictures.filter(
      ({ scene, window }) => window && scene.center === "-0.7453,0.1127",
    );
    assert.ok(valuesOf(ofTheAnchor, "color-curve").length > 2);
  },
);
