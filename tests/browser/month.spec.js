import { figure, setUp, shown, shows, tab, typeAcross, wholeMonth } from "./month.js";
import { expect, needs, printout, test } from "./support.js";

const print = async (app) => {
  needs("pdftotext");
  const pdf = await app.page.pdf({ preferCSSPageSize: true });
  const sizes = [...pdf.toString("latin1").matchAll(/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]/g)];
  expect(sizes.map(([, width, height]) => Number(width) > Number(height))).not.toContain(false);
  return printout(pdf);
};

function isClearOfFoot(app, label) {
  const overlap = async () => {
    const [cell, foot] = [await app.field(label).boundingBox(), await app.page.locator("tfoot").boundingBox()];
    return cell.y + cell.height - foot.y;
  };
  return expect.poll(overlap).toBeLessThanOrEqual(1);
}

async function cellsShow(app, cells) {
  for (const [label, text] of Object.entries(cells)) await expect(shown(app, label)).toHaveText(text);
}

test("a plant that was just set up reports a whole month at two points", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 657 });
  await wholeMonth(app);
  await app.saved();
  await page.reload();
  await cellsShow(app, {
    "Ammonia, November 10": "0.09 J",
    "Ammonia, November 17": "<0.043",
    "Total residual chlorine, November 17": "<0.030",
    "TSS, November 17": "<2",
    "Copper, November 3": "<0.5",
    "Copper, November 10": "1.5 J",
    "Copper MDL, November 11": "",
  });
  // Each value was worked out in Python, with a non-detect as zero.
  for (const expected of [
    ["Flow", "monthly-average", 1.1],
    ["Ammonia", "monthly-average", 0.25, "exceeded"],
    ["Ammonia", "monthly-load", 2.846025],
    ["Total phosphorus", "monthly-average", 0.65, "complies"],
    ["Total residual chlorine", "daily-maximum", 0, "complies"],
    ["TSS", "monthly-average", 5, "complies"],
    ["TSS", "percent-removal", 97.5, "complies"],
    ["BOD", "monthly-average", 12.85, "complies"],
    ["BOD", "weekly-average", 31, "complies"],
    ["BOD", "monthly-load", 137.9853],
    ["BOD", "percent-removal", 93.5346, "complies"],
    ["pH", "daily-minimum", 6.8, "complies"],
    ["pH", "daily-maximum", 7.6, "complies"],
    ["E. coli", "monthly-average", 45.3587, "complies"],
    ["Copper", "daily-maximum", 7.5, "complies"],
    ["Copper", "monthly-average", 3],
  ]) {
    await shows(app, ...expected);
  }
  await app.says("1 figure is outside the permit's limits");
  await expect(figure(app, "Ammonia", "monthly-average")).toHaveText("0.25 Over");
  await expect(figure(app, "Copper", "monthly-average")).toBeInViewport({ ratio: 1 });
  await figure(app, "Ammonia", "monthly-average").click();
  await app.says("The monthly average (0.25 mg/L) is over the permit limit of 0.2 mg/L.");
  await expect(page.locator("#app")).not.toContainText(/withheld|on hold/i);
  await tab(app, "Influent").click();
  await shows(app, "BOD", "monthly-average", 198.75);
  await expect(page.locator("#app")).not.toContainText(/withheld|on hold/i);

  const csv = (await app.download("Export CSV")).text;
  expect(csv).toContain("E. coli,Effluent,Monthly geometric mean,45,MPN/100 mL,126,Complies,45.3586");
  expect(csv).toContain("Flow,Effluent,Monthly average,1.1,MGD,,,1.1");
  expect(csv).not.toContain("Withheld");
  expect((await app.download("Export Excel")).name).toBe("Results-2026-11.xlsx");
  const { sheets } = await print(app);
  expect(sheets).toHaveLength(2);
  for (const words of ["November 2026, Effluent", "0.25 ✕ Over", "limit 0.2", "This is a worksheet", "as zero"]) {
    expect(sheets[0]).toContain(words);
  }
  expect(sheets[0].match(/NR 106/g)).toHaveLength(1);
  expect(sheets[1]).toContain("November 2026, Influent");
});

test("a bad month, with many reasons and notes, is still one page for each point", async ({ app }) => {
  await wholeMonth(app);
  await app.paste("Ammonia, November 5", "9\t8\t0.9\t190\t200\t5.1\t90000\t45");
  await app.paste("Ammonia, November 6", "x\t8\t0.9\t190\t200\t9.8\t90000\t45");
  await app.says("figures are outside the permit's limits");
  const { sheets } = await print(app);
  expect(sheets).toHaveLength(2);
});

