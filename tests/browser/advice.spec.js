import axe from "axe-core";
import { AMMONIA, expect, test } from "./support.js";

const cause = (app) => app.page.locator("[data-cause]");
const row = (app, name) => app.page.getByRole("group", { name, exact: true });

/** Seven spikes and sixty blanks, five days apart. MS ran the fourteen high blanks, and JT the rest. */
function highBlanksByMs() {
  const date = (place) => new Date(Date.UTC(2026, 1, 25 + 5 * place)).toISOString().slice(0, 10);
  const lines = AMMONIA.map((result, place) => `Ammonia,Spike,${result},0.25,mg/L,${date(8 * place)},JT`);
  for (let place = 0; place < 60; place++) {
    const isHigh = place % 4 === 1 && place < 56;
    const result = (0.01 + 0.003 * ((place * 3) % 7) + (isHigh ? 0.035 : 0)).toFixed(3);
    lines.push(`Ammonia,Blank,${result},,mg/L,${date(place)},${isHigh ? "MS" : "JT"}`);
  }
  return ["Analyte,Type,Result,Spike,Units,Date,Analyst", ...lines].join("\n");
}

/** Checks the screen with axe in both color schemes, and that it fits a phone. */
async function isAccessible({ page }) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
  }
  const size = page.viewportSize();
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await page.setViewportSize(size);
}

async function printBenchSheet(app) {
  await app.page.evaluate(() => {
    globalThis.print = () => {
      globalThis.printed = document.getElementById("paper").textContent;
    };
  });
  await app.press("Print bench sheet");
  expect(await app.page.evaluate(() => globalThis.printed)).toContain("Bench sheet");
  return app.print();
}

test.use({ viewport: { width: 1366, height: 657 } });

test("a failed spike check gives a level, its chance and its recipe, and one click repeats the study", async ({
  app,
  page,
}) => {
  await app.typeAmmonia();
  await app.figure("suggested-spike", 0.1);
  await app.says("Nothing stands out among the replicates.");
  await expect(cause(app)).toHaveCount(0);
  await app.enter("Spike concentration", "0.5");
  await app.says("Repeat the study with a spike of 0.1 mg/L.");
  await app.says("At 0.5 mg/L again, the chance would be 35%.");
  expect(Number(await page.locator('[data-figure="pass-chance"]').getAttribute("data-value"))).toBeCloseTo(0.97121, 5);
  await expect(page.locator(".lines > div").last()).toBeInViewport({ ratio: 1 });
  await isAccessible(app);
  expect((await app.print()).text).not.toMatch(/chance/i);
  expect((await app.download("Export CSV")).text).not.toMatch(/chance|suggested/i);

  await app.press("Enter your stock to get a recipe");
  await app.fill({ "Stock standard (mg/L)": "0.9" });
  await app.says("is under ten times the spike");
  await app.fill({ "Stock standard (mg/L)": "strong" });
  await app.press("Save");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("“strong”");
  await isAccessible(app);
  await app.fill({ "Stock standard (mg/L)": "1,000" });
  await app.press("Save");

  await app.press("Repeat the study at 0.1 mg/L");
  await expect(app.field("Spike concentration")).toHaveValue("0.1");
  await expect(app.field("Replicate 1")).toHaveValue("");
  await expect(page.locator(".recipe li")).toHaveText([
    "Dilute 1 mL of the 1000 mg/L stock to 100 mL, to make a 10 mg/L standard.",
    "Dilute 1 mL of the 10 mg/L standard to 100 mL.",
  ]);
  await app.go("Studies");
  await expect(app.names()).toHaveCount(2);
});

test("one result and too few digits are named as they are typed", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.enter("Replicate 5", "0.35");
  await expect(cause(app)).toHaveAttribute("data-cause", "single-result");
  await expect(cause(app)).toContainText("Without replicate 5 (0.35)");
  await expect(page.locator(".key.halos").first()).toHaveText("The result to check");
  for (let place = 1; place <= 7; place++) await app.enter(`Replicate ${place}`, place === 3 ? "0.3" : "0.2");
  await expect(cause(app)).toHaveAttribute("data-cause", "digits");
});

