// Drives Debian's Firefox over WebDriver BiDi. Playwright needs commands that the ESR does not
// have.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { findProgram } from "./harness.js";

/**
 * The longest wait for any one thing. Only a failing test waits so long, even on a busy machine.
 */
const PATIENCE_MS = 120_000;
const POLL_MS = 50;

/** WebDriver's character for the Enter key. */
const ENTER_KEY = "\uE007";

/** Asks until the answer is truthy, and returns that answer. */
export async function until(ask, what = String(ask)) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    if (Date.now() > deadline) throw new Error(`waited in vain for ${what}`);
    await sleep(POLL_MS);
  }
}

/** A Firefox with one tab, and a profile of its own. */
export class Firefox {
  /** The errors that the page has thrown. */
  pageErrors = [];
  #profile = mkdtempSync(join(tmpdir(), "fractals-firefox-"));
  /** The folder that saved files go to. */
  downloads = join(this.#profile, "downloads");
  #process;
  #exited;
  #socket;
  #tab;
  /**
   * For each command that has been sent, the function that resolves it with its reply. A command's
   * id is its index.
   */
  #resolvers = [];

  async open(address, viewport) {
    this.#socket = new WebSocket(`${await this.#launch()}/session`);
    this.#socket.on("message", (text) => this.#receive(JSON.parse(text)));
    this.#socket.on("close", () => {
      for (const resolve of this.#resolvers) {
        resolve({ type: "error", message: "Firefox has hung up" });
      }
    });
    await once(this.#socket, "open");
    await this.#send("session.new", { capabilities: {} });
    await this.#send("session.subscribe", { events: ["log.entryAdded"] });
    this.#tab = (await this.#send("browsingContext.create", { type: "tab" })).context;
    await this.#send("browsingContext.setViewport", { context: this.#tab, viewport });
    await this.#send("browsingContext.navigate", {
      context: this.#tab,
      url: address,
      wait: "complete",
    });
  }

  async close() {
    this.#socket?.terminate();
    this.#process?.kill();
    await this.#exited;
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 10 });
  }

  /**
   * Calls a function in the page. It is sent as source text, so it cannot use outer variables or be
   * async. Its arguments and its result travel as JSON.
   */
  async evaluate(action, ...values) {
    const expression = `JSON.stringify((${action})(...${JSON.stringify(values)}) ?? null)`;
    const reply = await this.#send("script.evaluate", {
      expression,
      target: { context: this.#tab },
      awaitPromise: false,
    });
    if (reply.type === "exception") throw new Error(reply.exceptionDetails.text);
    return JSON.parse(reply.result.value);
  }

  /** Waits until a function in the page returns something truthy. */
  waitFor(condition, ...values) {
    return until(() => this.evaluate(condition, ...values), `${condition} with ${values}`);
  }

  /** Presses the mouse's button at the first place, and lets it go at the last. */
  drag(...places) {
    const [first, ...others] = places.map(([x, y]) => ({ type: "pointerMove", x, y }));
    return this.#perform("pointer", [
      first,
      { type: "pointerDown", button: 0 },
      ...others,
      { type: "pointerUp", button: 0 },
    ]);
  }

  async click(selector) {
    const middle = await this.waitFor((selector) => {
      const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
      return width > 0 && [x + width / 2, y + height / 2].map(Math.round);
    }, selector);
    await this.drag(middle);
  }

  /** Presses the key of each character. A line break is Enter. */
  type(text) {
    const keys = [...text.replaceAll("\n", ENTER_KEY)];
    return this.#perform(
      "key",
      keys.flatMap((value) => [
        { type: "keyDown", value },
        { type: "keyUp", value },
      ]),
    );
  }

  /** Starts the program, and returns the address at which it takes commands. */
  async #launch() {
    const preferences = {
      "browser.download.dir": this.downloads,
      "browser.download.folderList": 2, // 2 means to use browser.download.dir
      "network.dns.disabled": true, // so that Firefox calls no other machine
      "network.proxy.type": 0,
    };
    const lines = Object.entries(preferences).map(
      ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
    );
    writeFileSync(join(this.#profile, "user.js"), lines.join(""));
    mkdirSync(this.downloads);

    const flags = [
      "--headless",
      "--no-remote",
      "--profile",
      this.#profile,
      "--remote-debugging-port",
      "0",
    ];
    const options = {
      env: { ...process.env, HOME: this.#profile },
      stdio: ["ignore", "ignore", "pipe"],
    };
    this.#process = spawn(findProgram(["firefox-esr", "firefox"]), flags, options);
    this.#exited = once(this.#process, "exit");
    const log = [];
    createInterface(this.#process.stderr).on("line", (line) => log.push(line));
    return until(() => {
      if (this.#process.exitCode !== null) {
        throw new Error(`Firefox has stopped:\n${log.join("\n")}`);
      }
      return /BiDi listening on (ws:\S+)/.exec(log.join("\n"))?.[1];
    }, "Firefox to start");
  }

  #perform(device, actions) {
    return this.#send("input.performActions", {
      context: this.#tab,
      actions: [{ type: device, id: device, actions }],
    });
  }

  async #send(method, params) {
    const reply = await new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${method}: no reply`)), PATIENCE_MS);
      this.#socket.send(JSON.stringify({ id: this.#resolvers.length, method, params }));
      this.#resolvers.push((message) => {
        clearTimeout(timer);
        resolve(message);
      });
    });
    if (reply.type === "error") throw new Error(`${method}: ${reply.message}`);
    return reply.result;
  }

  #receive(message) {
    if (message.type !== "event") {
      this.#resolvers[message.id](message);
    } else if (
      message.params.type === "javascript" &&
      message.params.source.context === this.#tab
    ) {
      this.pageErrors.push(message.params.text);
    }
  }
}
