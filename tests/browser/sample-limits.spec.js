import { expect, test } from "./support.js";

const figure = (app, key) => app.page.locator(`[data-month="2026-10"] [data-figure="${key}"]`);
const choose = (app, name) =>
  app.field("Test").evaluate((list, start) => {
    list.value = [...list.options].find((option) => option.text.startsWith(start)).value;
    list.dispatchEvent(new Event("change", { bubbles: true }));
  }, name);

async function setUp(app, tests) {
  await app.go("Report results");
  await app.press("Set up my lab");
  for (const name of tests) await app.field(name).check();
  await app.press("Finish");
  await app.go("Report results");
}

test("a lab that was just set up reports BOD, TSS, pH and E. coli", async ({ app }) => {
  await setUp(app, ["Ammonia", "TSS", "BOD", "pH", "E. coli"]);
  await app.field("Month").selectOption("October 2026");
  await app.paste("TSS, October 5", "1.4\t2.0\t7.02\t<1\n5.5\t>38\t5.4\t100");
  await app.go("BOD");
  await expect(figure(app, "monthly-average")).toHaveText(">20.0 mg/L");
  await choose(app, "pH");
  await app.press("Add permit limits");
  await expect(app.field("Monthly average for pH")).toHaveCount(0);
  await app.fill({ "Daily minimum for pH": "6.0", "Daily maximum for pH": "9.0" });
  await app.press("Save");
  await expect(figure(app, "daily-minimum")).toHaveAttribute("data-outcome", "exceeded");
  await app.lacks("monthly-average");

  await app.press("Month's sheet");
  const { text } = await app.download("Export CSV");
  expect(text).toContain("TSS,Effluent,Monthly average,2.8,mg/L,,,2.75,2,2");
  expect(text).toContain("E. coli,Effluent,Monthly geometric mean,10,MPN/100 mL,,,10,,");
  expect(text).toContain("2026-10-05,<2,2.0,7.02,<1");
});

test("a test with no MDL says so once, and takes a result with its own limits", async ({ app, page }) => {
  await setUp(app, ["Ammonia"]);
  await app.go("Ammonia");
  await app.paste("Sample 1", "0.035\t2026-10-05\n0.12\t2026-10-06");
  await expect(page.getByText("has no MDL yet")).toHaveText("Ammonia has no MDL yet, so 2 results are on hold.");
  await app.press("More columns");
  await app.fill({ "Sample 1 MDL": "0.30", "Sample 1 LOQ": "0.10" });
  await expect(app.field("Sample 1 MDL")).toHaveAttribute("aria-invalid", "true");
  await app.enter("Sample 1 MDL", "0.030");
  await app.says("0.035 J");
  await app.says("so 1 result is on hold.");
  await app.press("Enter or work out the MDL");
  await expect(page).toHaveURL(/#\/worksheet/);
  await expect(app.field("Analyte")).toHaveValue("Ammonia");
});

test("a flow is entered once, and serves every test", async ({ app, page }) => {
  await setUp(app, ["TSS", "BOD"]);
  await app.field("Month").selectOption("October 2026");
  await app.paste("TSS, October 5", "5\t10");
  await app.go("BOD");
  await app.enter("Sample 1 flow", "1.5");
  await choose(app, "TSS");
  await expect(app.field("Sample 1 flow")).toHaveValue("1.5");
  await app.field("Sample 1 flow").press("End");
  for (const key of ["Backspace", "Backspace", "Backspace", "2"]) await page.keyboard.press(key);
  await expect(figure(app, "monthly-load")).toHaveText("83.4 lb/day");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+z");
  await expect(app.field("Sample 1 flow")).toHaveValue("1.5");
  await app.saved();
  await page.reload();
  await app.press("Month's sheet");
  expect((await app.download("Export CSV")).text).toContain("BOD,Effluent,Monthly average load,125,lb/day,,,125.1");
});

test("another lab's test has each result's limits in view", async ({ app }) => {
  await app.go("Report results");
  await app.press("Set up my lab");
  await app.fill({ "Another test": "Copper" });
  await app.press("Add test");
  await app.press("Finish");
  await app.go("Report results");
  await app.go("Copper");
  await app.paste("Sample 1", "ND\t0.5\t2\t2026-10-05\n1.5\t0.5\t2\t2026-10-06");
  for (const column of ["MDL", "LOQ", "flow"])
    await expect(app.field(`Sample 1 ${column}`)).toBeInViewport({ ratio: 1 });
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-value", "0.75");
  expect((await app.download("Export CSV")).text).toContain("1.5 J,0.5,2,");
});
