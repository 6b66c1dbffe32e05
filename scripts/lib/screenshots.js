// Writes the manual's pictures to docs/. Run it with scripts/screenshots.
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { launchOptions } from "./chromium.js";
import { NEW_YEAR, SCENES, saved } from "./plant.js";

const WIDTH = 1366;

/**
 * Each scene that has a picture, with the height of its window. If a dialog is open, the picture is of that alone.
 * @type {Record<string, number>}
 */
const HEIGHTS = {
  "set-up": 740,
  recipe: 720,
  worksheet: 640,
  "failed-study": 660,
  today: 530,
  "high-mdl": 900,
  import: 560,
  month: 680,
  verify: 800,
};

// Text with gray edges, not colored ones, makes a far smaller file.
const browser = await chromium.launch({ ...launchOptions, args: [...launchOptions.args, "--disable-lcd-text"] });
try {
  const page = await browser.newPage({ locale: "en-US", timezoneId: "UTC" });
  page.setDefaultTimeout(20_000);
  await page.clock.setFixedTime(NEW_YEAR);
  await page.goto(pathToFileURL(process.argv[2]).href);
  for (const [name, play] of Object.entries(SCENES)) {
    await page.setViewportSize({ width: WIDTH, height: HEIGHTS[name] ?? 720 });
    await play(page);
    if (!(name in HEIGHTS)) continue;
    await saved(page);
    await page.mouse.move(0, 0);
    await page.evaluate("document.activeElement.blur(); scrollTo(0, 0)");
    const dialog = page.getByRole("dialog");
    const path = `docs/${name}.png`;
    await ((await dialog.count()) ? dialog : page).screenshot({ path, animations: "disabled" });
    console.log(path);
  }
} finally {
  await browser.close();
}
