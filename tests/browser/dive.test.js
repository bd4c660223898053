// The commonest journey: open a picture, fly to a minibrot, zoom on, and save.

import assert from "node:assert/strict";
import { MINIBROT, drawn } from "./harness.js";
import {
  chosen,
  click,
  enter,
  fly,
  notice,
  pageTest,
  says,
  setting,
  shows,
  watchPictures,
} from "./user.js";

pageTest(
  "M keeps what was chosen, and its message stays",
  { hash: "#version=1&max-iter=700&color-scale=0.5&color-offset=0.25" },
  async (page) => {
    await page.clock.install();
    await page.mouse.move(618, 94);
    await fly(page, "m");
    await shows(page, "zoom", "88.41");
    assert.match(await setting(page, "center"), /^-0\.15652016683\d+,1\.03224710892/);
    assert.match(page.url(), /max-iter=700.*color-scale=0.5&color-offset=0.25/);
    await page.clock.fastForward(60_000);
    assert.match(await notice(page), /period 4 [^I]*$/);
    await page.goBack();
    await shows(page, "zoom", "1");
    assert.equal(await notice(page), "", "it is not about this view");
  },
);

pageTest(
  "M raises a max-iter that is too low, and H stops halfway",
  { hash: "#version=1&center=0,1&zoom=1e20&max-iter=100" },
  async (page) => {
    await fly(page, "h");
    assert.match(await notice(page), /^Halfway.*automatic, and at least 100/);
    await page.waitForFunction(() => /zoom=[\d.]+e(29|30|31)&/.test(location.hash));
    await fly(page, "m");
    await page.waitForFunction(() => /zoom=[\d.]+e(39|40|41|42)&/.test(location.hash));
    assert.equal(await setting(page, "max-iter"), "100+");
    assert.ok((await chosen(page, "max-iter")) > 5000);

    await fly(page, "h");
    assert.match(await notice(page), /too near to have a halfway/);
    await page.keyboard.press("-");
    assert.equal(await notice(page), "");
  },
);

pageTest(
  "a flight shows only views that have been drawn, and Escape stops it",
  { hash: "#version=1&center=0,1&zoom=1e1000" },
  async (page) => {
    const pictures = watchPictures(page);
    await page.route("**/ppm", (route) => setTimeout(() => route.continue().catch(() => {}), 300));
    await click(page, "Fly");
    const zooms = new Set();
    while (zooms.size < 5) zooms.add(await page.getByLabel("Zoom", { exact: true }).inputValue());
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Fly", exact: true }).waitFor();
    const asked = pictures.map(({ scene }) => scene.zoom);
    assert.deepEqual(
      [...zooms].slice(1).filter((zoom) => !asked.includes(zoom)),
      [],
    );
    assert.match([...zooms][4], /e10\d\d$/, "slow pictures slow the flight down");
    await drawn(page);
  },
);

pageTest(
  "a failed M and a black page say why",
  { hash: "#version=1&center=-0.1,0&zoom=100" },
  async (page) => {
    assert.match(await notice(page), /^Every point here is inside/);
    await fly(page, "m");
    assert.match(await notice(page), /no minibrot/);
  },
);

pageTest(
  "Back draws a view from its kept counts, with no preview",
  { hash: "#version=1&center=0,1&zoom=1e20" },
  async (page) => {
    await click(page, "Places");
    await page.waitForFunction(
      () => document.querySelectorAll("#places canvas[width]").length === 13,
    );
    await click(page, "Armada");
    await shows(page, "set", "burning-ship");
    await drawn(page, "smooth");
    const pictures = watchPictures(page);
    await page.goBack();
    await page.waitForFunction(() => document.getElementById("zoom").value === "1e20");
    await drawn(page);
    assert.deepEqual(
      pictures.map(({ window }) => window),
      [[0, 0, 1000, 600]],
    );
  },
);

pageTest(
  "Save shows its progress, and can be cancelled",
  { hash: MINIBROT, viewport: { width: 660, height: 200 } },
  async (page) => {
    await enter(page, "PNG width", "2000");
    const sent = page.waitForRequest("**/png");
    await click(page, "Save PNG");
    await page.getByRole("button", { name: /Cancel \([1-9]\d?%\)/ }).click();
    await page.getByText("Saving was cancelled").waitFor();
    await page.getByRole("button", { name: "Save PNG" }).waitFor();
    await page.waitForTimeout(100);
    assert.match((await sent).failure().errorText, /ABORTED/);
  },
);

pageTest(
  "Fly finds a minibrot near a side",
  { hash: "#version=1&center=-0.29,1.03&zoom=22&samples=1", viewport: { width: 667, height: 340 } },
  async (page) => {
    await click(page, "Fly");
    await says(page, /^A minibrot of period 4 /);
  },
);

pageTest(
  "Fly takes a minibrot in plain sight, and M the speck under the pointer",
  {
    hash: "#version=1&center=-0.18,1.0322&zoom=60&samples=1",
    viewport: { width: 800, height: 500 },
  },
  async (page) => {
    await click(page, "Fly");
    await says(page, /^A minibrot of period 4 /);
    await page.waitForURL(/zoom=88/);
    await page.goBack();
    await page.waitForFunction(() => document.getElementById("zoom").value === "60");
    await page.mouse.move(401, 250);
    await page.keyboard.press("m");
    await says(page, /^A minibrot of period \d\d /);
  },
);

pageTest(
  "inside a minibrot, Halfway advises the way out",
  { hash: "#version=1&center=-1.7549,0&zoom=3000&samples=1" },
  async (page) => {
    await drawn(page, "smooth");
    await click(page, "Halfway");
    await says(page, /inside the minibrot of period 3\. Zoom out/);
  },
);

pageTest(
  "a message calls a set what the page calls it",
  { hash: "#version=1&set=burning-ship&samples=1" },
  async (page) => {
    await page.keyboard.press("m");
    await says(page, /this is Burning Ship$/);
  },
);

pageTest(
  "a double click does once what a second click would undo",
  { hash: "#version=1&max-iter=99&width=40&height=30&samples=1" },
  async (page) => {
    /** Holds back the work's request until the second click has come. */
    async function doubleClick(button, request) {
      const held = new Promise((hold) => page.route(request, hold, { times: 1 }));
      await page.locator(button).dblclick();
      await (await held).continue();
    }
    await Promise.all([page.waitForEvent("download"), doubleClick("#save", "**/png")]);
    await Promise.all([says(page, /^A minibrot/), doubleClick("#fly", "**/find")]);

    await page.locator("#next-shading").dblclick();
    await shows(page, "shading", "distance");
    await page.getByRole("button", { name: "More" }).dblclick();
    assert.ok(await page.locator("#sheet").isVisible());
  },
);
