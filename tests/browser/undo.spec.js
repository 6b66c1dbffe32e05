// Undo reverses this tab's own last action on the screen in view, and says what it undid.
import { expect, test } from "./support.js";

test("a result that is removed on Today comes back, and nothing else changes", async ({ app, page }) => {
  const [ammonia, solids] = ["Ammonia", "TSS"].map((name) => app.field(`${name} blank, as entered`));
  await app.setUp();
  await app.typeDown("Blank for Ammonia", ["0.004", "0.2"]);
  await solids.click();
  await page.keyboard.type("0.3\n");
  await ammonia.click();
  await page.keyboard.press("Delete");
  await page.keyboard.press("Enter");
  await expect(ammonia).toHaveCount(0);
  await page.keyboard.press("Control+z");
  await app.says("Undid your edit in Ammonia. Blank 1 (December 21, 2026) is now “0.004”.");
  await expect(ammonia).toHaveValue("0.004");
  await expect(solids).toHaveValue("0.3");

  await app.press("TSS");
  await page.keyboard.press("Control+z");
  await app.says("nothing more to undo");
  await expect(app.field("Blank 1")).toHaveValue("0.3");
});

test("Ctrl+Z in a dialog never reaches the boxes behind it", async ({ app, page }) => {
  await app.typeAmmonia();
  await page.getByTitle("Exclude replicate 2").click();
  await app.field("Reason").pressSequentially("Spilled");
  for (let presses = 0; presses < 12; presses++) await page.keyboard.press("Control+z");
  await expect(app.field("Reason")).toHaveValue("");
  await app.press("Cancel");
  await expect(app.field("Replicate 7")).toHaveValue("0.23");
  await app.figure("n", 7);
});

test("a paste that went through the import's preview is undone", async ({ app, page }) => {
  await app.setUp();
  await app.paste("Blank for Ammonia", "2026-12-02\t0.002\n2026-12-09\t0.001\n2026-12-16\t0.003");
  await app.press("Import");
  await expect(app.field("Blank 3")).toHaveValue("0.003");
  await page.keyboard.press("Control+z");
  await app.says("3 results were removed");
  await expect(app.field("Blank 1")).toHaveValue("");
  await app.press("Redo");
  await expect(app.field("Blank 3")).toHaveValue("0.003");
});
