import { AMMONIA, AMMONIA_MDL, expect, test } from "./support.js";

const TESTS = ["Ammonia", "Total phosphorus", "Total residual chlorine", "TSS", "BOD"];
const LAPTOP = { width: 1366, height: 650 };

async function on(app, date) {
  await app.page.clock.setFixedTime(new Date(`${date}T12:00`));
  await app.refocus();
}

const row = (app, name) => app.page.getByRole("group", { name, exact: true });
const entered = (app, name, kind = "blank") => app.field(`${name} ${kind}, as entered`);

test("a plant is set up, logs a year, verifies and prints its pack, by keyboard alone", async ({ app, page }) => {
  const type = (keys) => page.keyboard.type(keys);
  const use = async (target, key = "Enter") => {
    await app.tabTo(target);
    await page.keyboard.press(key);
  };
  await page.setViewportSize(LAPTOP);
  await on(app, "2026-01-05");
  await use(app.button("Set up my lab"));
  await app.tabTo(app.field("Plant or laboratory"));
  await type("Example plant\nOperator 1");
  for (const name of TESTS) await use(app.field(name), "Space");
  await app.tabTo(app.field("Method").first());
  await type("SM 4500-NH3 D\n\n0.25\n0.040\n2026-01-02\n\n");
  await type("Spec 1\nSM 4500-P E\n\n0.10\n\n\n\n");
  await type("Colorimeter\nSM 4500-Cl G\n\n0.10\n\n\n\n");
  await type("SM 2540 D\n\n1.1\nSM 5210 B");
  await use(app.button("Finish"));
  await expect(row(app, "Ammonia").locator("[data-limit]")).toHaveAttribute("data-limit", "in-force");

  // Three days a month, caught up from the bench sheet at the month's end. Seven months have a spike.
  const blanks = ["0.004", "0.001", "0.006", "0.002", "0.003", "0.000"];
  const spikeMonths = [2, 4, 5, 7, 8, 10, 11];
  await on(app, "2026-12-21");
  await app.tabTo(app.field("Date"));
  for (let month = 1; month <= 12; month++) {
    for (const day of [1, 2, 3]) {
      const blank = blanks[(month * 3 + day) % blanks.length];
      await expect(app.field("Date")).toBeFocused();
      await type(`${month}/${day * 6}/2026\n${blank}`);
      const spike = day === 1 ? AMMONIA[spikeMonths.indexOf(month)] : undefined;
      if (spike) {
        await page.keyboard.press("Tab");
        await type(spike);
        await page.keyboard.press("Shift+Tab");
      }
      await type(`\n${blank}\n${blank}\n${(blank * 100).toFixed(1)}\n0.1\n`);
    }
  }
  await use(app.button("Back to today"));
  await app.tabTo(app.field("Blank for Ammonia"));
  await type("0.003\n0.002\n0.001\n0.2\n0.1\n");
  await expect(entered(app, "BOD")).toHaveValue("0.1");
  await expect(page.locator(".query")).toHaveCount(0);
  await expect(row(app, "Total phosphorus")).toContainText("7 more spikes for an MDL");
  await expect(row(app, "Ammonia")).toContainText("Annual verification by February 2, 2027");

  await use(app.button("Verify Ammonia"));
  await expect(app.field("Which MDL will you report?")).toBeFocused();
  await type("K");
  await expect(page.locator(".to-adopt")).toHaveText("0.040 / 0.14 mg/L");
  await use(app.button("Adopt"));
  await app.figure("mdl", AMMONIA_MDL);
  await app.figure("blank-n", 37);
  await app.limit("in-force");

  await use(page.getByRole("link", { name: "Today" }));
  await page.evaluate(() => {
    globalThis.print = () => {
      globalThis.printed = document.getElementById("paper").textContent;
    };
  });
  await use(app.button("Print audit pack"));
  expect(await page.evaluate(() => globalThis.printed)).toContain("Audit pack: Example plant");
  const { pages, text, sheets } = await app.print();
  expect(sheets[0]).toMatch(/1\. Ammonia SM 4500-NH3 D 0\.040 \/ 0\.14 mg\/L Valid 2026-12-21 2028-01-21/);
  expect(text).toContain(`Page ${pages} of ${pages}`);
  // The record leads with one page, which has its verdict, its fingerprint and room to sign.
  const fingerprint = sheets[0].match(/Operator 1 (\w{4}-\w{4}-\w{4})/)[1];
  const first = sheets.find((sheet) => sheet.startsWith("Detection limit record: Ammonia"));
  for (const part of ["Reportable", "MDLs, from spikes 0.04228", "Reviewer's signature", fingerprint])
    expect(first).toContain(part);
  for (const name of TESTS) expect(text).toContain(`. ${name} Log for December 21, 2024 to December 21, 2026`);

  expect((await app.download("Export CSV")).text).toContain(`Fingerprint ${fingerprint}`);
  expect((await app.download("Export Excel")).bytes.subarray(0, 2).toString()).toBe("PK");
});

