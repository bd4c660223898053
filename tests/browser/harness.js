// Starts `fractals explore` and a headless Chromium. FRACTALS names the program to test.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const FRACTALS = resolve(process.env.FRACTALS ?? join(import.meta.dirname, "../../target/debug/fractals"));

export async function startServer(...options) {
  const child = spawn(FRACTALS, ["explore", "--port", "0", "--no-open", ...options], { stdio: ["ignore", "pipe", "inherit"] });
  const [address] = await once(createInterface(child.stdout), "line");
  const ended = once(child, "exit");
  return { address, stop: () => (child.kill(), ended) };
}

export function startBrowser() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const executablePath = paths.find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Waits until the picture has got at least this far. */
export function drawn(page, step = "full") {
  const steps = step === "full" ? ["full", "smooth"] : [step];
  return page.locator(steps.map((name) => `#picture[data-step=${name}]`).join()).waitFor();
}

export const MINIBROT = "#version=1&set=mandelbrot&center=-0.743643887037158704752191506114774,0.131825904205311970493132056385139" +
  "&zoom=2.56e32&im-axis=up&coloring=smooth&palette=classic&samples=3";
