// For the benchmark: how the page keeps up, at the whole set and at a deep minibrot.

import { MINIBROT, drawn, startBrowser, startServer } from "./harness.js";

/** Each time is the median of this many laps. */
const LAPS = 3;

const VIEWS = {
  "the whole set": "#version=1&samples=3",
  "a minibrot at 2.56e32": MINIBROT,
};

/**
 * Does one thing, and returns the milliseconds until the `first` preview and the `full` frame, and
 * those of the full frame `alone`. It runs in the page, so that this process leaves the CPU alone.
 */
function time({ hash, pan, palette, isBack }) {
  return new Promise((done) => {
    const start = performance.now();
    const times = {};
    const observer = new PerformanceObserver((list) => {
      for (const { name, startTime, duration } of list.getEntries()) {
        times[name] ??= { end: startTime + duration - start, duration };
      }
      const full = times["full frame"];
      if (!full) return;
      observer.disconnect();
      done({ first: times.preview?.end, full: full.end, alone: full.duration });
    });
    observer.observe({ type: "measure" });

    if (hash) location.hash = hash;
    if (isBack) history.back();
    if (palette) document.querySelector(`#swatches [value=${palette}]`).click();
    if (pan) {
      const picture = document.getElementById("picture");
      const point = (type, clientX) =>
        picture.dispatchEvent(new PointerEvent(type, { clientX, clientY: 300, pointerId: 1 }));
      point("pointerdown", 700);
      point("pointermove", 700 - pan);
      point("pointerup", 700 - pan);
    }
  });
}

/**
 * Turns the wheel at every frame for a while, and returns the previews per second. It runs in the
 * page.
 */
async function zoomRate() {
  const seconds = 3;
  const picture = document.getElementById("picture");
  let previews = 0;
  const observer = new PerformanceObserver((list) => (previews += list.getEntries().length));
  observer.observe({ type: "measure" });
  const start = performance.now();
  while (performance.now() - start < 1000 * seconds) {
    picture.dispatchEvent(new WheelEvent("wheel", { deltaY: -5, clientX: 642, clientY: 330 }));
    await new Promise(requestAnimationFrame);
  }
  observer.disconnect();
  return previews / seconds;
}

/** Measures everything once, with a new server that has cached nothing. */
async function runLap(browser, hash) {
  const server = await startServer();
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${server.address}#version=1&set=julia&samples=1`);
  await drawn(page, "smooth");
  const lap = await page.evaluate(time, { hash });
  lap.pan = (await page.evaluate(time, { pan: 128 })).full;
  lap.palette = (await page.evaluate(time, { palette: "ember" })).full;
  await drawn(page, "smooth");
  await page.evaluate(time, { hash: "#version=1&center=0,1&zoom=1e1000&samples=1" });
  lap.back = (await page.evaluate(time, { isBack: true })).full;
  lap.rate = await page.evaluate(zoomRate);
  await page.close();
  server.stop();
  return lap;
}

/** Prints the median of each measurement. */
function report(name, laps) {
  const median = (key) => laps.map((lap) => lap[key]).sort((a, b) => a - b)[Math.floor(LAPS / 2)];
  const rows = {
    full: "the full frame, with all before it",
    alone: "the full frame alone",
    first: "the first picture",
    pan: "a pan of a tenth of the width",
    palette: "another palette",
    back: "Back, from another deep view",
  };
  console.log(`\nthe explorer at 1280 x 720: ${name}`);
  for (const [key, label] of Object.entries(rows)) {
    const ms = median(key).toFixed(0).padStart(7);
    const share = (median(key) / median("full")).toFixed(3).padStart(8);
    console.log(`  ${label.padEnd(34)}${ms} ms${share} of a full frame`);
  }
  console.log(`  ${median("rate").toFixed(1)} new pictures a second while zooming`);
}

const browser = await startBrowser();
for (const [name, hash] of Object.entries(VIEWS)) {
  const laps = [];
  while (laps.length < LAPS) laps.push(await runLap(browser, hash));
  report(name, laps);
}
await browser.close();