test("a lab that is set up opens on Today, here and on another PC", async ({ app, page, site, pc }) => {
  await app.setUp();
  await app.saved();
  await page.goto("about:blank");
  await page.goto(site.url);
  await expect(app.field("Blank for Ammonia")).toBeVisible();
  const other = await pc();
  await other
    .field("Open lab file")
    .setInputFiles({ name: "Lab.json", mimeType: "text/plain", buffer: Buffer.from(await app.saveLab()) });
  await other.press("Open");
  await expect(other.field("Blank for Ammonia")).toBeVisible();
});

test("a query takes no keystroke from the next test, and its note goes on the record", async ({ app, page }) => {
  await app.setUp();
  await app.typeDown("Blank for Ammonia", ["0.09", "0.2"]);
  await expect(entered(app, "TSS")).toHaveValue("0.2");
  await expect(row(app, "Ammonia")).toContainText("2.1 times the MDL of 0.043");
  await app.enter("What was done about it, Ammonia", "<b>New</b> water");
  await app.enter("Spike for Ammonia", "2.1");
  await expect(row(app, "Ammonia")).toContainText("0.21 would fit");
  await page.locator("[data-query]").getByRole("button", { name: "Correct the number" }).click();
  await expect(entered(app, "Ammonia", "spike")).toBeFocused();
  await page.keyboard.type("0.21\n");
  await expect(page.locator(".query")).toHaveCount(1);
  const { text } = await app.print();
  expect(text).toContain("0.09 0.043 <b>New</b> water");
  expect(text).toContain("2.1 → 0.21");
});

test("a half-typed blank survives closing the tab", async ({ app, page, site, context }) => {
  await app.setUp();
  await app.saved();
  await app.field("Blank for Ammonia").pressSequentially("0.004");
  await page.close({ runBeforeUnload: true });
  const again = await context.newPage();
  await again.goto(site.url);
  await expect(again.getByLabel("Ammonia blank, as entered")).toHaveValue("0.004");
});

test("a date that is set back is not there in the morning, and none to come is taken", async ({ app, page }) => {
  await on(app, "2026-12-21");
  await app.setUp();
  await app.fill({ Date: "2026-12-22" });
  await expect(app.field("Blank for Ammonia")).toBeDisabled();
  await app.fill({ Date: "12/1/2026" });
  await expect(page.getByRole("heading", { name: "Tuesday, December 1, 2026" })).toBeVisible();
  await app.field("Blank for Ammonia").focus();
  await page.clock.setFixedTime(new Date("2026-12-23T07:00"));
  await page.keyboard.insertText("0.004");
  await page.keyboard.press("Enter");
  await expect(app.field("Date")).toHaveValue("2026-12-23");
  await expect(entered(app, "Ammonia")).toHaveValue("0.004");
});

test("catching up while midnight passes keeps the date that was set", async ({ app, page }) => {
  await app.setUp();
  await page.clock.setFixedTime(new Date("2026-12-21T23:58"));
  await app.fill({ Date: "2026-12-01" });
  await app.enter("Blank for Ammonia", "0.004");
  await page.clock.setFixedTime(new Date("2026-12-22T00:02"));
  await app.enter("Blank for TSS", "0.2");
  await app.says("Tuesday, December 1, 2026, 21 days ago");
  await expect(entered(app, "Ammonia")).toHaveValue("0.004");
  await expect(entered(app, "TSS")).toHaveValue("0.2");
});

test("a date before the last adoption shows that day's limit", async ({ app }) => {
  await app.typeAmmonia();
  await app.adopt("2026-06-01");
  await app.enter("Replicate 8", "0.17");
  await app.adopt("2026-12-01");
  await app.go("Today");
  await app.figure("mdl-in-force", 0.064);
  await app.fill({ Date: "2026-11-30" });
  await app.figure("mdl-in-force", 0.043);
});

test("an older result is corrected without leaving today", async ({ app, page }) => {
  await app.setUp();
  await app.fill({ Date: "2026-12-15" });
  await app.enter("Blank for Ammonia", "0.09");
  await app.press("Back to today");
  await app.press("Correct the number");
  await expect(entered(app, "Ammonia")).toBeFocused();
  await page.keyboard.type("0.009\n");
  await expect(page.locator(".query")).toHaveCount(0);
  await expect(app.field("Date")).toHaveValue("2026-12-21");
  await app.enter("Blank for Ammonia", "0.004");
  await app.press("Ammonia");
  await expect(app.field("Blank 1")).toHaveValue("0.009");
  await expect(app.field("Blank 2 date")).toHaveValue("2026-12-21");
});

