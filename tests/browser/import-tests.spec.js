// Files go to the tests of a lab that was just set up.
import { expect, test } from "./support.js";

const TESTS = ["Ammonia", "Total phosphorus", "TSS", "BOD"];

async function setUp(app) {
  await app.go("Today");
  await app.press("Set up my lab");
  for (const name of TESTS) await app.field(name).check();
  await app.field("Method").first().fill("SM 4500-NH3 D");
  await app.press("Finish");
}

const goesTo = (app, name) => app.field(`${name} goes to`).locator("option:checked");
const openQuestions = (app, count) =>
  expect(app.page.getByRole("dialog")).toHaveAttribute("data-questions", `${count}`);

async function accept(app) {
  await app.press("Import");
  await expect(app.page.getByRole("dialog")).toHaveCount(0);
}

async function hasOnlyItsTests(app) {
  await app.go("Studies");
  await expect(app.names()).toHaveCount(TESTS.length);
}

for (const screen of ["Today", "Report results"]) {
  test(`a plant's own log joins its tests from ${screen}, and is taken back in one step`, async ({ app, page }) => {
    await setUp(app);
    await app.go(screen);
    await app.pick("tests/cases/plants/qc-log-with-own-names.xlsx");
    for (const [place, name] of ["NH3-N", "Total P", "TSS", "BOD5"].entries()) {
      await expect(goesTo(app, name)).toHaveText(TESTS[place]);
    }
    await openQuestions(app, 0);
    await expect(page.locator("[data-question]")).toHaveCount(0);
    await accept(app);
    await hasOnlyItsTests(app);
    await app.openStudy("BOD");
    await expect(app.field("Blank 26")).toHaveValue("0.1");
    await app.limit("in-force");

    await app.press("History");
    await app.press("Take back this import");
    await app.says("Took back the import from 4 studies.");
    await app.openStudy("Ammonia");
    await expect(app.field("Blank 1")).toHaveValue("");
  });
}

for (const screen of ["Today", "Worksheet", "Studies", "Report results"]) {
  test(`a contract lab's report joins the lab's tests from ${screen}, and no result is held`, async ({ app, page }) => {
    await setUp(app);
    await app.go(screen);
    await app.pick("tests/cases/plants/contract-lab-report.csv");
    const names = ["Nitrogen, Ammonia", "Phosphorus, Total", "Total Suspended Solids", "BOD, 5 day"];
    for (const [place, name] of names.entries()) await expect(goesTo(app, name)).toHaveText(TESTS[place]);
    await expect(page.locator("[data-question]")).toHaveCount(0);
    await app.says("The rows named “LCS-1” are not used");
    await accept(app);
    await hasOnlyItsTests(app);

    const reported = [
      ["<0.03", "0.071 J", "0.035 J", "0.12"],
      ["<0.025", "0.085 J", "0.64"],
      ["<2.5"],
      ["<2.0", ">38"],
    ];
    for (const place of [3, 2, 1, 0]) {
      await app.openStudy(TESTS[place]);
      await app.samples();
      await expect(page.locator('[data-month="2026-10"][data-point="Effluent"]')).toBeVisible();
      await expect(page.getByText(/on hold/i)).toHaveCount(0);
      const { text } = await app.download("Export CSV");
      for (const result of reported[place]) expect(text).toContain(`,1,${result},`);
    }
    // (0 + 0.071 + 0.035 + 0.12) / 4
    const average = page.locator('[data-point="Effluent"] [data-figure="monthly-average"]');
    expect(Number(await average.getAttribute("data-value"))).toBeCloseTo(0.0565, 9);
  });
}

test("a name that the user matches is remembered, and another method needs an answer", async ({ app, page }) => {
  const blank = (day, method = "") =>
    `Analyte,Method,Type,Result,Date\nHach 8038,${method},MB,0.0${day},2026-12-0${day}`;
  await setUp(app);
  await app.go("Studies");
  await app.pick("first.csv", blank(1));
  await expect(goesTo(app, "Hach 8038")).toHaveText("A new test");
  await app.field("Hach 8038 goes to").focus();
  await app.field("Hach 8038 goes to").selectOption("Ammonia");
  await app.says("Adds 1 blank.");
  await expect(app.field("Hach 8038 goes to")).toBeFocused();
  await accept(app);

  await app.pick("second.csv", blank(2, "EPA 350.1"));
  await expect(goesTo(app, "Hach 8038")).toHaveText("Ammonia");
  await openQuestions(app, 1);
  await expect(page.locator('[data-question="required"]')).toContainText("Is that the same method?");
  await expect(app.button("Import")).toBeDisabled();
  await page.getByRole("radio", { name: "No: make a new test" }).click();
  await expect(goesTo(app, "Hach 8038")).toHaveText("A new test");
  await page.getByRole("radio", { name: "Yes: add them to Ammonia" }).click();
  await openQuestions(app, 0);
  await accept(app);
  await expect(app.field("Blank 2")).toHaveValue("0.02");
  await hasOnlyItsTests(app);
});
