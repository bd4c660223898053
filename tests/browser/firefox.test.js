// The main journey in Firefox. The other tests run in Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Firefox, until } from "./firefox.js";
import { pixelsOf, startServer } from "./harness.js";

const viewport = { width: 800, height: 600 };

/** In the page: the canvas's red, green and blue bytes, in base 64. */
function canvasBytes() {
  const canvas = document.getElementById("picture");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const rgb = data.filter((_, at) => at % 4 < 3);
  return btoa(Array.from(rgb, (byte) => String.fromCharCode(byte)).join(""));
}

/** The bytes of a PNG, once the file is there up to its last chunk. */
function wholePng(path) {
  const bytes = existsSync(path) && readFileSync(path);
  return bytes && bytes.subarray(-8).includes("IEND") && bytes;
}

test(
  "Firefox: drag, zoom, choose a place, fly, go back, and save",
  { timeout: 600_000 },
  async (context) => {
    const server = await startServer("--samples", "1");
    context.after(server.stop);
    const firefox = new Firefox();
    context.after(() => firefox.close());
    const addressHas = (text) => firefox.waitFor((text) => location.hash.includes(text), text);
    const finished = () =>
      firefox.waitFor(() => document.getElementById("picture").dataset.step === "smooth");

    await firefox.open(server.address, viewport);
    await finished();
    await firefox.drag([500, 300], [450, 300], [400, 300]);
    await addressHas("center=-0.25,0&");
    await firefox.type("+");
    await addressHas("zoom=2&");

    await firefox.click("#bar [aria-controls=places]");
    await firefox.click("#places [title^=Elephants]");
    await addressHas("zoom=400&");
    await firefox.click("#fly");
    await firefox.waitFor(() =>
      document.getElementById("notice").textContent.startsWith("A minibrot of period"),
    );
    await addressHas(
      `zoom=${await firefox.evaluate(() => document.getElementById("zoom").value)}&`,
    );
    await firefox.evaluate(() => history.back());
    await firefox.waitFor(() => document.getElementById("zoom").value === "400");

    for (const control of ["#bar [aria-controls=view]", "nav [aria-controls=export]", "#width"]) {
      await firefox.click(control);
    }
    await firefox.type(`${viewport.width}\n`);
    await addressHas(`width=${viewport.width}`);
    await finished();
    const shown = Buffer.from(await firefox.evaluate(canvasBytes), "base64");
    await firefox.click("#save");
    const saved = await until(() => wholePng(join(firefox.downloads, "mandelbrot-zoom-400.png")));

    const ppm = pixelsOf(saved);
    assert.equal(shown.length, 3 * viewport.width * viewport.height);
    assert.ok(
      ppm.subarray(-shown.length).equals(shown),
      "the saved picture is the one on the screen",
    );
    assert.deepEqual(firefox.pageErrors, []);
  },
);
