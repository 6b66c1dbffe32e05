import { expect, test } from "./support.js";

test("History and the record say who changed what and why, on screen and on paper", async ({ app, page }) => {
  await expect(app.field("Entering as")).toHaveCount(0);
  await app.typeAmmonia();
  await app.field("Entering as").selectOption("Add a name…");
  await app.enter("Your name", "Night shift");
  await app.adopt("2026-01-01");
  const [, fingerprint] = (await app.print()).text.match(/Fingerprint (\S+)\./);

  await app.enter("Replicate 3", "0.32");
  await app.press("Cancel");
  await expect(app.field("Replicate 3")).toHaveValue("0.22");
  await app.enter("Replicate 3", "0.23");
  await app.press("Save correction");
  await app.says("Enter a reason");
  await app.giveReason("Misread the <b>sheet");
  await app.says("Corrected later");

  await app.press("History");
  const rows = page.locator(".history tbody tr");
  await expect(rows.first()).toHaveText(/\d\d:\d\dNight shiftReplicate 3: 0\.22 → 0\.23Misread the <b>sheet/);
  await expect(rows.nth(1)).toHaveText(new RegExp(`Adopted an MDL.*0\\.043.*${fingerprint}`));
  await expect(rows).toHaveCount(12);
  await page.getByLabel("Hide entries").check();
  await expect(rows).toHaveCount(2);
  expect((await app.print()).text).toMatch(/History: Ammonia-N.*left out.*Night shift Replicate 3: 0\.22 → 0\.23/);

  await app.go("Worksheet");
  await app.go("Open");
  const record = await app.print();
  expect(record.text).toMatch(new RegExp(`Corrected later\\. Replicate 3.*Night shift.*Fingerprint ${fingerprint}`));
  expect((await app.download("Export CSV")).text).toContain("Corrected later");
});

test("the lab's History names each study, and takes back an import", async ({ app, page }) => {
  await app.example("Atrazine");
  await app.import("tests/cases/lead.csv");
  await app.go("Studies");
  await app.press("History");
  await expect(page.locator(".history b")).toHaveText([
    /Lead: Imported lead\.csv/,
    /Atrazine: Started from the example/,
  ]);
  await app.press("Take back this import");
  await app.press("Back to Studies");
  await expect(app.names()).toHaveText(["Atrazine"]);
});

test("a conflict shows both sides, and holds up the study until one is chosen", async ({ app, page, pc }) => {
  await app.typeAmmonia();
  await app.adopt("2026-01-01");
  await app.enter("Replicate 8", "0.22");
  const other = await pc();
  await other.openLab(await app.saveLab(), "Open");
  for (const [each, value] of [
    [app, "0.21"],
    [other, "0.23"],
  ]) {
    await each.openStudy("Ammonia-N");
    await each.enter("Replicate 8", value);
  }
  await app.openLab(await other.saveLab());
  await expect(page.locator(".studies [data-limit]")).toHaveText(/0.043 \/ 0.14 mg\/L.*in doubt/);
  await app.go("Worksheet");
  await app.verdict("incomplete");
  await expect(page.locator("[data-conflict] .side")).toHaveCount(2);
  await page.locator(".side", { hasText: "Replicate 8: 0.23" }).getByRole("button").click();
  await app.verdict("reportable");
  await expect(app.field("Replicate 8")).toHaveValue("0.23");
});

test("a cut-off file names its line, opens as far as it goes, and its loss can be accepted", async ({ app, pc }) => {
  await app.typeAmmonia();
  await app.enter("Method", "ISE");
  const text = await app.saveLab();
  const other = await pc();
  await other.pick("Lab.json", text.replace('"format":3', '"format":4'));
  await other.says("saved by a newer version of MDL Calculator (format 4)");
  await other.pick("Lab.json", Buffer.from(`\ufeff${text.slice(0, -30)}`, "utf16le"));
  await other.says("Line 12: the file is cut off here");
  await other.press("Open");
  await other.openStudy("Ammonia-N");
  await other.verdict("incomplete");
  await other.press("There is no undamaged copy");
  await other.giveReason("The stick was pulled out");
  await other.verdict("reportable");
});
