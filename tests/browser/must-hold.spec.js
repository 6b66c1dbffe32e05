// Slips that lost records in format 1.
import { AMMONIA, AMMONIA_MDL, expect, inStore, test } from "./support.js";

const THREE = `Analyte,Spike,R1,R2,R3,R4,R5,R6,R7\n${["Alpha", "Beta", "Gamma"].map((name) => `${name},0.25,${AMMONIA}`).join("\n")}`;

async function undo(app, times) {
  await app.field("Analyte").focus();
  for (let time = 0; time < times; time++) await app.page.keyboard.press("Control+z");
}

async function exclude(app, replicate) {
  await app.page.getByTitle(`Exclude replicate ${replicate}`).click();
  await app.giveReason("Spilled");
}

async function deleteRow(app, replicate) {
  await app.page.getByTitle(`Exclude replicate ${replicate}`).click();
  await app.press("Entered by mistake: delete the row");
}

test("Ctrl+Z after opening a lab file removes nothing", async ({ app, pc }) => {
  await app.typeAmmonia();
  const other = await pc();
  await other.openLab(await app.saveLab(), "Open");
  await other.openStudy("Ammonia-N");
  await undo(other, 3);
  await other.says("nothing more to undo");
  await other.figure("mdl", AMMONIA_MDL);
});

test("undo in one study of an import leaves the others", async ({ app }) => {
  await app.import("three.csv", THREE);
  await app.openStudy("Alpha");
  await app.adopt();
  await app.openStudy("Beta");
  await app.enter("Replicate 1", "0.3");
  await undo(app, 5);
  await app.figure("mdl", AMMONIA_MDL);
  await app.go("Studies");
  await expect(app.names()).toHaveText(["Alpha", "Beta", "Gamma"]);
  await app.openStudy("Alpha");
  await app.says("Valid until");
});

test("undo in one tab leaves another's adoption", async ({ app, tab }) => {
  await app.typeAmmonia();
  await app.saved();
  await (await tab()).adopt();
  await app.says("Valid until");
  await undo(app, 12);
  await app.says("Valid until");
  await app.figure("mdl", AMMONIA_MDL);
});

test("a word is undone whole, though another tab saved while it was typed", async ({ app, page, tab }) => {
  await app.typeAmmonia();
  await app.saved();
  const other = await tab();
  await app.field("Method").pressSequentially("Elec");
  await other.enter("Replicate 8", "0.22");
  await app.figure("n", 8);
  await page.keyboard.type("trode");
  await expect(app.field("Method")).toHaveValue("Electrode");
  await page.keyboard.press("Control+z");
  await expect(app.field("Method")).toHaveValue("");
  await app.figure("n", 8);
});

test("last month's file does not bring back a withdrawn limit", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.enter("Replicate 8", "0.17");
  await app.adopt("2026-01-01");
  const older = await app.saveLab();
  await app.go("Worksheet");
  await app.press("Withdraw the latest");
  await app.giveReason("The eighth was another study's");
  await deleteRow(app, 8);
  await app.adopt("2026-01-01");
  await app.openLab(older);
  await expect(page.locator(".studies [data-limit] b")).toHaveText("0.043 / 0.14 mg/L");
  await app.go("Worksheet");
  // By Python's statistics s is 0.021213, and 2.998 × s is 0.0636.
  await expect(page.getByLabel("Adopted limits", { exact: true }).locator("tbody tr")).toHaveText([
    /0\.043/,
    /0\.064.*Withdrawn/,
  ]);
  await page.goto(`${page.url().split("#")[0]}#/record/1`);
  await app.says("DO NOT USE");
  await app.says("The eighth was another study's");
});

test("an older file undoes no deletion and no restoring", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.enter("Replicate 8", "0.9");
  await exclude(app, 2);
  const older = await app.saveLab();
  await app.go("Worksheet");
  await page.getByTitle("Restore replicate 2").click();
  await deleteRow(app, 8);
  await app.openLab(older);
  await app.go("Worksheet");
  await app.figure("mdl", AMMONIA_MDL);
});

test("an open Exclude dialog acts on its own row, whatever another tab does", async ({ app, page, tab }) => {
  await app.typeAmmonia();
  await app.saved();
  const other = await tab();
  await page.getByTitle("Exclude replicate 5").click();
  await deleteRow(other, 1);
  await app.figure("n", 6);
  await app.giveReason("Spilled");
  await expect(other.page.locator(".row.excluded input")).toHaveValue("0.24");
  await other.figure("n", 5);
});

test("an open import preview keeps what another tab does meanwhile", async ({ app, tab }) => {
  await app.import("tests/cases/fluorine.csv");
  await app.saved();
  const [other, analyte] = [await tab(), await app.field("Analyte").inputValue()];
  await app.pick("more.csv", `Analyte,Type,Result,Date\n${analyte},MB,0.777,2022-02-14`);
  await app.says("Adds 1 blank");
  await other.enter("Blank 1", "0.555");
  await expect(app.field("Blank 1")).toHaveValue("0.555");
  await app.press("Import");
  await expect(other.field("Blank 9")).toHaveValue("0.777");
  await expect(other.field("Blank 1")).toHaveValue("0.555");
});

