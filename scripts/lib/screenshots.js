// Writes the manual's pictures to docs/. Run it with scripts/screenshots.
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { launchOptions } from "./chromium.js";

/** @typedef {import("@playwright/test").Page} Page */

// Examples count their dates back from today, so a fixed day gives the same pictures on any other.
const NOW = new Date("2026-12-21T10:00:00Z");
const WIDTH = 1280;

/** @type {(within: Page | import("@playwright/test").Locator, label: string) => import("@playwright/test").Locator} */
const field = (within, label) => within.getByLabel(label, { exact: true });
/** @type {(page: Page, name: string) => Promise<void>} */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
/** @type {(page: Page, name: string) => Promise<void>} */
const go = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** @type {(page: Page, title: string) => Promise<void>} */
async function addExample(page, title) {
  await field(page, "Load example").selectOption(title);
  await press(page, "Add to my lab");
  await press(page, "Close");
}

/** @type {(page: Page, tests: { name: string, mdl?: string, spike?: string }[]) => Promise<void>} */
async function tickTests(page, tests) {
  for (const { name, mdl, spike } of tests) {
    await field(page, name).check();
    const test = page.getByRole("region", { name, exact: true });
    if (spike) await field(test, "Spike concentration").fill(spike);
    if (!mdl) continue;
    await field(test, "Existing MDL").fill(mdl);
    await field(test, "Last determined or verified").fill("2026-06-01");
  }
  await press(page, "Finish");
  await press(page, "Close");
}

const AMMONIA = { name: "Ammonia", mdl: "0.043", spike: "0.25" };

/** @param {Page} page */
async function worksheet(page) {
  await addExample(page, "Lead, with an outlier");
  await page.locator(".row.flagged").getByRole("button").click();
  await page.keyboard.press("Enter");
  await page.getByText("Excluded: Grubbs outlier").first().waitFor();
}

/** @param {Page} page */
async function today(page) {
  await addExample(page, "A small plant's two years");
  await go(page, "Today");
  await press(page, "Add or remove tests");
  await tickTests(page, [
    AMMONIA,
    { name: "Total residual chlorine", mdl: "0.02", spike: "0.10" },
    { name: "TSS" },
    { name: "COD", mdl: "5.1", spike: "20" },
  ]);
  await field(page, "Blank for Total phosphorus").focus();
  await page.keyboard.type("0.04\n0.004\n0.01\n");
}

/** @param {Page} page */
async function results(page) {
  await press(page, "Set up my lab");
  await tickTests(page, [AMMONIA, ...["TSS", "BOD", "pH", "E. coli"].map((name) => ({ name }))]);
  await go(page, "Report results");
  const samples = [
    "Sampling point,Collected,Flow,Ammonia,TSS,BOD,pH,E. coli",
    "Effluent,2026-11-03,0.412,0.30,6.2,8.4,7.2,10",
    "Effluent,2026-11-05,0.398,0.09,4.8,1.6,7.0,20",
    "Effluent,2026-11-10,0.455,0.02,9.0,12,6.8,40",
    "Effluent,2026-11-12,0.531,0.61,11,31,7.6,800",
    "Influent,2026-11-03,0.412,,180,210,,",
    "Influent,2026-11-10,0.455,,220,195,,",
  ];
  const buffer = Buffer.from(samples.join("\n"));
  await field(page, "Import file").setInputFiles({ name: "November.csv", mimeType: "text/csv", buffer });
  await press(page, "Import");
  await press(page, "Close");
  await press(page, "Permit");
  const limits = {
    "Monthly average for Ammonia": "0.2",
    "Monthly average for TSS": "30",
    "Monthly average for BOD": "30",
    "Weekly average for BOD": "45",
    "Percent removal for BOD": "85",
    "Daily minimum for pH": "6.0",
    "Daily maximum for pH": "9.0",
    "Monthly geometric mean for E. coli": "126",
  };
  for (const [label, limit] of Object.entries(limits)) await field(page, label).fill(limit);
  await press(page, "Save");
  await page.locator('[data-test="Ammonia"][data-figure="monthly-average"]').click();
}

/** @param {Page} page */
async function verify(page) {
  await addExample(page, "A small plant's two years");
  await go(page, "Today");
  await page.getByRole("button", { name: /^Verify/ }).click();
}

/** @param {Page} page */
async function importing(page) {
  await field(page, "Import file").setInputFiles("tests/cases/field/nd-as-numeric-status-code.csv");
  await page.locator("[data-question]").waitFor();
  await page.locator("#import-D2").click();
  await page.locator("#import-D8").click({ modifiers: ["Shift"] });
}

// With `isDialog`, the picture is of the open dialog alone.
const PICTURES = [
  { name: "worksheet", arrange: worksheet, height: 600 },
  { name: "today", arrange: today, height: 600 },
  { name: "results", arrange: results, height: 650 },
  { name: "verify", arrange: verify, height: 800, isDialog: true },
  { name: "import", arrange: importing, height: 650, isDialog: true },
];

const browser = await chromium.launch(launchOptions);
try {
  for (const { name, arrange, height, isDialog } of PICTURES) {
    const page = await browser.newPage({ viewport: { width: WIDTH, height }, locale: "en-US", timezoneId: "UTC" });
    page.setDefaultTimeout(10_000);
    await page.clock.setFixedTime(NOW);
    await page.goto(pathToFileURL(process.argv[2]).href);
    await arrange(page);
    await page.locator("#saving", { hasNotText: "Saving" }).waitFor({ state: "attached" });
    await page.mouse.move(0, 0);
    await page.evaluate("document.activeElement.blur()");
    const path = `docs/${name}.png`;
    await (isDialog ? page.getByRole("dialog") : page).screenshot({ path, animations: "disabled" });
    console.log(path);
    await page.close();
  }
} finally {
  await browser.close();
}
