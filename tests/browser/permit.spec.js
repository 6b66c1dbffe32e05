import { setUp, shows } from "./month.js";
import { expect, test } from "./support.js";

const figure = (app, key, month = "2026-10") =>
  app.page.locator(`[data-month="${month}"][data-point="Effluent"] [data-figure="${key}"]`);
const closed = (app) => expect(app.page.getByRole("dialog")).toHaveCount(0);

async function openTest(app, name) {
  const list = app.field("Test");
  await list.selectOption(await list.locator("option", { hasText: name }).getAttribute("value"));
}

/** A plant with October's BOD at two points, one BOD in November, and October's E. coli. */
async function plant(app, influent = "Influent") {
  await app.press("Set up my lab");
  for (const name of ["Ammonia", "TSS", "BOD", "pH", "E. coli"]) await app.field(name).check();
  await app.press("Finish");
  await app.page.goto(app.page.url().replace(/#.*/, "#/results"));
  const rows = (point, results) =>
    results.map((result, week) => `${result}\t2026-10-${String(1 + 7 * week).padStart(2, "0")}\t\t${point}`);
  await openTest(app, "E. coli");
  await app.paste("Sample 1", rows("Effluent", [10, 20, 40, 30, 800]).join("\n"));
  await openTest(app, "BOD");
  const bod = [...rows(influent, [210, 195, 230, 160]), ...rows("Effluent", [8.4, "<2", 12, 31])];
  await app.paste("Sample 1", [...bod, "<2\t2026-11-05\t\tEffluent"].join("\n"));
}

test("a point's whole permit is one table, and a bad box is named", async ({ app, page }) => {
  await plant(app);
  await app.press("Add permit limits");
  await expect(app.field("Monthly average for pH")).toHaveCount(0);
  await expect(app.field("Judged under")).toHaveCount(0);
  await page.setViewportSize({ width: 1366, height: 657 });
  const table = page.getByRole("group", { name: "Limits of each test" });
  expect(await table.evaluate((own) => own.scrollWidth - own.clientWidth)).toBe(0);
  await app.field("Daily minimum for TSS").click();
  await app.field("Monthly average for TSS").focus();
  await page.keyboard.type("30\n10\n126\n");
  await app.fill({ "Percent removal for BOD": "850", "Share of high results for E. coli": "10" });
  await app.field("A high result is above for E. coli").fill("410");
  await app.press("Save");
  await expect(page.getByRole("alert").filter({ hasText: "BOD" })).toContainText("up to 100");
  await expect(app.field("Percent removal for BOD")).toHaveAttribute("aria-invalid", "true");
  await app.field("Percent removal for BOD").fill("85");
  await app.press("Save");
  await closed(app);

  await app.verdict("reportable");
  await expect(figure(app, "percent-removal")).toHaveAttribute("data-outcome", "complies");
  await expect(figure(app, "percent-removal")).toHaveAttribute("data-value", /^93\.53459/);
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-outcome", "exceeded");
  await app.button("Why: Monthly average").click();
  await app.says("The monthly average (12.9 mg/L) is over the permit limit of 10 mg/L. The highest result is 31");
  await openTest(app, "E. coli");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-outcome", "complies");
  await expect(figure(app, "percent-above")).toHaveAttribute("data-outcome", "exceeded");
  await app.press("Undo edit");
  await expect(figure(app, "percent-above")).toHaveCount(0);
});

test("a changed limit was mistyped, or is new from a month", async ({ app }) => {
  await plant(app);
  const change = async (button, limit) => {
    await app.button(button).last().click();
    await app.field("Monthly average for BOD").fill(limit);
    await app.press("Save");
  };
  await change("Add permit limits", "3");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-outcome", "exceeded");
  await change("Change", "30");
  await app.says("BOD, Monthly average: 3 → 30");
  await app.press("Mistyped");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-outcome", "complies");

  await change("Change", "5");
  await app.field("From month").selectOption("November 2026");
  await app.press("New from that month");
  await app.says("Effluent, from November 2026: Monthly average 5 mg/L");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-outcome", "complies");

  await app.button("Change").first().click();
  await app.field("Limits from").selectOption("The start");
  await expect(app.field("Monthly average for BOD")).toHaveValue("30");
  await app.field("Limits from").selectOption("November 2026");
  await expect(app.field("Monthly average for BOD")).toHaveValue("5");
  await app.press("Remove this change");
  await expect(app.button("Change")).toHaveCount(1);
});

test("the lab's rules hold from a month on, and a permit may differ", async ({ app, page }) => {
  await plant(app);
  await app.press("Add permit limits");
  await app.press("Change the rules");
  await app.says("monthly average of 0.25 mg/L");
  await app.field("A non-detect counts as").selectOption("Half the MDL");
  await app.says("monthly average of 0.255375 mg/L");
  await app.field("From month").selectOption("November 2026");
  await app.press("Save the rules");
  await app.press("Cancel");
  await app.saved();
  await page.reload();
  await expect(figure(app, "monthly-average", "2026-11")).toHaveAttribute("data-value", "1");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-value", "12.85");

  await app.press("Add permit limits");
  await app.press("Lab's rules for BOD");
  await app.field("Rules for non-detects and weeks").selectOption("This permit's own");
  await app.field("A non-detect counts as").selectOption("The MDL");
  await app.unfold("Groundwater");
  await expect(app.field("Judged under")).toBeVisible();
  await app.press("Save");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-value", "13.35");
});

test("the lab says which point is its influent, and adds a point", async ({ app }) => {
  await plant(app, "Wet well");
  await expect(figure(app, "percent-removal")).toHaveCount(0);
  await app.press("Add permit limits");
  await app.field("Influent, for percent removal").selectOption("Wet well");
  await app.field("Sampling point").selectOption("A new point");
  await app.fill({ "Name of the sampling point": "effluent", "Daily maximum for BOD": "45" });
  await app.press("Save");
  await app.says("is already in the list");
  await app.field("Name of the sampling point").fill("Outfall 2");
  await app.press("Save");
  await app.says("Outfall 2, from the start: Daily maximum 45 mg/L");
  await expect(figure(app, "percent-removal")).toHaveText("93.5 %");
});

test("a sample with no point holds its month until it is given one", async ({ app }) => {
  await plant(app);
  await openTest(app, "E. coli");
  await app.enter("Sample 5 sampling point", "");
  await app.verdict("incomplete");
  await expect(app.field("Sample 5 sampling point")).toHaveAttribute("aria-invalid", "true");
  await expect(figure(app, "daily-maximum")).toHaveCount(0);
  await app.enter("Sample 5 sampling point", "Effluent");
  await expect(figure(app, "daily-maximum")).toHaveAttribute("data-value", "800");
});

test("the boxes for a result's own limits are in view at 1366 px", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 657 });
  await plant(app);
  await app.press("More columns");
  await page.evaluate(() => scrollTo(0, 0));
  for (const label of ["Sample 1", "Sample 1 LOQ"]) await expect(app.field(label)).toBeInViewport({ ratio: 1 });
});

