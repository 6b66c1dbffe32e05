// Adopting a limit: what it asks first, and what the page, its exports and its paper then show.
import { AMMONIA, expect, test } from "./support.js";

const BLANKS = ["0.011", "0.012", "0.013", "0.014", "0.015", "0.016", "0.017"];

/** Seven spikes and seven blanks, whose MDL is 0.04227918 and whose LOQ is 10/3 of that. */
async function initialStudy(app) {
  await app.page.clock.setFixedTime(new Date("2026-09-29T12:00"));
  await app.refocus();
  await app.field("Procedure").selectOption("revision2");
  await app.fill({ Analyte: "Ammonia-N", Method: "EPA 350.1", Instrument: "Meter" });
  await app.fill({ "Spike concentration": "0.25", Units: "mg/L" });
  for (const [kind, results] of Object.entries({ Spike: AMMONIA, Blank: BLANKS })) {
    for (const [place, result] of results.entries()) {
      const row = `${kind} ${place + 1}`;
      await app.fill({ [row]: result, [`${row} date`]: `2026-09-0${1 + (place % 3)}` });
    }
  }
  await app.verdict("reportable");
}

test("a first Revision 2 study stays on show, and its signed page holds its results", async ({ app, page }) => {
  await initialStudy(app);
  await app.adopt();
  await app.figure("loq", 0.1409306);
  await expect(page.locator(".outcome")).not.toContainText(/forecast|verification/i);
  await expect(page.locator("[data-figure=mdl-reported]")).toBeHidden();
  const csv = (await app.download("Export CSV")).text;
  expect(csv).toContain("LOQ,0.140930");
  expect(csv).not.toMatch(/forecast|verification/i);

  const [signed] = (await app.print()).sheets;
  for (const words of ["Detection limit record: Ammonia-N", "Adopted by", "LOQ 0.1409", "Reviewer's signature"]) {
    expect(signed).toContain(words);
  }
  for (const results of [AMMONIA, BLANKS]) {
    for (const [place, result] of results.entries()) expect(signed).toContain(`${place + 1} ${result} `);
  }

  await app.press("Add today's blank");
  await page.keyboard.type("0.09\n");
  await app.says("Forecast from your results so far");
  await app.figure("mdl-in-force", 0.043);
});

test("Appendix C over a Revision 2 limit waits for a confirmation that names both", async ({ app, page }) => {
  await initialStudy(app);
  await app.adopt();
  await app.field("Procedure").selectOption("replicates");
  await app.press("Adopt this limit");
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText(
    /0\.043 \/ 0\.15 mg\/L from EPA Revision 2.*0\.043 \/ 0\.14 mg\/L from .*Appendix C/,
  );
  await app.press("Adopt");
  await expect(dialog.getByRole("alert")).toContainText("check the box");
  await app.figure("loq-in-force", 0.15);
  await dialog.getByRole("checkbox").check();
  await app.press("Adopt");
  await app.figure("loq-in-force", 0.14);
});

test("data typed over an example are added to the lab before they are adopted", async ({ app, page }) => {
  await app.example("Ammonia");
  await app.enter("Replicate 1", "0.19");
  await app.press("Adopt this limit");
  const dialog = page.getByRole("dialog");
  await app.fill({ "Adopted by": "QA officer" });
  await app.press("Adopt");
  await expect(dialog.getByRole("alert")).toContainText("Add this study to your lab first");
  await dialog.getByRole("button", { name: "Add to my lab" }).click();
  await expect(app.field("Adopted by")).toBeFocused();
  await app.press("Adopt");
  await app.limit("in-force");
  expect((await app.print()).text).not.toMatch(/example/i);
  await app.go("Today");
  await app.limit("in-force");
});

test("an example that is tried out never prints as adopted", async ({ app }) => {
  await app.example("Ammonia");
  await app.adopt();
  await app.says("Example only");
  const { text } = await app.print();
  expect(text).toContain("EXAMPLE, NOT FOR REPORTING");
  expect(text).not.toContain("Adopted by");
});
