import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { clockScript } from "./clock.js";
import { DRIVERS } from "./drivers.js";
import { AMMONIA, expect, has, needs, printout, SINGLE_FILE, test } from "./support.js";

/** What a user does, in any of the browsers. */
function using(browser, folder) {
  const click = async (name) => {
    const control = `[...document.querySelectorAll("button, a")].find((control) => control.textContent === "${name}")`;
    await expect.poll(() => browser.run(`Boolean(${control})`), { message: name }).toBe(true);
    await browser.run(`${control}.click()`);
  };
  const shows = (selector, words) =>
    expect
      .poll(() => browser.run(`document.querySelector('${selector}')?.textContent ?? ""`), { timeout: 60_000 })
      .toContain(words);
  /** Presses a button, and gives the file that lands on the disk. */
  const save = async (button, name) => {
    await click(button);
    const found = () => readdirSync(folder).find((file) => name.test(file));
    // Firefox makes an empty file, and then moves the whole one over it.
    await expect.poll(() => found() && readFileSync(join(folder, found())).length).toBeGreaterThan(0);
    return join(folder, found());
  };
  const open = async (path, button) => {
    await browser.pick("input[type=file]", path);
    await shows("dialog[open]", button);
    await click(button);
  };
  /** WebDriver runs no code before a page's own, so the page is made to look at its clock again. */
  const arrive = async (navigation) => {
    await navigation;
    await browser.run(`(${clockScript()}, dispatchEvent(new Event("focus")))`);
  };
  return { click, shows, save, open, arrive };
}

for (const [engine, start] of Object.entries(DRIVERS)) {
  for (const form of ["hosted", "as one file"]) {
    test(`${engine}, ${form}: type, print, import, save files, reload and self-check`, async ({ site }, info) => {
      needs(engine);
      const folder = info.outputPath();
      mkdirSync(folder, { recursive: true });
      const browser = await start(folder);
      const { click, shows, save, open, arrive } = using(browser, folder);
      const holds = (path, expected) => expect(() => expected(readFileSync(path))).toPass({ timeout: 20_000 });
      try {
        await arrive(browser.open(form === "hosted" ? site.url : SINGLE_FILE));
        await shows("main", "Replicates");
        await browser.type("#analyte", "Typed");
        await browser.type("#spike", "0.25");
        for (const [row, value] of AMMONIA.entries()) await browser.type(`[aria-label="Replicate ${row + 1}"]`, value);
        await shows('[data-figure="mdl"]', "0.04228");

        if (browser.print && has("pdftotext")) {
          const { pages, text } = printout(await browser.print());
          expect(pages).toBe(1);
          expect(text).toContain("0.04228");
          expect(text).not.toContain("Export CSV");
        }

        await click("New study");
        await shows("[data-verdict]", "at least 7");
        await open(resolve("tests/workbooks/ammonia.xlsx"), "Import");
        await shows("main", "3 studies");
        await click("Ammonia-N");
        await shows('[data-figure="mdl"]', "0.04228 µg/L");

        const csv = await save("Export CSV", /^MDL-Ammonia-N\.csv$/);
        await holds(csv, (bytes) => expect(bytes.toString()).toContain("MDL,0.04227917"));
        const workbook = await save("Export Excel", /^MDL-Ammonia-N\.xlsx$/);
        // A zip's last record.
        await holds(workbook, (bytes) => expect(bytes.subarray(-22, -18).toString()).toBe("PK\x05\x06"));

        await shows("#saving", "Saved in this browser");
        await arrive(browser.reload());
        await shows('[data-figure="mdl"]', "0.04228 µg/L");
        await click("Studies");
        await shows("main", "3 studies");
        const lab = await save("Save lab file", /\.json$/);
        await holds(lab, (bytes) => expect(JSON.parse(bytes).format).toBe(3));

        await click("Help");
        await shows('[data-self-check="pass"]', "figures agree");
        const copy = await save("Download for offline use", /^mdl-calculator\.html$/);
        await holds(copy, (bytes) => expect(bytes.equals(readFileSync("dist/mdl-calculator.html"))).toBe(true));

        // The other form has storage of its own, as another PC would.
        await arrive(browser.open(form === "hosted" ? SINGLE_FILE : site.url));
        await shows("main", "Replicates");
        await open(lab, "Open");
        await shows("main", "3 studies");
        await click("Typed");
        await shows('[data-figure="mdl"]', "0.04228");
      } finally {
        await browser.close();
      }
    });
  }
}
