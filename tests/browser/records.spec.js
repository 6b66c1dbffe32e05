import { execFileSync } from "node:child_process";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../scripts/lib/chromium.js";
import { AMMONIA_MDL, App, expect, test } from "./support.js";

/** Runs `work` on the page's store of studies, and gives its request's result. */
const inStore = (page, work) =>
  page.evaluate(`new Promise((done) => {
    indexedDB.open("mdl-calculator").onsuccess = ({ target }) => {
      const transaction = target.result.transaction("studies", "readwrite");
      const request = (${work})(transaction.objectStore("studies"));
      transaction.oncomplete = () => done(request.result);
    };
  })`);

test("what was typed a second before the browser is killed is there afterwards", async ({ site }, info) => {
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

test("corrupt and newer records are kept, and can be downloaded", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.saved();
  const [id] = await inStore(page, (store) => store.getAllKeys());
  await inStore(page, `(store) => store.put({ revision: "r", format: 1, json: "{broken" }, "${id}")`);
  await inStore(page, (store) => store.put({ revision: "r", format: 99, json: "{later}" }, "z"));
  await page.reload();
  await app.says("cannot be read");
  await app.fill({ Analyte: "Lead" });
  await app.saved();
  expect((await app.download("Download it")).text).toBe("{broken\n{later}");
  const stored = await inStore(page, (store) => store.getAll());
  expect(stored.map((record) => record.json.slice(0, 5))).toEqual(["{brok", '{"id"', "{late"]);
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
  await app.fill({ "Replicate 1": "0.5" });
  await app.go("Studies");
  await app.says("No lab file has been saved yet");
  const file = await app.download("Save lab file");
  await app.says("No changes since the lab file");

  const context = await browser.newContext();
  const other = await new App(await context.newPage()).open(site.url);
  await other.example("Atrazine");
  await other.pick(file.name, file.bytes);
  await other.press("Merge");
  await other.says("2 studies");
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
  await app.example("Atrazine");
  await app.example("Ammonia");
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
  expect((await app.print()).text).toMatch(/Summary of detection limits.*0\.043 \/ 0\.14.*\(example\).*0\.085/);
});
