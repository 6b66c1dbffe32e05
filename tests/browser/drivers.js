// Chromium, Firefox and WebKit behind the same few calls. Each saves its downloads in the folder that it is given.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { chromium, expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { launchOptions, onPath } from "../../scripts/lib/chromium.js";

async function inChromium(folder) {
  const browser = await chromium.launch(launchOptions);
  const page = await browser.newPage();
  page.on("download", (file) => file.saveAs(join(folder, file.suggestedFilename())));
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    run: (code) => page.evaluate(code),
    type: (selector, text) => page.locator(selector).pressSequentially(text),
    pick: (selector, path) => page.setInputFiles(selector, path),
    print: () => page.pdf({ format: "Letter" }),
    close: () => browser.close(),
  };
}

const savingIn = (folder) => ({ "browser.download.folderList": 2, "browser.download.dir": folder });

async function inFirefox(folder) {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: onPath("firefox-esr", "firefox"),
    extraPrefsFirefox: savingIn(folder),
    timeout: 120_000,
  });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    run: (code) => page.evaluate(code),
    type: (selector, text) => page.type(selector, text),
    pick: async (selector, path) => (await page.$(selector)).uploadFile(path),
    print: () => page.pdf({ format: "Letter" }),
    close: () => browser.close(),
  };
}

async function freePort() {
  const probe = createServer();
  await new Promise((listening) => probe.listen(0, "127.0.0.1", listening));
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  return port;
}

async function byWebDriver(command, env, wanted) {
  const port = await freePort();
  const driver = spawn(command, [`--port=${port}`], { detached: true, stdio: "ignore", env });
  let base = `http://127.0.0.1:${port}`;
  const send = async (path, body, method = "POST") => {
    const request = { method, headers: { "Content-Type": "application/json" }, body: body && JSON.stringify(body) };
    const { value } = await (await fetch(base + path, request)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await expect(() => send("/status", undefined, "GET")).toPass({ timeout: 60_000 });
  base += `/session/${(await send("/session", { capabilities: { alwaysMatch: wanted } })).sessionId}`;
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
    print: async () => Buffer.from(await send("/print", {}), "base64"),
    close: () => send("", undefined, "DELETE").finally(() => process.kill(-driver.pid)),
  };
}

function inFirefox115(folder) {
  const tools = process.env.MDL_FIREFOX_115;
  if (!tools) throw new Error("Run scripts/test, which installs Firefox 115 and sets MDL_FIREFOX_115");
  const options = { binary: join(tools, "FirefoxApp/firefox"), args: ["-headless"], prefs: savingIn(folder) };
  return byWebDriver(join(tools, "geckodriver"), process.env, { "moz:firefoxOptions": options });
}

async function inWebKit(folder) {
  const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1280x900x24"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const DISPLAY = `:${String((await once(screen.stdout, "data"))[0]).trim()}`;
  const homes = { HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder, XDG_CACHE_HOME: folder };
  const env = { ...process.env, ...homes, DISPLAY };
  writeFileSync(join(folder, "user-dirs.dirs"), `XDG_DOWNLOAD_DIR="${folder}"\n`);
  const browser = await byWebDriver("WebKitWebDriver", env, {});
  return {
    ...browser,
    // Its driver cannot print.
    print: undefined,
    close: () => browser.close().finally(() => screen.kill()),
  };
}

/** By the names that scripts/test gives them. */
export const DRIVERS = { chromium: inChromium, firefox: inFirefox, "firefox-115": inFirefox115, webkit: inWebKit };
