// The limit in force, through a plant's years and on the first release's files.
import { readFileSync } from "node:fs";
import { AMMONIA_MDL, expect, test } from "./support.js";

const on = async (app, date) => {
  await app.page.clock.setFixedTime(new Date(`${date}T12:00`));
  await app.refocus();
};

const inForce = async (app, status, mdl) => {
  await app.limit(status);
  await app.figure("mdl-in-force", mdl);
};

async function openCase(app, name, date = "2026-12-21") {
  await on(app, date);
  await app.openLab(readFileSync(`tests/cases/limits/${name}.json`), "Open");
  await app.go("Studies");
  await app.names().first().click();
}

test("one plant through three years", async ({ app, page }) => {
  const dialog = page.getByRole("dialog");
  const log = async (kind, result) => {
    await app.press(`Add today's ${kind}`);
    await expect(page.locator("input:focus")).toHaveValue("");
    await page.keyboard.type(result);
  };
  /** Two spikes and two blanks in each month, or only the blanks in those that are `skipped`. */
  const months = (run, skipped = []) => {
    const blanks = [...run, ...skipped].flatMap((month) => [`blank,0.01,${month}-03`, `blank,0.01,${month}-17`]);
    const spikes = run.flatMap((month) => [`spike,0.21,${month}-03`, `spike,0.23,${month}-17`]);
    return app.import("export.csv", ["Analyte,Type,Result,Date", ...spikes, ...blanks].join("\nAmmonia-N,"));
  };
  const calendar = async () => {
    await app.go("Studies");
    const { text } = await app.download("Export calendar");
    await app.go("Worksheet");
    const event = text.split("BEGIN:VEVENT").find((part) => part.includes("-limit.mdl-calculator"));
    return [/UID:(.*)/, /DTSTART;VALUE=DATE:(\d+)/, /SEQUENCE:(\d+)/].map((line) => event.match(line)[1]);
  };
  const adopt = async (limits) => {
    await expect(dialog.locator(".to-adopt")).toHaveText(limits);
    await app.fill({ "Adopted by": "QA officer" });
    await app.press("Adopt");
    await app.says(`Adopted the MDL / LOQ of ${limits}`);
  };

  await test.step("the initial study", async () => {
    await app.field("Procedure").selectOption("revision2");
    await app.fill({ Analyte: "Ammonia-N", Instrument: "Meter", "Spike concentration": "0.25", Units: "mg/L" });
    const initial = { "01-08": ["0.20", "0.21", "0.22"], "01-10": ["0.22", "0.24"], "01-12": ["0.21", "0.23"] };
    for (const [date, spikes] of Object.entries(initial)) {
      await on(app, `2024-${date}`);
      for (const spike of spikes) {
        await log("spike", spike);
        await log("blank", "ND");
      }
    }
    await app.figure("mdl", AMMONIA_MDL);
    await app.limit("none");
    await app.press("Adopt this limit");
    await adopt("0.043 / 0.15 mg/L");
    await inForce(app, "in-force", 0.043);
  });
  const [id, firstDue, firstRevision] = await calendar();
  expect(firstDue).toBe("20250212");

  await test.step("a skipped quarter, and the MDL is kept", async () => {
    await on(app, "2025-01-10");
    await months(["2024-05", "2024-11"], ["2024-08"]);
    await inForce(app, "due", 0.043);
    await app.press("Adopt this limit");
    await expect(dialog).toContainText("Used: 11 spikes and 13 blanks");
    await expect(dialog).toContainText("Write a note on the spikes missed in 2024 Q3 on Meter");
    await dialog.getByLabel("Why were spikes missed").fill("Standard expired");
    await dialog.getByLabel("Which MDL will you report?").selectOption("keep");
    await adopt("0.043 / 0.15 mg/L");
    await inForce(app, "in-force", 0.043);
    const { text } = await app.print();
    for (const words of ["Annual verification", "is kept", "Missed quarterly spikes", "Standard expired"]) {
      expect(text).toContain(words);
    }
  });

  await test.step("the meter is replaced", async () => {
    await on(app, "2025-07-01");
    await months(["2025-02", "2025-05"]);
    await app.enter("Instrument", "Meter 2");
    await expect(dialog.getByLabel("Retire Meter")).toBeChecked();
    await app.press("From now on");
    await expect(app.field("Spike 15 instrument")).toHaveValue("Meter");
    await app.check("new-instrument", "fail");
    await on(app, "2025-07-20");
    await months(["2025-07"]);
    await app.check("new-instrument", "pass");
    await app.says("Run 5 more spikes before you verify");
    await inForce(app, "in-force", 0.043);
  });

  await test.step("the MDL is changed", async () => {
    await on(app, "2026-01-15");
    await months(["2025-09", "2025-11", "2025-12"]);
    // Eight spikes, each 0.01 from their mean: 2.998 × √(0.0008 / 7).
    await app.figure("mdl", 0.03204997);
    await inForce(app, "due", 0.043);
    await app.press("Adopt this limit");
    await expect(dialog).toContainText("Retired instrument");
    await adopt("0.033 / 0.11 mg/L");
    await inForce(app, "in-force", 0.033);
  });

  await test.step("a failed spike changes nothing, and a raised level does", async () => {
    await on(app, "2026-03-02");
    await log("spike", "ND");
    await app.check("failed-spikes", "advice");
    await app.verdict("reportable");
    await inForce(app, "in-force", 0.033);

    await on(app, "2026-04-01");
    await app.enter("Spike concentration", "0.5");
    await app.press("From now on");
    await inForce(app, "redetermine", 0.033);
    expect((await app.print()).text).toContain("Current MDL and LOQ: 0.033 / 0.11 mg/L. Needs a new study");
    await on(app, "2026-04-20");
    const spikes = ["0.45", "0.46", "0.47", "0.47", "0.49", "0.46", "0.48"];
    const rows = spikes.map((spike, day) => `spike,${spike},2026-04-1${day}`);
    await app.import("export.csv", ["Analyte,Type,Result,Date", ...rows].join("\nAmmonia-N,"));
    await app.figure("mdl", AMMONIA_MDL);
    await app.press("Adopt this limit");
    await expect(dialog.getByLabel("Which MDL will you report?")).toHaveCount(0);
    await adopt("0.043 / 0.15 mg/L");
  });

  await test.step("each sample has the limit of its day", async () => {
    await on(app, "2027-01-12");
    await page.reload();
    await inForce(app, "in-force", 0.043);
    const [sameId, due, revision] = await calendar();
    expect([sameId, due, Number(revision) > Number(firstRevision)]).toEqual([id, "20270520", true]);
    await app.samples();
    await app.paste("Sample 1", ["2025-06-01", "2026-02-01", "2026-04-05"].map((day) => `0.04\t${day}`).join("\n"));
    const { text } = await app.download("Export CSV");
    expect(text).toContain("2025-06-01,0.04,,<0.043,0.043,0.15,mg/L,,,,2");
    expect(text).toContain("2026-02-01,0.04,,0.04 J,0.033,0.11,mg/L,,,,2");
    expect(text).toMatch(/2026-04-05,0.04,,0.04 J,.*the spike level changed/);
    await on(app, "2027-05-21");
    await inForce(app, "expired", 0.043);
    await app.go("Studies");
    expect((await app.download("Export summary CSV")).text).toMatch(/2026-04-20,2027-05-20,verification,expired/);
  });
});

