// The real page, driven as a user would.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { drawn, made, pixelsOf } from "./harness.js";
import {
  FIXED,
  click,
  command,
  drag,
  enter,
  field,
  looksLike,
  pageTest,
  save,
  server,
  shows,
} from "./user.js";

pageTest(
  "a dense screen gets all its pixels",
  { hash: FIXED, deviceScaleFactor: 2, viewport: { width: 400, height: 300 } },
  async (page) => {
    assert.deepEqual(await looksLike(page, "--max-iter 200 --samples 2"), [800, 600]);
    await page.setViewportSize({ width: 300, height: 300 });
    await page.locator("#picture[width='600']").waitFor();
    await looksLike(page, "--max-iter 200 --samples 2");
  },
);

pageTest("drag, keys, double-click, wheel, Back and Reset", {}, async (page) => {
  await drag(page, [600, 300], [500, 340]);
  await shows(page, "center", "-0.25,0.2");
  await page.keyboard.press("ArrowLeft");
  await shows(page, "center", "-0.625,0.2");
  await page.mouse.dblclick(700, 300);
  await shows(page, "center", "-0.125,0.2");
  await page.mouse.wheel(0, -200);
  await shows(page, "center", "0.125,0.2");
  await page.keyboard.press("-");
  await shows(page, "zoom", "2");
  await click(page, "Reset");
  await shows(page, "center", "-0.75,0");
  await page.goBack();
  await page.waitForFunction(() => document.getElementById("center").value === "0.125,0.2");
});

pageTest("a pinch zooms about the fingers", { hasTouch: true }, async (page) => {
  const device = await page.context().newCDPSession(page);
  const touch = (type, xs) =>
    device.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: xs.map((x, id) => ({ x, y: 300, id })),
    });
  await touch("touchStart", [700, 750]);
  await touch("touchMove", [700, 800]);
  await touch("touchEnd", []);
  await shows(page, "zoom", "2");
  await shows(page, "center", "-0.25,0");
});

pageTest("type a centre, zoom past 1e20, pan exactly, reload, save and copy", {}, async (page) => {
  await enter(page, "Centre", "0 + 1i");
  await shows(page, "center", "0,1");
  await page.mouse.click(500, 300);
  for (let turn = 0; turn < 20; turn++) await page.mouse.wheel(0, -800);
  await page.waitForFunction(() => /zoom=1\.2089\d+e24/.test(location.hash));
  await shows(page, "center", "0,1");

  await enter(page, "View width", "5e-400");
  await shows(page, "zoom", "1e400");
  await drag(page, [600, 300], [500, 340]);
  const center = `5e-401,1.${"0".repeat(400)}2`;
  await shows(page, "center", center);
  await enter(page, "Palette", "#001f3f, #ff851b, #fff");
  await shows(page, "palette", "#001f3f,#ff851b,#ffffff");

  await page.reload();
  await drawn(page);
  assert.equal(await page.getByLabel("Centre").inputValue(), center);
  await enter(page, "PNG width", "320");
  await enter(page, "PNG height", "200");
  const download = await save(page);
  const line = await command(page);
  assert.ok(line.includes(`--width 320 --height 200 "--center=${center}" `), line);
  assert.match(
    line,
    /^([a-z0-9.-]+ |"--[a-z-]+=[\w.,#-]+" )+mandelbrot-zoom-1e400.png$/,
    "every shell reads these alike",
  );

  const rendered = made(line, download.suggestedFilename());
  assert.ok(pixelsOf(rendered).equals(pixelsOf(readFileSync(await download.path()))));
});

pageTest("the inset follows the pointer and opens its Julia set", {}, async (page) => {
  const preview = () => page.evaluate(() => document.getElementById("preview").toDataURL());
  await page.mouse.move(600, 300);
  assert.ok(await page.locator("#inset").isHidden());
  await page.keyboard.press("i");
  await page.locator("#preview[width]").waitFor();
  const first = await preview();
  await page.mouse.move(625, 151);
  while ((await preview()) === first) await page.waitForTimeout(20);
  await page.keyboard.press("j");
  await shows(page, "set", "julia");
  await shows(page, "c", "-0.125,0.745");
  assert.ok(await page.locator("#inset").isHidden());

  await (await field(page, "Set")).selectOption("Burning Ship");
  await shows(page, "set", "burning-ship");
  await page.mouse.click(500, 300, { button: "right" });
  await shows(page, "set", "burning-ship-julia");
  await shows(page, "c", "-0.45,-0.5");
});

pageTest(
  "a bad value is explained beside its input, and the picture stays",
  { hash: FIXED },
  async (page) => {
    const address = page.url();
    const cases = [
      ["Centre", "<b>", /RE,IM/],
      ["View width", "0", /width from/],
      ["Max-iter", "-1", /whole number/],
      ["Palette", "a.map", /classic/],
      ["Samples", "17", /1 to 16/],
    ];
    for (const [label, text, reason] of cases) {
      await enter(page, label, text);
      const id = await page.getByLabel(label, { exact: true }).getAttribute("aria-describedby");
      await page.locator(`#${id}`).filter({ hasText: reason }).waitFor();
    }
    assert.equal(page.url(), address);
    await looksLike(page, "--max-iter 200 --samples 2");
  },
);

pageTest("a view that was left never replaces a newer one", { hash: FIXED }, async (page) => {
  const held = new Promise((hold) => page.route("**/ppm", hold, { times: 1 }));
  await page.keyboard.press("+");
  const late = await held;
  await page.keyboard.press("+");
  await drawn(page, "smooth");
  await late.continue();
  await page.waitForTimeout(500);
  assert.match(late.request().failure().errorText, /ABORTED/);
  await looksLike(page, "--max-iter 200 --samples 2 --zoom 4");
});

const LINK =
  "#version=1&set=julia&c=0.38,0.28&center=0.1,-0.2&zoom=2.5&im-axis=down&max-iter=300&coloring=bands" +
  "&palette=%23001f3f,%23ff851b&color-scale=0.5&color-offset=0.25&samples=2";

pageTest("a saved link of version 1 opens whole", { hash: LINK }, async (page) => {
  assert.equal(page.url(), `${server.address}${LINK}&mapping=log`);
  await looksLike(
    page,
    [...new URLSearchParams(LINK.slice(1))]
      .slice(1)
      .map(([name, value]) => `--${name}=${value}`)
      .join(" "),
  );
});

pageTest("a link from the future says so", { hash: "#version=2&set=julia" }, async (page) => {
  assert.match(await page.getByRole("status").textContent(), /needs a newer fractals/);
});
