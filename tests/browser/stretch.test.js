// A stretch fades on the way out, and comes back on the way in.

import assert from "node:assert/strict";
import { FIXED, drag, enter, notice, pageTest, setting, shows } from "./user.js";

const SMALL = { viewport: { width: 400, height: 300 } };
const SHIP = `${FIXED}&set=burning-ship&center=-1.7,0&zoom=4&stretch=9,30`;
const STRETCH = "517.1,96.9797";
const BROOCH = `${FIXED}&set=burning-ship&center=-1.477380143581021315,0.000207844383846245&zoom=1.5e15&stretch=${STRETCH}`;

/** The names and values in the page's address. */
const settingsIn = (page) => Object.fromEntries(new URLSearchParams(page.url().split("#")[1]));

async function press(page, key, times) {
  for (let count = 0; count < times; count++) await page.keyboard.press(key);
}

pageTest(
  "a stretch fades altogether, and comes back after a reload too",
  { ...SMALL, hash: SHIP },
  async (page) => {
    await page.keyboard.press("-");
    await shows(page, "stretch", "3,30");
    await page.keyboard.press("-");
    await shows(page, "stretch", null);
    await page.reload();
    await page.locator("#picture[data-step]").waitFor();
    await press(page, "+", 2);
    await shows(page, "stretch", "9,30");
  },
);

pageTest(
  "out and in again, or in and out again, ends where it began",
  { ...SMALL, hash: BROOCH },
  async (page) => {
    const start = settingsIn(page);
    for (const [away, zoom, back] of [
      ["-", "1.46484375e12", "+"],
      ["+", "1.536e18", "-"],
    ]) {
      await press(page, away, 10);
      await shows(page, "zoom", zoom);
      await press(page, back, 10);
      await shows(page, "zoom", "1.5e15");
      assert.deepEqual(settingsIn(page), start);
    }
  },
);

pageTest(
  "a long pan with two fingers keeps the stretch",
  { ...SMALL, hash: BROOCH, hasTouch: true },
  async (page) => {
    const center = await setting(page, "center");
    const device = await page.context().newCDPSession(page);
    const touch = (type, xs) =>
      device.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: xs.map((x, id) => ({ x, y: 120, id })),
      });
    for (let swipe = 0; swipe < 3; swipe++) {
      await touch("touchStart", [40, 140]);
      for (let x = 60; x <= 240; x += 20) await touch("touchMove", [x, x + 100]);
      await touch("touchEnd", []);
    }
    await page.keyboard.press("t");
    await shows(page, "texture", "lines");
    assert.notEqual(await setting(page, "center"), center);
    assert.ok(Math.abs(parseFloat(await setting(page, "stretch")) - parseFloat(STRETCH)) < 0.01);
  },
);

pageTest(
  "a stretch does not come back elsewhere, or over a typed one",
  { hash: SHIP },
  async (page) => {
    await press(page, "-", 2);
    await drag(page, [800, 300], [100, 300]);
    await press(page, "+", 2);
    await shows(page, "zoom", "4");
    assert.equal(await setting(page, "stretch"), null);

    await enter(page, "Stretch", "9,30");
    await shows(page, "stretch", "9,30");
    await page.keyboard.press("-");
    await enter(page, "Stretch", "2,10");
    await shows(page, "stretch", "2,10");
    await page.keyboard.press("+");
    await shows(page, "zoom", "4");
    assert.equal(await setting(page, "stretch"), "2,10");
  },
);

pageTest(
  "a link with a damaged stretch says so",
  { ...SMALL, hash: `${SHIP}&full-stretch=9,30,0` },
  async (page) => {
    assert.match(await notice(page), /cannot be opened. full-stretch: expected/);
  },
);