test("a new lab enters its permit and its rules before any result", async ({ app, page }) => {
  await setUp(app, ["BOD"]);
  await app.press("Permit");
  await expect(app.field("Name of the sampling point")).toHaveValue("Effluent");
  await app.fill({ "Monthly average for BOD": "5", "Percent removal for BOD": "85" });
  await app.press("Change the rules");
  await expect(app.field("From month").locator("option:checked")).toHaveText("The start");
  await app.field("A non-detect counts as").selectOption("The MDL");
  await app.press("Save the rules");
  await app.press("Save");
  await app.field("BOD, November 2").click();
  await page.keyboard.type("<2\n10\n");
  await shows(app, "BOD", "monthly-average", 6, "exceeded");
  await app.says("Percent removal needs the results of one influent point.");
  await app.press("Open the permit");
  await expect(app.field("Percent removal for BOD")).toHaveValue("85");
});

test("a block from Excel keeps its shape, and a misplaced one is refused whole", async ({ app, page }) => {
  await plant(app);
  await app.press("Add permit limits");
  const problem = page.getByRole("dialog").getByRole("alert");
  // The rows are Ammonia, TSS, BOD, pH and E. coli, and pH has no averages.
  for (const [first, block, why] of [
    ["Weekly average for BOD", "45\t30\n6\t9", "“6” would land where pH has no box"],
    ["Daily maximum for BOD", "60\n9\n410\n1", "runs past the edge"],
    ["Weekly average for BOD", "Weekly\tMonthly\n45\t30", "has headings"],
  ]) {
    await app.paste(first, block);
    await expect(problem).toContainText(why);
    await expect(app.field(first)).toHaveValue("");
  }
  await app.paste("Weekly average for Ammonia", "-\t1.5\r\n45\t30\r\n40\t10\r\n\t\r\n");
  await expect(problem).toHaveCount(0);
  await app.paste("Daily maximum for pH", "9.0");
  for (const [label, value] of Object.entries({
    "Weekly average for Ammonia": "",
    "Monthly average for Ammonia": "1.5",
    "Weekly average for TSS": "45",
    "Monthly average for BOD": "10",
    "Daily maximum for pH": "9.0",
  })) {
    await expect(app.field(label)).toHaveValue(value);
  }
  await app.press("Save");
  await expect(figure(app, "monthly-average")).toHaveAttribute("data-outcome", "exceeded");
});
