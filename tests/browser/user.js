// What the page's tests share: a server, a browser, and a user's actions.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { after, before, test } from "node:test";
import { FRACTALS, drawn, startBrowser, startServer } from "./harness.js";

/** With this height, a pixel is 0.005 wide at a zoom of 1. The middle is at (500, 300). */
const viewport = { width: 1000, height: 600 };

/**
 * The longest wait for any one thing. Only a failing test waits so long, even on a busy machine.
 */
const PATIENCE_MS = 60_000;

export let server, browser;

before(async () => ([server, browser] = await Promise.all([startServer(), startBrowser()])));
after(async () => {
  server.stop();
  await browser.close();
});

/**
 * A test on a fresh page, which must throw nothing and load nothing from elsewhere. It may start
 * more servers.
 */
export function pageTest(name, { hash = "", ...options }, body) {
  test(name, { timeout: 5 * PATIENCE_MS }, async (context) => {
    const session = await browser.newContext({
      viewport,
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    context.after(() => session.close());
    const page = await session.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    const faults = [];
    const servers = [server];
    context.after(() => Promise.all(servers.slice(1).map((own) => own.stop())));
    page.on("pageerror", (error) => faults.push(error));
    page.on("request", (request) => {
      const isOurs = servers.some(({ address }) => request.url().includes(address));
      if (!isOurs) faults.push(request.url());
    });
    await page.goto(server.address + hash);
    await drawn(page);
    await body(page, async (...flags) => {
      const another = await startServer(...flags);
      servers.push(another);
      return another;
    });
    assert.deepEqual(faults, []);
  });
}

/** A setting's value in the address, or null. */
export const setting = (page, name) =>
  page.evaluate((name) => new URLSearchParams(location.hash.slice(1)).get(name), name);

/** The number that has been chosen for an automatic setting, once the picture is drawn. */
export async function chosen(page, name) {
  await drawn(page);
  const placeholder = await page.locator(`#${name}`).getAttribute("placeholder");
  return Number(placeholder.replace("auto: ", ""));
}

/** Waits until the address has this setting. */
export async function shows(page, name, value) {
  const has = ([name, value]) => new URLSearchParams(location.hash.slice(1)).get(name) === value;
  await page.waitForFunction(has, [name, value], { timeout: PATIENCE_MS }).catch(() => {});
  assert.equal(await setting(page, name), value);
}

/** Opens the pane that a control is in, if it is in one. */
export async function reach(page, control) {
  const pane = await control.evaluate((control) => control.closest(".pane")?.id);
  if (pane && (await page.locator("#sheet").isHidden())) {
    await page.getByRole("button", { name: "More" }).click();
  }
  if (pane) await page.locator(`nav [aria-controls=${pane}]`).click();
  return control;
}

/** The control with this label, on show. */
export const field = (page, label) =>
  reach(page, page.locator(".pane").getByLabel(label, { exact: true }));

/** Clicks the button with this name, in the bar or in any pane. */
export async function click(page, name) {
  const button = page
    .locator("#bar, .pane")
    .getByRole("button", { name, exact: true, includeHidden: true });
  await (await reach(page, button)).click();
}

/** Types a text into the field with this label, and presses Enter. */
export async function enter(page, label, text) {
  await (await field(page, label)).fill(text);
  await page.keyboard.press("Enter");
}

export const notice = (page) => page.locator("#notice").textContent();

/** Waits until the message over the picture has this text. */
export const says = (page, text) => page.locator("#notice", { hasText: text }).waitFor();

/** Waits for the end of the flight that a key starts. */
export async function fly(page, key) {
  await page.keyboard.press(key);
  await page.getByRole("button", { name: "Fly", exact: true }).waitFor();
  await drawn(page);
}

/** Clicks Save, and returns the download. */
export async function save(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "Save PNG")]);
  return download;
}

/** Copies the command for a `picture` or a `video`, and returns it. */
export async function command(page, kind = "picture") {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await click(page, `Copy ${kind} command`);
  for (;;) {
    const text = await page.evaluate(() => navigator.clipboard.readText());
    if (text) return text;
  }
}

/** A hash of the finished picture. */
export async function picture(page) {
  await drawn(page, "smooth");
  const url = await page.evaluate(() => document.getElementById("picture").toDataURL());
  return createHash("sha1").update(url).digest("hex");
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

/** Drops a file on the page. Its content is text, or a list of bytes. */
export function drop(page, name, content) {
  return page.evaluate(
    ([name, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Array.isArray(content) ? Uint8Array.from(content) : content], name),
      );
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, content],
  );
}

/** Checks that the finished canvas has the pixels of `fractals render`. */
export async function looksLike(page, options) {
  await drawn(page, "smooth");
  const [width, height, base64] = await page.evaluate(() => {
    const canvas = document.getElementById("picture");
    const rgb = canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width, canvas.height)
      .data.filter((_, i) => i % 4 < 3);
    return [
      canvas.width,
      canvas.height,
      btoa(Array.from(rgb, (byte) => String.fromCharCode(byte)).join("")),
    ];
  });
  const line = `render ${options} --width ${width} --height ${height} -o -`;
  const ppm = execFileSync(FRACTALS, line.split(" "), { maxBuffer: Infinity });
  assert.ok(ppm.subarray(-3 * width * height).equals(Buffer.from(base64, "base64")), line);
  return [width, height];
}

/** A view that is quick to draw, and whose max-iter stays the same. */
export const FIXED = "#version=1&max-iter=200&samples=2";

/** The picture's pixels in a rectangle, as text. */
export function pixels(page, ...rectangle) {
  return page.evaluate(
    (rectangle) =>
      document
        .getElementById("picture")
        .getContext("2d")
        .getImageData(...rectangle)
        .data.join(),
    rectangle,
  );
}

/** Collects the settings and the window of each picture that the page asks for, but the inset's. */
export function watchPictures(page) {
  const pictures = [];
  page.on("request", (request) => {
    const scene = Object.fromEntries(
      (request.postData() ?? "").split("\n").map((line) => line.split("=")),
    );
    if (request.url().endsWith("/ppm") && scene.axes !== "no") {
      pictures.push({ scene, window: request.headers().window?.split(",").map(Number) });
    }
  });
  return pictures;
}
