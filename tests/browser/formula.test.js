// Powers and stretch.

import assert from "node:assert/strict";
import { drawn } from "./harness.js";
import {
  FIXED,
  click,
  drag,
  enter,
  field,
  looksLike,
  notice,
  pageTest,
  setting,
  shows,
} from "./user.js";

const SHIP =
  "#version=1&set=burning-ship&center=-1.477380143581021315,0.000207844383846245&zoom=1e15&max-iter=1000&color-scale=1&samples=1";

pageTest(
  "a power has its own whole view, minibrots and Julia sets",
  { hash: FIXED },
  async (page) => {
    await (await field(page, "Power")).selectOption("3");
    await shows(page, "center", "0,0");
    await looksLike(page, "--power 3 --samples 2");
    await page.mouse.move(550, 50);
    await page.keyboard.press("m");
    await page.getByText(/A minibrot of period/).waitFor();
    await page.getByRole("button", { name: "Fly", exact: true }).waitFor();
    await drawn(page);
    await page.keyboard.press("i");
    await page.getByRole("button", { name: /Open this Julia set/ }).waitFor();
    await page.keyboard.press("j");
    await shows(page, "set", "julia");
    assert.equal(await setting(page, "power"), "3");
  },
);

pageTest(
  "a stretched picture follows the hand, and turns as a whole",
  { hash: FIXED },
  async (page) => {
    await enter(page, "Stretch", "4,90");
    await shows(page, "stretch", "4,90");
    await drag(page, [600, 300], [700, 400]);
    await shows(page, "center", "-1.75,0.25");
    await page.keyboard.press("r");
    await page.waitForURL(/rotate/);
    assert.equal(await setting(page, "stretch"), `4,${90 + Number(await setting(page, "rotate"))}`);
    await enter(page, "Stretch", "0.5,0");
    await page.getByText(/X from 1 to 1e9/).waitFor();
  },
);

pageTest("one action unsqueezes a ship", { hash: SHIP }, async (page, startServer) => {
  await click(page, "Unsqueeze");
  await page.waitForURL(/stretch=517/);
  const view = `--set burning-ship --center ${await setting(page, "center")} --zoom 1e15 --max-iter 1000 --color-scale 1 --stretch auto`;
  await looksLike(page, view);
  await page.keyboard.press("u");
  await page.getByText("not squeezed").waitFor();

  const { address } = await startServer(...view.split(" "));
  await page.goto(address);
  await page.waitForURL(/stretch=517/);
});

pageTest(
  "U says when there is nothing to undo",
  { hash: "#version=1&set=burning-ship" },
  async (page) => {
    const address = page.url();
    await page.keyboard.press("u");
    await page.getByText("not squeezed").waitFor();
    assert.equal(page.url(), address);
    await page.keyboard.press("j");
    await shows(page, "set", "burning-ship-julia");
    await page.keyboard.press("u");
    await page.getByText("Only the Burning Ship").waitFor();
  },
);

pageTest(
  "J leads back from a Julia set, after a reload too",
  { hash: "#version=1&center=-0.75,0.1&zoom=20&rotate=30" },
  async (page) => {
    const address = page.url();
    await page.mouse.move(600, 200);
    await page.keyboard.press("j");
    await shows(page, "set", "julia");
    await page.reload();
    await drawn(page);
    await page.keyboard.press("+");
    await page.keyboard.press("j");
    await page.waitForURL(address);

    await page.goto(`${address.split("#")[0]}#version=1&set=julia&c=-1,0.25`);
    await click(page, "Parent");
    await shows(page, "center", "-1,0.25");
    assert.equal(await notice(page), "");
  },
);