test("an analyst's high blanks are named on Today, on the worksheet and at the verification", async ({ app, page }) => {
  const said = "All 14 high blanks (above 0.043 mg/L) were run by MS.";
  await app.setUp();
  await app.import("qc.csv", highBlanksByMs());
  await app.go("Today");
  await expect(row(app, "Ammonia")).toContainText("So far 14 of 60 are.");
  await expect(cause(app)).toContainText(said);
  await app.unfold("What to check at the bench");
  await app.says("Have MS and another analyst");
  await isAccessible(app);

  await app.openStudy("Ammonia");
  await expect(cause(app)).toHaveAttribute("data-cause", "analyst");
  await expect(page.locator("[data-verdict]")).toContainText("Your MDL may have to change");
  await expect(page.getByText(said)).toBeInViewport({ ratio: 1 });
  await app.says("The blanks set the MDL.");
  await expect(page.locator(".key.halos")).toHaveText("Run by MS");
  await app.figure("suggested-spike", 0.2);
  await isAccessible(app);
  expect((await app.print()).text).not.toMatch(/run by MS/i);

  await app.press("Adopt this limit");
  await expect(page.getByRole("dialog")).toContainText(said);
  await isAccessible(app);
});

test("spikes that are not detected lead to a new initial study at a higher level", async ({ app }) => {
  await app.setUp();
  await app.import("qc.csv", highBlanksByMs().replace("Spike,0.24", "Spike,ND"));
  await app.openStudy("Ammonia");
  await app.press("Start a new initial study at 0.5 mg/L");
  await expect(app.field("Spike concentration")).toHaveValue("0.5");
  await app.limit("redetermine");
  await app.press("Undo edit");
  await expect(app.field("Spike concentration")).toHaveValue("0.25");
  await app.limit("in-force");
});

test("a result on Today records its analyst, and a spike its lot", async ({ app }) => {
  await app.setUp();
  await app.field("Entering as").selectOption("Add a name…");
  await app.enter("Your name", "JT");
  await expect(app.field("Analyst")).toHaveValue("JT");
  await app.enter("Blank for Ammonia", "0.004");
  await app.press("at 0.25: recipe for Ammonia");
  await app.fill({ "Stock standard (mg/L)": "100", "Stock lot": "A17" });
  await app.press("Save");
  await app.fill({ Analyst: "MS" });
  await app.enter("Spike for Ammonia", "0.21");
  await app.press("at 0.25: recipe for Ammonia");
  await app.fill({ "Stock lot": "B2" });
  await expect(app.field("Lot in use since")).toHaveValue("2026-12-21");
  await app.press("Save");

  await app.openStudy("Ammonia");
  await expect(app.field("Blank 1 analyst")).toHaveValue("JT");
  await expect(app.field("Spike 1 analyst")).toHaveValue("MS");
  await expect(app.field("Spike 1 stock lot")).toHaveValue("A17");
  await app.go("Today");
  await expect(app.field("Analyst")).toHaveValue("JT");
});

test("the bench sheet is one page, with each test's spikes, recipe and lines", async ({ app, page }) => {
  await app.setUp();
  expect((await printBenchSheet(app)).text).toContain("2 spikes in January to March");
  await page.clock.setFixedTime(new Date("2027-01-11T12:00"));
  await app.refocus();
  await app.press("at 0.25: recipe for Ammonia");
  await app.fill({ "Stock standard (mg/L)": "1000", "Stock lot": "A17" });
  await app.press("Save");
  await app.enter("Spike for Ammonia", "0.21");
  const { pages, text } = await printBenchSheet(app);
  expect(pages).toBe(1);
  for (const part of ["January to March 2027", "1 more spike", "Dilute 2.5 mL", "lot A17", "Result (mg/L) Initials"])
    expect(text).toContain(part);

  await app.press("Add or remove tests");
  for (const name of ["Total phosphorus", "Total residual chlorine", "Nitrate + nitrite", "TKN", "Orthophosphate"])
    await app.field(name).check();
  for (const level of await app.field("Spike concentration").all()) await level.fill("0.1");
  await app.press("Finish");
  expect((await printBenchSheet(app)).pages).toBe(1);
  await app.press("Print audit pack");
  expect((await app.print()).text).toContain("Audit pack");
});