test("the keys move and replace as in Excel, and the figures follow each one", async ({ app, page }) => {
  await setUp(app, ["TSS", "BOD"]);
  await app.field("TSS, November 2").click();
  await typeAcross(app, "5\t10\n7\t2");
  await shows(app, "BOD", "monthly-average", 6);
  await page.keyboard.type("0");
  await shows(app, "BOD", "monthly-average", 15);
  for (const key of ["ArrowUp", "ArrowLeft", "ArrowLeft", "2"]) await page.keyboard.press(key);
  await expect(app.field("Flow, November 2")).toHaveValue("2");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+d");
  // (10 + 20) ÷ 2 × 2 × 8.34
  await shows(app, "BOD", "monthly-load", 250.2);

  await app.field("BOD, November 2").click();
  await page.keyboard.type("99");
  await page.keyboard.press("Escape");
  await expect(app.field("BOD, November 2")).toHaveValue("10");
  await page.keyboard.press("Shift+ArrowDown");
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("Delete");
  await app.says("Cleared 4 values.");
  await expect(figure(app, "TSS", "monthly-average")).toHaveCount(0);
  await page.keyboard.press("Control+z");
  await app.says("Undid your edit in TSS and BOD. 4 results were put back.");
  await page.keyboard.type("12\n");
  await shows(app, "BOD", "monthly-average", 16);

  // The last day comes clear of the figures, which stay in view.
  await page.keyboard.press("Control+ArrowDown");
  await isClearOfFoot(app, "BOD, November 30");
  await app.go("BOD");
  await expect(page).toHaveURL(/#\/results/);
  await expect(app.field("Sample 1")).toHaveValue("12");
});

test("a paste keeps its shape, and one that cannot fit enters nothing", async ({ app, page }) => {
  await setUp(app, ["TSS", "BOD"]);
  await app.paste("TSS, November 29", "4\t8\n5\t9\n6\t10\n");
  await app.says("Nothing was pasted. You copied 3 rows, and the month has only 2 days from here on.");
  await app.paste("TSS, November 2", "\t8\n\t\n1.4\t9\n");
  await app.says("Pasted 3 values.");
  await cellsShow(app, { "TSS, November 2": "", "BOD, November 2": "8", "TSS, November 4": "<2" });

  await app.field("TSS, November 2").hover();
  await page.mouse.down();
  await app.field("BOD, November 4").hover();
  await page.mouse.up();
  await page.keyboard.press("Control+c");
  await app.field("TSS, November 9").click();
  await page.keyboard.press("Control+v");
  await expect(app.field("TSS, November 11")).toHaveValue("1.4");
  await page.keyboard.press("Control+z");
  await cellsShow(app, { "BOD, November 9": "", "TSS, November 11": "", "BOD, November 4": "9" });

  await app.paste("TSS, November 2", "Date\tBOD\n2026-11-20\t7\n2026-11-21\t8");
  await expect(app.button("Import")).toBeVisible();
});

test("a cell's details give it a dilution, a qualifier and a second sample", async ({ app, page }) => {
  await setUp(app, ["Ammonia"], ["0.043"]);
  await app.field("Ammonia, November 2").click();
  await page.keyboard.type("0.09");
  await app.says("0.09 is reported as 0.09 J.");
  await page.keyboard.press("Alt+Enter");
  await app.fill({ Dilution: "10", Qualifier: "B", Analyzed: "11/1" });
  await app.press("Save");
  await app.says("The analysis date (November 1, 2026) is before the collection date (November 2, 2026).");
  await app.press("Go to the result");
  await app.fill({ Analyzed: "11/4" });
  await app.press("Add another sample");
  await expect(app.field("Result").last()).toBeFocused();
  await page.keyboard.type("0.30\n");
  await expect(app.field("Ammonia, November 2")).toBeFocused();
  await expect(shown(app, "Ammonia, November 2")).toHaveText("0.9 J B; 0.30Avg");
  await shows(app, "Ammonia", "daily-maximum", 0.6);
  await page.keyboard.type("5");
  await app.says("This cell cannot be typed over.");
  await app.press("Details");
  await app.button("Remove").first().click();
  await app.press("Save");
  await shows(app, "Ammonia", "daily-maximum", 0.3);
});

test("a second result for a day is asked about, however it comes", async ({ app, page }) => {
  await setUp(app, ["BOD"]);
  await app.enter("BOD, November 2", "8.0");
  await app.enter("BOD, November 2", "9.0");
  await shows(app, "BOD", "monthly-average", 9);
  await app.says("BOD on November 2 was 8.0, and is now 9.0.");
  await app.press("It is another sample");
  await shows(app, "BOD", "monthly-average", 8.5);
  await app.says("counts as their average");

  await app.field("Month").selectOption("December 2026");
  await app.pick("Reissued.csv", "Analyte,Sampling point,Collected,Result\nBOD,Effluent,2026-11-02,12");
  await expect(page.locator('[data-question="required"]')).toContainText("has “8.0” and “9.0”");
  await app.field("Yes: it is a correction").check();
  await app.press("Import");
  await shows(app, "BOD", "monthly-average", 12);

  await app.go("BOD");
  await app.paste("Sample 4", "14\t2026-11-02\t\tEffluent");
  await expect(page.getByRole("dialog")).toContainText("has “12”, and the new result is “14”.");
  await app.press("It replaces the first");
  await app.press("Month's sheet");
  await shows(app, "BOD", "monthly-average", 14);
});

test("bad input is named at its cell and on paper, and each cause leads to its cure", async ({ app, page }) => {
  await setUp(app, ["Ammonia", "TSS", "BOD", "pH"]);
  await app.paste("Flow, November 2", "0.4\t0.31\t5\t8\t72\n\t0.28\t6\t9\t7.2");
  await expect(app.field("pH, November 2")).toHaveAttribute("aria-invalid", "true");
  await expect(shown(app, "pH, November 2")).toHaveText("72Held");
  await shows(app, "BOD", "monthly-average", 8.5);
  await expect(page.getByRole("list", { name: "Notes" }).getByRole("listitem")).toHaveCount(3);
  const { pages, text } = await print(app);
  expect(pages).toBe(1);
  for (const words of ["72 ! Held", "0 to 14", "has no MDL yet"]) expect(text).toContain(words);

  await app.press("Go to the result");
  await page.keyboard.type("7.0\n");
  await shows(app, "pH", "daily-minimum", 7);
  await app.press("Enter the flow");
  await expect(app.field("Flow, November 3")).toBeFocused();
  await page.keyboard.type("0.5\n");
  // (8 × 0.4 + 9 × 0.5) ÷ 2 × 8.34
  await shows(app, "BOD", "monthly-load", 32.109);
  await app.press("Enter or work out the MDL");
  await expect(app.field("Analyte")).toHaveValue("Ammonia");
});

test("Today leads to this month, where a point can be added", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 657 });
  await setUp(app, ["pH"]);
  await app.enter("pH, November 2", "7.0");
  await app.go("Today");
  await app.press("Enter sample results");
  await expect(app.field("Month")).toHaveValue("2026-12");
  await app.field("pH, December 21").fill("7.1");
  await expect(figure(app, "pH", "daily-minimum")).toBeVisible();
  await isClearOfFoot(app, "pH, December 21");
  await app.press("Add a point");
  await app.enter("Name", "Outfall 002");
  await app.enter("pH, December 2", "6.5");
  await app.saved();
  await page.reload();
  await expect(app.field("pH, December 2")).toHaveValue("");
  await tab(app, "Outfall 002").click();
  await shows(app, "pH", "daily-minimum", 6.5);
});

