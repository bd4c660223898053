// Whole journeys, on a small window and on a phone held either way. With SCREENSHOTS naming a
// folder, they leave pictures of the page there.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { drawn, made, pixelsOf } from "./harness.js";
import {
  click,
  command,
  enter,
  field,
  looksLike,
  pageTest,
  picture,
  save,
  setting,
  shows,
} from "./user.js";

const PHONE = { hasTouch: true, isMobile: true };
const SCREENS = {
  window: { viewport: { width: 960, height: 600 } },
  upright: { viewport: { width: 360, height: 640 }, ...PHONE },
  sideways: { viewport: { width: 640, height: 360 }, ...PHONE },
};

/**
 * The share of the window under cards. They must lie within it, and hide none of what they hold.
 */
function covered(page) {
  return page.evaluate(() => {
    let area = 0;
    for (const card of document.querySelectorAll(".card")) {
      const { left, top, right, bottom, width, height } = card.getBoundingClientRect();
      const fits =
        left >= 0 &&
        top >= 0 &&
        right <= innerWidth &&
        bottom <= innerHeight &&
        card.scrollWidth <= card.clientWidth;
      if (!fits) throw new Error(`${card.id} does not fit`);
      area += width * height;
    }
    return area / (innerWidth * innerHeight);
  });
}

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}

async function sizeOf(download) {
  const png = readFileSync(await download.path());
  return [png.readUInt32BE(16), png.readUInt32BE(20)];
}

for (const [name, screen] of Object.entries(SCREENS)) {
  const { width, height } = screen.viewport;

  pageTest(
    `${name}: from the first view to a saved minibrot, one click at a time`,
    screen,
    async (page) => {
      await drawn(page, "smooth");
      assert.match(await page.locator("#hint").innerText(), screen.hasTouch ? /^Pinch/ : /^Scroll/);
      assert.ok((await covered(page)) <= 0.15);
      await screenshot(page, `${name}-first`);

      await click(page, "Places");
      await page.waitForFunction(
        () => document.querySelectorAll("#places canvas[width]").length === 13,
      );
      await covered(page);
      await screenshot(page, `${name}-places`);
      await page.getByRole("button", { name: "Seahorse" }).click();
      await shows(page, "zoom", "3000");
      for (const button of ["lagoon", "Shading", "Fly"]) await click(page, button);
      await page.getByText(/^A minibrot of period/).waitFor();
      await drawn(page, "smooth");
      await screenshot(page, `${name}-minibrot`);
      assert.match(page.url(), /palette=lagoon.*shading=relief&texture=lines/);

      await page.reload();
      await drawn(page, "smooth");
      assert.ok(await page.locator("#hint").isHidden());
      assert.ok((await covered(page)) <= 0.15);
      const zoom = /^Mandelbrot × (\S+) – fractals$/.exec(await page.title())[1];
      assert.ok(Math.abs(zoom / (await setting(page, "zoom")) - 1) < 0.01);
      await enter(page, "Samples", "1");
      const download = await save(page);
      assert.equal(download.suggestedFilename(), `mandelbrot-zoom-${zoom}.png`);
      assert.deepEqual(
        await sizeOf(download),
        [width, height].map((side) => (1920 * side) / Math.max(width, height)),
      );
    },
  );

  pageTest(
    `${name}: another shape is outlined, kept, and saved as it is outlined`,
    { ...screen, hash: "#version=1&max-iter=50&samples=1" },
    async (page) => {
      const before = await picture(page);
      await enter(page, "PNG width", "400");
      await enter(page, "PNG height", "100");
      await shows(page, "height", "100");
      await screenshot(page, `${name}-export`);
      await page.reload();
      assert.equal(await picture(page), before, "the picture stays where it is");
      const frame = await page.locator("#frame").boundingBox();
      assert.deepEqual([frame.width, frame.height].map(Math.round), [width, width / 4]);
      await shows(page, "zoom", String(Math.min(width, height) / (width / 4)));
      assert.deepEqual(await sizeOf(await save(page)), [400, 100]);

      await click(page, "Fit the window");
      await shows(page, "zoom", "1");
      assert.ok(await page.locator("#frame").isHidden());
    },
  );

  pageTest(
    `${name}: each set has its own controls, and the help opens and closes`,
    screen,
    async (page) => {
      const own = {
        mandelbrot: "Fly Halfway",
        "burning-ship": "Unsqueeze",
        julia: "Parent",
        "burning-ship-julia": "Parent",
      };
      for (const [set, buttons] of Object.entries(own)) {
        await page.evaluate((set) => (location.hash = `version=1&set=${set}&samples=1`), set);
        await page.waitForURL(/palette/);
        assert.equal(
          (await page.locator("#bar [data-sets]:visible").allInnerTexts()).join(" "),
          buttons,
        );
        assert.equal(
          await page.locator("#c").evaluate((c) => c.parentElement.hidden),
          !set.endsWith("julia"),
        );
        assert.ok((await covered(page)) <= 0.15, set);
      }
      await page.keyboard.press("?");
      assert.ok(await page.getByText("Unsqueeze a ship").isVisible());
      for (const pane of ["help", "view", "colors"]) {
        await page.locator(`nav [aria-controls=${pane}]`).click();
        await covered(page);
        await screenshot(page, `${name}-${pane}`);
      }
      await page.keyboard.press("Escape");
      assert.ok(await page.locator("#sheet").isHidden());
    },
  );
}

