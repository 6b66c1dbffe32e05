// Set up my lab asks only what each test needs.
import { expect, test } from "./support.js";

const card = (app, name) => app.page.getByRole("region", { name, exact: true });
const box = (app, name, label) => card(app, name).getByLabel(label, { exact: true });
const tick = (app, name) => app.page.getByRole("checkbox", { name, exact: true });

test("a tick is enough for a test with no MDL study, and a fixed limit must be above zero", async ({ app }) => {
  await app.press("Set up my lab");
  for (const name of ["TSS", "BOD", "pH", "E. coli"]) await tick(app, name).check();
  await expect(app.field("Spike concentration")).toHaveCount(0);
  const limit = box(app, "TSS", "Reporting limit");
  await expect(limit).toHaveValue("2");
  await limit.fill("0");
  await app.press("Finish");
  await expect(limit).toBeFocused();
  await expect(limit).toHaveAccessibleDescription("A reporting limit must be above zero.");
  await limit.fill("2.5");
  await app.press("Finish");
  await expect(app.page.getByRole("group", { name: "TSS" }).locator("[data-limit=in-force]")).toContainText("2.5");
  await app.go("Studies");
  await expect(app.names()).toHaveCount(4);
});

test("setting up names what is wrong, takes any test, and can take one off Today", async ({ app, page }) => {
  await app.press("Set up my lab");
  await app.enter("Another test", "Zinc <b>");
  await app.fill({ "Spike concentration": "0.1", "Existing MDL": "0.02" });
  await app.press("Finish");
  await expect(app.field("Last determined or verified")).toBeFocused();
  await app.fill({ "Existing MDL": "" });
  await app.press("Finish");
  await expect(app.field("Spike for Zinc <b>")).toBeVisible();
  await app.press("Add or remove tests");
  await app.field("Zinc <b>").uncheck();
  await app.go("Today");
  await expect(page.getByRole("heading", { name: "Your bench log" })).toBeVisible();
});

test("what was typed outlasts a visit to Help, and reaches the lab", async ({ app, page }) => {
  const typed = {
    "Plant or laboratory": "Example plant",
    "Your name": "Operator 1",
    Instrument: "Meter A",
    "Existing MDL": "0.043",
    "Last determined or verified": "2026-06-01",
    "Another test": "Sulf",
  };
  await app.press("Set up my lab");
  await tick(app, "Ammonia").check();
  await expect(app.field("Existing LOQ")).toHaveAccessibleDescription(/worked out/);
  await app.unfold("More tests, and metals");
  await tick(app, "Copper").check();
  await app.field("Verify every").selectOption("12 months");
  await app.fill(typed);
  await app.go("Help");
  await page.goBack();
  for (const [label, text] of Object.entries(typed)) await expect(app.field(label)).toHaveValue(text);
  await expect(tick(app, "Copper")).toBeChecked();
  await app.fill({ "Another test": "" });
  await app.press("Finish");
  await app.press("Ammonia");
  await expect(app.field("Instrument")).toHaveValue("Meter A");
  await app.says("until June 1, 2027");
});

test("ammonia can be sent out, and NH3-N is a second test only when asked", async ({ app }) => {
  await app.press("Set up my lab");
  await tick(app, "Ammonia").check();
  await app.field("Limits come from").selectOption("Another lab");
  await expect(app.field("Spike concentration")).toHaveCount(0);
  await app.press("Finish");
  await app.press("Add or remove tests");
  await app.enter("Another test", "NH3-N");
  await app.says("another name for Ammonia");
  await expect(card(app, "NH3-N")).toHaveCount(0);
  await app.press("Add it as a separate test");
  await app.press("Finish");
  await expect(app.field("Spike for NH3-N")).toBeVisible();
  await expect(app.field("Spike for Ammonia")).toHaveCount(0);
});

test("the plant's own log goes into the tests that were just chosen", async ({ app }) => {
  await app.press("Set up my lab");
  await tick(app, "Ammonia").check();
  await app.fill({ Instrument: "Meter A" });
  await app.import(
    "log.csv",
    "Analyte,Type,Result,Date\nAmmonia,Blank,0.004,2026-12-01\nAmmonia,Blank,0.002,2026-12-08",
  );
  await app.openStudy("Ammonia");
  await expect(app.field("Instrument")).toHaveValue("Meter A");
  await expect(app.field("Blank 2")).toHaveValue("0.002");
  await app.go("Studies");
  await expect(app.names()).toHaveCount(1);
});

test("a worksheet that was tried first does not put its test in the list twice", async ({ app }) => {
  await app.fill({ Analyte: "Ammonia" });
  await app.enter("Replicate 1", "0.20");
  await app.go("Today");
  await app.press("Set up my lab");
  await expect(tick(app, "Ammonia")).toHaveCount(1);
});

test("a new study of a test that the lab has leads back to that test", async ({ app }) => {
  await app.setUp();
  await app.go("Worksheet");
  await app.press("New study");
  await app.enter("Analyte", "NH3-N");
  await app.says("Your lab already has Ammonia. This is a second study of it.");
  await app.press("Open Ammonia");
  await expect(app.field("Analyte")).toHaveValue("Ammonia");
  await expect(app.button("Open Ammonia")).toHaveCount(0);
});

test("an MDL that is typed without its date leads to that box, on the worksheet and on Today", async ({ app }) => {
  await app.press("Set up my lab");
  await tick(app, "Ammonia").check();
  await app.press("Finish");
  await app.page.getByRole("main").getByText("Ammonia", { exact: true }).first().click();
  await app.press("Have an MDL already? Type it in");
  await app.enter("Existing MDL", "0.05");
  await app.go("Today");
  await app.says("Enter the date of the existing MDL.");
  await app.go("Worksheet");
  await app.press("Enter the MDL's date");
  await expect(app.field("Last determined or verified")).toBeFocused();
});
