// What is shown is what is saved, typing loses nothing, the way back ends where it began, and
// messages are true.

import assert from "node:assert/strict";
import { made } from "./harness.js";
import {
  FIXED,
  click,
  command,
  drag,
  drop,
  field,
  fly,
  notice,
  pageTest,
  picture,
  says,
  setting,
  shows,
} from "./user.js";

const SMALL = { viewport: { width: 720, height: 460 } };

for (const [name, view] of [
  ["gray", "center=0,1&zoom=1e100&palette=gray"],
  ["the first view", "zoom=1"],
  ["fitted colours", "center=0,1&zoom=1e20&mapping=fitted&color-offset=auto%2B0.3"],
]) {
  pageTest(
    `the video command ends on the picture of ${name}`,
    { ...SMALL, hash: `#version=1&${view}&samples=1&width=64&height=40` },
    async (page) => {
      const line = await command(page, "video");
      const last = 30 * /--seconds (\d+)/.exec(line)[1] - 1;
      const frame = made(
        line.replace(
          /-o .*/,
          `--frames ${last}:${last + 1} -o f; fractals render --from f/*.png -o a.ppm`,
        ),
        "a.ppm",
      );
      const still = made((await command(page)).replace(/-o .*/, "-o a.ppm"), "a.ppm");
      assert.ok(frame.filter((byte, at) => byte !== still[at]).length < frame.length / 100);
    },
  );
}

pageTest(
  "every setting can be seen and taken off",
  { ...SMALL, hash: `${FIXED}&axes=yes&coloring=bands&im-axis=down` },
  async (page) => {
    await page.getByRole("button", { name: "Save adds axes" }).click();
    await shows(page, "axes", null);
    await (await field(page, "Colouring")).selectOption("Smooth");
    await shows(page, "coloring", "smooth");
    await page.keyboard.press("0");
    await shows(page, "im-axis", "up");
  },
);

pageTest(
  "a picture that is too wide opens smaller, and a long palette goes into a file",
  { ...SMALL, hash: FIXED },
  async (page) => {
    await drop(page, "wide.png", [
      ...made("fractals render --width 32768 --height 8 --max-iter 20 --zoom 99 -o a.png", "a.png"),
    ]);
    await shows(page, "width", "16384");
    await shows(page, "height", "4");
    await drop(page, "long.map", "1 2 3\n200 100 0\n".repeat(400));
    await page.waitForURL(/palette=%23/);
    const [file, line] = await Promise.all([page.waitForEvent("download"), command(page)]);
    assert.ok(line.includes(`--palette=${file.suggestedFilename()}`));
  },
);

pageTest(
  "a field that is recalculated under the cursor stays selected",
  { ...SMALL, hash: FIXED },
  async (page) => {
    await (await field(page, "Zoom")).fill("300");
    await page.keyboard.press("Tab");
    await shows(page, "zoom", "300");
    await page.keyboard.type("4");
    assert.equal(await page.locator("#span").inputValue(), "4");
  },
);

pageTest(
  "a damaged link is kept",
  { ...SMALL, hash: "#version=1&palette=%23f00,%2" },
  async (page) => {
    assert.match(await notice(page), /palette has a broken %/);
    assert.ok(page.url().endsWith("%2"));
  },
);

pageTest(
  "J twice comes back to the same picture",
  { ...SMALL, hash: "#version=1&center=0,1&zoom=1e20&max-iter=700&samples=2" },
  async (page) => {
    await drag(page, [300, 200], [340, 220]);
    const before = await picture(page);
    await page.keyboard.press("j");
    await shows(page, "set", "julia");
    await page.keyboard.press("j");
    await shows(page, "max-iter", "700");
    assert.equal(await picture(page), before);
  },
);

pageTest(
  "a right click on the inset opens the set that it shows",
  { ...SMALL, hash: FIXED },
  async (page) => {
    await page.mouse.move(130, 230);
    await page.keyboard.press("i");
    await page.locator("#preview[width]").waitFor();
    await page.locator("#preview").click({ button: "right" });
    await shows(page, "c", "-2.25,0");
  },
);

pageTest("flights say only what is so", { ...SMALL, hash: FIXED }, async (page) => {
  await fly(page, "h");
  assert.match(await notice(page), /^Halfway(?!.*doubled)/);
  await fly(page, "m");
  const steps = await page.evaluate(() => history.length);
  await fly(page, "m");
  assert.match(await notice(page), /already/);
  assert.equal(await page.evaluate(() => history.length), steps);

  await page.evaluate(() => (location.hash = "version=1&center=0,1&zoom=1e20&samples=1"));
  await page.waitForURL(/palette/);
  await fly(page, "h");
  assert.match(await notice(page), /doubled/);
});

pageTest(
  "one flat colour shows the way home, and covers no close button",
  { viewport: { width: 900, height: 600 }, hash: `${FIXED}&center=1,1&zoom=1e4` },
  async (page) => {
    await says(page, "Reset");
    await page.keyboard.press("?");
    const [message, close] = await Promise.all(
      ["#notice", "#close-sheet"].map((id) => page.locator(id).boundingBox()),
    );
    assert.ok(message.x >= close.x + close.width);
    await click(page, "Reset");
    await shows(page, "zoom", "1");
  },
);

pageTest(
  "the address changes no more often than WebKit allows",
  { ...SMALL, hash: FIXED },
  async (page) => {
    await page.evaluate(() => {
      globalThis.changes = 0;
      for (const name of ["pushState", "replaceState"]) {
        const change = history[name].bind(history);
        history[name] = (...values) => (globalThis.changes++, change(...values));
      }
    });
    for (let press = 0; press < 121; press++) await page.keyboard.press("t");
    await page.keyboard.press("s");
    await shows(page, "shading", "relief");
    assert.equal(await setting(page, "texture"), "lines");
    assert.ok((await page.evaluate(() => globalThis.changes)) < 100);
  },
);

pageTest(
  "a size on the command line that is past the limit is announced",
  SMALL,
  async (page, start) => {
    await page.goto((await start("--width", "32768", "--height", "8")).address);
    await says(page, /32768 x 8 is past the explorer's limit, so Save gives 16384 x 4/);
  },
);