test("another lab's name for a point is joined to ours, and its next file goes there", async ({ app, page }) => {
  const report = (day) => `Analyte,Sampling point,Collected,Result,Units\nBOD,EFF-001,2026-11-${day},12,mg/L`;
  await setUp(app, ["BOD"]);
  await app.enter("BOD, November 3", "6");
  await app.pick("lab.csv", report("10"));
  await expect(page.getByRole("dialog")).toContainText("“EFF-001” is a new sampling point");
  await app.press("Import");
  await expect(tab(app, "EFF-001")).toHaveAttribute("aria-selected", "true");
  await app.press("Rename EFF-001");
  await app.field("New name").fill("Effluent");
  await expect(page.getByRole("dialog")).toContainText("the two points will become one");
  await app.press("Rename");
  await expect(page.getByRole("tab")).toHaveText(["Effluent", "Influent"]);
  await shows(app, "BOD", "monthly-average", 9);

  await app.pick("next.csv", report("17"));
  await expect(page.getByRole("dialog")).toContainText("“EFF-001” is your point Effluent.");
  await app.press("Import");
  await shows(app, "BOD", "monthly-average", 10);
  await expect(page.getByRole("tab")).toHaveText(["Effluent", "Influent"]);

  await app.press("Rename Effluent");
  await app.enter("New name", "Outfall 001");
  await expect(page.getByRole("tab")).toHaveText(["Outfall 001", "Influent"]);
  await page.keyboard.press("Control+z");
  await expect(page.getByRole("tab")).toHaveText(["Effluent", "Influent"]);
  await shows(app, "BOD", "monthly-average", 10);

  await app.press("Rename Effluent");
  await app.press("Forget “eff-001”");
  await app.press("Cancel");
  await app.import("last.csv", report("24"));
  await expect(tab(app, "EFF-001")).toBeVisible();
});
