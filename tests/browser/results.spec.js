import { readFileSync } from "node:fs";
import { expect, test } from "./support.js";

const month = (app, name, point = "") => app.page.locator(`[data-month="${name}"][data-point="${point}"]`);

async function shows(block, key, value, outcome = null) {
  const figure = block.locator(`[data-figure="${key}"]`);
  await expect.poll(async () => Number(await figure.getAttribute("data-value"))).toBeCloseTo(value, 9);
  await expect.poll(() => figure.getAttribute("data-outcome")).toBe(outcome);
}

async function withLimit(app) {
  await app.typeAmmonia();
  await app.fill({ Analyte: "Ammonia" });
  await app.adopt("2026-01-01");
  await app.samples();
}

async function permit(app, button, boxes) {
  await app.press(button);
  await app.fill(boxes);
  await app.press("Save");
}

test("a month's results, from a paste to its sheet", async ({ app, page }) => {
  await app.go("Report results");
  await app.says("Your lab has no tests yet");
  await app.go("Worksheet");
  await withLimit(app);
  const rows = ["0.30 03-02 1.2", "0.09 03-04 1.0", "0.02 03-09 0.8", "0.61 03-11 1.5"].map((row) => row.split(" "));
  await app.paste(
    "Sample 1",
    rows.map(([result, day, flow]) => `${result}\t2026-${day}\t\tEffluent\t\t${flow}`).join("\n"),
  );
  await permit(app, "Add permit limits", {
    "Monthly average for Ammonia": "0.2",
    "Monthly average load for Ammonia": "3",
  });
  const march = month(app, "2026-03", "Effluent");
  await shows(march, "monthly-average", 0.25, "exceeded");
  await shows(march, "weekly-average", 0.305);
  await shows(march, "daily-maximum", 0.61);
  await shows(march, "monthly-load", 2.846025, "complies");
  await app.unfold("Plot and calculation");
  await expect(march).toContainText("(0.3 + 0.09 + 0 + 0.61) ÷ 4");
  await expect(march.getByRole("img")).toBeVisible();

  // A later permit leaves March as it was.
  await permit(app, "Change", { "Monthly average for Ammonia": "1" });
  await app.field("From month").selectOption("April 2026");
  await app.press("New from that month");
  await app.says("Effluent, from April 2026");
  await shows(march, "monthly-average", 0.25, "exceeded");

  await app.enter("Sample 2 dilution", "0");
  await app.says("Sample 2: The dilution must be greater than zero");
  await expect(march.locator("[data-figure]")).toHaveCount(0);
  await app.press("Undo edit");
  await app.saved();
  await page.reload();
  expect((await app.download("Export CSV")).text).toContain(
    "Ammonia,,2026-03-04,0.09,,0.09 J,0.043,0.14,mg/L,,,Effluent,2026-03-04,1.0",
  );

  await app.press("Month's sheet");
  const { pages, text } = await app.print();
  expect(pages).toBe(1);
  for (const words of ["Results for March 2026", "0.25 ✕ Over", "A non-detect counts as zero", "Your permit governs"]) {
    expect(text).toContain(words);
  }
  expect((await app.download("Export CSV")).text).toContain(
    "Ammonia,Effluent,Monthly average load,2.85,lb/day,3,Complies,2.846025",
  );
  expect((await app.download("Export Excel")).name).toBe("Results-2026-03.xlsx");
});

test("an import finds its points, and each is asked about", async ({ app }) => {
  await withLimit(app);
  await permit(app, "Add permit limits", { "Monthly average for Ammonia": "0.5" });
  await app.import("tests/cases/results/two-sites-one-average.csv");
  await app.field("Do this test's permit limits apply at “Effluent”?").selectOption("Yes");
  await app.field("Do this test's permit limits apply at “Influent”?").selectOption("no");
  await shows(month(app, "2026-11", "Effluent"), "monthly-average", 0.25, "complies");
  await shows(month(app, "2026-11", "Influent"), "monthly-average", 26);
  await app.verdict("reportable");
});

test("a daily plant's sheet, of every test at two points, prints on two pages", async ({ app, page }) => {
  await page.clock.setFixedTime(new Date("2026-12-21T12:00"));
  const tests = ["Ammonia", "Total phosphorus", "Total residual chlorine", "TSS", "COD"];
  await app.press("Set up my lab");
  for (const name of tests) await app.field(name).check();
  for (const box of await app.field("Existing MDL").all()) await box.fill("0.043");
  for (const box of await app.field("Last determined or verified").all()) await box.fill("2026-06-01");
  await app.press("Finish");
  await app.go("Report results");
  const days = Array.from({ length: 31 }, (_, day) => `2026-10-${String(day + 1).padStart(2, "0")}`);
  const rows = days.flatMap((day, place) =>
    [
      ["Effluent", 0.2],
      ["Influent", 20],
    ].map(([point, size]) =>
      [point, day, 1.1, ...tests.map((_, test) => (size * (1 + ((place * (test + 3)) % 31) / 50)).toFixed(3))].join(
        ",",
      ),
    ),
  );
  await app.import("October.csv", [`Sampling point,Collected,Flow,${tests}`, ...rows].join("\n"));
  await expect(app.field("Month")).toHaveValue("2026-10");
  const { pages, text } = await app.print();
  expect(pages).toBe(2);
  expect(text.match(/Monthly lb\/day( [\d.]+){5}/g)).toHaveLength(2);
});

test("notes go out on paper", async ({ app }) => {
  await app.openLab(readFileSync("tests/cases/results/expired-csv.json"), "Open");
  await app.go("Report results");
  expect((await app.print()).text).toContain("The MDL had expired");
  await app.samples();
  await app.says("The MDL had expired");
  const { text } = await app.print();
  expect(text.match(/The MDL needed a new study, because the method changed\./g)).toHaveLength(2);
  expect(text).toContain("expired.");
});

test("Report results has an example", async ({ app }) => {
  await app.go("Report results");
  await app.press("Load example");
  await app.says("0.09 J");
  await app.go("Ammonia-N (example)");
  expect((await app.download("Export CSV")).text).toContain("0.62,0.043,0.14,mg/L,Exceeded");
});
