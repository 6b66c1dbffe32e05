import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { DRIVERS } from "./drivers.js";
import { AMMONIA, expect, SINGLE_FILE, test } from "./support.js";

for (const [engine, start] of Object.entries(DRIVERS)) {
  for (const form of ["hosted", "as one file"]) {
    test(`${engine}, ${form}: type, import, export, reload and self-check`, async ({ site }, info) => {
      mkdirSync(info.outputPath(), { recursive: true });
      const browser = await start(info.outputPath());
      const shows = (selector, words) =>
        expect
          .poll(() => browser.run(`document.querySelector('${selector}')?.textContent ?? ""`), { timeout: 60_000 })
          .toContain(words);
      const click = (name) =>
        browser.run(
          `[...document.querySelectorAll("button, a")].find((control) => control.textContent === "${name}").click()`,
        );
      try {
        await browser.open(form === "hosted" ? site.url : SINGLE_FILE);
        await shows("main", "Replicates");
        await browser.type("#spike", "0.25");
        for (const [row, value] of AMMONIA.entries()) await browser.type(`[aria-label="Replicate ${row + 1}"]`, value);
        await shows('[data-figure="mdl"]', "0.04228");

        await click("New study");
        await shows("[data-verdict]", "at least 7");
        await browser.pick("input[type=file]", resolve("tests/workbooks/ammonia.xlsx"));
        await shows("#accept", "Import");
        await click("Import");
        await shows("main", "3 studies");
        await click("Ammonia-N");
        await shows('[data-figure="mdl"]', "0.04228 µg/L");

        // WebKit's driver has no downloads, so each file is read at the link that would save it.
        await browser.run(`(() => {
          const [address, made] = [URL.createObjectURL, document.body.appendChild(document.createElement("output"))];
          let latest;
          URL.createObjectURL = (blob) => address((latest = blob));
          HTMLAnchorElement.prototype.click = async function () { made.textContent = this.download + (await latest.text()); };
        })()`);
        await click("Export CSV");
        await shows("output", "MDL,0.04227917");
        await click("Export Excel");
        await shows("output", "MDL-Ammonia-N.xlsxPK");

        await shows("#saving", "Saved in this browser");
        await browser.reload();
        await shows('[data-figure="mdl"]', "0.04228 µg/L");
        await click("Studies");
        await shows("main", "3 studies");
        await click("Help");
        await shows('[data-self-check="pass"]', "figures agree");
      } finally {
        await browser.close();
      }
    });
  }
}
