// tests/formats/2.0.0/browser.json is a dump of a profile that release 2.0.0's own build wrote.
import { readFileSync } from "node:fs";
import { AMMONIA_MDL, App, expect, test } from "./support.js";

const fixture = (name) => readFileSync(`tests/formats/2.0.0/${name}`, "utf8");
const PROFILE = JSON.parse(fixture("browser.json"));

/** Runs in the page. The dump has each pack as text, and the database has it as bytes. */
function restore({ database, version, stores, localStorage: notes }) {
  Object.assign(localStorage, notes);
  return new Promise((done, fail) => {
    const opening = indexedDB.open(database, version);
    opening.onupgradeneeded = () => {
      for (const [name, contents] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(name);
        for (const [key, value] of Object.entries(contents)) {
          store.put(name === "packs" ? new TextEncoder().encode(value) : value, key);
        }
      }
    };
    opening.onerror = () => fail(opening.error);
    opening.onsuccess = () => done(opening.result.close());
  });
}

async function upgraded(page, site) {
  await page.goto(`${site.url}icon.svg`);
  await page.evaluate(restore, PROFILE);
  return new App(page).open(site.url);
}

const entries = (labFile) => labFile.match(/^\{"id".*\}/gm).sort();

test("its store opens whole", async ({ page, site }) => {
  const app = await upgraded(page, site);
  await expect(app.field("Analyte")).toHaveValue("Nitrate");
  await expect(app.field("Entering as")).toHaveValue("QA officer");
  await expect(page.locator("[data-conflict] .side")).toHaveText([/ISE/, /Cadmium reduction/]);
  await expect(page.locator("[data-altered]")).toHaveCount(0);
  await expect(page.locator("#saving")).toContainText("Downloaded");

  await app.openStudy("Ammonia-N");
  await app.figure("mdl", AMMONIA_MDL);
  await app.figure("mdl-in-force", 0.043);
  await app.says("Far above the other seven");
  await expect(app.field("Instrument")).toHaveValue("Meter 2");

  await app.samples();
  const average = page.locator('[data-month="2026-11"][data-point="Effluent"] [data-figure="monthly-average"]');
  await expect(average).toHaveAttribute("data-value", "0.25");
  await expect(average).toHaveAttribute("data-outcome", "exceeded");

  expect(entries(await app.saveLab())).toEqual(entries(fixture("lab.json")));
  await app.pick("next.csv", "Test,Kind,Value,Net\nNitrite,LLS,9.1,0.31\nNitrite,LLS,9.2,0.32");
  await expect(page.getByRole("columnheader").locator("small")).toHaveText(["Analyte", "Type", "", "Results"]);
});

test("its store takes new entries, and keeps the old ones", async ({ page, site }) => {
  const app = await upgraded(page, site);
  await page.locator(".side", { hasText: "Cadmium reduction" }).getByRole("button").click();
  await expect(page.locator("[data-conflict]")).toHaveCount(0);
  await app.saved();
  await page.reload();
  await expect(app.field("Method")).toHaveValue("Cadmium reduction");
  const [before, after] = [fixture("lab.json"), await app.saveLab()].map(entries);
  expect(after).toEqual(expect.arrayContaining(before));
  expect(after).toHaveLength(before.length + 1);
});

test("once this release has used the store, 2.0.0 cannot open it", async ({ page, site }) => {
  await upgraded(page, site);
  const refusal = await page.evaluate(
    ({ database, version }) =>
      new Promise((done) => {
        const opening = indexedDB.open(database, version);
        opening.onsuccess = () => done("opened");
        opening.onerror = () => done(opening.error.name);
      }),
    PROFILE,
  );
  expect(refusal).toBe("VersionError");
});
