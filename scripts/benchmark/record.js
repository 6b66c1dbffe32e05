// Measurements of the journal, taken in the browser.
import { fresh, MEGABYTES, MEMORY, REACHED, SINGLE_FILE, settle } from "./page.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {import("./page.js").Pc} Pc */

const WATCH = `${REACHED} ${MEMORY}
  globalThis.usable = reached(() => document.querySelector('[data-figure="mdl"]') || document.querySelector("#analyte")?.value === "");
  globalThis.listed = reached(() => document.querySelectorAll(".studies tbody tr").length === 20);
  globalThis.complete = reached(() => document.querySelectorAll(".test:has([data-limit]) .due:not(:empty)").length === 20);
  globalThis.begun = reached(() => document.querySelector(".studies tbody tr"));
  globalThis.saves = [];
  addEventListener("keydown", () => (globalThis.down = performance.now()), true);
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    const save = () => saves.push({ time: performance.now() - down, bytes: value.length });
    if (this.name === "packs") this.transaction.addEventListener("complete", save);
    return put.call(this, value, key);
  };`;

/**
 * @param {Pc} pc
 * @param {Page} page
 * @param {string} route
 * @param {string} moment
 * @returns {Promise<number>}
 */
async function reopen(pc, page, route, moment) {
  await page.goto("about:blank");
  await settle(pc, page);
  await page.goto(SINGLE_FILE + route);
  return page.evaluate(moment);
}

/**
 * Measures the time from Enter until the entry is on the disk.
 * @param {Pc} pc
 * @param {Page} page
 * @returns {Promise<{ time: number, bytes: number }[]>}
 */
async function saves(pc, page) {
  await settle(pc, page);
  await page.evaluate("saves.length = 0");
  for (let entry = 0; entry < 25; entry++) {
    await page.getByLabel("Analyte", { exact: true }).fill(`Name ${entry}`);
    await page.waitForTimeout(150);
    await page.keyboard.press("Enter");
    await page.evaluate(`reached(() => saves.length > ${entry})`);
  }
  return page.evaluate("saves");
}

/**
 * Opens a lab file in a fresh profile, and then reopens the page on it. With no file, the lab is empty.
 * @param {Pc} pc
 * @param {number} runs
 * @param {string} [path]
 */
export function living(pc, runs, path) {
  /** @param {Page} page */
  const run = async (page) => {
    /** @type {{ file: number, memory: number, sheet: number[], begun: number[], list: number[], today: number[] }} */
    const found = { file: 0, memory: 0, sheet: [], begun: [], list: [], today: [] };
    if (path) {
      const start = performance.now();
      await page.getByLabel("Import file").setInputFiles(path);
      await page.getByRole("button", { name: "Open", exact: true }).click();
      await page.getByText("Saved in this browser").waitFor();
      found.file = performance.now() - start;
      // A lab that has names holds a first entry until it knows who is entering.
      await page.getByLabel("Entering as").first().selectOption("Analyst 1");
      for (let time = 0; time < runs; time++) {
        found.today.push(await reopen(pc, page, "#/today", "complete"));
        found.begun.push(await reopen(pc, page, "#/studies", "begun"));
        found.list.push(await page.evaluate("listed"));
      }
      found.memory = await page.evaluate(MEGABYTES);
      await page.locator(".studies").getByText("Test 7").click();
    }
    for (let time = 0; time < runs; time++) found.sheet.push(await reopen(pc, page, "#/worksheet", "usable"));
    const inStudy = await saves(pc, page);
    await page.getByRole("button", { name: "New study" }).click();
    return { ...found, inStudy, saves: await saves(pc, page) };
  };
  return fresh(pc, run, WATCH);
}