for (const [width, height] of [
  [320, 568],
  [480, 320],
  [568, 280],
  [667, 340],
  [760, 600],
]) {
  pageTest(
    `at ${width} x ${height}, the bar's labels can be read, and Places shows two rows`,
    { viewport: { width, height }, ...PHONE },
    async (page) => {
      for (const set of ["burning-ship", "mandelbrot"]) {
        await page.evaluate((set) => (location.hash = `version=1&set=${set}&samples=1`), set);
        await page.waitForURL(new RegExp(`${set}.*palette`));
        await covered(page);
        const labels = await page.locator("#bar .group > button:visible").evaluateAll((buttons) =>
          buttons.map((button) => {
            const range = document.createRange();
            range.selectNodeContents(button);
            const text = range.getBoundingClientRect();
            const box = button.getBoundingClientRect();
            const margin = Math.min(text.left - box.left, box.right - text.right);
            return {
              name: button.innerText,
              size: parseFloat(getComputedStyle(button).fontSize),
              margin,
            };
          }),
        );
        assert.deepEqual(
          labels.filter(({ size, margin }) => size < 12 || margin < 2.5),
          [],
        );
        await drawn(page);
        await screenshot(page, `${width}-${set}`);
      }
      await click(page, "Places");
      const pane = await page.locator("#places").boundingBox();
      const places = await Promise.all(
        (await page.locator("#places button").all()).map((place) => place.boundingBox()),
      );
      const wholeRows = new Set(
        places.filter(({ y, height }) => y + height <= pane.y + pane.height).map(({ y }) => y),
      );
      assert.ok(wholeRows.size >= 2);
      await covered(page);
      await screenshot(page, `${width}-places`);
    },
  );
}

pageTest(
  "one address is one picture",
  { ...SCREENS.sideways, hash: "#version=1&center=0,1&zoom=1e100" },
  async (page) => {
    const scale = () => page.getByLabel("Colour scale").getAttribute("placeholder");
    const first = await scale();
    for (let press = 0; press < 8; press++) await page.keyboard.press("ArrowDown");
    const panned = await picture(page);
    assert.equal(await scale(), first, "a pan keeps the colours");

    const tab = await page.context().newPage();
    await tab.goto(page.url());
    assert.equal(await picture(tab), panned);
    await page.reload();
    assert.equal(await picture(page), panned);

    await page.keyboard.press("+");
    await shows(page, "zoom", "2e100");
    await looksLike(page, `--center ${await setting(page, "center")} --zoom 2e100`);
    await page.goBack();
    await page.waitForFunction(() => document.title.includes("× 1e100"));
    assert.equal(await picture(page), panned);
  },
);

