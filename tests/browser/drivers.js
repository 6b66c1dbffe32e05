// Chromium, Firefox and WebKit behind the same few calls.
import { spawn } from "node:child_process";
import { createServer } from "node:net";
import { chromium, expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { launchOptions, onPath } from "../../scripts/lib/chromium.js";

async function inChromium() {
  const browser = await chromium.launch(launchOptions);
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    run: (code) => page.evaluate(code),
    type: (selector, text) => page.locator(selector).pressSequentially(text),
    pick: (selector, path) => page.setInputFiles(selector, path),
    close: () => browser.close(),
  };
}

async function inFirefox(folder) {
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": folder };
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: onPath("firefox-esr"),
    extraPrefsFirefox,
    timeout: 120_000,
  });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    run: (code) => page.evaluate(code),
    type: (selector, text) => page.type(selector, text),
    pick: async (selector, path) => (await page.$(selector)).uploadFile(path),
    close: () => browser.close(),
  };
}

async function inWebKit(folder) {
  const probe = createServer();
  await new Promise((listening) => probe.listen(0, "127.0.0.1", listening));
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  const env = { ...process.env, HOME: folder, XDG_DATA_HOME: folder, XDG_CACHE_HOME: folder };
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
    env,
  });
  let base = `http://127.0.0.1:${port}`;
  const send = async (path, body, method = "POST") => {
    const { value } = await (await fetch(base + path, { method, body: body && JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await expect(() => send("/status", undefined, "GET")).toPass({ timeout: 60_000 });
  base += `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
  const type = async (selector, text) => {
    const [element] = Object.values(await send("/element", { using: "css selector", value: selector }));
    await send(`/element/${element}/value`, { text });
  };
  return {
    open: (url) => send("/url", { url }),
    reload: () => send("/refresh", {}),
    run: (code) => send("/execute/sync", { script: `return ${code}`, args: [] }),
    type,
    pick: type,
    close: () => send("", undefined, "DELETE").finally(() => process.kill(-driver.pid)),
  };
}

export const DRIVERS = { Chromium: inChromium, Firefox: inFirefox, WebKit: inWebKit };