test("new units are asked about, and nothing changes until then", async ({ app, page }) => {
  await openCase(app, "units-relabel");
  await app.field("Units").fill("ug/L");
  await expect(page.locator("[data-figure=mdl-in-force]")).toHaveText("0.043 mg/L");
  await page.keyboard.press("Enter");
  await app.press("Cancel");
  await expect(app.field("Units")).toHaveValue("mg/L");

  await app.enter("Units", "ug/L");
  await app.press("From now on");
  await expect(page.locator("[data-figure=mdl-in-force]")).toHaveText("43 ug/L");
  await expect(app.field("Spike concentration")).toHaveValue("250");
  await expect(app.field("Spike 1 units")).toHaveValue("mg/L");

  await app.press("Undo edit");
  await app.enter("Units", "ug/L");
  await app.press("Mistyped");
  await app.go("Open");
  await app.says("Reported MDL 0.043 mg/L");
  await app.says("Corrected later. Units: mg/L → ug/L");
});

test("a header that the first release changed is asked about", async ({ app }) => {
  await on(app, "2026-12-10");
  const file = JSON.parse(readFileSync("tests/cases/limits/units-relabel.json"));
  file.studies[0].fields.method = "SM 4500-NH3 D";
  await app.openLab(JSON.stringify(file), "Open");
  await app.openStudy("Ammonia");
  await app.limit("redetermine");
  await app.press("Say what the change means");
  await app.press("From that date on");
  await app.says("Enter the date.");
  await app.press("Mistyped");
  await inForce(app, "due", 0.043);
});

test("a change of method is recorded with its date, and removed only with a reason", async ({ app }) => {
  await openCase(app, "adopt-ahead", "2026-09-01");
  await app.unfold("Changes of method");
  await app.press("Record a change");
  await app.fill({ Description: "New reagent", "Changed on": "2026-08-01" });
  await app.press("Record");
  await app.says("August 1, 2026: Method changed: New reagent");
  await app.limit("redetermine");
  await app.press("Remove");
  await app.giveReason("Wrong test");
  await app.limit("in-force");
});

test("an exclusion needs a gross failure", async ({ app, page }) => {
  await openCase(app, "adopt-ahead", "2026-12-01");
  await page.getByTitle("Exclude spike 12").click();
  await app.fill({ Reason: "Outside the control chart" });
  await page.getByRole("dialog").getByRole("button", { name: "Exclude", exact: true }).click();
  await app.says("Choose the cause");
  await app.field("Cause").selectOption("none-known");
  await page.getByRole("dialog").getByRole("button", { name: "Exclude", exact: true }).click();
  await app.verdict("incomplete");
  await page.getByLabel("What went wrong with spike 12").selectOption("spilled");
  await app.verdict("reportable");
});
