// Files that real laboratories wrote. They are not ours to copy, so they stand beside the reference data.
// The right outcomes are those of that folder's README, which were computed with SciPy.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ImportDialog } from "./import-dialog.js";
import { expect, test } from "./support.js";

const FOLDER = join(process.env.MDL_REFERENCE_DATA ?? "", "..", "real-files");
test.skip(!process.env.MDL_REFERENCE_DATA || !existsSync(FOLDER), "for lack of real-files beside MDL_REFERENCE_DATA");

const open = (app, name) => new ImportDialog(app).open(join(FOLDER, name));
const rounded = (value) => Number(value.toPrecision(5));

/** Nothing can be imported before the last step, so nothing wrong can be. */
async function finish(file, steps, count) {
  for (const step of steps) {
    await expect(file.app.button("Import")).toBeDisabled();
    await step();
  }
  expect(file.steps).toBe(count);
  await file.accept();
}

async function hasFigure(app, study, key, expected) {
  await app.openStudy(study);
  const figure = app.page.locator(`[data-figure="${key}"]`);
  await expect.poll(async () => rounded(Number(await figure.getAttribute("data-value")))).toBe(expected);
}

async function hasOnlyBlanks(app, study, count, mdl) {
  await hasFigure(app, study, "mdl-blanks", mdl);
  await expect(app.field(`Blank ${count}`)).not.toHaveValue("");
  await expect(app.field(`Blank ${count + 1}`)).toHaveValue("");
  await expect(app.field("Spike 1")).toHaveValue("");
}

async function hasStudies(app, count) {
  await app.go("Studies");
  await expect(app.names()).toHaveCount(count);
}

/** Reads a test's samples back from its CSV. */
async function samples(app, study) {
  await app.openStudy(study);
  await app.page.evaluate(() => location.assign("#/results"));
  await expect(app.field("Sample 1")).toBeVisible();
  const [table] = (await app.download("Export CSV")).text.split("\r\n\r\n");
  const cells = (line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  const [headings, ...rows] = table.trim().split("\r\n").map(cells);
  const read = (row, heading) => row[headings.indexOf(heading)];
  return rows.map((row) => ({
    month: (read(row, "Collected") || read(row, "Date")).slice(0, 7),
    point: read(row, "Sampling point"),
    // A result may be written as BQL (0.092).
    result: Number(read(row, "Result").replace(/^BQL \((.*)\)$/, "$1")),
  }));
}

async function monthlyMeans(app, study) {
  const months = {};
  for (const { month, result } of await samples(app, study)) months[month] = [...(months[month] ?? []), result];
  const mean = (results) => rounded(results.reduce((sum, result) => sum + result) / results.length);
  return Object.fromEntries(Object.entries(months).map(([month, results]) => [month, mean(results)]));
}

const fromMay2017 = (means) => Object.fromEntries(means.map((mean, place) => [`2017-0${place + 5}`, mean]));

test("an ion chromatograph's run", async ({ app }) => {
  await finish(await open(app, "ion-chromatograph-run.txt"), [], 0);
  await hasStudies(app, 1);
  await hasOnlyBlanks(app, "", 15, 0.021);
});

test("a discrete analyzer's run", async ({ app }) => {
  const file = await open(app, "discrete-analyzer-run.csv");
  await finish(file, [() => file.answer("Column F")], 1);
  await hasStudies(app, 2);
  await hasOnlyBlanks(app, "Ammonia", 7, 0.0026642);
  await hasOnlyBlanks(app, "PHOS", 7, 0.0013322);
});

test("a TOC analyzer's run", async ({ app }) => {
  const file = await open(app, "toc-analyzer-run.txt");
  await finish(file, [() => file.point("C12", "Blanks"), () => file.answer("they are measured values")], 2);
  await hasStudies(app, 2);
  await hasOnlyBlanks(app, "NPOC", 18, 0.93953);
  await hasOnlyBlanks(app, "TN", 18, 0.062753);
});

test("an LCMRL study with no headings", async ({ app }) => {
  const file = await open(app, "pfas-lcmrl.csv");
  const answers = ["Column D", "Column A", "Yes: it is what was added"].map((answer) => () => file.answer(answer));
  await finish(file, answers, 3);
  await hasStudies(app, 17);
  await hasFigure(app, "PFBA", "lcmrl", 5.0843);
  await hasFigure(app, "PFOA", "lcmrl", 0.28243);
});

for (const screen of ["Worksheet", "Report results"]) {
  const openFrom = async (app, name) => {
    await app.go(screen);
    return open(app, name);
  };

  test(`a plant's season, from ${screen}`, async ({ app }) => {
    await finish(await openFrom(app, "plant-database-season.xls"), [], 0);
    await hasStudies(app, 2);
    expect(await monthlyMeans(app, "TKN")).toEqual(fromMay2017([4.2, 6.6, 13.333, 6.45, 2.3]));
    expect(await monthlyMeans(app, "Nitrate")).toEqual(fromMay2017([1.663, 1.585, 0.89567, 1.937, 2.886]));
  });

  test(`a plant's month, from ${screen}`, async ({ app }) => {
    await finish(await openFrom(app, "plant-database-month.xls"), [], 0);
    await hasStudies(app, 2);
    expect(await monthlyMeans(app, "TKN")).toEqual(fromMay2017([4.2]));
    expect(await monthlyMeans(app, "Nitrate")).toEqual(fromMay2017([1.663]));
  });

  test(`a state's survey, from ${screen}`, async ({ app }) => {
    const file = await openFrom(app, "state-effluent-survey.xlsx");
    await expect(app.button("summary (not used)")).toBeVisible();
    await finish(file, [], 0);
    const all = await samples(app, "Nitrate");
    const wanted = all.filter(({ point, month }) => point === "FALMOUTH WWTP" && month.startsWith("2019"));
    expect(wanted.map(({ result }) => result)).toEqual([3.6, 4.6, 4.8, 8.2, 8.1, 7.3]);
  });

  test(`a laboratory's report, from ${screen}`, async ({ app }) => {
    const file = await openFrom(app, "laboratory-report.xlsx");
    const asSamples = screen === "Worksheet" ? [() => file.choose("Import as", "Samples to report")] : [];
    await finish(file, [...asSamples, () => file.answer("146DU")], screen === "Worksheet" ? 2 : 1);
    await hasStudies(app, 2);
    const ammonia = Object.fromEntries((await samples(app, "Ammonia")).map(({ point, result }) => [point, result]));
    expect(ammonia).toMatchObject({ "146DU": 0.092, "184DU": 0.345, "166DU": 0.513 });
  });
}
