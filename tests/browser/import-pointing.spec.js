// With every guess cleared, pointing alone imports each shape of file.
import { ImportDialog } from "./import-dialog.js";
import { AMMONIA, AMMONIA_MDL, expect, test } from "./support.js";

const lines = (...rows) => rows.flat().join("\n");
const day = (place) => `2026-12-0${place + 1}`;
/** Twice the results have twice the MDL. */
const DOUBLED = AMMONIA.map((value) => (2 * value).toFixed(2));
const DOUBLED_MDL = 0.08455836;

const longTable = (analyte) =>
  lines(
    "Run log",
    "What,Vial,Counts,Net,When",
    AMMONIA.map((value, place) => `${analyte},low,9${place}1,${value},${day(place)}`),
    `${analyte},DI,12,0.01,${day(0)}`,
    `${analyte},DI,15,ND,${day(1)}`,
    `${analyte},DI,19,0.03,${day(2)}`,
    `${analyte},rinse,88,0.5,${day(2)}`,
  );

async function pointAtLongTable(file) {
  await file.point("2:2", "Headings");
  await file.point("D:D", "Results, by each row's type");
  await file.point("B3", "Spikes");
  await file.point("B10", "Blanks");
  await file.point("A:A", "Analyte names");
  await file.point("E:E", "Dates");
}

async function hasLongTable(app, analyte) {
  await expect(app.field("Analyte")).toHaveValue(analyte);
  await app.figure("mdl-spikes", AMMONIA_MDL);
  await app.figure("mdl-blanks", 0.03);
  await expect(app.field("Blank 3 date")).toHaveValue(day(2));
}

async function hasBothStudies(app) {
  await app.openStudy("Ammonia");
  await app.figure("mdl", AMMONIA_MDL);
  await expect(app.field("Spike concentration")).toHaveValue("0.25");
  await app.openStudy("Nitrate");
  await app.figure("mdl", DOUBLED_MDL);
  await expect(app.field("Spike concentration")).toHaveValue("0.5");
}

for (const by of ["mouse", "keyboard"]) {
  const cleared = async (app, content) => {
    const file = await new ImportDialog(app, by).open("bench.csv", content);
    await file.clearGuesses();
    return file;
  };

  test(`a long table, by ${by}`, async ({ app }) => {
    const file = await cleared(app, longTable("Ammonia"));
    await pointAtLongTable(file);
    await expect(file.results("spike")).toHaveText(AMMONIA);
    await expect(file.results("blank")).toHaveText(["0.01", "ND", "0.03"]);
    await file.accept();
    await hasLongTable(app, "Ammonia");
  });

  test(`a wide table, by ${by}`, async ({ app }) => {
    const file = await cleared(
      app,
      lines("What,Added,a,b,c,d,e,f,g", `Ammonia,0.25,${AMMONIA}`, `Nitrate,0.5,${DOUBLED}`),
    );
    await file.point("C2:I3", "Spikes");
    await file.point("A2:A3", "Analyte names");
    await file.point("B2:B3", "Spike level");
    await file.accept();
    await hasBothStudies(app);
  });

  test(`Appendix C's form, by ${by}`, async ({ app }) => {
    const replicates = AMMONIA.map((value, place) => `Replicate ${place + 1},${value},${DOUBLED[place]}`);
    const form = lines("Analyte,Ammonia,Nitrate", "Spike Conc.,0.25,0.5", replicates, "Mean,0.2186,0.4371");
    const file = await cleared(app, form);
    await file.point("B3:C9", "Spikes");
    await file.point("B1:C1", "Analyte names");
    await file.point("B2:C2", "Spike level");
    await file.accept();
    await hasBothStudies(app);
  });

  test(`a month's bench sheet, by ${by}`, async ({ app, page }) => {
    await app.setUp();
    await app.go("Report results");
    const sheet = lines("December 2026", "Day,Ammonia,Temp", "3,0.30,11", "10,0.50,12", "17,1.00,12", "Avg,0.60,11.7");
    const file = await cleared(app, sheet);
    await file.point("B3:B5", "Samples");
    await file.point("B2", "Analyte names");
    await file.point("A3:A5", "Dates");
    await file.point("A1", "Dates");
    await expect(file.status).toContainText("The file gives 3 samples.");
    await file.accept();
    await app.openStudy("Ammonia");
    await page.evaluate(() => location.assign("#/results"));
    const average = page.locator('[data-month="2026-12"] [data-figure="monthly-average"]');
    await expect.poll(async () => Number(await average.getAttribute("data-value"))).toBeCloseTo(0.6, 9);
  });
}

test("a layout that was pointed out is one click for the next file, and on another PC", async ({ app, pc }) => {
  const file = await new ImportDialog(app).open("first.csv", longTable("Ammonia"));
  await file.clearGuesses();
  await pointAtLongTable(file);
  await file.accept();
  await app.go("Studies");
  await app.import("second.csv", longTable("Nitrate"));
  await hasLongTable(app, "Nitrate");

  const other = await pc();
  await other.openLab(await app.saveLab(), "Open");
  await other.import("third.csv", longTable("Nitrite"));
  await hasLongTable(other, "Nitrite");
});
