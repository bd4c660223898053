// Colours, files, the keyboard, and a server that stops.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FRACTALS, drawn } from "./harness.js";
import { FIXED, drop, enter, looksLike, pageTest, setting, shows } from "./user.js";

const DEEP = "#version=1&center=0,1&zoom=1e20&samples=2";

pageTest("typing the automatic scale changes nothing", { hash: DEEP }, async (page) => {
  const scale = (await page.getByLabel("Colour scale").getAttribute("placeholder")).replace("auto: ", "");
  await enter(page, "Colour scale", scale);
  await shows(page, "color-scale", scale);
  await looksLike(page, "--center 0,1 --zoom 1e20 --samples 2");
  await page.getByRole("button", { name: "Automatic colours" }).click();
  await shows(page, "color-offset", null);
});

pageTest("sliders act while they are held, and shading is a choice", { hash: FIXED }, async (page) => {
  for (const [label, name] of [["Stretch the colours", "color-scale"], ["Shift the colours", "color-offset"]]) {
    await page.getByLabel(label).hover();
    await page.mouse.down();
    await page.waitForFunction((name) => new RegExp(`${name}=0\\.[015]`).test(location.hash), name);
    await drawn(page);
    await page.mouse.up();
  }
  await page.getByLabel("Shading").selectOption("Distance");
  await shows(page, "shading", "distance");
  const [scale, offset] = [await setting(page, "color-scale"), await setting(page, "color-offset")];
  await looksLike(page, `--max-iter 200 --samples 2 --shading distance --color-scale ${scale} --color-offset ${offset}`);
});

pageTest("the editor adds, changes and removes colours", { hash: `${FIXED}&palette=%23f00,%2300f` }, async (page) => {
  await page.getByRole("button", { name: "Add a colour" }).click();
  await shows(page, "palette", "#ff0000,#0000ff,#ffffff");
  await page.getByLabel("Colour 3", { exact: true }).fill("#00ff00");
  await shows(page, "palette", "#ff0000,#0000ff,#00ff00");
  await page.getByRole("button", { name: "Remove colour 1" }).click();
  await shows(page, "palette", "#0000ff,#00ff00");
  await page.getByRole("button", { name: "lagoon" }).click();
  await shows(page, "palette", "lagoon");
  await looksLike(page, "--max-iter 200 --samples 2 --palette lagoon");
});

pageTest("files are dropped or chosen", { hash: FIXED }, async (page) => {
  await drop(page, "a.MAP", "255 0 0\n0 0 256\n");
  await shows(page, "palette", "#ff0000,#0000ff");
  await drop(page, "a.kfp", "Colors: 0,0,255,255,0,0,0,9,0,");
  await shows(page, "palette", "#ff0000,#0000ff,#000900");
  await page.locator("#palette-file").setInputFiles({ name: "b.kfr", mimeType: "text/plain", buffer: Buffer.from("Re: 1\nColors: 0,0,255,255,0,0,") });
  await shows(page, "palette", "#ff0000,#0000ff");
  await drop(page, "a.kfr", "Re: -1\r\nIm: 0.3\r\nZoom: 8\r\nIterations: 99\r\n");
  await shows(page, "center", "-1,0.3");
  await looksLike(page, "--center -1,0.3 --zoom 6 --max-iter 99 --im-axis down --samples 2 --palette #f00,#00f");
  await drop(page, "a.f3.toml", 'location.zoom = "4"');
  await shows(page, "zoom", "3");
  await drop(page, "<b>.kfr", "Re: 0\nIm: 0\nZoom: 1\nPower: 30");
  await page.getByText("Cannot open <b>.kfr: Power is '30'").waitFor();

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Open", exact: true }).click()]);
  await chooser.setFiles(join(import.meta.dirname, "../gallery/spirals.png"));
  await shows(page, "c", "0.38,0.28");
  assert.equal(await page.getByLabel("PNG width").inputValue(), "480");
});

pageTest("a stored max-iter is given up at the first zoom, and a typed one is not", {}, async (page, start) => {
  const folder = mkdtempSync(join(tmpdir(), "fractals-"));
  execFileSync(FRACTALS, ["render", "--max-iter", "30", "--width", "9", "--height", "9", "-o", join(folder, "a.png")]);
  for (const [more, after] of [[[], null], [["--max-iter", "30"], "30"]]) {
    await page.goto((await start("--from", join(folder, "a.png"), ...more)).address);
    await shows(page, "max-iter", "30");
    await drawn(page);
    await page.keyboard.press("+");
    await shows(page, "zoom", "2");
    assert.equal(await setting(page, "max-iter"), after);
  }
  rmSync(folder, { recursive: true });
});

