// The grids behave as Excel does. Every test here runs on 2026-12-21.
import { AMMONIA, AMMONIA_MDL, expect, test } from "./support.js";

// By Python's statistics module, their mean is 0.009714286, and mean + 3.143 s is BLANKS_MDL.
const BLANKS = ["0.011", "0.004", "0.020", "-0.003", "0.013", "0.008", "0.015"];
const BLANKS_MDL = 0.03349292;
const DAYS = ["12/1", "12/1", "12/1", "12/8", "12/8", "12/15", "12/15"];

/** Checks a column from its first row down. `#` in the label stands for the row's number. */
async function holds(app, label, values) {
  for (const [row, value] of values.entries()) {
    await expect(app.field(label.replace("#", row + 1))).toHaveValue(value);
  }
}

test("a slip in a pasted column stays on its row, and is marked", async ({ app, page }) => {
  const column = ["4.9", "4.7", "4. 6", "4.5", "5.2", "4.7", "4.8"];
  await app.paste("Replicate 1", column.join("\r\n"));
  await holds(app, "Replicate #", [...column, ""]);
  await expect(page.locator("[aria-invalid]")).toHaveAccessibleName("Replicate 3");
  await app.verdict("incomplete");
});

test("a column with empty cells is pasted beside its dates", async ({ app }) => {
  await app.field("Procedure").selectOption("revision2");
  await app.paste("Blank 1 date", "12/1\r\nDec 2\r\n3-Dec\r\n12/22\r\n");
  await app.paste("Blank 1", "\r\n0.02\r\n\r\n0.04\r\n");
  await holds(app, "Blank #", ["", "0.02", "", "0.04"]);
  await holds(app, "Blank # date", ["2026-12-01", "2026-12-02", "2026-12-03", "2025-12-22"]);
});

for (const cell of ["Spike 1", "Blank 1"]) {
  test(`date, spike and blank pasted into ${cell} go through the preview`, async ({ app, page }) => {
    await app.field("Procedure").selectOption("revision2");
    await app.fill({ Analyte: "Ammonia-N", "Spike concentration": "0.25", Units: "mg/L" });
    await app.paste(cell, DAYS.map((day, row) => `${day}\t${AMMONIA[row]}\t${BLANKS[row]}\r\n`).join(""));
    await expect(app.button("Import")).toBeDisabled();
    await page.getByRole("radio", { name: /^Column B holds spikes/ }).click();
    await app.press("Import");
    await expect(app.field("Analyte")).toHaveValue("Ammonia-N");
    await holds(app, "Blank #", BLANKS);
    await app.button("More columns").first().click();
    await expect(app.field("Spike 1 level")).toHaveValue("");
    await expect(app.field("Blank 7 date")).toHaveValue("2026-12-15");
    await app.figure("mdl-spikes", AMMONIA_MDL);
    await app.verdict("reportable");
  });
}

test("the Date needs no year, but must be a date", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.enter("Date", "last week");
  await app.verdict("incomplete");
  await expect(page.locator("[data-verdict]")).toContainText("“last week” is not a date");
  await app.field("Date").fill("");
  await page.keyboard.type("12/15");
  await expect(app.field("Date")).toHaveValue("12/15");
  await app.verdict("reportable");
  await page.keyboard.press("Tab");
  await expect(app.field("Date")).toHaveValue("2026-12-15");
  await app.saved();
  await page.reload();
  await expect(app.field("Date")).toHaveValue("2026-12-15");

  await app.press("Adopt this limit");
  await app.fill({ "Effective date": "Dec 18", "Adopted by": "QA officer" });
  await expect(app.field("Effective date")).toHaveValue("2026-12-18");
});

test("setting up and Today take dates with no year", async ({ app, page }) => {
  await app.go("Today");
  await app.press("Set up my lab");
  await app.field("Ammonia").check();
  await app.typeDown("Spike concentration", ["0.25", "0.043", "Nov 2"]);
  await expect(app.field("Last determined or verified")).toHaveValue("2026-11-02");
  await app.press("Finish");
  for (const label of ["Date", "From"]) {
    await app.enter(label, "12/1");
    await expect(app.field(label)).toHaveValue("2026-12-01");
  }
  await app.enter("Blank for Ammonia", "0.004");
  const entered = page.locator(".entered input").first();
  await entered.click();
  await page.keyboard.type("0.005");
  await expect(entered).toHaveValue("0.005");
});

test("a click and typing replace a cell, and a double click or F2 edits it", async ({ app, page }) => {
  await app.typeAmmonia();
  const beginnings = [
    [(cell) => cell.click(), "5"],
    [(cell) => cell.click().then(() => cell.click()), "5"],
    [(cell) => cell.dblclick(), "0.225"],
    [(cell) => cell.click().then(() => page.keyboard.press("F2")), "0.225"],
  ];
  for (const [row, [begin, expected]] of beginnings.entries()) {
    const cell = app.field(`Replicate ${row + 1}`);
    await begin(cell);
    await page.keyboard.type("5");
    await expect(cell).toHaveValue(expected);
  }
});

test("Ctrl+D fills down from the cell above, or through a selection", async ({ app, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await app.field("Procedure").selectOption("revision2");
  await app.button("More columns").first().click();
  await app.typeDown("Spike 1 batch", ["A"]);
  await press("Control+d");
  await holds(app, "Spike # batch", ["A", "A", ""]);
  await page.keyboard.type("B");
  await press("Shift+ArrowDown", "Shift+ArrowDown", "Control+d");
  await holds(app, "Spike # batch", ["A", "B", "B", "B", ""]);
  await expect(page.locator("[data-selected]")).toHaveCount(3);
  await press("Control+z");
  await holds(app, "Spike # batch", ["A", "B", "", ""]);

  await app.field("Spike 1 batch").click();
  await expect(page.locator("[data-selected]")).toHaveCount(0);
  await app.field("Spike 3 batch").click({ modifiers: ["Shift"] });
  await press("Control+d");
  await holds(app, "Spike # batch", ["A", "A", "A", ""]);
  await press("Delete");
  await holds(app, "Spike # batch", ["", "", ""]);
  await press("ArrowDown");
  await expect(page.locator("[data-selected]")).toHaveCount(0);
});

test("a newcomer prints a valid Revision 2 MDL without typing a year", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.enter("Date", "12/1");
  await app.press("Continue as a Revision 2 study");
  await app.verdict("incomplete");
  await app.typeDown("Blank 1", BLANKS);
  await expect(page.getByText("Ctrl+D fills down").last()).toBeVisible();

  // Each spike has the header's date by now, and a click lets another be typed over it.
  for (const [noun, first] of [
    ["Spike", 3],
    ["Blank", 0],
  ]) {
    await app.field(`${noun} ${first + 1} date`).click();
    for (let row = first; row < DAYS.length; row++) {
      if (DAYS[row] === DAYS[row - 1]) await page.keyboard.press("Control+d");
      else await page.keyboard.type(DAYS[row]);
      await page.keyboard.press("Enter");
    }
  }
  await app.verdict("reportable");
  await app.figure("mdl-blanks", BLANKS_MDL);
  await app.figure("mdl", AMMONIA_MDL);
  const { text } = await app.print();
  for (const words of ["Revision 2", "Reportable", "0.043", "2026-12-01", "2026-12-08", "2026-12-15"]) {
    expect(text).toContain(words);
  }
});
