// A lab's tests: their sources of limits, joining two, and many analytes at once.
import { AMMONIA, expect, needs, printout, test } from "./support.js";

test("a fixed limit is changed from a date, and a bad one is refused at its box", async ({ app }) => {
  await app.setUp();
  await app.enter("Blank for TSS", "0.2");
  await app.openStudy("TSS");
  await app.says("No MDL study is needed");
  await app.limit("in-force");
  await app.figure("mdl-in-force", 2);

  await app.press("Change its limits");
  await app.field("Reporting limit").fill("0");
  await app.press("Save");
  await app.says("A reporting limit must be above zero.");
  await app.field("Reporting limit").fill("2.5");
  await app.press("Save");
  await app.figure("mdl-in-force", 2.5);
  await app.says("A fixed reporting limit of 2 mg/L, at first");

  await app.press("Work out an MDL from the blanks");
  await expect(app.field("Procedure")).toHaveValue("revision2");
  await app.figure("mdl-in-force", 2.5);
  await app.field("Procedure").selectOption("no-study");
  await app.says("No MDL study is needed");
});

test("a test can be sent to another lab, and given another name", async ({ app }) => {
  await app.setUp();
  await app.openStudy("Ammonia");
  await app.unfold("Source of limits");
  await app.enter("Another name", "Probe 1");
  await expect(app.button("Remove the name Probe 1")).toBeVisible();
  await app.press("Change its limits");
  await app.field("Its limits come from").selectOption("Another lab");
  await app.press("Save");
  await app.limit("none");
  await app.says("the MDL and LOQ that the other lab gave");
  await app.press("Undo edit");
  await app.figure("mdl-in-force", 0.043);
});

test("two PCs that were each set up join their studies", async ({ app, pc }) => {
  const other = await pc();
  for (const [each, blank] of [
    [app, "0.004"],
    [other, "0.007"],
  ]) {
    await each.setUp();
    await each.enter("Blank for Ammonia", blank);
  }
  const file = await other.saveLab();
  await app.go("Studies");
  await app.openLab(file);
  await app.press("Join the two studies of Ammonia");
  await app.press("Join");
  await app.says("Choose the study whose MDL and LOQ you will go on using.");
  await app.field("Whose MDL and LOQ will you go on using?").selectOption({ index: 1 });
  await app.says("This study gains 1 blank from the other.");
  await app.press("Join");
  await app.press("Join the two studies of TSS");
  await app.press("Join");
  await expect(app.names()).toHaveText(["Ammonia", "TSS"]);
  await app.openStudy("Ammonia");
  const blanks = await Promise.all(["Blank 1", "Blank 2"].map((label) => app.field(label).inputValue()));
  expect(blanks.sort()).toEqual(["0.004", "0.007"]);
});

test("a method's analytes take their level, are adopted and are printed together", async ({ app }) => {
  needs("pdftotext");
  const rows = (name, results) => results.map((result) => `${name},${result},ug/L`);
  const lines = [...rows("Benzene", AMMONIA), ...rows("Toluene", AMMONIA), ...rows("Xylene", AMMONIA.slice(0, 5))];
  await app.go("Studies");
  await app.import("vocs.csv", ["Analyte,Result,Units", ...lines].join("\n"));
  await app.go("Studies");
  await expect(app.names()).toHaveCount(3);
  await app.field("Select all").check();
  await app.press("Set method and level");
  await app.fill({ Method: "EPA 624.1", "Spike concentration": "0.25" });
  await app.press("Apply to all");
  await app.press("Adopt all that are ready");
  await app.says("Ready: 2 of 3.");
  await app.field("Adopted by").fill("QA officer");
  await app.press("Adopt");
  await expect(app.page.locator('.studies [data-limit="in-force"]')).toHaveCount(2);

  await app.page.evaluate(() => Object.assign(window, { print() {} }));
  await app.press("Print their records");
  const { sheets } = printout(await app.page.pdf({ format: "Letter" }));
  expect(sheets).toHaveLength(2);
  for (const [place, name] of ["Benzene", "Toluene"].entries()) {
    expect(sheets[place]).toMatch(new RegExp(`record: ${name}.*Adopted by QA officer.*EPA 624.1.*0.04228`));
  }
});

test("the month's sheet prints a fingerprint for each of its tests", async ({ app }) => {
  await app.setUp();
  await app.import("tests/cases/plants/contract-lab-report.csv");
  const { text } = await app.print();
  for (const name of ["Ammonia", "TSS"]) expect(text).toMatch(new RegExp(`fingerprint: .*${name} [0-9a-f-]{14}`));
});

test("Ctrl+Z does not reach past an import, and a renamed test still takes its file", async ({ app, page }) => {
  const log = "tests/cases/plants/qc-log-with-own-names.xlsx";
  await app.setUp();
  await app.enter("Blank for Ammonia", "0.0123");
  await app.import(log);
  await page.keyboard.press("Control+z");
  await app.says("Undo does not reverse an import.");
  await app.press("Close");
  await page.keyboard.press("Control+z");
  await app.openStudy("Ammonia");
  await expect(app.field("Blank 1")).toHaveValue("0.0123");

  await app.enter("Analyte", "Ammonia (probe)");
  await app.go("Studies");
  await app.import(log);
  await app.says("Everything in that file was already here.");
});