pageTest("a stopped server is named, and the picture comes back with it", {}, async (page, start) => {
  const first = await start();
  await page.goto(first.address + FIXED);
  await drawn(page, "smooth");
  await first.stop();
  await page.keyboard.press("+");
  await page.getByText("The server does not answer").waitFor();
  assert.equal(await page.locator("#status").textContent(), "no server");
  await start("--port", new URL(first.address).port);
  await looksLike(page, "--max-iter 200 --samples 2 --zoom 2");
  assert.ok(await page.locator("#notice").isHidden());
});

pageTest("the keyboard reaches everything with a visible focus, and needs no mouse for J", {}, async (page) => {
  const controls = await page.locator("#picture, summary, :is(button, input, select):enabled:visible").count();
  for (let stop = 0; stop < controls; stop++) {
    await page.keyboard.press("Tab");
    assert.equal(await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle), "solid", `stop ${stop}`);
  }
  await page.keyboard.press("Escape");
  assert.ok(await page.getByLabel("Centre").isHidden());
  await page.keyboard.press("j");
  await shows(page, "c", "-0.75,0");
});

pageTest("all text has a contrast of 4.5, even over a white picture", {}, async (page) => {
  await page.mouse.move(600, 300);
  const weak = await page.evaluate(() => {
    const parts = (color) => [...color.match(/[\d.]+/g).map(Number), 1];
    const behind = (element) => {
      if (element === document.body) return [255, 255, 255];
      const own = parts(getComputedStyle(element).backgroundColor);
      return behind(element.parentElement).map((below, channel) => own[3] * own[channel] + (1 - own[3]) * below);
    };
    const light = (rgb) => [0.2126, 0.7152, 0.0722].reduce((sum, weight, channel) => sum + weight * ((rgb[channel] / 255 + 0.055) / 1.055) ** 2.4, 0.05);
    const texts = [...document.querySelectorAll(".card :is(h1, span, label, p, button, select, input:not([type]))")];
    return texts.flatMap((element) => [null, "::placeholder"].filter((part) => {
      const ratio = light(parts(getComputedStyle(element, part).color)) / light(behind(element));
      return (!part || element.placeholder) && Math.max(ratio, 1 / ratio) < 4.5;
    }).map(() => element.outerHTML));
  });
  assert.deepEqual(weak, []);
});

pageTest("on a phone the panel starts closed, and fits", { viewport: { width: 360, height: 640 } }, async (page) => {
  assert.ok(await page.getByLabel("Centre").isHidden());
  await page.locator("summary").click();
  assert.ok(await page.locator("#panel").evaluate((panel) => panel.scrollWidth <= panel.clientWidth && panel.offsetHeight < 220));
});

pageTest("another program's zoom sets the height of a tall window", { viewport: { width: 300, height: 600 } }, async (page) => {
  await drop(page, "a.kfr", "Re: -1\nIm: 0.3\nZoom: 8");
  await shows(page, "zoom", "12");
});

pageTest("keys act on the picture after the mouse, and on a control after Tab", { hash: FIXED }, async (page) => {
  await page.getByLabel("Shift the colours").click();
  await page.keyboard.press("ArrowLeft");
  await shows(page, "center", "-1.125,0");
  await page.getByLabel("Set", { exact: true }).click();
  await page.keyboard.press("Escape");
  await page.keyboard.press("ArrowDown");
  await shows(page, "center", "-1.125,-0.375");
  await shows(page, "set", "mandelbrot");

  await page.locator("#places button").last().focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowDown");
  await shows(page, "set", "julia");
});

pageTest("Save, Copy and the help are at hand, and a long palette is saved whole", { viewport: { width: 1280, height: 720 } }, async (page) => {
  assert.ok(await page.locator("#panel").evaluate((panel) => panel.scrollHeight <= panel.clientHeight));
  const map = Array.from({ length: 256 }, (_, index) => `${index} 7 ${255 - index}\n`).join("");
  await drop(page, "a.map", map);
  await page.getByLabel("Colour 24", { exact: true }).waitFor();
  for (const id of ["save", "copy", "help"]) {
    const { x, y, width, height } = await page.locator(`#${id}`).boundingBox();
    assert.equal(await page.evaluate(([x, y]) => document.elementFromPoint(x, y)?.id, [x + width / 2, y + height - 2]), id);
  }
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "save");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Save .map" }).click()]);
  assert.equal(readFileSync(await download.path(), "utf8"), map);
});

pageTest("a move is not lost to an edit that is waiting for the server", { hash: FIXED }, async (page) => {
  const moved = shows(page, "center", "-1.125,0");
  await page.route("**/resolve", (route) => moved.then(() => route.continue()));
  await page.getByLabel("Shift the colours").click();
  await page.keyboard.press("ArrowLeft");
  await page.waitForURL(/color-offset/);
  await shows(page, "center", "-1.125,0");
});
