// Plays the year of the made-up plant in docs/guide.md, from the files in docs/plant/.
// scripts/screenshots draws its scenes, and a browser test holds the guide's numbers to them.
import { readFileSync } from "node:fs";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {import("@playwright/test").Locator} Locator */

/** @type {(within: Page | Locator, label: string) => Locator} */
const field = (within, label) => within.getByLabel(label, { exact: true });
/** @type {(within: Page | Locator, name: string | RegExp) => Promise<void>} */
const press = (within, name) => within.getByRole("button", { name, exact: true }).first().click();

/**
 * Waits for the new screen, since a file that is given to the last screen's “Import file” is lost with it.
 * @type {(page: Page, name: string) => Promise<void>}
 */
async function go(page, name) {
  await page.getByRole("link", { name, exact: true }).first().click();
  await page.locator("nav [aria-current=page]", { hasText: name }).first().waitFor();
}

/**
 * Presses a dialog's main button, and closes the message that follows.
 * @type {(page: Page, button: string) => Promise<void>}
 */
async function finishWith(page, button) {
  await press(page, button);
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await press(page, "Close");
}

/** @type {(within: Page | Locator, texts: Record<string, string>) => Promise<void>} */
async function fill(within, texts) {
  for (const [label, text] of Object.entries(texts)) await field(within, label).fill(text);
}

/** @type {(page: Page) => Promise<void>} */
export const saved = (page) => page.locator("#saving", { hasNotText: "Saving" }).waitFor({ state: "attached" });

/** @type {(page: Page, day: string) => Promise<void>} */
async function comeBackOn(page, day) {
  await saved(page);
  await page.clock.setFixedTime(`${day}T10:00:00Z`);
  await page.reload();
  await go(page, "Today");
}

/**
 * Imports the bench log up to a day. The rows that the lab has already are not added again.
 * @type {(page: Page, lastDay: string) => Promise<void>}
 */
async function importLog(page, lastDay) {
  const [headings, ...rows] = readFileSync("docs/plant/bench-log.csv", "utf8").trim().split("\n");
  const buffer = Buffer.from([headings, ...rows.filter((row) => row.slice(0, 10) <= lastDay)].join("\n"));
  await field(page, "Import file").setInputFiles({ name: "bench-log.csv", mimeType: "text/csv", buffer });
  await finishWith(page, "Import");
  await go(page, "Today");
}

/** @type {(page: Page, test: string) => Promise<void>} */
async function openTest(page, test) {
  await go(page, "Today");
  await page.getByRole("main").getByText(test, { exact: true }).first().click();
  await field(page, "Procedure").waitFor();
}

/** @type {(page: Page) => Promise<void>} */
async function adopt(page) {
  await press(page, "Adopt this limit");
  await finishWith(page, "Adopt");
}

/** @type {Record<string, Record<string, string>>} */
const TESTS = {
  Ammonia: { Method: "SM 4500-NH3 D", "Spike concentration": "0.20" },
  "Total phosphorus": {
    Method: "SM 4500-P E",
    "Spike concentration": "0.10",
    "Existing MDL": "0.020",
    "Last determined or verified": "2025-12-15",
  },
  "Total residual chlorine": { Method: "SM 4500-Cl G", "Spike concentration": "0.02" },
  TSS: {},
  BOD: {},
  pH: {},
  "E. coli": {},
};

const PERMIT = {
  "Monthly average for Ammonia": "0.75",
  "Monthly average for Total phosphorus": "1.0",
  "Monthly average for TSS": "30",
  "Monthly average for BOD": "30",
  "Weekly average for BOD": "45",
  "Percent removal for TSS": "85",
  "Percent removal for BOD": "85",
  "Daily minimum for pH": "6.0",
  "Daily maximum for pH": "9.0",
  "Monthly geometric mean for E. coli": "126",
};

/** The page must be opened at this time. */
export const NEW_YEAR = "2026-01-05T10:00:00Z";

/**
 * Each scene goes on from the one before it.
 * @type {Record<string, (page: Page) => Promise<void>>}
 */
export const SCENES = {
  async "set-up"(page) {
    await go(page, "Today");
    await press(page, "Set up my lab");
    await fill(page, { "Plant or laboratory": "Example plant", "Your name": "JT" });
    await field(page, "Verify every").selectOption("12");
    for (const [name, texts] of Object.entries(TESTS)) {
      await field(page, name).check();
      await fill(page.getByRole("region", { name, exact: true }), texts);
    }
    await fill(page, { "Another test": "Copper" });
    await press(page, "Add test");
  },
  async recipe(page) {
    await press(page, "Finish");
    await press(page, "Close");
    await press(page, /recipe for Ammonia$/);
    await fill(page, { "Stock standard (mg/L)": "1000", "Stock lot": "A2511" });
  },
  async worksheet(page) {
    await press(page, "Save");
    await comeBackOn(page, "2026-01-08");
    await importLog(page, "2026-01-08");
    await openTest(page, "Ammonia");
  },
  async "failed-study"(page) {
    await adopt(page);
    await openTest(page, "Total residual chlorine");
  },
  async repeat(page) {
    await press(page, "Start a new initial study at 0.05 mg/L");
    await comeBackOn(page, "2026-01-15");
    await importLog(page, "2026-01-15");
    await openTest(page, "Total residual chlorine");
  },
  async today(page) {
    await adopt(page);
    await comeBackOn(page, "2026-05-12");
    await importLog(page, "2026-05-12");
  },
  async "high-mdl"(page) {
    await comeBackOn(page, "2026-10-27");
    await importLog(page, "2026-10-27");
    await openTest(page, "Total phosphorus");
  },
  async import(page) {
    await comeBackOn(page, "2026-12-10");
    await importLog(page, "2026-12-10");
    await go(page, "Report results");
    await field(page, "Import file").setInputFiles("docs/plant/november.csv");
    await finishWith(page, "Import");
    await field(page, "Import file").setInputFiles("docs/plant/contract-lab.csv");
    await page.getByRole("dialog").getByRole("grid").waitFor();
  },
  async month(page) {
    await finishWith(page, "Import");
    await press(page, "Permit");
    await fill(page, PERMIT);
    await press(page, "Save");
    await page.locator('[data-test="Ammonia"][data-figure="monthly-average"]').click();
  },
  async verify(page) {
    await go(page, "Today");
    await press(page, /^Verify.* Ammonia/);
    await page.getByRole("dialog").waitFor();
  },
  async "must-change"(page) {
    await press(page, "Cancel");
    await go(page, "Today");
    await press(page, /^Verify.* Total phosphorus/);
    await page.getByRole("dialog").waitFor();
  },
};
