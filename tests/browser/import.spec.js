import { createHash } from "node:crypto";
import { limsExport } from "../../scripts/lib/lims.js";
import { TODAY } from "./clock.js";
import { ImportDialog } from "./import-dialog.js";
import { AMMONIA, AMMONIA_MDL, expect, SINGLE_FILE, test } from "./support.js";

test("a layout is corrected in the grid, and is then one click on another PC", async ({ app, page, pc }) => {
  const table = (name) =>
    `Report\nTest,Kind,Value,Net\n${AMMONIA.map((value, row) => `${name},LLS,9.${row},${value}`).join("\n")}`;
  const file = await new ImportDialog(app).open("lims.csv", table("Ammonia"));
  await app.says("Above the headings");
  await file.point("D:D", "Results, by each row's type");
  await expect(file.results("spike")).toHaveText(AMMONIA);
  await app.says("7 spikes, 0.2 to 0.24");
  await file.point("9:9", "Not used");
  await app.says("6 spikes, 0.2 to 0.24");
  await app.press("Undo");
  await app.field("Import as").selectOption("revision2");
  await app.press("Import");
  await app.figure("mdl-spikes", AMMONIA_MDL);

  await app.press("History");
  await app.says("From the file: rows 3 to 9");
  await app.unfold("Where each result was in the file");
  await expect(page.locator(".titled tbody tr").last()).toHaveText("Spike 70.239");

  const other = await pc();
  await other.openLab(await app.saveLab(), "Open");
  await other.import("next.csv", table("Nitrate"));
  await other.figure("mdl", AMMONIA_MDL);
  await other.press("Take back the import");
  await other.lacks("mean");
});

test("Import stays disabled while a question with no safe default is open", async ({ app, page }) => {
  const file = await new ImportDialog(app).open("tests/cases/import/formats-and-hidden.xlsx");
  await expect(file.question).toHaveAttribute("data-question", "required");
  await expect(file.question).toContainText("Question 1 of 2");
  await expect(file.question.locator(":checked")).toHaveCount(0);
  await expect(page.locator(".lit").first()).toBeInViewport();
  await expect(app.button("Import")).toBeDisabled();
  await app.says("Answer 1 question first.");
  await file.press("Enter", "ArrowDown", "ArrowDown");
  await file.waitsFor(1);
  await file.answer("No: leave them out");
  await expect(file.question).toContainText(/Question 2 of 2.*The sheet “Old” is hidden/);
  await app.press("Back");
  await expect(page.getByRole("radio", { name: "No: leave them out" })).toBeChecked();
  await expect(file.question).toHaveCount(0);
  await file.showSheet("Old (not used)");
  await expect(file.grid.getByRole("rowheader")).toHaveCount(8);
  await app.press("Import");
  await app.openStudy("Ammonia");
  await app.figure("mdl-spikes", AMMONIA_MDL);
  await app.figure("mdl-blanks", 0.07);

  await app.pick("more.csv", `Type,Result,Date\nMB,0.08,${TODAY}`);
  await expect(page.locator("[data-question]")).toHaveText([/Are these results of Ammonia/]);
  await expect(app.button("Import")).toBeDisabled();
  await page.getByRole("radio", { name: "Yes: add them to it" }).click();
  await app.press("Import");
  await app.figure("mdl-blanks", 0.08);
});

test("a clean file raises no question, and a log's comments are kept", async ({ app, page }) => {
  await app.pick("tests/cases/plant-two-years.csv");
  await expect(app.button("Import")).toBeFocused();
  await expect(page.locator("[data-question]")).toHaveCount(0);
  await app.press("Cancel");
  await app.import("tests/cases/import/a-tab-a-test.xlsx");
  await app.openStudy("Total Residual Chlorine");
  await expect(app.field("Blank 1 comment")).toHaveValue("new reagent lot");
});

test("a dropped file and a pasted table", async ({ app, page }) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const carried = new DataTransfer();
    carried.items.add(new File(["Analyte,R1,R2,R3\nLead,1,2,3\nZinc,4,5,6"], "metals.csv"));
    return carried;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await app.press("Import");
  await expect(page).toHaveURL(/#\/studies$/);
  await app.press("New study");
  await app.paste("Replicate 1", `Analyte\tResult\n${AMMONIA.map((value) => `Ammonia\t${value}`).join("\n")}`);
  await app.press("Import");
  await app.figure("mdl", AMMONIA_MDL);
});

