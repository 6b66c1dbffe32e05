// The past stays as it was, and so does what is typed in a dialog.
import { expect, test } from "./support.js";

const on = async (app, date) => {
  await app.page.clock.setFixedTime(new Date(`${date}T12:00`));
  await app.refocus();
};

/** Ammonia through 2025, with a typed MDL of 0.043 and two spikes in each quarter. */
async function aYear(app) {
  await on(app, "2026-01-05");
  await app.field("Procedure").selectOption("revision2");
  await app.fill({
    Analyte: "Ammonia",
    Method: "SM 4500-NH3 D",
    Instrument: "Meter A",
    "Spike concentration": "0.25",
    Units: "mg/L",
  });
  await app.unfold("Existing MDL");
  await app.fill({ "Existing MDL": "0.043", "Last determined or verified": "2024-12-15" });
  const days = ["02", "05", "08", "11"].flatMap((month) => [`2025-${month}-03`, `2025-${month}-17`]);
  await app.paste("Spike 1", days.map((day, place) => `${place % 2 ? 0.21 : 0.23}\t${day}`).join("\n"));
  await app.paste("Blank 1", days.map((day, place) => `0.00${place}\t${day}`).join("\n"));
  await app.figure("n", 8);
}

async function packOf2025(app) {
  await app.go("Today");
  await app.fill({ From: "2025-01-01", To: "2025-12-31" });
  const { text } = await app.print();
  await app.go("Worksheet");
  return text;
}

test("last year's pack is the same after a new level and method, and History finds its fingerprint", async ({
  app,
  page,
}) => {
  await aYear(app);
  const before = await packOf2025(app);
  for (const [label, text] of Object.entries({ "Spike concentration": "0.5", Method: "EPA 350.1" })) {
    await app.enter(label, text);
    await app.press("From now on");
  }
  await app.limit("redetermine");
  const after = await packOf2025(app);
  const signed = (text) => text.split("Corrections since")[0].replace(/\w{4}-\s?\w{4}-\s?\w{4}/g, "");
  expect(signed(after)).toBe(signed(before));
  expect(signed(after)).toMatch(/SM 4500-NH3 D.*2025 Q4 on Meter A 2 done/);
  expect(after).toMatch(/Corrections since.*EPA 350\.1/);

  await app.go("Studies");
  await app.press("History");
  await app.fill({ "Find a fingerprint": before.match(/Fingerprint (\S+)\./)[1] });
  await expect(page.locator(".find-fingerprint")).toContainText(/Found.*Ammonia.*Blank 8/);
  await app.fill({ "Find a fingerprint": "0000-0000-0000" });
  await app.says("No entry has this fingerprint");
});

test("a correction on a PC whose clock says 2009 is in the pack", async ({ app }) => {
  await aYear(app);
  await on(app, "2009-01-01");
  await app.enter("Spike 1", "0.22");
  await on(app, "2026-01-06");
  expect(await packOf2025(app)).toMatch(/Corrections since.*2009-01-01.*Spike 1 \(February 3, 2025\): 0\.23 → 0\.22/);
});

test("a typed MDL that results were judged by is mistyped, or new from a date", async ({ app }) => {
  await aYear(app);
  await app.enter("Existing MDL", "0.034");
  await app.press("Cancel");
  await expect(app.field("Existing MDL")).toHaveValue("0.043");

  await app.enter("Existing MDL", "0.034");
  await app.press("Mistyped");
  await app.says("Give the reason");
  await app.giveReason("Digits swapped");
  await app.figure("mdl-in-force", 0.034);

  await app.enter("Existing MDL", "0.05");
  await app.press("New from that date");
  await app.figure("mdl-in-force", 0.05);
  await expect(app.field("Last determined or verified")).toHaveValue("2026-01-05");
  expect(await packOf2025(app)).toMatch(/reporting limit on December 31, 2025: 0\.034.*0\.043 → 0\.034 Digits/);
});

test("a replaced meter is retired, and the new one is asked for what was promised", async ({ app, page }) => {
  await aYear(app);
  await app.adopt();
  await app.enter("Instrument", "Meter B");
  await expect(page.getByLabel("Retire Meter A")).toBeChecked();
  await app.says("Run two spikes and two blanks on the new instrument now");
  await app.press("From now on");
  await expect(page.locator("[data-verdict]")).toContainText("Run 2 more spikes and 2 more blanks on Meter B");
  await app.limit("in-force");

  await app.go("Today");
  await app.says("Run 2 more spikes and 2 more blanks on Meter B");
  await on(app, "2026-01-06");
  await app.enter("Blank for Ammonia", "0.04");
  await app.says("Meter B failed");
  await app.go("Worksheet");
  await app.says("because the new instrument Meter B failed its check");
});

const DIALOGS = {
  Adopt: { open: (app) => app.press("Adopt this limit"), box: "Adopted by" },
  Exclude: { open: (app) => app.page.getByTitle("Exclude spike 2").click(), box: "Reason" },
  "a new level": { open: (app) => app.enter("Spike concentration", "0.5"), box: "Changed on" },
  "a typed MDL": { open: (app) => app.enter("Existing MDL", "0.05"), box: "Reason" },
  "a correction": {
    open: async (app) => {
      await app.adopt();
      await app.enter("Spike 1", "0.22");
    },
    box: "Reason",
  },
  "a withdrawal": { open: (app) => app.press("Withdraw the latest"), box: "Reason" },
  "a query on Today": {
    open: async (app) => {
      await app.go("Today");
      await app.enter("Spike for Ammonia", "2.1");
      await app.press("Confirm it as typed");
    },
    box: "Reason",
  },
  "a sample's exclusion": {
    open: async (app) => {
      await app.page.evaluate(() => {
        location.hash = "#/results";
      });
      await app.paste("Sample 1", "0.5\t2025-12-01");
      await app.page.getByTitle("Exclude sample 1").click();
    },
    box: "Reason",
  },
};

test("what is typed in a dialog is kept when the test is renamed elsewhere", async ({ app, page, tab }) => {
  await aYear(app);
  await app.saved();
  const other = await tab();
  for (const [name, { open, box }] of Object.entries(DIALOGS)) {
    await test.step(name, async () => {
      await open(app);
      const input = page.getByRole("dialog").getByLabel(box, { exact: true });
      await input.fill("Half typ");
      await other.enter("Analyte", "Ammonia as N");
      await app.says("Ammonia as N");
      await page.keyboard.type("ed");
      await expect(input).toHaveValue("Half typed");
      await app.press("Cancel");
      await other.enter("Analyte", "Ammonia");
      await expect(page.locator("#app")).not.toContainText("Ammonia as N");
    });
  }
});

test("a sample from before the first MDL is released by entering the earlier MDL", async ({ app }) => {
  await app.setUp();
  await app.go("Report results");
  await app.field("Month").selectOption("2026-11");
  await app.enter("Ammonia, November 3", "0.02");
  await app.press("Enter the earlier MDL");
  await app.verdict("incomplete");
  await app.press("Enter the earlier MDL");
  await app.fill({ "Earlier MDL": "0.06", "Used since": "2026-01-05" });
  await app.press("Save");
  await app.figure("mdl-in-force", 0.043);
  await app.go("Report results");
  await app.says("<0.06");
});

test("a test with no MDL leads to the box for one that the lab has already", async ({ app }) => {
  await app.field("Procedure").selectOption("revision2");
  await app.press("Have an MDL already? Type it in");
  await expect(app.field("Existing MDL")).toBeFocused();
});
