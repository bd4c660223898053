// Colours, files, the keyboard, and a server that stops.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FRACTALS, drawn } from "./harness.js";
import { FIXED, click, drop, enter, field, looksLike, pageTest, setting, shows } from "./user.js";

pageTest(
  "the editor adds, changes and removes colours",
  { hash: `${FIXED}&palette=%23f00,%2300f` },
  async (page) => {
    await click(page, "Add a colour");
    await shows(page, "palette", "#ff0000,#0000ff,#ffffff");
    await (await field(page, "Colour 3")).fill("#00ff00");
    await shows(page, "palette", "#ff0000,#0000ff,#00ff00");
    await click(page, "Remove colour 1");
    await shows(page, "palette", "#0000ff,#00ff00");
    await click(page, "lagoon");
    await shows(page, "palette", "lagoon");
    await looksLike(page, "--max-iter 200 --samples 2 --palette lagoon");
  },
);

pageTest("files are dropped or chosen", { hash: FIXED }, async (page) => {
  await drop(page, "a.MAP", "255 0 0\n0 0 256\n");
  await shows(page, "palette", "#ff0000,#0000ff");
  await drop(page, "a.kfp", "Colors: 0,0,255,255,0,0,0,9,0,");
  await shows(page, "palette", "#ff0000,#0000ff,#000900");
  await drop(page, "a.gpl", "GIMP Palette\nName: x\n1 2 3 ink\n");
  await shows(page, "palette", "#010203");
  await page.locator("#palette-file").setInputFiles({
    name: "b.kfr",
    mimeType: "text/plain",
    buffer: Buffer.from("Re: 1\nColors: 0,0,255,255,0,0,"),
  });
  await shows(page, "palette", "#ff0000,#0000ff");
  await drop(page, "a.kfr", "Re: -1\r\nIm: 0.3\r\nZoom: 8\r\nIterations: 99\r\n");
  await shows(page, "center", "-1,0.3");
  await looksLike(
    page,
    "--center -1,0.3 --zoom 6 --max-iter 99 --im-axis down --samples 2 --mapping classic --palette #f00,#00f",
  );
  await drop(page, "a.f3.toml", 'location.zoom = "4"');
  await shows(page, "zoom", "3");
  await drop(page, "<b>.kfr", "Re: 0\nIm: 0\nZoom: 1\nPower: 30");
  await page.getByText("Cannot open <b>.kfr: Power is '30'").waitFor();

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click(page, "Open")]);
  await chooser.setFiles(join(import.meta.dirname, "../gallery/power.png"));
  await shows(page, "power", "8");
  assert.equal(await page.getByLabel("PNG width").inputValue(), "480");
});

pageTest(
  "a stored max-iter is given up at the first zoom, and a typed one is not",
  {},
  async (page, start) => {
    const folder = mkdtempSync(join(tmpdir(), "fractals-"));
    execFileSync(FRACTALS, [
      "render",
      "--max-iter",
      "30",
      "--width",
      "9",
      "--height",
      "9",
      "-o",
      join(folder, "a.png"),
    ]);
    for (const [more, after] of [
      [[], null],
      [["--max-iter", "30"], "30"],
    ]) {
      await page.goto((await start("--from", join(folder, "a.png"), ...more)).address);
      await shows(page, "max-iter", "30");
      await drawn(page);
      await page.keyboard.press("+");
      await shows(page, "zoom", "2");
      assert.equal(await setting(page, "max-iter"), after);
    }
    rmSync(folder, { recursive: true });
  },
);

pageTest(
  "a stopped server is named, and the picture comes back with it",
  {},
  async (page, start) => {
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
  },
);

pageTest(
  "Back while the server is down is followed when it is up again",
  {},
  async (page, start) => {
    const first = await start();
    await page.goto(first.address + FIXED);
    await drawn(page);
    await page.keyboard.press("+");
    await drawn(page, "smooth");
    await first.stop();
    await page.goBack();
    await page.getByText("The server does not answer").waitFor();
    await start("--port", new URL(first.address).port);
    await looksLike(page, "--max-iter 200 --samples 2");
    await shows(page, "zoom", "1");
  },
);

pageTest(
  "the keyboard reaches everything with a visible focus, and needs no mouse for J",
  {},
  async (page) => {
    await page.getByRole("button", { name: "More" }).focus();
    await page.keyboard.press("Enter");
    await page.locator("#picture").focus();
    const controls = await page.locator(":is(button, input, select):visible").count();
    for (let stop = 0; stop < controls; stop++) {
      await page.keyboard.press("Tab");
      assert.equal(
        await page.evaluate(() => getComputedStyle(document.activeElement).outlineStyle),
        "solid",
        `stop ${stop}`,
      );
    }
    await page.keyboard.press("Escape");
    assert.ok(await page.getByLabel("Centre").isHidden());
    assert.match(await page.evaluate(() => document.activeElement.textContent), /More/);
    await page.keyboard.press("j");
    await shows(page, "c", "-0.75,0");
  },
);

