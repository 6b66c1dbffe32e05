import { readFileSync } from "node:fs";
import axe from "axe-core";
import { AMMONIA, AMMONIA_MDL, expect, test } from "./support.js";

/** Calls `look` on every kind of screen and dialog. */
async function tour(app, look) {
  await look();
  for (const title of await app.field("Load example").locator("optgroup option").allTextContents()) {
    await app.example(title);
    await look();
  }
  await app.example("Lead, with an outlier");
  await app.fill({ "Replicate 9": "O.2", "Spike concentration": "0" });
  for (const section of await app.page.locator("details:not([open]) summary").elementHandles()) await section.click();
  await look();
  await app.page.getByTitle("Exclude replicate 5").click();
  await look();
  await app.page.keyboard.press("Enter");
  await app.pick("tests/cases/phosphorus.txt");
  await expect(app.button("Import")).toBeVisible();
  await look();
  await app.press("Cancel");
  await app.pick("tests/cases/import/formats-and-hidden.xlsx");
  await app.page.getByRole("grid").press("ArrowDown");
  await look();
  await app.press("More");
  await look();
  await app.page.keyboard.press("Escape");
  await app.press("Cancel");
  await app.example("A small plant's two years");
  await app.press("Adopt this limit");
  await look();
  await app.press("Cancel");
  await app.adopt();
  await look();
  await app.enter("Spike concentration", "0.2");
  await expect(app.button("Mistyped")).toBeVisible();
  await look();
  await app.press("Cancel");
  for (const place of ["Open", "Report results", "Studies", "Help"]) {
    await app.go(place);
    await expect(app.field("Procedure")).toHaveCount(0);
    await look();
  }
  await app.samples();
  await app.press("Add today's sample");
  await app.fill({ "Sample 1": "0.5", "Sample 1 dilution": "0.1", "Sample 1 sampling point": "Effluent" });
  await app.page.getByText("Plot and calculation").last().click();
  await look();
  await app.press("Add permit limits");
  await look();
  await app.press("Cancel");
  await app.press("Month's sheet");
  await app.page.getByLabel(/phosphorus.*, December 2$/).fill("O.5");
  await app.page.keyboard.press("Shift+ArrowDown");
  await look();
  for (const button of ["Details", "Add a point"]) {
    await app.press(button);
    await look();
    await app.press("Cancel");
  }
  await app.go("Today");
  await look();
  await app.press("Set up my lab");
  await app.field("BOD").check();
  await app.fill({ Units: "" });
  await app.press("Finish");
  await look();
  await app.page.getByRole("checkbox", { name: "BOD", exact: true }).uncheck();
  await app.go("Worksheet");
  await app.press("Add to my lab");
  await app.go("Report results");
  await app.press("Rename Effluent");
  await app.field("New name").fill("Outfall 001");
  await look();
  await app.press("Cancel");
  await app.go("Today");
  await app.enter("Blank for Total phosphorus", "0.4");
  await app.enter("Spike for Total phosphorus", "ND");
  await look();
  await app.press("The day before");
  await look();
  await app.go("Worksheet");
  await app.press("Withdraw the latest");
  await look();
  await app.giveReason("A test");
  await app.press("History");
  await look();
  await app.field("Find a fingerprint").fill("0".repeat(32));
  await look();
  await app.go("Studies");
  await app.button("Delete").first().click();
  await app.pick("Lab.json", readFileSync("tests/formats/lab-2.json", "utf8").replace("Misread", "Altered"));
  await expect(app.button("Merge")).toBeVisible();
  await look();
  await app.press("Merge");
  await app.openLab(readFileSync("tests/formats/lab-1.json", "utf8").replace("EPA 200.9", "EPA 200.8"));
  await expect(app.page.locator("[data-conflict], [data-altered]")).toHaveCount(2);
  await look();
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing, ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.evaluate(axe.source);
    await tour(app, async () => {
      const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
    });
  });
}

/** Runs in the page. Lists the chosen options and the placeholders that are wider than their boxes. */
function cutOff() {
  const ruler = document.createElement("canvas").getContext("2d");
  const textOf = (box) => box.selectedOptions?.[0]?.text ?? box.placeholder ?? "";
  const isCut = (box) => {
    const { fontWeight, fontSize, fontFamily, paddingLeft, paddingRight } = getComputedStyle(box);
    ruler.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    const arrow = box.options ? 18 : 0;
    const room = box.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight) - arrow;
    return box.clientWidth > 0 && ruler.measureText(textOf(box)).width > room + 1;
  };
  return [...document.querySelectorAll("select, input[placeholder]")].filter(isCut).map(textOf);
}

test("on the lab's PC, every screen is calm and plain, and nothing is cut off", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  const header = page.locator("header");
  const oneLine = (await header.boundingBox()).height;
  await tour(app, async () => {
    const dialogs = page.getByRole("dialog");
    const inView = (await dialogs.count()) > 0 ? dialogs.last() : page.locator("#app");
    expect.soft((await header.boundingBox()).height).toBe(oneLine);
    expect.soft(await inView.locator(".primary:visible").count()).toBeLessThanOrEqual(1);
    expect.soft(await page.evaluate(cutOff)).toEqual([]);
    expect
      .soft((await inView.innerText()).match(/\b(frozen|settle|sound|stands(?! out)|header|qualified)\b.*/gi))
      .toBeNull();
  });
});

// 640 by 400 is what a 1280 by 800 window holds at 200% zoom.
for (const [width, height] of [
  [360, 740],
  [640, 400],
]) {
  test(`every screen fits ${width} px`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    const tooWide = () =>
      [...document.querySelectorAll("html, dialog[open]")]
        .filter((box) => box.scrollWidth > box.clientWidth)
        .map((box) => box.id || box.tagName);
    await tour(app, async () => expect.soft(await page.evaluate(tooWide)).toEqual([]));
  });

  test(`the main job by keyboard alone at ${width} px`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await app.tabTo(app.field("Spike concentration"));
    await page.keyboard.type("0.25");
    await app.tabTo(app.field("Replicate 1"));
    await page.keyboard.type(`${AMMONIA.join("\n")}\n-0.22`);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Enter");
    await expect(app.field("Reason")).toBeFocused();
    await page.keyboard.type("Spilled\n");
    await app.figure("mdl", AMMONIA_MDL);
    await expect(page.getByRole("status")).toContainText("Passes Appendix C");
    await app.tabTo(app.button("Export CSV"), "Shift+Tab");
    const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    expect(file.suggestedFilename()).toMatch(/\.csv$/);
  });
}

test("a result's cell brings up a phone's whole keyboard", async ({ app }) => {
  expect(await app.field("Replicate 1").evaluate((cell) => [cell.type, cell.inputMode])).toEqual(["text", ""]);
});
