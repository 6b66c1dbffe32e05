import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { launchOptions } from "../../scripts/lib/chromium.js";
import { serve } from "../../scripts/lib/serve.js";
import { AMMONIA_MDL, App, expect, SINGLE_FILE, test } from "./support.js";

const cached = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("after one visit it reopens, and reads files, with the server gone", async ({ app, page, site }) => {
  await cached(page);
  site.stop();
  await page.reload();
  await app.import("tests/workbooks/ammonia.ods");
  await app.openStudy("Ammonia");
  await app.figure("mdl", AMMONIA_MDL);
});

test("with the server gone it still gives the single file, which works and copies itself", async ({
  app,
  page,
  site,
}, info) => {
  await app.typeAmmonia();
  await cached(page);
  site.stop();
  await page.reload();
  await app.go("Help");
  const file = await app.download("Download for offline use");
  expect(file.name).toBe("mdl-calculator.html");
  writeFileSync(info.outputPath(file.name), file.bytes);

  const local = await new App(await page.context().newPage()).open(pathToFileURL(info.outputPath(file.name)).href);
  await expect(local.field("Analyte")).toHaveValue("");
  await local.import("tests/workbooks/ammonia.ods");
  await local.openStudy("Ammonia");
  await local.figure("mdl", AMMONIA_MDL);
  await local.go("Help");
  const copy = await local.download("Download for offline use");
  expect(copy.bytes.equals(readFileSync("dist/mdl-calculator.html"))).toBe(true);
});

test("a site that has lost its single file says so", async ({ browser, site }) => {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const app = await new App(page).open(site.url);
  await app.go("Help");
  site.stop();
  await app.press("Download for offline use");
  await app.says("could not be fetched");
  await page.close();
});

test("it is installable", async ({ site }, info) => {
  const context = await chromium.launchPersistentContext(info.outputPath("profile"), launchOptions);
  const { page } = await new App(await context.newPage()).open(site.url);
  const browser = await context.newCDPSession(page);
  expect((await browser.send("Page.getAppManifest")).data).toContain("standalone");
  expect((await browser.send("Page.getInstallabilityErrors")).installabilityErrors).toEqual([]);
  await context.close();
});

test("an update waits for the next visit, keeps the data, and is refused while half uploaded", async ({
  page,
}, info) => {
  const folder = info.outputPath("site");
  cpSync("dist", folder, { recursive: true });
  const site = await serve(folder);
  const app = await new App(page).open(site.url);
  await cached(page);
  await app.typeAmmonia();

  const [index, worker] = ["index.html", "service-worker.js"].map((name) => readFileSync(join(folder, name), "utf8"));
  const next = index.replace("<title>MDL Calculator", "<title>Next release");
  const hash = (text) => createHash("sha256").update(text).digest("base64");
  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.getRegistration()).update();
      while (!["activated", "redundant"].includes(installing.state))
        await new Promise((later) => setTimeout(later, 20));
      return installing.state;
    });
  writeFileSync(
    join(folder, "service-worker.js"),
    worker.replace(hash(index), hash(next)).replace('"name":"', '"name":"next'),
  );
  expect(await update()).toBe("redundant");
  writeFileSync(join(folder, "index.html"), next);
  expect(await update()).toBe("activated");

  await expect(page).toHaveTitle("MDL Calculator");
  await expect(app.field("Replicate 8")).toBeFocused();
  site.stop();
  await page.reload();
  await expect(page).toHaveTitle("Next release");
  await app.figure("mdl", AMMONIA_MDL);
});

test("the policy blocks any other origin", async ({ page, site }) => {
  const other = await serve("dist");
  for (const url of [site.url, SINGLE_FILE]) {
    await new App(page).open(url);
    const blocked = await page.evaluate(
      (address) =>
        new Promise((done) => {
          document.addEventListener("securitypolicyviolation", (event) => done(event.effectiveDirective));
          fetch(address, { mode: "no-cors" }).then(
            () => done("nothing"),
            () => {},
          );
        }),
      other.url,
    );
    expect(blocked).toBe("connect-src");
  }
  other.stop();
});

// Size has no target. This only catches a mistake, such as a debug build.
test("the single file is under 6 MB", () => {
  expect(readFileSync("dist/mdl-calculator.html").length).toBeLessThanOrEqual(6_000_000);
});

test("an older browser is told what it needs, and hands over any data", async ({ app, page, browser, site }) => {
  const age = (old) => old.addInitScript(() => delete globalThis.DecompressionStream);
  for (const javaScriptEnabled of [true, false]) {
    const old = await browser.newPage({ javaScriptEnabled });
    await age(old);
    for (const url of [site.url, SINGLE_FILE]) {
      await old.goto(url);
      await expect(old.locator("#needs")).toBeVisible();
    }
    await old.close();
  }
  await app.typeAmmonia();
  await app.saved();
  await age(page);
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("Firefox 115");
  expect(JSON.parse((await app.download("Save lab file")).text).entries).toHaveLength(10);
});

test("the styles do without :has(), which Firefox 115 lacks", () => {
  expect(readFileSync("dist/index.html", "utf8")).not.toContain(":has(");
});

test("without WebAssembly the page says so, and hands over the data", async ({ app, page }) => {
  await app.typeAmmonia();
  await app.saved();
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("no WebAssembly");
  expect(JSON.parse((await app.download("Save lab file")).text).entries).toHaveLength(10);
});

test("after a panic the page says so, and its lab file opens", async ({ page, browser, site }) => {
  const app = await new App(page).open(site.url);
  await app.typeAmmonia();
  // Leptos panics when it cannot make an element.
  await page.evaluate(() => {
    document.createElement = () => {
      throw new Error("out of elements");
    };
  });
  await page.getByRole("link", { name: "Help", exact: true }).click();
  await expect(page.getByRole("alert")).toContainText("panicked");
  const file = await app.download("Save lab file");

  const other = await new App(await browser.newPage()).open(site.url);
  await other.pick(file.name, file.bytes);
  await other.press("Open");
  await other.press("Ammonia-N");
  await other.figure("mdl", AMMONIA_MDL);
  await other.page.close();
});
