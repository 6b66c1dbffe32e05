import { AMMONIA_MDL, expect, test } from "./support.js";

test("every example has a verdict, a printout and a CSV that comes back", async ({ app, page }) => {
  const titles = await app.field("Load example").locator("optgroup option").allTextContents();
  const procedures = new Set();
  for (const title of titles) {
    await app.example(title);
    await app.verdict(title.startsWith("Lead, with") ? "not-reportable" : "reportable");
    procedures.add(await app.field("Procedure").inputValue());
    for (const name of ["data-figure", "data-check", "id"]) {
      const keys = await page
        .locator(`[${name}]`)
        .evaluateAll((all, key) => all.map((one) => one.getAttribute(key)), name);
      expect(keys.filter((key, place) => keys.indexOf(key) !== place)).toEqual([]);
    }
    const shown = (await page.locator("[data-figure]").first().textContent()).split(" ")[0];
    const { text, sheets } = await app.print();
    const analyte = (await app.field("Analyte").inputValue()) || "Unnamed study";
    expect(sheets.find((sheet) => sheet.includes("Analyst's signature"))).toContain(
      `Detection limit record: ${analyte}`,
    );
    expect(text).toContain(shown);
    expect(text).not.toMatch(/NaN|\binf\b/);
    await app.pick("again.csv", (await app.download("Export CSV")).bytes);
    await app.says("Already here");
    await app.press("Cancel");
  }
  expect(procedures.size).toBe(await app.field("Procedure").locator("option").count());
});

const FIGURES = [
  ["Planning an ammonia study", { "Stock standard": "50" }, "stock-volume", 5],
  ["Two rounds of ammonia", {}, "mdl", 0.03309498],
  ["Two ammonia meters", {}, "f-ratio", 1.368421],
  ["A serial dilution", { "Check 4": "0.02" }, "lowest-detected", 0.02],
  ["Ammonia by titration", {}, "mdl", 0.056028],
  ["Suspended solids", { "Sample volume (mL)": "1000" }, "mdl", 1],
  ["120 batches of QL checks", { "Critical level, Lc": "0.03" }, "lc", 0.03],
  ["Spikes in effluent", {}, "recovery", 89.5],
  ["From an MDL of 1.4", { MDL: "0.2" }, "ml", 0.5],
  ["A year of nitrate spikes", {}, "t", 2.485],
  ["Confirming 0.25 mg/L", {}, "t", 3.707],
];

test("the procedures follow their inputs", async ({ app }) => {
  for (const [title, fields, key, value] of FIGURES) {
    await app.example(title);
    await app.fill(fields);
    await app.figure(key, value);
  }
});

test("one study under several procedures", async ({ app }) => {
  await app.import("tests/cases/fluorine.csv");
  const figures = [
    ["critical-level", "lc", 3.343643],
    ["iupac", "lc", 1.487676],
    ["compare", "revision2-mdl", 2.441606],
    ["revision2", "mdl-blanks", 1.943533],
  ];
  for (const [procedure, key, value] of figures) {
    await app.field("Procedure").selectOption(procedure);
    await app.figure(key, value);
  }
});

test("a replicate sheet becomes a Revision 2 study in one step", async ({ app }) => {
  await app.typeAmmonia();
  await app.press("Continue as a Revision 2 study");
  await app.figure("mdl-spikes", AMMONIA_MDL);
  await app.says("Enter at least 7 blanks");
  await app.check("dates", "fail");
});
