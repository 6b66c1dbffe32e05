// The file's grid behaves as Excel's does.
import { ImportDialog } from "./import-dialog.js";
import { AMMONIA, App, expect, test } from "./support.js";

test.use({ viewport: { width: 1366, height: 657 } });

const row = (place) => `Lead,MB,0.0${place % 10},mg/L`;
/** Rows 2 to 101 are results, and row 104 is a note. */
const LOG = ["Analyte,Type,Result,Units", ...Array.from({ length: 100 }, (_, place) => row(place)), "", "", "Checked"];
const openLog = (app) => new ImportDialog(app).open("log.csv", LOG.join("\n"));

test("the mouse selects cells, rows, columns and several areas", async ({ app, page }) => {
  const file = await openLog(app);
  await expect(app.button("Spikes")).toBeDisabled();
  await file.select("B2:C4");
  await expect(file.grid.locator("[aria-selected=true]")).toHaveCount(6);
  await expect(page.locator(".cell-bar > *")).toHaveText(["B2", "MB (detail of a result)"]);
  await file.at("A1").click({ modifiers: ["Shift"] });
  await file.hasSelected("A1:B2");
  await file.at("D7").click({ modifiers: ["ControlOrMeta"] });
  await file.hasSelected("A1:B2, D7");
  await file.at("D7").click({ modifiers: ["ControlOrMeta"] });
  await file.hasSelected("A1:B2");
  await file.select("B:C");
  await file.select("3:5, D:D, A9:B10");
  await page.locator("#import-corner").click();
  await file.hasSelected("the whole sheet");

  await file.at("C2").hover();
  await page.mouse.down();
  await page.mouse.move((await file.at("C2").boundingBox()).x + 9, 650);
  await file.hasSelected("C2:C104");
  await page.mouse.up();
  await expect(file.at("C104")).toBeInViewport();
  await expect(file.at("C")).toBeInViewport();
  expect(await file.dialog.evaluate((dialog) => dialog.scrollHeight - dialog.clientHeight)).toBe(0);
});

test("the keys select as in Excel, and Enter never imports", async ({ app }) => {
  const file = await openLog(app);
  await app.tabTo(file.grid, "Shift+Tab");
  await file.hasSelected("A1");
  for (const [keys, selected] of [
    ["ArrowUp ArrowLeft ArrowRight Enter", "B2"],
    ["Shift+ArrowRight Shift+ArrowDown", "B2:C3"],
    ["Control+Space", "B:C"],
    ["ArrowDown Shift+Space Shift+ArrowDown", "3:4"],
    ["Control+a", "the whole sheet"],
    ["Home Control+ArrowDown", "A101"],
    ["Control+ArrowDown", "A104"],
    ["Control+ArrowUp Control+Shift+ArrowRight Control+Shift+ArrowUp", "A1:D101"],
    ["Control+End", "D104"],
    ["Control+Home End", "D1"],
    ["PageDown PageDown PageUp PageUp", "D1"],
    ["PageDown PageDown PageDown PageDown PageDown PageDown", "D104"],
  ]) {
    await file.press(...keys.split(" "));
    await file.hasSelected(selected);
    await expect(file.page.locator(`#${await file.grid.getAttribute("aria-activedescendant")}`)).toBeInViewport();
  }
  await file.press("Escape");
  await expect(app.button("Spikes")).toBeDisabled();
  await file.press("Escape");
  await expect(file.dialog).toHaveCount(0);
});

test("each step can be undone, and so can clearing the guesses", async ({ app }) => {
  const file = await openLog(app);
  await expect(app.button("Undo")).toBeDisabled();
  await file.point("2:4", "Not used");
  await expect(file.status).toContainText("The file gives 97 blanks.");
  await file.point("5:6", "Spikes");
  await expect(file.status).toContainText("The file gives 2 spikes and 95 blanks.");
  await file.clearGuesses();
  await file.press("Control+z");
  await expect(file.status).toHaveText("Undone: you had cleared every guess. The file gives 2 spikes and 95 blanks.");
  await app.press("Undo");
  await app.press("Undo");
  await expect(file.status).toContainText("The file gives 100 blanks.");
  await expect(app.button("Undo")).toBeDisabled();
});

test("a step that makes too many studies is taken back, and the import goes on", async ({ app }) => {
  const rows = Array.from({ length: 5001 }, (_, place) => `${row(place)},Vial ${place}`);
  const file = await new ImportDialog(app).open("log.csv", [`${LOG[0]},Comment`, ...rows].join("\n"));
  await file.select("E:E");
  await file.press("t");
  await expect(file.status).toContainText(/Your last step was undone.*5,000.*The file gives 5,?001 blanks/);
});