pageTest("all text has a contrast of 4.5, even over a white picture", {}, async (page) => {
  await page.mouse.move(600, 300);
  const weak = await page.evaluate(() => {
    const parts = (color) => [...color.match(/[\d.]+/g).map(Number), 1];
    const behind = (element) => {
      if (element === document.body) return [255, 255, 255];
      const own = parts(getComputedStyle(element).backgroundColor);
      return behind(element.parentElement).map(
        (below, channel) => own[3] * own[channel] + (1 - own[3]) * below,
      );
    };
    const light = (rgb) =>
      [0.2126, 0.7152, 0.0722].reduce(
        (sum, weight, channel) => sum + weight * ((rgb[channel] / 255 + 0.055) / 1.055) ** 2.4,
        0.05,
      );
    const texts = [
      ...document.querySelectorAll(
        ".card, .card :is(dt, dd, span, label, p, button, select, input:not([type]))",
      ),
    ];
    return texts.flatMap((element) =>
      [null, "::placeholder"]
        .filter((part) => {
          const ratio =
            light(parts(getComputedStyle(element, part).color)) / light(behind(element));
          return (!part || element.placeholder) && Math.max(ratio, 1 / ratio) < 4.5;
        })
        .map(() => element.outerHTML),
    );
  });
  assert.deepEqual(weak, []);
});

pageTest("a text field gives the keys back", { hash: FIXED }, async (page) => {
  await enter(page, "Max-iter", "500");
  await shows(page, "max-iter", "500");
  await page.keyboard.press("+");
  await shows(page, "zoom", "2");

  await (await field(page, "Max-iter")).fill("600");
  await page.mouse.move(700, 300);
  await page.mouse.wheel(0, -200);
  await shows(page, "max-iter", "600");
  await page.keyboard.press("r");
  await shows(page, "rotate", "15");
  assert.equal(await page.getByLabel("Max-iter").inputValue(), "600");
});

pageTest(
  "one key each steps through the looks, and one goes to full screen",
  { hash: FIXED },
  async (page) => {
    const steps = [
      ["p", "palette", "cosine"],
      ["Shift+P", "palette", "classic"],
      ["Shift+P", "palette", "porcelain"],
      ["s", "shading", "relief"],
      ["s", "shading", "distance"],
      ["s", "shading", null],
      ["t", "texture", "lines"],
    ];
    for (const [key, name, value] of steps) {
      await page.keyboard.press(key);
      await shows(page, name, value);
    }
    await looksLike(
      page,
      "--max-iter 200 --samples 2 --palette porcelain --mapping classic --texture lines",
    );
    await page.keyboard.press("f");
    await page.waitForFunction(() => document.fullscreenElement);
  },
);

pageTest(
  "another program's zoom sets the height of a tall window",
  { viewport: { width: 300, height: 600 } },
  async (page) => {
    await drop(page, "a.kfr", "Re: -1\nIm: 0.3\nZoom: 8");
    await shows(page, "zoom", "12");
  },
);

pageTest(
  "keys act on the picture after the mouse, and on a control after Tab",
  { hash: FIXED },
  async (page) => {
    await (await field(page, "Shift the colours")).click();
    await page.keyboard.press("ArrowLeft");
    await shows(page, "center", "-1.125,0");
    await (await field(page, "Set")).click();
    await page.keyboard.press("Escape");
    await page.keyboard.press("ArrowDown");
    await shows(page, "center", "-1.125,-0.375");
    await shows(page, "set", "mandelbrot");

    await field(page, "Set");
    await page.locator("#close-sheet").focus();
    await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowDown");
    await shows(page, "set", "julia");
  },
);

pageTest("a long palette is edited and saved whole", {}, async (page) => {
  const lines = Array.from({ length: 256 }, (_, index) => `${index} 7 ${255 - index}\n`);
  await drop(page, "a.map", lines.join(""));
  await page.waitForURL(/palette=%230007ff/);
  await click(page, "Later colours");
  await (await field(page, "Colour 20")).fill("#010203");
  await page.waitForURL(/%23010203/);
  lines[19] = "1 2 3\n";
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "Save .map")]);
  assert.equal(readFileSync(await download.path(), "utf8"), lines.join(""));
});

pageTest(
  "a move is not lost to an edit that is waiting for the server",
  { hash: FIXED },
  async (page) => {
    const moved = shows(page, "center", "-1.125,0");
    await page.route("**/resolve", (route) => moved.then(() => route.continue()));
    await (await field(page, "Shift the colours")).click();
    await page.keyboard.press("ArrowLeft");
    await page.waitForURL(/color-offset/);
    await shows(page, "center", "-1.125,0");
  },
);

pageTest(
  "a file is known by its contents, whatever its name",
  { hash: `${FIXED}&zoom=2` },
  async (page) => {
    await drop(page, "colors.txt", "#264653\n#2a9d8f\n");
    await shows(page, "palette", "#264653,#2a9d8f");
    await drop(page, "colors.json", '["#e9c46a", "#f4a261"]');
    await shows(page, "palette", "#e9c46a,#f4a261");
    assert.equal(await setting(page, "zoom"), "2");
    await drop(page, "place.map", "Re: -1\nIm: 0.3\nZoom: 8\nColors: 0,0,255,255,0,0,");
    await shows(page, "center", "-1,0.3");
    await drop(page, "burning-ship.txt", "Dear reader");
    await page.getByText(/^Cannot open burning-ship.txt: .*location.*palette/).waitFor();
  },
);
