import { limsExport } from "../../scripts/lib/lims.js";
import { AMMONIA, AMMONIA_MDL, expect, SINGLE_FILE, test } from "./support.js";

const today = new Date().toISOString().slice(0, 10);

test("the preview can be corrected, remembers that, and the import can be taken back", async ({ app, page }) => {
  const table = (name) => `Report\nTest,Kind,Value,Net\n${AMMONIA.map((value) => `${name},LLS,9,${value}`).join("\n")}`;
  await app.pick("lims.csv", table("Ammonia"));
  await app.says("The type LLS is ignored");
  await app.says("Above the headings");
  await app.field("LLS").selectOption("spike");
  await app.field("Net").selectOption("Result");
  await app.field("Import as").selectOption("revision2");
  await app.press("Import");
  await app.figure("mdl-spikes", AMMONIA_MDL);
  await app.press("Take back the import");
  await app.lacks("mean");
  await page.reload();
  await app.import("next.csv", table("Nitrate"));
  await app.figure("mdl", AMMONIA_MDL);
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

test("workbooks go in and out, in the single file too", async ({ app }) => {
  await app.open(SINGLE_FILE);
  await app.pick("tests/workbooks/ammonia.xls");
  await app.field("Sheet").selectOption("Lead");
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
  await app.says("The file reader stopped");
  await app.figure("mdl", AMMONIA_MDL);
  await app.import("tests/cases/lead.csv");
  await app.figure("mdl", 2.242067);
});

test("120,000 rows of 100 analytes import in a worker, and can be cancelled", async ({ app, page }) => {
  const csv = limsExport(120_000, 100, today);
  const started = page.waitForEvent("worker");
  await app.pick("lims.csv", csv);
  const ended = (await started).waitForEvent("close");
  await app.press("Cancel");
  await ended;

  await app.import("lims.csv", csv);
  await app.saved();
  await page.reload();
  const summary = (await app.download("Export summary CSV")).text;
  expect(summary.match(/,revision2,0\.5,172,1028,.*,reportable,/g)).toHaveLength(100);
});

test("5,000 studies can be searched", async ({ app, page }) => {
  const rows = Array.from({ length: 5000 }, (_, row) => `Compound ${row},0.25,${AMMONIA}`);
  await app.import("wide.csv", ["Analyte,Spike,R1,R2,R3,R4,R5,R6,R7", ...rows].join("\n"));
  await app.says("5000 studies");
  await app.fill({ Search: "compound 4999" });
  await page.getByRole("button", { name: "Compound 4999" }).click();
  await app.figure("mdl", AMMONIA_MDL);
});
