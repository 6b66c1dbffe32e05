import { AMMONIA, AMMONIA_MDL, expect, test } from "./support.js";

const LINES = ["Mean", "Std. dev.", "t", "MDL", "LOQ", "High spike check", "Low spike check", "S/N", "Grubbs check"];
const WHOLE = { ratio: 1 };

test.use({ viewport: { width: 1366, height: 657 } });

async function showsNineLines(page) {
  await page.evaluate(() => scrollTo(0, 0));
  await expect(page.locator(".lines dt")).toHaveText(LINES);
  for (const line of await page.locator(".lines > div").all()) await expect(line).toBeInViewport(WHOLE);
}

test("all nine lines of Appendix C are in view, empty and full", async ({ app, page }) => {
  await showsNineLines(page);
  await expect(page.locator(".lines .value")).toHaveText(Array(9).fill("–"));
  await app.typeAmmonia();
  await app.figure("t", 3.143);
  await app.check("outlier", "pass");
  await showsNineLines(page);
  await app.enter("Replicate 3", "22");
  await showsNineLines(page);
  await app.example("Lead, with an outlier");
  await app.check("outlier", "advice");
  await showsNineLines(page);
});

test("they are in view beside dated replicates and a limit in force too", async ({ app, page }) => {
  await app.setUp();
  await app.openStudy("Ammonia");
  await app.paste("Spike 1", AMMONIA.map((result) => `${result}\t2026-12-01`).join("\n"));
  await app.field("Procedure").selectOption("replicates");
  await app.figure("mdl", AMMONIA_MDL);
  await showsNineLines(page);
  await app.press("Adopt this limit");
  await expect(page.getByRole("dialog")).toContainText("Method blank: No method blank is recorded");
});

test("a click on the cell that Enter has moved to still replaces it", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.enter("Replicate 1", "0.19");
  await app.field("Replicate 2").click();
  await page.keyboard.type("0.25");
  await expect(app.field("Replicate 2")).toHaveValue("0.25");
});

test("the t table opens from its line, at the study's own", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.press("t table");
  await expect(page.locator("dialog [aria-current] td")).toHaveText(["7 (this study)", "6", "3.143"]);
  await expect(page.getByRole("row", { name: "16 15 2.602" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(app.button("t table")).toBeFocused();
});

test("a passing sheet leads on to Revision 2, whose blanks are in view", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.unfold("Method blanks");
  // Their mean is 0.03714 and s is 0.01345, which gives 0.07942.
  await app.typeDown("Blank 1", ["0.0186", "0.0286", "0.0386", "0.0386", "0.0586", "0.0286", "0.0486"]);
  await app.verdict("reportable");
  await expect(page.getByRole("status")).toContainText(/Passes Appendix C.*Revision 2 gives an MDL of 0\.080 mg\/L/);
  expect((await app.print()).text).toMatch(/Passes Appendix C.*Permits now need.*0\.080/);
  await expect(page.locator("#app .primary")).toHaveText(["Continue as a Revision 2 study"]);

  await app.press("Continue as a Revision 2 study");
  await app.figure("mdl-reported", 0.08);
  await page.evaluate(() => scrollTo(0, 0));
  for (const first of ["Spike 1", "Blank 1"]) await expect(app.field(first)).toBeInViewport(WHOLE);
  await expect(page.getByTitle("Exclude spike 1")).toBeInViewport(WHOLE);
  await app.button("More columns").first().click();
  await page.evaluate(() => scrollTo(0, 0));
  await expect(page.getByTitle("Exclude spike 1")).toBeInViewport(WHOLE);
  await app.example("A small plant's two years");
  await expect(page.locator("#blank-list")).toBeInViewport({ ratio: 0.3 });
});

test("in a lab that is set up, a new study starts under Revision 2", async ({ app, page }) => {
  await app.setUp();
  await app.go("Worksheet");
  await app.press("New study");
  await app.enter("Spike 1", "0.21");
  await app.saved();
  await page.reload();
  await expect(app.field("Procedure")).toHaveValue("revision2");
  await expect(app.field("Spike 1")).toHaveValue("0.21");
});

test("there, a table that is pasted into the empty sheet makes a Revision 2 study too", async ({ app, page }) => {
  await app.setUp();
  await app.go("Worksheet");
  await app.press("New study");
  await app.paste("Spike 1", ["Spike\tBlank", ...AMMONIA.map((spike, row) => `${spike}\t0.00${row}`)].join("\n"));
  await app.press("Import");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(app.field("Procedure")).toHaveValue("revision2");
  await app.figure("mdl-spikes", AMMONIA_MDL);
});

test("a plant's procedures and examples come first, and the rest are under one heading", async ({ app }) => {
  for (const [menu, first] of [
    ["Procedure", 3],
    ["Load example", 6],
  ]) {
    const groups = app.field(menu).locator("optgroup");
    await expect(groups).toHaveCount(2);
    await expect(groups.first()).toHaveAttribute("label", "For a plant");
    await expect(groups.first().locator("option")).toHaveCount(first);
  }
});

test("the arrows only browse the examples, and Enter loads one", async ({ app, page }) => {
  await app.fill({ Analyte: "My own" });
  await app.field("Load example").focus();
  for (const key of ["ArrowDown", "ArrowDown", "l"]) await page.keyboard.press(key);
  await expect(app.field("Load example")).toHaveValue("Lead, with an outlier");
  await expect(app.field("Analyte")).toHaveValue("My own");
  await page.keyboard.press("Enter");
  await expect(app.field("Analyte")).toHaveValue("Lead");
  await expect(app.field("Load example")).toHaveValue("");
});

test("on a phone the MDL stays in view with the verdict", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await app.typeAmmonia();
  for (const field of ["Analyte", "Replicate 7"]) {
    await app.field(field).focus();
    await expect(page.locator('[data-figure="mdl-reported"]')).toBeInViewport(WHOLE);
    const mdl = await page.locator('[data-figure="mdl-reported"]').boundingBox();
    expect((await page.getByRole("status").boundingBox()).y).toBeGreaterThanOrEqual(mdl.y + mdl.height);
  }
});