for (const [how, clear] of Object.entries({
  "site data": async (page, origin) =>
    (await page.context().newCDPSession(page)).send("Storage.clearDataForOrigin", { origin, storageTypes: "all" }),
  "the entries alone": (page) => inStore(page, "mdl-calculator-journal", "packs", (store) => store.clear()),
})) {
  test(`clearing ${how} under an open page loses nothing`, async ({ app, page, site, tab }) => {
    await app.import("three.csv", THREE);
    await app.openStudy("Beta");
    await app.saved();
    await clear(page, new URL(site.url).origin);
    await app.enter("Method", "ISE");
    await app.saved();
    await app.refocus();
    await page.close();
    const next = await tab();
    await expect(next.field("Method")).toHaveValue("ISE");
    await next.go("Studies");
    await expect(next.names()).toHaveText(["Alpha", "Beta", "Gamma"]);
  });
}

test("a cancelled download is not called saved, and closing still warns", async ({ pc }) => {
  const app = await pc((page) => page.addInitScript(() => Object.defineProperty(window, "indexedDB", { value: null })));
  await app.typeAmmonia();
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.press("Save lab file")]);
  await download.cancel();
  await expect(app.page.locator("#saving")).toHaveText(/^Not savedDownloaded/);
  const [warning] = await Promise.all([app.page.waitForEvent("dialog"), app.page.close({ runBeforeUnload: true })]);
  expect(warning.type()).toBe("beforeunload");
  await warning.dismiss();
});

test("a double click on Delete archives one study, which can be restored later", async ({ app, page }) => {
  await app.import("three.csv", THREE);
  await app.button("Delete").first().dblclick({ delay: 100 });
  await app.go("Help");
  await app.saved();
  await page.reload();
  await app.go("Studies");
  await expect(app.names()).toHaveText(["Beta", "Gamma"]);
  await app.press("Restore");
  await expect(app.names()).toHaveText(["Alpha", "Beta", "Gamma"]);
});

test("what is typed after deleting the open study is never pooled with it", async ({ app }) => {
  await app.typeAmmonia();
  const older = await app.saveLab();
  await app.press("Delete");
  await app.go("Worksheet");
  await app.typeAmmonia();
  await app.openLab(older);
  await app.press("Restore");
  await expect(app.names()).toHaveCount(2);
  await expect(app.page.locator(".studies .calculated")).toHaveText(["0.043 / 0.14 mg/L", "0.043 / 0.14 mg/L"]);
});

test("a limit edited by hand is named, and is not put in force", async ({ app, page, pc }) => {
  await app.typeAmmonia();
  await app.adopt("2026-01-01");
  const sound = await app.saveLab();
  const edited = sound.replace('"detection":"0.043"', '"detection":"0.013"');
  await app.openLab(edited);
  await expect(page.locator("[data-altered]")).toContainText(/Line 12: entry \S+ was altered/);
  await expect(page.locator(".studies [data-limit] b")).toHaveText("0.043 / 0.14 mg/L");

  const other = await pc();
  await other.openLab(edited, "Open");
  await expect(other.page.locator("[data-altered]")).toContainText("Adopted an MDL");
  await expect(other.page.locator(".studies [data-limit] b")).toHaveText("");
  await other.openStudy("Ammonia-N");
  await other.figure("mdl", AMMONIA_MDL);
  await other.verdict("incomplete");
  await other.openLab(sound);
  await expect(other.page.locator("[data-altered]")).toHaveCount(0);
  await expect(other.page.locator(".studies [data-limit] b")).toHaveText("0.043 / 0.14 mg/L");
});

test("a correction on one PC and an adoption on another make one study", async ({ app, pc }) => {
  await app.typeAmmonia();
  const other = await pc();
  await other.openLab(await app.saveLab(), "Open");
  await app.go("Worksheet");
  await app.enter("Replicate 3", "0.23");
  await other.openStudy("Ammonia-N");
  await other.adopt("2026-01-01");
  for (let time = 0; time < 2; time++) {
    await other.openLab(await app.saveLab());
    await app.openLab(await other.saveLab());
  }
  expect(await app.saveLab()).toBe(await other.saveLab());
  await expect(app.names()).toHaveCount(1);
  await app.go("Worksheet");
  await app.go("Open");
  await app.says("Corrected later. Replicate 3: 0.22 → 0.23");
  await app.says("Reported MDL 0.043");
});

test("keys typed just before a tab closes are kept, in a study of 4,000 rows", async ({ app, page, tab }) => {
  await app.paste("Replicate 1", "1\n2\n".repeat(2000));
  await app.saved();
  await app.field("Replicate 1").fill("");
  await page.keyboard.type("4001");
  await page.close();
  await (await tab()).figure("mean", 2.5);
});

test("a closed tab's draft never overwrites a later correction", async ({ app, page, tab }) => {
  await app.typeAmmonia();
  await app.saved();
  const other = await tab();
  await app.fill({ "Replicate 1": "0.9" });
  await other.enter("Replicate 1", "0.19");
  await other.saved();
  await page.close();
  await other.page.reload();
  await other.says("“0.9” in Replicate 1");
  await expect(other.field("Replicate 1")).toHaveValue("0.19");
  await expect(other.page.locator("[data-conflict]")).toHaveCount(0);
});
