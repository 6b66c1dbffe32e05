// A plant and its month, for the tests of the month's grid.
import { expect } from "./support.js";

/** What a cell shows while it does not have the focus. */
export const shown = (app, label) => app.field(label).locator("+ div");
export const figure = (app, test, key) => app.page.locator(`[data-test="${test}"][data-figure="${key}"]`);
export const tab = (app, name) => app.page.getByRole("tab", { name, exact: true });

export async function shows(app, test, key, value, outcome = null) {
  const found = figure(app, test, key);
  await expect.poll(async () => Number(await found.getAttribute("data-value"))).toBeCloseTo(value, 3);
  await expect.poll(() => found.getAttribute("data-outcome")).toBe(outcome);
}

/** Types as `keyboard.type` does, but presses Tab for each tab. */
export async function typeAcross(app, text) {
  for (const [place, part] of text.split("\t").entries()) {
    if (place > 0) await app.page.keyboard.press("Tab");
    await app.page.keyboard.type(part);
  }
}

/** Sets a lab up, and opens November. `mdls` are those of the tests that have an MDL study. */
export async function setUp(app, tests, mdls = []) {
  await app.press("Set up my lab");
  for (const name of tests.filter((name) => name !== "Copper")) await app.field(name).check();
  if (tests.includes("Copper")) {
    await app.fill({ "Another test": "Copper" });
    await app.press("Add test");
  }
  for (const [place, mdl] of mdls.entries()) {
    await app.field("Existing MDL").nth(place).fill(mdl);
    await app.field("Last determined or verified").nth(place).fill("2026-06-01");
  }
  await app.press("Finish");
  await app.go("Report results");
  await app.field("Month").selectOption("November 2026");
}

/** Makes a block to paste, from each day's cells with spaces between. A dash is an empty cell. */
function block(days) {
  const numbers = Object.keys(days).map(Number);
  const line = (_, place) => (days[numbers[0] + place] ?? "").replaceAll(" ", "\t");
  return Array.from({ length: numbers.at(-1) - numbers[0] + 1 }, line).join("\n");
}

/** A plant that was just set up enters a whole month at two points, and its permit. */
export async function wholeMonth(app) {
  const tests = ["Ammonia", "Total phosphorus", "Total residual chlorine", "TSS", "BOD", "pH", "E. coli", "Copper"];
  await setUp(app, tests, ["0.043", "0.020", "0.030"]);
  await app.field("Flow, November 3").click();
  await typeAcross(app, "1.2\t0.30\t0.50\tND\t6.2\t8.4\t7.2\t10\tND\t0.5\t2\n");
  await app.paste(
    "Flow, November 10",
    block({
      10: "1.0 0.09 0.70 ND 4.8 <2 6.8 20 1.5",
      17: "0.8 0.02 0.60 0.01 1.4 12 7.6 40 7.5",
      24: "1.5 0.61 0.80 ND 9.0 31 7.4 30",
      25: "1.0 - - - - - 7.1 800",
    }),
  );
  await app.field("Copper MDL, November 3").click();
  await app.field("Copper LOQ, November 17").click({ modifiers: ["Shift"] });
  await app.page.keyboard.press("Control+d");
  await tab(app, "Influent").click();
  await app.paste(
    "Flow, November 3",
    block({ 3: "1.2 - - - 180 210", 10: "1.0 - - - 200 195", 17: "0.8 - - - 220 230", 24: "1.5 - - - 200 160" }),
  );
  await tab(app, "Effluent").click();
  await app.press("Permit");
  await app.fill({
    "Monthly average for Ammonia": "0.2",
    "Monthly average for Total phosphorus": "1.0",
    "Daily maximum for Total residual chlorine": "0.038",
    "Monthly average for TSS": "30",
    "Weekly average for TSS": "45",
    "Percent removal for TSS": "85",
    "Monthly average for BOD": "30",
    "Weekly average for BOD": "45",
    "Percent removal for BOD": "85",
    "Daily minimum for pH": "6.0",
    "Daily maximum for pH": "9.0",
    "Monthly geometric mean for E. coli": "126",
    "Daily maximum for Copper": "20",
  });
  await app.press("Save");
  await expect(app.page.getByRole("dialog")).toHaveCount(0);
}
