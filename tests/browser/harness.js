// Starts `fractals explore` and a headless Chromium. FRACTALS names the program to test.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const FRACTALS = resolve(
  process.env.FRACTALS ?? join(import.meta.dirname, "../../target/debug/fractals"),
);

export async function startServer(...options) {
  const child = spawn(FRACTALS, ["explore", "--port", "0", "--no-open", ...options], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [address] = await once(createInterface(child.stdout), "line");
  const ended = once(child, "exit");
  const stop = () => {
    child.kill();
    return ended;
  };
  return { address, stop };
}

/**
 * Runs a command line in a folder that has only the `given` files, and returns the bytes of the
 * file that it makes.
 */
export function made(line, name, given = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "fractals-"));
  try {
    for (const [file, bytes] of Object.entries(given)) writeFileSync(join(cwd, file), bytes);
    execFileSync("/bin/sh", ["-c", line], { cwd, env: { PATH: dirname(FRACTALS) }, stdio: "pipe" });
    return readFileSync(join(cwd, name));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The picture that a PNG's stored settings describe, as the bytes of a PPM. */
export function pixelsOf(png) {
  return made("fractals render --from a.png -o a.ppm", "a.ppm", { "a.png": png });
}

/** The path of the first program on the PATH that has one of these names. */
export function findProgram(names) {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const path = paths.find(existsSync);
  if (!path) throw new Error(`${names[0]} is not on the PATH`);
  return path;
}

export function startBrowser() {
  const executablePath = findProgram(["chromium", "chromium-browser", "google-chrome"]);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Waits until the picture has got at least this far. */
export function drawn(page, step = "full") {
  const steps = step === "full" ? ["full", "smooth"] : [step];
  return page.locator(steps.map((name) => `#picture[data-step=${name}]`).join()).waitFor();
}

export const MINIBROT =
  "#version=1&set=mandelbrot&center=-0.743643887037158704752191506114774,0.131825904205311970493132056385139" +
  "&zoom=2.56e32&im-axis=up&coloring=smooth&palette=classic&samples=3";
