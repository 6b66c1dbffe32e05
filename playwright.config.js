import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/lib/chromium.js";

export default defineConfig({
  testDir: "tests/browser",
  reporter: "list",
  workers: 2,
  fullyParallel: true,
  // Generous, because nothing here measures speed. scripts/bench does.
  timeout: 180_000,
  expect: { timeout: 20_000 },
  use: { launchOptions, actionTimeout: 30_000, viewport: { width: 1280, height: 900 } },
});
