// The fields are checked together, and what is typed into them is not lost.

import assert from "node:assert/strict";
import { drawn } from "./harness.js";
import {
  FIXED,
  click,
  command,
  enter,
  field,
  looksLike,
  notice,
  pageTest,
  save,
  says,
  setting,
  shows,
} from "./user.js";

const SMALL = { viewport: { width: 750, height: 460 } };

/** Waits until the message beside a setting's field has this text. */
const refuses = (page, name, text) => page.locator(`#${name}-problem`, { hasText: text }).waitFor();

const problems = (page) => page.locator(".problem:not(:empty)").allTextContents();

pageTest(
  "a refused text stays to be mended, and Save says what stops it",
  { ...SMALL, hash: FIXED },
  async (page) => {
    await enter(page, "Centre", "0.1,zero");
    await refuses(page, "center", "imaginary");
    await enter(page, "Zoom", "5");
    await shows(page, "zoom", "5");
    await page.getByRole("button", { name: "Close", exact: true }).click();

    const downloads = [];
    page.on("download", (download) => downloads.push(download));
    await click(page, "Save PNG");
    await says(page, /^Nothing was saved\. Centre: .*imaginary/);
    assert.ok(await page.locator("#center").isVisible());
    assert.equal(await page.locator("#center").inputValue(), "0.1,zero");

    await enter(page, "Centre", "0.1,0.6");
    await enter(page, "PNG width", "30");
    assert.deepEqual(downloads, []);
    await save(page);
    await shows(page, "center", "0.1,0.6");
  },
);

pageTest(
  "a refusal ends when another field removes its cause",
  { ...SMALL, hash: "#version=1&max-iter=50&samples=1" },
  async (page) => {
    await enter(page, "PNG width", "16000");
    await enter(page, "PNG height", "16000");
    await enter(page, "Samples", "3");
    await refuses(page, "samples", "16000 x 16000");
    await enter(page, "PNG width", "15000");
    await refuses(page, "samples", "15000 x 16000");
    await enter(page, "PNG width", "300");
    await enter(page, "PNG height", "200");
    await shows(page, "height", "200");
    assert.equal(await setting(page, "samples"), "3");
    assert.deepEqual(await problems(page), []);
    await save(page);

    // The height that follows from the window's shape counts too.
    await click(page, "Fit the window");
    await shows(page, "height", null);
    await enter(page, "PNG width", "16000");
    await refuses(page, "width", /^Samples: .*16000 x 9813/);
    await click(page, "Save PNG");
    await says(page, /^Nothing was saved\. PNG width: Samples: /);
    await enter(page, "PNG width", "0");
    await refuses(page, "width", /from 1 to 16384$/);
    assert.equal(await notice(page), "", "the message was about another text");
    await enter(page, "PNG width", "16000");
    await enter(page, "PNG height", "100");
    await shows(page, "width", "16000");
    assert.deepEqual(await problems(page), []);
  },
);

pageTest(
  "a refusal ends when a button removes its cause, or Escape its text",
  { ...SMALL, hash: `${FIXED}&axes=yes` },
  async (page) => {
    await enter(page, "Rotation", "30");
    await refuses(page, "rotate", /^Axes needs/);
    await page.getByRole("button", { name: "Save adds axes" }).click();
    await shows(page, "rotate", "30");
    assert.deepEqual(await problems(page), []);

    await enter(page, "Max-iter", "many");
    await refuses(page, "max-iter", "whole number");
    await (await field(page, "Max-iter")).press("Escape");
    assert.equal(await page.locator("#max-iter").inputValue(), "200");
    assert.match(await command(page), /--max-iter 200/);
  },
);

pageTest(
  "what is typed or clicked while the server is down takes effect when it is back",
  SMALL,
  async (page, start) => {
    const first = await start();
    await page.goto(`${first.address}${FIXED}&zoom=7`);
    await drawn(page, "smooth");
    await first.stop();
    await click(page, "Lines");
    await says(page, "The server does not answer");
    await click(page, "Reset");
    await enter(page, "Centre", "-1,0.25");
    await click(page, "lagoon");
    assert.equal(await page.locator("#center").inputValue(), "-1,0.25");

    await start("--port", new URL(first.address).port);
    await shows(page, "palette", "lagoon");
    await shows(page, "center", "-1,0.25");
    await looksLike(
      page,
      "--samples 2 --palette lagoon --mapping classic --center -1,0.25 --texture lines",
    );
    assert.equal(await notice(page), "");
  },
);

pageTest("Save can be cancelled while it waits for the server", SMALL, async (page, start) => {
  const own = await start();
  await page.goto(own.address + FIXED);
  await drawn(page, "smooth");
  await own.stop();
  await enter(page, "Zoom", "2");
  await click(page, "Save PNG");
  await page.getByRole("button", { name: /^Cancel/ }).click();
  await page.getByRole("button", { name: "Save PNG" }).waitFor();
});
