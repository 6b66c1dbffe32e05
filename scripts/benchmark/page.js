// Measurements taken in the browser.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";

/** @typedef {{ browser: import("@playwright/test").Browser, slowdown: number }} Pc */
/** @typedef {import("@playwright/test").Page} Page */

export const SINGLE_FILE = pathToFileURL(resolve("dist/mdl-calculator.html")).href;

/** A new Chromium window spends seconds loading its own menus, which would be counted against whatever ran next. */
async function idle() {
  const busy = () => cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);
  for (let tries = 0; tries < 40; tries++) {
    const before = busy();
    await setTimeout(250);
    if (busy() - before < 50) return;
  }
  throw new Error("The computer is too busy to measure on");
}

/** @type {WeakMap<Page, import("@playwright/test").CDPSession>} */
const devTools = new WeakMap();

/**
 * Chromium slows a page by keeping it busy, so that is lifted while the machine settles.
 * @param {Pc} pc
 * @param {Page} page
 */
export async function settle({ slowdown }, page) {
  if (slowdown === 1) return idle();
  const session = devTools.get(page) ?? (await page.context().newCDPSession(page));
  devTools.set(page, session);
  await session.send("Emulation.setCPUThrottlingRate", { rate: 1 });
  await idle();
  await session.send("Emulation.setCPUThrottlingRate", { rate: slowdown });
}

/**
 * Returns code to run first in each worker. Chromium slows no worker, so this delays each reply in proportion.
 * Each reply also says how much memory it has.
 * @param {Pc} pc
 */
function inWorkers({ slowdown }) {
  const code = `${MEMORY} {
    let since;
    addEventListener("message", () => (since = performance.now()));
    const post = postMessage;
    const memoryReports = new BroadcastChannel("worker-memory");
    globalThis.postMessage = (reply) => {
      const until = since + (performance.now() - since) * ${slowdown};
      while (performance.now() < until);
      post(reply);
      memoryReports.postMessage(${MEGABYTES});
      since = performance.now();
    };
  }`;
  return `globalThis.Blob = new Proxy(Blob, { construct: (type, [parts, options]) =>
    new type(options?.type === "text/javascript" ? [${JSON.stringify(code)}, ...parts] : parts, options) });`;
}

/**
 * Runs `work` on the single file in a fresh profile.
 * @template T
 * @param {Pc} pc
 * @param {(page: Page) => Promise<T>} work
 * @param {string} [before] Code that runs before the page's own.
 */
export async function fresh(pc, work, before = "") {
  const page = await pc.browser.newPage({ viewport: { width: 1280, height: 900 } });
  page.setDefaultTimeout(120_000);
  await page.addInitScript(inWorkers(pc) + before);
  await page.goto(SINGLE_FILE);
  await page.locator("#analyte").waitFor();
  // The page starts its worker after a second, and nobody picks a file sooner.
  if (page.workers().length === 0) await page.waitForEvent("worker");
  await settle(pc, page);
  return work(page).finally(() => page.close());
}

/** Defines `reached(test)`, which gives the time of the first frame in which the page passes the test. */
export const REACHED = `globalThis.reached = (test) => new Promise((done) => {
  const look = () => (test() ? setTimeout(() => done(performance.now())) : requestAnimationFrame(look));
  requestAnimationFrame(look);
});`;

/**
 * Measures the time from navigation to a painted sheet with the stored study's MDL on it.
 * @param {Pc} pc
 * @returns {Promise<number>}
 */
export function opening(pc) {
  const watch = `${REACHED} globalThis.usable = reached(() => document.querySelector('[data-figure="mdl"]'));`;
  /** @param {Page} page */
  const reopen = async (page) => {
    await page.getByLabel("Load example").selectOption("Ammonia");
    await page.getByText("Saved in this browser").waitFor();
    await page.goto("about:blank");
    await page.goto(SINGLE_FILE);
    return page.evaluate("usable");
  };
  return fresh(pc, reopen, watch);
}

/**
 * Measures the milliseconds from each key going down until the new figures are painted, less the wait for the
 * display's next frame.
 * @param {Page} page
 * @param {string} label
 * @returns {Promise<number[]>}
 */
