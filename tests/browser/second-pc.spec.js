import { expect, test } from "./support.js";

/** The ammonia study as a lab file, with a name on its last entry. */
async function namedLab(app) {
  await app.typeAmmonia();
  await app.field("Entering as").selectOption("Add a name…");
  await app.enter("Your name", "Day shift");
  await app.enter("Method", "Electrode");
  return app.saveLab();
}

async function opened(app, lab) {
  await app.openLab(lab, "Open");
  await app.openStudy("Ammonia-N");
  await expect(app.field("Analyte")).toBeVisible();
  return app;
}

async function secondPcOfPlant(app, pc) {
  await app.press("Set up my lab");
  await app.field("TSS").check();
  await app.fill({ "Your name": "Day shift" });
  await app.press("Finish");
  const second = await pc();
  await second.openLab(await app.saveLab(), "Open");
  return second;
}

const lastEntry = async (app) => JSON.parse(await app.saveLab()).entries.at(-1).entry;

test("the first entry on a second PC asks who is entering, and carries the answer", async ({ app, pc }) => {
  const lab = await namedLab(app);
  for (const [button, name] of [
    ["Day shift", "Day shift"],
    ["Enter with no name", undefined],
  ]) {
    const second = await opened(await pc(), lab);
    await second.says("no name has been picked on this PC");
    await second.enter("Replicate 8", "0.25");
    await expect(second.page.getByRole("dialog")).toContainText("Who is entering?");
    await second.press(button);
    await second.figure("n", 8);
    const entry = await lastEntry(second);
    expect([entry.by, entry.set.add[0][2]]).toEqual([name, "0.25"]);

    await second.go("Worksheet");
    await second.enter("Replicate 9", "0.24");
    expect((await lastEntry(second)).set.add[0][2]).toBe("0.24");
  }
});

test("a paste and a fill down wait for the answer too", async ({ app, pc }) => {
  const lab = await namedLab(app);
  const fillDown = (second) => second.field("Replicate 8").press("Control+d");
  for (const [change, count] of [
    [(second) => second.paste("Replicate 8", "0.25\n0.24"), 9],
    [fillDown, 8],
  ]) {
    const second = await opened(await pc(), lab);
    await change(second);
    await expect(second.page.getByRole("dialog")).toContainText("Who is entering?");
    await second.figure("n", 7);
    await second.press("Day shift");
    await second.figure("n", count);
    expect((await lastEntry(second)).by).toBe("Day shift");
  }
});

test("so does a paste into the month's sheet", async ({ app, pc }) => {
  const second = await secondPcOfPlant(app, pc);
  await second.go("Report results");
  await second.paste("TSS, December 1", "6.2\n4.8");
  await second.press("Day shift");
  await expect(second.field("TSS, December 2")).toHaveValue("4.8");
  expect((await lastEntry(second)).by).toBe("Day shift");
});

test("a PC whose clock says 2009 is told that it is before the lab's latest entry", async ({ app, pc }) => {
  const lab = await namedLab(app);
  const second = await opened(await pc(), lab);
  await expect(second.button("This clock is right")).toHaveCount(0);
  await second.page.evaluate(() => {
    const then = new Date("2009-01-05T09:00").getTime();
    globalThis.Date = class extends Date {
      constructor(...given) {
        super(...(given.length > 0 ? given : [then]));
      }
    };
  });
  await second.refocus();
  await second.says(/clock says .*2009\. That is before the lab's latest entry, made.* on .*2026/);
  await second.press("This clock is right");
  await expect(second.button("This clock is right")).toHaveCount(0);
});

test("two PCs that were set up with different names are asked which is right, on any screen", async ({ app, pc }) => {
  const other = await pc();
  for (const [each, name] of [
    [app, "Elm Creek"],
    [other, "Elm Ck"],
  ]) {
    await each.go("Today");
    await each.press("Set up my lab");
    await each.field("TSS").check();
    await each.fill({ "Plant or laboratory": name });
    await each.press("Finish");
    await each.go("Studies");
  }
  await app.openLab(await other.saveLab());
  await app.go("Today");
  await app.says("Two people gave the lab different settings");
  await app.page.locator(".side", { hasText: "Laboratory: Elm Creek" }).getByRole("button").click();
  await expect(app.page.locator("[data-conflict]")).toHaveCount(0);
});

test("so do an import, an exclusion, a setting and a deletion", async ({ app, pc }) => {
  const lab = await namedLab(app);
  const changes = [
    async (second) => {
      await second.pick("more.csv", "Analyte,Type,Result\nAmmonia-N,Blank,0.004\n");
      await second.press("Import");
    },
    async (second) => {
      await second.page.getByTitle("Exclude replicate 1").click();
      await second.enter("Reason", "Spilled");
    },
    async (second) => {
      await second.unfold("Matrix and blank subtraction");
      await second.field("Subtract the mean blank").check();
    },
    async (second) => {
      await second.go("Studies");
      await second.press("Delete");
    },
  ];
  for (const change of changes) {
    const second = await opened(await pc(), lab);
    await change(second);
    await second.press("Day shift");
    await expect(second.page.getByRole("dialog")).toHaveCount(0);
    const { entries } = JSON.parse(await second.saveLab());
    expect(entries.length).toBeGreaterThan(JSON.parse(lab).entries.length);
    expect(entries.at(-1).entry.by).toBe("Day shift");
  }
});

test("the first blank on Today takes the answer as its analyst", async ({ app, pc }) => {
  const second = await secondPcOfPlant(app, pc);
  await second.go("Today");
  await second.enter("Blank for TSS", "0.4");
  await second.press("Day shift");
  expect(JSON.stringify((await lastEntry(second)).set.add)).toContain("Day shift");
});