test("a finger taps a cell and drags its handle, at 360 px", async ({ browser, site }) => {
  const context = await browser.newContext({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
  const page = await context.newPage();
  const file = new ImportDialog(await new App(page).open(site.url));
  await file.open("log.csv", `Result\n${AMMONIA.join("\n")}`);
  await file.at("A2").tap();
  await file.hasSelected("A2");
  const touch = await context.newCDPSession(page);
  const { x, y } = await page.locator(".handle").boundingBox();
  const swipe = { x: x + 12, y: y + 12, yDistance: 30, gestureSourceType: "touch", preventFling: true };
  await touch.send("Input.synthesizeScrollGesture", swipe);
  await file.hasSelected("A2:A4");
  await file.app.button("Blanks").tap();
  await expect(file.results("blank")).toHaveText(AMMONIA.slice(0, 3));
  await context.close();
});

test("only the cells in view are drawn, down to the last of 500,000 rows", async ({ app }) => {
  const file = new ImportDialog(app);
  test.slow();
  await app.pick("lims.csv", `Analyte,Type,Result\n${"Lead,LCS,5\n".repeat(499_998)}Lead,MB,0.123`);
  await expect(app.button("Import")).toBeEnabled({ timeout: 120_000 });
  await file.at("C2").click();
  await file.press("Control+Shift+ArrowDown");
  await file.hasSelected("C2:C500000");
  await expect(file.results("blank")).toHaveText("0.123");
  await expect(file.at("500000")).toBeInViewport();
  await file.select("A499990:B499999");
  await file.grid.evaluate((grid) => grid.scrollTo(0, grid.scrollHeight / 2));
  await expect(file.at("A250010")).toHaveText("Lead");
  expect(await file.grid.getByRole("row").count()).toBeLessThan(40);
});

test("only the cells in view are drawn, across to the last of 1,000 columns", async ({ app }) => {
  const across = (text) => Array.from({ length: 1000 }, (_, column) => text(column)).join();
  const table = [across((column) => `Compound ${column}`), ...AMMONIA.map((value) => across(() => value))];
  const file = await new ImportDialog(app).open("wide.csv", table.join("\n"));
  await file.at("A1").click();
  await file.press("Control+ArrowRight");
  await expect(file.at("ALL1")).toHaveText("Compound 999");
  await expect(file.at("ALL1")).toBeInViewport();
  await expect(file.at("1")).toBeInViewport();
  expect(await file.grid.getByRole("columnheader").count()).toBeLessThan(30);
});

test("a question's cells are brought into view, and the keys alone answer it", async ({ app, page }) => {
  const rows = LOG.slice(1, 101).map((line, place) => `${line},${place === 89 ? "void" : ""}`);
  const file = await new ImportDialog(app, "keyboard").open("log.csv", [`${LOG[0]},Status`, ...rows].join("\n"));
  await expect(file.question).toContainText("void");
  await expect(file.at("91")).toBeInViewport();
  await expect(page.locator(".lit").first()).toBeInViewport();
  await file.grid.evaluate((grid) => grid.scrollTo(0, 0));
  await app.press("Show cells");
  await expect(file.at("91")).toBeInViewport();
  await file.answer("Leave it out");
  await expect(app.button("Import")).toBeFocused();
  await expect(page.locator(".lit")).toHaveCount(0);
});

test("sheets and types of row are chosen one by one", async ({ app }) => {
  const file = await new ImportDialog(app).open("tests/cases/plants/qc-log-with-own-names.xlsx");
  await file.useOnly("Total P");
  await expect(file.status).toContainText("The file gives 5 spikes and 26 blanks.");
  await file.showSheet("NH3-N (not used)");
  await expect(file.results("blank")).toHaveCount(0);
  await app.press("Use this sheet");
  await expect(file.status).toContainText("The file gives 10 spikes and 52 blanks.");
  await app.press("Cancel");

  await file.open("log.csv", [...LOG.slice(0, 4), "Lead,LCS,5,mg/L"].join("\n"));
  await app.field("“LCS”").focus();
  await file.choose("“LCS”", "Spikes");
  await expect(file.results("spike")).toHaveText(["5"]);
  await expect(app.field("“LCS”")).toBeFocused();
});

test("a question is shown even when its file is read before the dialog opens", async ({ app, page }) => {
  // A spare worker that has had time to start reads at once, and a slow page then draws the dialog and the preview together.
  await expect.poll(() => page.workers().length).toBeGreaterThan(0);
  await page.waitForTimeout(1500);
  const browser = await page.context().newCDPSession(page);
  await browser.send("Emulation.setCPUThrottlingRate", { rate: 6 });
  const rows = LOG.slice(1, 101).map((line, place) => `${line},${place === 89 ? "void" : ""}`);
  const file = await new ImportDialog(app).open("log.csv", [`${LOG[0]},Status`, ...rows].join("\n"));
  await expect(file.at("91")).toBeInViewport();
  await expect(file.grid).not.toBeFocused();
});