export async function keystrokes(page, label) {
  await page.getByLabel(label, { exact: true }).focus();
  await page.keyboard.press("End");
  await page.evaluate(`globalThis.times = [];
    addEventListener("keydown", () => (globalThis.down = performance.now()), true);
    globalThis.changed = false;
    new MutationObserver(() => (changed = true)).observe(document.querySelector(".outcome, .month-grid tfoot"), { subtree: true, attributeFilter: ["data-value"] });
    // This runs after the page's own listener and every microtask that it set off.
    addEventListener("input", () => {
      const [scripted, counts] = [performance.now() - down, changed];
      changed = false;
      requestAnimationFrame(() => {
        const [frame, { port1, port2 }] = [performance.now(), new MessageChannel()];
        port1.onmessage = () => counts && times.push(scripted + performance.now() - frame);
        port2.postMessage(0);
      });
    });`);
  for (let stroke = 0; stroke < 200; stroke++) {
    await page.keyboard.press(stroke % 2 ? "Backspace" : "7");
    await page.waitForTimeout(60);
  }
  const times = await page.evaluate("times");
  if (times.length < 190) throw new Error(`Only ${times.length} of 200 keystrokes changed a figure`);
  return times;
}

/** Keeps hold of each module's memory, in the page and in its worker. Memory never shrinks, so its size is the peak. */
export const MEMORY = `const { Instance, instantiateStreaming } = WebAssembly;
  WebAssembly.Instance = new Proxy(Instance, { construct: (type, given) => (globalThis.wasm = new type(...given)) });
  WebAssembly.instantiateStreaming = (...given) =>
    instantiateStreaming(...given).then((made) => ((globalThis.wasm = made.instance), made));`;
export const MEGABYTES = "wasm.exports.memory.buffer.byteLength / 2 ** 20";

const IMPORT_WATCH = `${REACHED} ${MEMORY}
  globalThis.longest = 0;
  new BroadcastChannel("worker-memory").onmessage = ({ data }) => (globalThis.inWorker = data);
  addEventListener("change", () => {
    globalThis.picked = performance.now();
    new PerformanceObserver((tasks) => tasks.getEntries().forEach((task) => (longest = Math.max(longest, task.duration))))
      .observe({ type: "longtask" });
    globalThis.previewed = reached(() => document.querySelector("#accept, .banner")).then((now) => now - picked);
  }, true);`;

/**
 * Measures the time from picking the file until every verdict is listed and saved. Import is pressed as soon as
 * the preview is painted, so that no work goes uncounted while a user would be reading it.
 * @param {Pc} pc
 * @param {string} path
 * @returns {Promise<{ time: number, preview: number, longest: number, memory: number, summary: string }>}
 */
export function importing(pc, path) {
  /** @param {Page} page */
  const run = async (page) => {
    await page.getByLabel("Import file").setInputFiles(path);
    const [preview, time] = await page.evaluate("imported");
    const [longest, memory] = await page.evaluate(`[longest, inWorker + ${MEGABYTES}]`);
    const [file] = await Promise.all([page.waitForEvent("download"), page.getByText("Export summary CSV").click()]);
    return { time, preview, longest, memory, summary: readFileSync(await file.path(), "utf8") };
  };
  const accept = `addEventListener("change", () => {
    globalThis.imported = previewed.then(async (preview) => {
      document.querySelector("#accept").click();
      const listed = () => document.querySelectorAll(".studies .badge.pass").length === 100;
      return [preview, (await reached(() => listed() && document.querySelector("#saving .pass"))) - picked];
    });
  }, true);`;
  return fresh(pc, run, IMPORT_WATCH + accept);
}

/**
 * Measures the time from picking a file to the message that names the limit.
 * @param {Pc} pc
 * @param {string} path
 * @param {string} limit
 * @returns {Promise<number>}
 */
export function refusing(pc, path, limit) {
  /** @param {Page} page */
  const run = async (page) => {
    await page.getByLabel("Import file").setInputFiles(path);
    const time = await page.evaluate("previewed");
    await page.getByRole("alert").getByText(limit).waitFor({ timeout: 1000 });
    return time;
  };
  return fresh(pc, run, IMPORT_WATCH);
}