pageTest(
  "a picture at rest keeps nothing of a finer one before it",
  { ...SCREENS.sideways, hash: "#version=1&max-iter=99&samples=2&zoom=2" },
  async (page) => {
    await drawn(page, "smooth");
    await page.keyboard.press("-");
    await looksLike(page, "--max-iter 99 --samples 2");
  },
);

pageTest(
  "the video's command flies to the picture on the screen",
  { hash: "#version=1&center=0,1&zoom=1e9&max-iter=500&texture=lines&width=64&height=40" },
  async (page) => {
    const line = await command(page, "video");
    assert.match(line, /^fractals zoom .* -o mandelbrot-zoom-1e9.mp4$/);
    const frames = 30 * /--seconds (\d+)/.exec(line)[1];
    const lastFrame = line.replace(/-o .*/, `--frames ${frames - 1}:${frames} --samples 1 -o last`);
    const drawnFrame = made(lastFrame, `last/${String(frames - 1).padStart(5, "0")}.png`);
    const saved = readFileSync(await (await save(page)).path());
    assert.ok(pixelsOf(drawnFrame).equals(pixelsOf(saved)));
  },
);

/** The width and height of the pixels that have this colour in a PPM. */
function extentOf(ppm, width, height, color) {
  const rgb = ppm.subarray(-3 * width * height);
  const columns = new Set();
  const rows = new Set();
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!color.every((level, channel) => rgb[3 * pixel + channel] === level)) continue;
    columns.add(pixel % width);
    rows.add(Math.floor(pixel / width));
  }
  // The colour bar has the colour too, so only the first run of columns is the plot's.
  let across = 0;
  for (const first = Math.min(...columns); columns.has(first + across);) across++;
  return [across, rows.size];
}

pageTest(
  "with axes, the outline is the plot, and the screen stays",
  { hash: "#version=1&center=1,1&zoom=10&max-iter=50&samples=1&palette=%23f00" },
  async (page) => {
    const span = await page.locator("#span").inputValue();
    await (await field(page, "Axes")).selectOption("yes");
    for (const size of [undefined, [500, 800], [300, 200]]) {
      if (size) await enter(page, "PNG width", String(size[0]));
      if (size) await enter(page, "PNG height", String(size[1]));
      const line = await command(page);
      const [width, height] = ["width", "height"].map((side) =>
        Number(new RegExp(`--${side} (\\d+)`).exec(line)[1]),
      );
      const plot = extentOf(
        made(line.replace(/-o .*/, "-o a.ppm"), "a.ppm"),
        width,
        height,
        [255, 0, 0],
      );
      const plotPixel = 3 / Number(/--zoom[= ]([\d.]+)/.exec(line)[1]) / Math.min(...plot);
      const frame = await page.locator("#frame").boundingBox();
      const screenPixel = span / 1000;
      for (const [axis, side] of [frame.width, frame.height].entries()) {
        assert.ok(
          Math.abs((side * screenPixel) / (plot[axis] * plotPixel) - 1) < 0.002,
          `${size}: ${side} for ${plot}`,
        );
      }
      assert.equal(await page.locator("#span").inputValue(), span);
    }
    await page.keyboard.press("r");
    await shows(page, "axes", null);
    assert.equal(await page.locator("#span").inputValue(), span);
  },
);

pageTest(
  "on a low screen, a message has room beside the sheet and the inset",
  { viewport: { width: 568, height: 280 }, ...PHONE, hash: "#version=1&samples=1&axes=yes" },
  async (page) => {
    await click(page, "Julia inset");
    await page.locator("#preview[width]").waitFor();
    await page.keyboard.press("u");
    await page.getByText("Only the Burning Ship").waitFor();
    assert.ok((await page.locator("#notice").boundingBox()).width > 150);
    assert.ok(await page.locator("#remove-axes").isHidden(), "the sheet would cover a part of it");
  },
);