test("a slip is queried at its row, in the verdict and on paper, until it is answered", async ({ app, page }) => {
  const queries = page.locator("[data-query]");
  await app.typeAmmonia();
  await app.enter("Replicate 1", "0.2q");
  await app.verdict("reportable");
  await app.figure("mdl", AMMONIA_MDL);
  await expect(queries).toHaveCount(1);
  await expect(page.getByRole("status")).toHaveText(/^Check replicate 1/);
  await expect(app.field("Replicate 1")).toHaveAccessibleDescription(/Check what follows the number/);
  await expect(app.button("Adopt this limit")).toHaveCount(0);
  const { text } = await app.print();
  expect(text).toMatch(/Check replicate 1.*not a usual qualifier/);
  expect(text).not.toContain("Passes");

  await app.press("Correct the number");
  await expect(app.field("Replicate 1")).toBeFocused();
  await app.press("Confirm it as typed");
  await app.giveReason("Our meter's flag for a quick reading");
  await expect(queries).toHaveCount(0);
  await expect(app.button("Adopt this limit")).toBeVisible();
  expect((await app.print()).text).toMatch(/0\.2q 80% Confirmed: Our/);
  await app.enter("Replicate 1", "20");
  await expect(queries).toHaveText(/Replicate 1 \(20\).*0\.20 would fit/);
});

test("Today and an import raise the same query", async ({ app, page }) => {
  await app.setUp();
  await app.enter("Spike for Ammonia", "21");
  await expect(page.locator("[data-query]")).toHaveText(/The spike “21” from December.*0\.21 would fit/);
  await app.press("Confirm it as typed");
  await app.giveReason("Read twice");
  await expect(page.locator("[data-query]")).toHaveCount(0);

  await app.go("Worksheet");
  const rows = ["21", ...AMMONIA].map((result) => `Nitrite,Spike,${result},0.25,mg/L,Checked`);
  await app.import("log.csv", ["Analyte,Type,Result,Spike,Units,Comment", ...rows].join("\n"));
  await expect(page.locator("[data-query]")).toHaveText(/1 \(21\).*0\.21 would fit/);
});

test("typing over an excluded result asks whether the new one counts", async ({ app, page }) => {
  await app.example("Lead, with an outlier");
  await page.getByTitle("Exclude replicate 5").click();
  await page.keyboard.press("Enter");
  await app.enter("Replicate 5", "4.8");
  await expect(page.getByRole("dialog")).toContainText("Does “4.8” count?");
  await app.press("Cancel");
  await expect(app.field("Replicate 5")).toHaveValue("6.8");

  await app.enter("Replicate 5", "4.8");
  await app.press("Yes, count it");
  await app.figure("mean", 4.725);
  expect((await app.print()).text).toMatch(/ 5 4\.8 96% /);
  await app.press("History");
  await app.says("6.8 → 4.8");
});
