// Drives the release build in dist/ as a user does.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/lib/serve.js";
import { setClock } from "./clock.js";

export { expect };
export const SINGLE_FILE = pathToFileURL(resolve("dist/mdl-calculator.html")).href;
export const AMMONIA = ["0.20", "0.21", "0.22", "0.22", "0.24", "0.21", "0.23"];
export const AMMONIA_MDL = 0.04227918;
const SCREENS = ["Today", "Worksheet", "Studies", "Report results", "Help"];

/** scripts/test names the tools that this system has no way to install. */
export const has = (tool) => !(process.env.MDL_WITHOUT ?? "").includes(` ${tool} `);
export const needs = (tool) => base.skip(!has(tool), `for lack of ${tool}`);

export function printout(pdf) {
  const text = execFileSync("pdftotext", ["-layout", "-", "-"], { input: pdf }).toString();
  const sheets = text
    .split("\f")
    .slice(0, -1)
    .map((sheet) => sheet.replace(/\s+/g, " ").trim());
  return { pages: sheets.length, text: sheets.join(" "), sheets };
}

export class App {
  constructor(page) {
    this.page = page;
  }

  async open(url) {
    await setClock(this.page.context());
    await this.page.goto(url);
    await expect(this.field("Analyte")).toBeVisible();
    return this;
  }

  field = (label) => this.page.getByLabel(label, { exact: true });
  button = (name) => this.page.getByRole("button", { name, exact: true });
  press = (name) => this.button(name).click();
  /** Opens the list of samples of the test that is open. */
  samples = () => this.page.evaluate(() => location.assign("#/results"));
  unfold = (title) => this.page.locator("summary", { hasText: title }).click();
  example = (title) => this.field("Load example").selectOption(title);
  says = (words) => expect(this.page.locator("#app")).toContainText(words);
  saved = () => expect(this.page.locator("#saving")).toContainText("Saved in this browser");
  verdict = (name) => expect(this.page.locator("[data-verdict]")).toHaveAttribute("data-verdict", name);
  check = (key, status) => expect(this.page.locator(`[data-check="${key}"]`)).toHaveAttribute("data-status", status);
  limit = (status) => expect(this.page.locator("[data-limit]")).toHaveAttribute("data-limit", status);
  lacks = (key) => expect(this.page.locator(`[data-figure="${key}"]`)).toHaveCount(0);

  /** Waits for a main screen, since a file that is given to the last screen's “Import file” is lost with it. */
  async go(name) {
    await this.page.getByRole("link", { name, exact: true }).click();
    if (SCREENS.includes(name)) await expect(this.page.locator("header nav [aria-current=page]")).toHaveText(name);
  }

  figure(key, expected) {
    const value = async () => Number(await this.page.locator(`[data-figure="${key}"]`).getAttribute("data-value"));
    return expect.poll(async () => Number((await value()).toPrecision(7))).toBe(expected);
  }

  async fill(fields) {
    for (const [label, value] of Object.entries(fields)) await this.field(label).fill(value);
  }

  async typeDown(first, values) {
    await this.field(first).focus();
    await this.page.keyboard.type(values.map((value) => `${value}\n`).join(""));
  }

  async typeAmmonia() {
    await this.fill({ Analyte: "Ammonia-N", "Spike concentration": "0.25", Units: "mg/L" });
    await this.typeDown("Replicate 1", AMMONIA);
  }

  /** Ammonia, with an MDL of 0.043 that is a month old, and TSS. */
  async setUp() {
    await this.go("Today");
    await this.press("Set up my lab");
    for (const name of ["Ammonia", "TSS"]) await this.field(name).check();
    const monthAgo = await this.page.evaluate(() => new Date(Date.now() - 30 * 864e5).toISOString().slice(0, 10));
    await this.field("Spike concentration").focus();
    await this.page.keyboard.type(`0.25\n0.043\n${monthAgo}`);
    await this.press("Finish");
  }

  async tabTo(target, key = "Tab") {
    const hasFocus = () => target.evaluate((element) => element === document.activeElement);
    for (let presses = 0; presses < 400 && !(await hasFocus()); presses++) await this.page.keyboard.press(key);
    await expect(target).toBeFocused();
  }

  async paste(label, text) {
    await this.page.context().grantPermissions(["clipboard-write", "clipboard-read"]);
    await this.field(label).focus();
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press("Control+v");
  }

  /** `file` is a path, or a name when `content` is given. */
  pick(file, content) {
    const given = content === undefined ? file : { name: file, mimeType: "text/plain", buffer: Buffer.from(content) };
    return this.field("Import file").setInputFiles(given);
  }

  async import(file, content) {
    await this.pick(file, content);
    await this.press("Import");
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
  }

  async adopt(date) {
    await this.press("Adopt this limit");
    await this.fill({ ...(date && { "Effective date": date }), "Adopted by": "QA officer" });
    await this.press("Adopt");
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
  }

  /** Types in a cell, and leaves it. */
  async enter(label, text) {
    await this.field(label).fill(text);
    await this.page.keyboard.press("Enter");
  }

  async giveReason(reason) {
    await this.field("Reason").fill(reason);
    await this.page.keyboard.press("Enter");
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
  }

  /** As when the user comes back to this window. */
  refocus = () => this.page.evaluate(() => dispatchEvent(new Event("focus")));
  names = () => this.page.locator(".studies td:first-child button");

  async openStudy(name) {
    await this.go("Studies");
    await this.names().filter({ hasText: name }).first().click();
  }

  async saveLab() {
    await this.go("Studies");
    return (await this.download("Save lab file")).text;
  }

  async openLab(content, how = "Merge") {
    await this.pick("Lab.json", content);
    await this.press(how);
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
  }

  async download(name) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.button(name).first().click()]);
    const bytes = readFileSync(await file.path());
    return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
  }

  async print() {
    needs("pdftotext");
    return printout(await this.page.pdf({ format: "Letter" }));
  }
}

/** Runs `work` on one of the browser's object stores, and gives its request's result. */
export const inStore = (page, database, store, work) =>
  page.evaluate(`new Promise((done) => {
    const opening = indexedDB.open("${database}");
    opening.onupgradeneeded = () => opening.result.createObjectStore("${store}");
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("${store}", "readwrite");
      const request = (${work})(transaction.objectStore("${store}"));
      transaction.oncomplete = () => (opening.result.close(), done(request.result));
    };
  })`);

export const test = base.extend({
  // Another tab of the same browser.
  tab: ({ context, site }, use) => use(async () => new App(await context.newPage()).open(site.url)),
  // Another computer. `prepare` is given its page before that opens.
  pc: async ({ browser, site }, use) => {
    const contexts = [];
    await use(async (prepare) => {
      contexts.push(await browser.newContext());
      const page = await contexts.at(-1).newPage();
      await prepare?.(page);
      return new App(page).open(site.url);
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern.
  site: async ({}, use) => {
    const site = await serve("dist", 0, "/lab/mdl/");
    await use(site);
    site.stop();
  },
  // Every test also fails on an error in the page, or a request to anywhere else.
  app: async ({ page, site }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => {
      if (request.url().startsWith("http") && !request.url().startsWith(site.url)) faults.push(request.url());
    });
    await use(await new App(page).open(site.url));
    expect(faults).toEqual([]);
  },
});
