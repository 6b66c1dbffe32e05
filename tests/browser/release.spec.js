import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { serve } from "../../scripts/lib/serve.js";
import { AMMONIA_MDL, App, expect, needs, test } from "./support.js";

const VERSION = readFileSync("Cargo.toml", "utf8").match(/^version = "(.*)"$/m)[1];

test("a release's files match their checksums, and its site works once unzipped", async ({ page }, info) => {
  needs("zip");
  execFileSync("scripts/release", [`v${VERSION}`], { stdio: "pipe" });
  const inRelease = { cwd: "target/release-files" };
  const checked = execFileSync("sha256sum", ["--check", "SHA256SUMS"], inRelease).toString();
  expect(checked).toBe("mdl-calculator-site.zip: OK\nmdl-calculator.html: OK\n");

  execFileSync("unzip", ["mdl-calculator-site.zip", "-d", info.outputPath("site")], inRelease);
  const site = await serve(info.outputPath("site"));
  const app = await new App(page).open(site.url);
  await app.typeAmmonia();
  await app.figure("mdl", AMMONIA_MDL);
  await app.go("Help");
  await app.says(VERSION);
  site.stop();
});

test("a tag that is not the version makes no release", () => {
  const { status, stderr } = spawnSync("scripts/release", ["v0.0.1"]);
  expect(status).toBe(1);
  expect(stderr.toString()).toContain(`must be v${VERSION}`);
});
