import { execFileSync } from "node:child_process";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../scripts/lib/chromium.js";
import { limsExport } from "../../scripts/lib/lims.js";
import { TODAY } from "./clock.js";
import { AMMONIA_MDL, App, expect, inStore, needs, test } from "./support.js";

test("what was typed a second before the browser is killed is there afterwards", async ({ site }, info) => {
  needs("pkill");
  const profile = info.outputPath("profile");
  const start = async () => {
    const context = await chromium.launchPersistentContext(profile, launchOptions);
    return [context, await new App(await context.newPage()).open(site.url)];
  };
  const [doomed, before] = await start();
  await before.typeAmmonia();
  await before.page.keyboard.type("0.");
  await before.page.waitForTimeout(1000);
  const closed = doomed.waitForEvent("close");
  execFileSync("pkill", ["-KILL", "-f", `user-data-dir=${profile}`]);
  await closed;

  const [context, after] = await start();
  await expect(after.field("Replicate 8")).toHaveValue("0.");
  await expect(after.field("Replicate 1")).toHaveValue("0.20");
  await context.close();
});

test("a reload at once loses nothing, even in a long study", async ({ app, page }) => {
  await app.paste("Replicate 1", "1\n2\n".repeat(1000));
  await app.saved();
  await app.fill({ "Replicate 1": "2001" });
  await page.reload();
  await app.figure("mean", 2.5);
});

test("a full store warns and offers the file, and saving resumes when there is room", async ({ app, page, site }) => {
  const browser = await page.context().newCDPSession(page);
  const origin = new URL(site.url).origin;
  await browser.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await app.typeAmmonia();
  await app.says("storage is full");
  await expect(page.locator("#saving")).toContainText("Not saved");
  await app.figure("mdl", AMMONIA_MDL);
  expect((await app.download("Save lab file")).text).toContain('"0.24"');
  await browser.send("Storage.overrideQuotaForOrigin", { origin });
  await app.fill({ Method: "ISE" });
  await app.saved();
});

test("without any storage the calculator still works", async ({ app, page, site }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get: refuse });
  });
  await app.open(site.url);
  await app.typeAmmonia();
  await app.figure("mdl", AMMONIA_MDL);
  await app.says("is not being saved");
});

test("a stored entry that is damaged is named, and is kept", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.saved();
  const inPacks = (work) => inStore(page, "mdl-calculator-journal", "packs", work);
  const [keys, stored] = [await inPacks((store) => store.getAllKeys()), await inPacks((store) => store.getAll())];
  const packs = stored.map((pack) => Buffer.from(pack).toString());
  const place = packs.findIndex((pack) => pack.includes('"0.24"'));
  const broken = JSON.stringify(packs[place].replace('"0.24"', "{broken"));
  await inPacks(`(store) => store.put(new TextEncoder().encode(${broken}), "${keys[place]}")`);
  await page.reload();
  await expect(page.locator("[data-altered]")).toContainText("Ammonia-N");
  await app.verdict("incomplete");
  expect(await app.saveLab()).toContain("{broken");
});

test("a large lab opens on its open study, and then has them all", async ({ app, page }) => {
  await app.import("lims.csv", limsExport(30_000, 12, TODAY));
  await app.names().nth(4).click();
  await app.enter("Method", "Entered before");
  await app.fill({ Instrument: "Half typ" });
  await app.saved();
  const summary = async () => {
    await app.go("Studies");
    return (await app.download("Export summary CSV")).text;
  };
  await page.reload();
  await expect(app.field("Instrument")).toHaveValue("Half typ");
  const before = await summary();
  expect(before.trim().split("\n")).toHaveLength(13);
  await page.reload();
  expect(await summary()).toBe(before);
});

test("entries are written with strict durability", async ({ app, page }) => {
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    globalThis.asked = new Set();
    IDBObjectStore.prototype.put = function (...given) {
      globalThis.asked.add(this.transaction.durability);
      return put.apply(this, given);
    };
  });
  await app.typeAmmonia();
  await app.saved();
  expect(await page.evaluate(() => [...globalThis.asked])).toEqual(["strict"]);
});

