// For the benchmark: how the page keeps up, at the whole set and at a deep minibrot.

import { MINIBROT, drawn, startBrowser, startServer } from "./harness.js";

/**
 * Runs in the page, so that this process leaves the CPU alone meanwhile. Does something, and gives
 * the milliseconds until the first preview and the full frame, and those of the full frame alone.
 */
function time({ hash, pan, palette, isBack }) {
  return new Promise((done) => {
    const [start, times] = [performance.now(), {}];
    const observer = new PerformanceObserver((list) => {
      for (const { name, startTime, duration } of list.getEntries()) {
        times[name] ??= [startTime + duration - start, duration];
      }
      if (!times["full frame"]) return;
      observer.disconnect();
      done({
        first: times.preview?.[0],
        full: times["full frame"][0],
        alone: times["full frame"][1],
      });
    });
    observer.observe({ type: "measure" });
    if (hash) location.hash = hash;
    if (isBack) history.back();
    if (palette) document.querySelector(`#swatches [value=${palette}]`).click();
    for (const [type, clientX] of pan
      ? [
          ["pointerdown", 700],
          ["pointermove", 700 - pan],
          ["pointerup", 700 - pan],
        ]
      : []) {
      document
        .getElementById("picture")
        .dispatchEvent(new PointerEvent(type, { clientX, clientY: 300, pointerId: 1 }));
    }
  });
}

/**
 * Also in the page. Turns the wheel at every frame for three seconds, and gives the previews a
 * second.
 */
async function zoomRate() {
  let previews = 0;
  const observer = new PerformanceObserver((list) => (previews += list.getEntries().length));
  observer.observe({ type: "measure" });
  for (
    const start = performance.now();
    performance.now() - start < 3000;
    await new Promise(requestAnimationFrame)
  ) {
    document
      .getElementById("picture")
      .dispatchEvent(new WheelEvent("wheel", { deltaY: -5, clientX: 642, clientY: 330 }));
  }
  observer.disconnect();
  return previews / 3;
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
const row = (name, ms, whole) =>
  console.log(
    `  ${name.padEnd(34)}${ms.toFixed(0).padStart(7)} ms${(ms / whole).toFixed(3).padStart(8)} of a full frame`,
  );

const browser = await startBrowser();
for (const [name, hash] of [
  ["the whole set", "#version=1&samples=3"],
  ["a minibrot at 2.56e32", MINIBROT],
]) {
  const laps = [];
  while (laps.length < 3) {
    const server = await startServer(); // a new one has kept nothing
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
    laps.push(lap);
    await page.close();
    server.stop();
  }
  const [first, full, alone, pan, palette, back, rate] = [
    "first",
    "full",
    "alone",
    "pan",
    "palette",
    "back",
    "rate",
  ].map((key) => median(laps.map((lap) => lap[key])));
  console.log(`\nthe explorer at 1280 x 720: ${name}`);
  row("the full frame, with all before it", full, full);
  row("the full frame alone", alone, full);
  row("the first picture", first, full);
  row("a pan of a tenth of the width", pan, full);
  row("another palette", palette, full);
  row("Back, from another deep view", back, full);
  console.log(`  ${rate.toFixed(1)} new pictures a second while zooming`);
}
await browser.close();
