// Keeping up with the hand, and getting around.

import assert from "node:assert/strict";
import { MINIBROT, drawn } from "./harness.js";
import {
  FIXED,
  click,
  command,
  drag,
  enter,
  looksLike,
  pageTest,
  pixels,
  save,
  shows,
  watchPictures,
} from "./user.js";

const SPIRALS =
  "#version=1&center=-0.7418829388811423032764916351571,0.1235141353503072228217759227485&zoom=1e25&samples=2";
const SMALL = { width: 660, height: 200 };

pageTest("new pictures arrive while the wheel never rests", { hash: FIXED }, async (page) => {
  const previews = await page.evaluate(async () => {
    let previews = 0;
    new PerformanceObserver(
      (list) => (previews += list.getEntriesByName("preview").length),
    ).observe({ type: "measure" });
    for (let turn = 0; turn < 2000 && previews < 10; turn++) {
      document
        .getElementById("picture")
        .dispatchEvent(new WheelEvent("wheel", { deltaY: -1, clientX: 500, clientY: 280 }));
      await new Promise(requestAnimationFrame);
    }
    return previews;
  });
  assert.ok(previews >= 10);
});

pageTest(
  "a pan asks for what it uncovers, and at rest shows what Copy gives",
  { hash: SPIRALS, viewport: SMALL },
  async (page) => {
    await drawn(page, "smooth");
    const pictures = watchPictures(page);
    const scale = await page.getByLabel("Colour scale").getAttribute("placeholder");
    await page.keyboard.press("ArrowRight");
    await drawn(page, "smooth");
    assert.deepEqual(pictures.find(({ window }) => window).window, [660, 0, 25, 200]);
    assert.equal(await page.getByLabel("Colour scale").getAttribute("placeholder"), scale);
    const line = await command(page);
    await looksLike(page, line.replaceAll('"', "").replace(/^fractals render | -o .*/g, ""));
  },
);

pageTest(
  "strips join to the picture of the new view",
  { hash: "#version=1&max-iter=20&samples=2&shading=relief" },
  async (page) => {
    await drag(page, [600, 300], [500, 340]);
    await shows(page, "center", "-0.25,0.2");
    await looksLike(page, "--max-iter 20 --samples 2 --shading relief --center -0.25,0.2");
  },
);

pageTest(
  "a slow view fills in, shows its progress, and can be saved and copied",
  {},
  async (page) => {
    await page.evaluate((hash) => (location.hash = hash), MINIBROT);
    await page.waitForFunction(() =>
      /^drawing… [1-8]\d%$/.test(document.getElementById("status").textContent),
    );
    assert.ok(await page.getByRole("progressbar").isVisible());
    assert.match(await command(page), /--width 1920 .*--max-iter \d{7}.*--samples 3/);
    await enter(page, "PNG width", "40");
    await enter(page, "PNG height", "30");
    await save(page);
  },
);

pageTest(
  "a box zooms, with Shift or after its button, unless Escape drops it",
  { hash: FIXED },
  async (page) => {
    await page.keyboard.down("Shift");
    await drag(page, [500, 300], [750, 400]);
    await page.keyboard.up("Shift");
    await shows(page, "center", "-0.125,-0.25");
    assert.equal(await page.locator("#depth").textContent(), "× 4");

    await click(page, "Box zoom");
    await drag(page, [400, 150], [600, 450]);
    await shows(page, "zoom", "8");
    await click(page, "Box zoom");
    await page.keyboard.press("Escape");
    await drag(page, [600, 300], [500, 300]);
    await shows(page, "center", "-0.0625,-0.25");
  },
);

pageTest("a turned picture pans with the hand", { hash: FIXED }, async (page) => {
  await page.keyboard.press("r");
  await shows(page, "rotate", "15");
  await looksLike(page, "--max-iter 200 --samples 2 --rotate 15");
  await enter(page, "Rotation", "90");
  await shows(page, "rotate", "90");
  await drag(page, [600, 300], [500, 300]);
  await shows(page, "center", "-0.75,0.5");
});

pageTest("each place opens, and shows detail", { viewport: SMALL, hash: FIXED }, async (page) => {
  await click(page, "Places");
  await page.waitForFunction(
    () => document.querySelectorAll("#places canvas[width]").length === 13,
  );
  const thumbnails = await page
    .locator("#places canvas")
    .evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
  assert.ok(new Set(thumbnails).size === 13 && thumbnails.every((url) => url.length > 2000));
  await page.keyboard.press("Escape");

  for (const place of await page.locator("#places button").all()) {
    const before = page.url();
    await click(page, "Places");
    await place.click();
    await page.waitForURL((url) => url.href !== before);
    await drawn(page);
    assert.ok(
      new Set((await pixels(page, 280, 50, 100, 100)).split(",")).size > 100,
      await place.textContent(),
    );
  }
});

pageTest("the inset keeps its constant on the way to it, and can be closed", {}, async (page) => {
  await page.mouse.move(625, 451);
  await page.keyboard.press("i");
  await page.locator("#preview[width]").waitFor();
  await page.mouse.move(860, 120, { steps: 25 });
  await page.mouse.click(860, 120);
  await shows(page, "c", "-0.125,-0.755");

  await page.goBack();
  await page.getByRole("button", { name: "Close the inset" }).click();
  await page.mouse.move(500, 500);
  assert.ok(await page.locator("#inset").isHidden());
  await page.keyboard.press("i");
  assert.ok(await page.locator("#inset").isVisible());
  await page.keyboard.press("Escape");
  assert.ok(await page.locator("#inset").isHidden());
});

pageTest(
  "a tap on the inset opens the point that was touched last, however soon",
  { hash: FIXED, hasTouch: true },
  async (page) => {
    await page.keyboard.press("i");
    await page.locator("#preview[width]").waitFor();
    // Neither the end of a wait nor the inset's next picture can come before the tap.
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.route("**/ppm", () => {}, { times: 1 });
    await page.touchscreen.tap(600, 250);
    await page.touchscreen.tap(860, 120);
    await page.clock.resume();
    await shows(page, "c", "-0.25,0.25");
  },
);