test("Run on stays as it was chosen", async ({ app, page }) => {
  await app.setUp();
  const rows = ["A", "B"].map((meter) => `Ammonia,Blank,0.004,2026-12-01,Meter ${meter}`);
  await app.import("log.csv", ["Analyte,Type,Result,Date,Instrument", ...rows].join("\n"));
  await app.go("Today");
  await expect(app.field("Run on")).toHaveValue("Meter B");
  await app.field("Run on").selectOption("Meter A");
  await app.saved();
  await page.reload();
  await expect(app.field("Run on")).toHaveValue("Meter A");
  await app.enter("Blank for Ammonia", "0.003");
  await expect(row(app, "Ammonia")).toContainText("on Meter A");
});

test("only the tests that take blanks are rows, with their boxes in line with their names", async ({ app, page }) => {
  await page.setViewportSize(LAPTOP);
  await app.press("Set up my lab");
  for (const name of ["pH", "E. coli"]) await app.field(name).check();
  await app.press("Finish");
  await app.says("You run no blanks or spikes for pH and E. coli");
  await app.press("Add or remove tests");
  for (const name of ["Ammonia", "TSS"]) await app.field(name).check();
  await app.press("Finish");
  await expect(page.locator(".bench").getByRole("group")).toHaveCount(2);
  await expect(row(app, "TSS")).toContainText(/Reporting limit\s*2/);
  await expect(app.field("Spike for TSS")).toHaveCount(0);
  await expect(row(app, "Ammonia")).toContainText("on at least 3 separate days");
  for (const name of ["Ammonia", "TSS"]) {
    const boxes = await Promise.all(
      [app.button(name), app.field(`Blank for ${name}`)].map((part) => part.boundingBox()),
    );
    const [ofName, ofBox] = boxes.map(({ y, height }) => y + height / 2);
    expect(Math.abs(ofName - ofBox)).toBeLessThan(3);
  }
});

test("a bench sheet that is pasted into a box goes to that test", async ({ app }) => {
  await app.setUp();
  await app.paste("Blank for TSS", "2026-03-02\t0.2\n2026-03-09\t0.1\n2026-03-16\t0.3");
  await app.press("Import");
  await expect(app.field("Analyte")).toHaveValue("TSS");
  await expect(app.field("Blank 3")).toHaveValue("0.3");
});

test("an example joins the lab only when it is asked to", async ({ app, page }) => {
  await app.example("A small plant's two years");
  await app.go("Studies");
  await expect(page.getByRole("group", { name: "What is due" })).toHaveCount(0);
  expect((await app.download("Export summary CSV")).text).not.toContain("phosphorus");
  await app.go("Today");
  await expect(app.button("Set up my lab")).toBeVisible();
  await app.go("Worksheet");
  await app.press("Add to my lab");
  await app.go("Today");
  await expect(app.field("Blank for Total phosphorus")).toBeVisible();
});

test("on a laptop all of Appendix C is in view", async ({ app, page }) => {
  await page.setViewportSize(LAPTOP);
  await app.example("Lead, with an outlier");
  const parts = ["mean", "sd", "mdl", "loq", "signal-to-noise"].map((key) => page.locator(`[data-figure="${key}"]`));
  parts.push(...["high-spike", "low-spike"].map((key) => page.locator(`[data-check="${key}"]`)));
  for (const part of [...parts, app.field("Units"), app.field("Replicate 8")])
    await expect(part).toBeInViewport({ ratio: 1 });
  await expect(page.locator('[data-check="replicate-count"]')).toBeHidden();
});

for (const size of [LAPTOP, { width: 360, height: 740 }]) {
  test(`the verdict stays in view at the end of a long list, at ${size.width} px`, async ({ app, page }) => {
    await page.setViewportSize(size);
    await app.example("A small plant's two years");
    await app.press("Add today's blank");
    await expect(app.field("Blank 105")).toBeInViewport();
    await expect(page.locator("[data-verdict]")).toBeInViewport({ ratio: 0.99 });
    if (size === LAPTOP) {
      await expect(page.getByRole("heading", { name: "Total phosphorus" })).toBeInViewport();
      await expect(app.button("Adopt this limit")).toBeInViewport();
    }
  });
}

test("the tests run on their own date, on every PC", async ({ app, pc }) => {
  for (const each of [app, await pc()]) {
    await each.setUp();
    await each.says("Monday, December 21, 2026");
  }
});
