import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import axe from "axe-core";
import { NEW_YEAR, SCENES } from "../../scripts/lib/plant.js";
import { expect, test } from "./support.js";

const GUIDE = readFileSync("docs/guide.md", "utf8");
const article = (page) => page.getByRole("article");
const contents = (page) => page.getByRole("navigation", { name: "Contents of Help" });
const addresses = (links) => links.evaluateAll((all) => all.map((link) => link.getAttribute("href")));
const headings = (markdown) => [...markdown.matchAll(/^#+ (.*)$/gm)].map(([, text]) => text);

/** Calls `look` on each page of Help. */
async function onEveryPage(app, look) {
  await app.go("Help");
  const pages = contents(app.page).locator("details > ul > li > a");
  await expect(pages.first()).toBeVisible();
  for (const link of await pages.all()) {
    await link.click();
    await expect(article(app.page).locator("h2")).toHaveText(await link.innerText());
    await look();
  }
}

test("Help opens on the whole guide, with the self-check after it", async ({ app, page }) => {
  await app.go("Help");
  await expect(article(page).getByRole("heading")).toHaveText(headings(GUIDE));
  await expect(article(page).getByRole("cell", { name: "<0.057", exact: true })).toBeVisible();
  await expect(page.locator("[data-self-check]")).toHaveAttribute("data-self-check", "pass");
});

test("a link leads to a section of another page, which Back leaves and a reload keeps", async ({ app, page }) => {
  await app.go("Help");
  await article(page).getByRole("link", { name: "The worksheet", exact: true }).click();
  await article(page).getByRole("link", { name: "cause", exact: true }).click();
  const section = article(page).getByRole("heading", { name: "Exclusions" });
  await expect(section).toBeFocused();
  await expect(section).toBeInViewport();
  await page.reload();
  await expect(section).toBeInViewport();
  await page.goBack();
  await expect(article(page).locator("h2")).toHaveText("The worksheet");
  await page.evaluate(() => location.assign("#/help/no-such-page"));
  await expect(article(page).locator("h2")).toHaveText("Operator's guide");
});

test("every link in Help leads to a heading in Help", async ({ app, page }) => {
  const [links, places] = [[], []];
  await onEveryPage(app, async () => {
    links.push(...(await addresses(article(page).getByRole("link"))));
    places.push(...(await page.locator("article [id]").evaluateAll((all) => all.map(({ id }) => `#${id}`))));
  });
  expect(links).toContain("#/help/revision-2/exclusions");
  expect(links.filter((link) => !places.includes(link))).toEqual([]);
  expect(new Set(places).size).toBe(places.length);
});

test("every link and picture in the manual's files is there", () => {
  const files = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  for (const file of files.filter((name) => name.endsWith(".md"))) {
    for (const [, path, section] of readFileSync(file, "utf8").matchAll(/\]\((?!http)([^#)]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(file), path) : file;
      expect(existsSync(target), `${file} links to ${target}`).toBe(true);
      if (section) expect(headings(readFileSync(target, "utf8")).map(anchor), file).toContain(section);
    }
  }
});

test("every page of Help passes axe, and fits 360 px", async ({ app, page }) => {
  await page.evaluate(axe.source);
  await onEveryPage(app, async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  });
});

// The numbers were worked out from docs/plant/ with SciPy.
const NUMBERS = {
  recipe: ["1 mL", "2 mL", "10 mg/L"],
  worksheet: ["0.05656", "0.02597", "0.006286", "0.006264", "0.057", "0.19"],
  "failed-study": ["Do not report", "Start a new initial study at 0.05 mg/L"],
  repeat: ["0.022"],
  "high-mdl": ["0.020", "0.025", "All 5 high blanks (above 0.02 mg/L) were run by MS"],
  month: ["0.09 J", "<0.057", "0.81", "3.49", "9.6", "95.3%", "<1.5", "3.2 J", "4.2"],
  verify: ["15 spikes", "54 blanks", "0.050", "0.057"],
  "must-change": ["16 spikes", "101 blanks", "0.025"],
};

test("the guide's plant gives the guide's numbers", async ({ page, site }) => {
  await page.clock.setFixedTime(NEW_YEAR);
  await page.goto(site.url);
  for (const [name, play] of Object.entries(SCENES)) {
    await play(page);
    for (const number of NUMBERS[name] ?? []) {
      await expect(page.locator("#app")).toContainText(number);
      expect(GUIDE.replaceAll("\n", " ")).toContain(number);
    }
  }
});
