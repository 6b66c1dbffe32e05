import { AMMONIA, AMMONIA_MDL, expect, SINGLE_FILE, test } from "./support.js";

for (const form of ["hosted", "as one file"]) {
  test(`the lead study, ${form}`, async ({ app, page }) => {
    if (form !== "hosted") await app.open(SINGLE_FILE);
    await app.verdict("incomplete");
    await app.fill({ Analyte: "Lead", Method: "200.9", "Spike concentration": "5", Units: "µg/L" });
    await app.typeDown("Replicate 1", ["4.9", "4.7", "4.6", "4.5", "6.8", "4.7", "4.8", "4.8"]);
    await expect(app.field("Replicate 9")).toBeFocused();
    await app.figure("mdl", 2.242067);
    await app.check("outlier", "advice");

    await page.getByTitle("Exclude replicate 5").click();
    await expect(app.field("Reason")).toHaveValue("Grubbs outlier");
    await page.keyboard.press("Enter");
    await app.figure("mdl", 0.4227918);
    await app.check("high-spike", "fail");
    await app.verdict("not-reportable");
    await app.unfold("Show the calculation");
    await app.says("3.143 × 0.1345185");

    const csv = await app.download("Export CSV");
    expect(csv.name).toBe("MDL-Lead.csv");
    expect(csv.text).toMatch(/^\ufeffAnalyte,Lead\r\n.*Units,µg\/L.*High Spike Check,Not OK/s);
    const { text, pages } = await app.print();
    for (const words of ["Revision 1.11", "Do not report", "Grubbs outlier", "signature", "MDL Calculator 3."]) {
      expect(text).toContain(words);
    }
    expect(pages).toBe(1);

    await app.press("Restore");
    await app.figure("mdl", 2.242067);
  });
}

test("twelve replicates with every detail print on one page", async ({ app }) => {
  await app.example("Lead, with an outlier");
  await app.typeDown("Replicate 9", ["4.7", "4.6", "4.9", "4.8"]);
  await app.unfold("Details for the record");
  await app.fill({
    Matrix: "Reagent water",
    Analyst: "Day shift",
    Laboratory: "Plant laboratory",
    "Previous MDL": "1",
  });
  await app.fill({ "Calibration notes": "Four standards at 5, 10, 20 and 50 ug/L, and a blank, on the day." });
  expect((await app.print()).pages).toBe(1);
  await app.typeDown("Blank 2", Array(11).fill("-0.6"));
  await app.unfold("Matrix and blank subtraction");
  await app.field("Subtract the mean blank").check();
  expect((await app.print()).pages).toBe(1);
});

test("pastes of any shape, and undo", async ({ app, page }) => {
  const commas = AMMONIA.map((value) => value.replace(".", ","));
  const shapes = ["\r\n", "\n\n", "\t", " ", ";", ", "].map((between) => AMMONIA.join(between));
  for (const text of [`${shapes[0]}\r\n`, ...shapes.slice(1), commas.join("\n")]) {
    await app.paste("Replicate 1", text);
    await app.figure("n", 7);
    await app.figure("mdl", AMMONIA_MDL);
    await page.keyboard.press("Control+z");
    await app.lacks("mdl");
  }
  await page.keyboard.press("Control+y");
  await app.figure("mdl", AMMONIA_MDL);
});

test("each kind of cell", async ({ app }) => {
  await app.typeAmmonia();
  for (const text of [".21", "+0.21", "2.1E-1", " 0.21 ", "0.21 MG/L", "0.21 J"]) {
    await app.fill({ "Replicate 2": "9" });
    await app.fill({ "Replicate 2": text });
    await app.figure("mdl", AMMONIA_MDL);
  }
  const unreadable = ["0.2.1", "O.21", ">5", "#DIV/0!", "NaN", "inf", "1e999", "0.21 ug/L"];
  const nonDetects = ["ND", "n.d.", "BDL", "U", "<MDL", "<0.5", "< 0,5", "ND<0.5"];
  for (const [place, text] of unreadable.entries()) {
    await app.fill({ "Replicate 2": text });
    await app.verdict("incomplete");
    await expect(app.field("Replicate 2")).toHaveValue(text);
    await expect(app.field("Replicate 2")).toHaveAttribute("aria-invalid", "true");
    await app.fill({ "Replicate 2": nonDetects[place] });
    await app.verdict("not-reportable");
    await app.lacks("mdl");
  }
  await app.paste("Replicate 1", "0.1\n".repeat(7));
  await app.says("all the digits");
  await app.fill({ "Spike concentration": "−1" });
  await expect(app.field("Spike concentration")).toHaveAccessibleDescription(/greater than zero/);
  await app.paste("Replicate 1", "1,234\n".repeat(7));
  await app.page.getByLabel("can be read two ways").selectOption("thousands");
  await app.figure("mean", 1234);
});

test("five thousand results can be scrolled and edited", async ({ app, page }) => {
  await app.paste("Replicate 1", Array.from({ length: 5000 }, (_, row) => row + 1).join("\n"));
  await app.figure("mean", 2500.5);
  await page.keyboard.press("Control+ArrowDown");
  await expect(app.field("Replicate 5001")).toBeFocused();
  await page.keyboard.type("5001");
  await app.figure("mean", 2501);
  await page.locator("#spike-list").evaluate((list) => list.scrollTo(0, 36 * 3000));
  await expect(app.field("Replicate 3005")).toHaveValue("3005");
  await expect(app.field("Replicate 3005")).toBeInViewport();
});

test("Enter moves on from a field, and back to where a run of Tabs began", async ({ app, page }) => {
  await app.typeDown("Analyte", ["Lead", "200.9", "", "", "5", "ug/L", "4.9"]);
  await expect(app.field("Replicate 1")).toHaveValue("4.9");
  await app.field("Procedure").selectOption("revision2");
  await app.field("Blank 1").focus();
  for (const [text, key] of [
    ["0.01", "Tab"],
    ["2026-01-05", "Enter"],
    ["0.02", "Tab"],
    ["soon", "Enter"],
  ]) {
    await page.keyboard.type(text);
    await page.keyboard.press(key);
  }
  await expect(app.field("Blank 2")).toHaveValue("0.02");
  await expect(page.locator("[aria-invalid]")).toHaveAccessibleName("Blank 2 date");
});

test("the user's text stays text", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.fill({ Analyte: '=<b id="x">1,2</b>' });
  expect((await app.print()).text).toContain('=<b id="x">1,2</b>');
  const csv = await app.download("Export CSV");
  expect(csv.name).toBe("MDL-b-id-x-1,2-b.csv");
  await app.press("New study");
  await app.import("again.csv", csv.bytes);
  await expect(app.field("Analyte")).toHaveValue('=<b id="x">1,2</b>');
  await app.go("Studies");
  await app.says('=<b id="x">');
  await expect(page.locator("#x")).toHaveCount(0);
});