test("workbooks go in and out, in the single file too", async ({ app, page }) => {
  await app.open(SINGLE_FILE);
  const file = await new ImportDialog(app).open("tests/workbooks/ammonia.xls");
  await file.showSheet("Data");
  await app.press("Leave this sheet out");
  await expect(page.locator(".made li")).toHaveCount(1);
  await app.press("Import");
  await app.figure("mdl", 2.242067);
  const workbook = await app.download("Export Excel");
  await app.go("Studies");
  await app.press("Delete");
  await app.import(workbook.name, workbook.bytes);
  await app.figure("mdl", 2.242067);
});

test("a bad file, or a crash of the reader, costs a message and nothing else", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.pick("report.pdf", "%PDF-1.4");
  await app.says("It is a PDF");
  await app.pick("tests/workbooks/stray-cell.ods");
  await app.says("500,000 rows");

  await app.pick("tests/cases/lead.csv");
  await expect(app.button("Import")).toBeVisible();
  await page
    .workers()
    .at(-1)
    .evaluate(() => {
      addEventListener("message", () => {
        throw new WebAssembly.RuntimeError("unreachable");
      });
    });
  await app.field("Import as").selectOption("revision2");
  await app.says("The file could not be read to its end");
  await app.figure("mdl", AMMONIA_MDL);
  await app.import("tests/cases/lead.csv");
  await app.figure("mdl", 2.242067);
});

test("120,000 rows of 100 analytes import in a worker, and can be cancelled", async ({ app, page }) => {
  const csv = limsExport(120_000, 100, TODAY);
  const workers = () => page.workers().length;
  await expect.poll(workers).toBe(1);
  await app.pick("lims.csv", csv);
  await app.press("Cancel");
  await expect.poll(workers).toBe(0);

  await app.pick("lims.csv", csv);
  await expect(page.locator(".made li")).toHaveCount(50);
  await app.press("Show 50 more tables");
  await expect(page.locator(".made li")).toHaveCount(100);
  await app.press("Import");
  const rows = page.locator(".studies tbody tr");
  await expect(rows).toHaveCount(100);
  const listed = await rows.allTextContents();
  await app.saved();
  await page.reload();
  await expect(rows).toHaveText(listed);
  const summary = (await app.download("Export summary CSV")).text;
  expect(summary.match(/,revision2,0\.5,172,1028,.*,reportable,/g)).toHaveLength(100);
});

test("a long import's entries have their hashes, with or without the browser's help", async ({ pc }) => {
  for (const script of ["0", "delete Crypto.prototype.subtle"]) {
    const app = await pc((page) => page.addInitScript(script));
    await app.import("lims.csv", limsExport(2500, 1, TODAY));
    const entries = [...(await app.saveLab()).matchAll(/^\{"id":"(\w+)","entry":(.*)\},?$/gm)];
    expect(entries).toHaveLength(4);
    for (const [, id, json] of entries) expect(id).toBe(createHash("sha256").update(json).digest("hex").slice(0, 32));
  }
});

test("5,000 studies can be searched", async ({ app, page }) => {
  const rows = Array.from({ length: 5000 }, (_, row) => `Compound ${row},0.25,${AMMONIA}`);
  await app.import("wide.csv", ["Analyte,Spike,R1,R2,R3,R4,R5,R6,R7", ...rows].join("\n"));
  await app.says("5000 studies");
  // Each table's list is filled with so many tests only when the user comes to it.
  await app.pick("next.csv", "Analyte,Type,Result,Date\nCompound 7,MB,0.01,2026-12-01");
  const list = app.field("Compound 7 goes to");
  await expect(list.locator("option")).toHaveText(["Compound 7", "A new test", "Nowhere: leave it out"]);
  await list.focus();
  await expect(list.locator("option")).toHaveCount(5002);
  await expect(list.locator("option:checked")).toHaveText("Compound 7");
  await app.press("Cancel");
  await app.fill({ Search: "compound 4999" });
  await page.getByRole("button", { name: "Compound 4999" }).click();
  await app.figure("mdl", AMMONIA_MDL);
});
