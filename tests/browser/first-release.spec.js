// tests/formats/browser-1.json is a dump of a profile that release 1.0.0's own build wrote.
import { readFileSync } from "node:fs";
import { AMMONIA_MDL, App, expect, inStore, test } from "./support.js";

const PROFILE = JSON.parse(readFileSync("tests/formats/browser-1.json", "utf8"));
const inOldStore = (page, work) => inStore(page, "mdl-calculator", "studies", work);
const put = (page, id, record) => inOldStore(page, `(store) => store.put(${JSON.stringify(record)}, "${id}")`);
const [AMMONIA_ID, AMMONIA] = Object.entries(PROFILE.studies).find(([, { json }]) => json.includes("Ammonia-N"));

async function upgraded(page, site, studies = PROFILE.studies) {
  await page.goto(`${site.url}icon.svg`);
  for (const [id, record] of Object.entries(studies)) await put(page, id, record);
  await page.evaluate((notes) => Object.assign(localStorage, notes), PROFILE.localStorage);
  return new App(page).open(site.url);
}

test("its store opens whole, with what it had not finished saving, and is never written", async ({ page, site }) => {
  const app = await upgraded(page, site);
  await app.figure("mdl", AMMONIA_MDL);
  await expect(app.field("Instrument")).toHaveValue("Typed as it closed");
  await app.enter("Method", "Changed here");
  await app.go("Open");
  await app.says("Adopted by QA officer. Effective January 1, 2026");
  await app.saved();
  await page.reload();
  await app.go("Studies");
  await expect(app.names()).toHaveText(["Ammonia-N", "Nitrite", "Lead"]);
  await expect(page.getByRole("group", { name: "Examples list" })).toContainText("Lead");
  await expect(page.locator("[data-conflict]")).toHaveCount(0);
  await app.says(`Changes since your last download (${PROFILE.localStorage["mdl-calculator.file-saved"]})`);
  await app.pick("again.csv", "Analyte,Alpha,Beta\nNitrate,1,0.31\nNitrate,2,0.32");
  await expect(page.locator("#import-column-B small")).toHaveText("Sample ID");

  expect(await inOldStore(page, (store) => store.getAll())).toEqual(Object.values(PROFILE.studies));
  expect(await page.evaluate(() => ({ ...localStorage }))).toMatchObject(PROFILE.localStorage);
});

test("what it goes on to do is taken in, and what it removes is asked about", async ({ page, site }) => {
  const app = await upgraded(page, site);
  await app.saved();
  const change = async (how) => {
    const study = JSON.parse(AMMONIA.json);
    study.measurements.push([7, "spike", "0.25"]);
    how(study);
    await put(page, AMMONIA_ID, { ...AMMONIA, revision: "later", json: JSON.stringify(study) });
    await app.refocus();
  };
  await change(() => {});
  await app.figure("n", 8);
  await expect(page.locator("[data-conflict]")).toHaveCount(0);
  await change((study) => study.measurements.shift());
  await expect(page.locator("[data-conflict]")).toContainText("As changed in version 1");
  await app.figure("n", 8);
});

test("its corrupt and newer records are left, and can be downloaded", async ({ page, site }) => {
  const app = await upgraded(page, site, {
    ...PROFILE.studies,
    y: { revision: "r", format: 1, json: "{broken" },
    z: { revision: "r", format: 99, json: "{later}" },
  });
  await app.says("cannot be read");
  await app.figure("mdl", AMMONIA_MDL);
  expect((await app.download("Download it")).text).toBe("{broken\n{later}");
});

test("a browser that never had it is not given its database", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.saved();
  const names = await page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));
  expect(names).toEqual(["mdl-calculator-journal"]);
});