test("a half-typed cell stays its own tab's, and follows its row", async ({ app, page, tab }) => {
  await app.typeAmmonia();
  await page.keyboard.type("0.");
  await app.saved();
  const other = await tab();
  await other.figure("n", 7);
  await other.page.getByTitle("Exclude replicate 1").click();
  await other.press("Entered by mistake: delete the row");
  await expect(app.field("Replicate 7")).toBeFocused();
  await page.keyboard.type("25\n");
  await expect(other.field("Replicate 7")).toHaveValue("0.25");
  await expect(other.field("Replicate 6")).toHaveValue("0.23");
  await page.keyboard.type("0.9");
  await page.keyboard.press("Escape");
  await expect(app.field("Replicate 8")).toHaveValue("");
});

test("typing follows its row down a long list, and no other study's entry moves it", async ({ app, page, tab }) => {
  await app.paste("Replicate 1", "1\n".repeat(300));
  await app.saved();
  const other = await tab();
  await page.keyboard.press("Control+ArrowDown");
  await expect(app.field("Replicate 301")).toBeFocused();
  await page.keyboard.type("30");
  await other.field("Replicate 1").press("Control+ArrowDown");
  await other.paste("Replicate 301", "2\n".repeat(60));
  await expect(app.field("Replicate 361")).toBeFocused();
  await page.keyboard.type("2\n");
  // (300 + 120 + 302) / 361
  await other.figure("mean", 2);

  await other.example("Atrazine");
  await other.press("Add to my lab");

  await other.saved();
  await page.keyboard.type("12", { delay: 200 });
  await expect(app.field("Replicate 362")).toHaveValue("12");
});

test("two tabs never undo each other's edits", async ({ app, context, site }) => {
  await app.typeAmmonia();
  await app.saved();
  const other = await new App(await context.newPage()).open(site.url);
  await Promise.all([app.typeDown("Method", ["Electrode"]), other.typeDown("Replicate 8", ["0.19", "0.25"])]);
  await expect(other.field("Method")).toHaveValue("Electrode");
  await app.figure("n", 9);
  await app.press("Undo edit");
  await expect(other.field("Method")).toHaveValue("");
  await other.figure("n", 9);
});

test("a lab file moves to a fresh profile, to merge or replace", async ({ app, browser, site }) => {
  await app.typeAmmonia();
  await app.adopt("2026-01-01");
  await app.enter("Replicate 1", "0.5");
  await app.giveReason("Misread");
  await app.go("Studies");
  await app.says("Your records are only in this browser");
  const file = await app.download("Save lab file");
  await expect(app.page.locator("#saving")).toContainText("Downloaded");

  const context = await browser.newContext();
  const other = await new App(await context.newPage()).open(site.url);
  await other.example("Atrazine");
  await other.pick(file.name, file.bytes);
  await other.press("Merge");
  await expect(other.names()).toHaveText(["Ammonia-N", "Atrazine"]);
  await other.pick(file.name, file.bytes);
  await other.press("Replace");
  await expect(other.button("Atrazine")).toHaveCount(0);
  await other.button("Ammonia-N").last().click();
  await expect(other.field("Replicate 1")).toHaveValue("0.5");
  await other.go("Open");
  await other.says("Reported MDL 0.043");
  await context.close();
});

test("the list: duplicate, delete with undo, search, sort, export and print", async ({ app, page }) => {
  for (const title of ["Atrazine", "Ammonia"]) {
    await app.example(title);
    await app.press("Add to my lab");
  }
  await app.go("Studies");
  const names = page.locator(".studies td:first-child button");
  await app.button("Duplicate").first().click();
  await expect(names).toHaveText(["Ammonia-N", "Ammonia-N (copy)", "Atrazine"]);
  await app.button("Delete").last().click();
  await expect(names).toHaveCount(2);
  await app.press("Undo");
  await app.field("Sort by").selectOption("Last added");
  await expect(names).toHaveText(["Ammonia-N (copy)", "Ammonia-N", "Atrazine"]);
  await app.fill({ Search: "507" });
  await expect(names).toHaveText(["Atrazine"]);
  expect((await app.download("Export summary CSV")).text).toContain(
    "Atrazine,EPA 507,ug/L,replicates,0.21,9,0,0.0844321",
  );
  expect((await app.print()).text).toMatch(/Summary of detection limits.*0\.043 \/ 0\.14.*0\.085/);
});
