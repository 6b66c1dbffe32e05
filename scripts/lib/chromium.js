// The system's Chromium, as the tests and the benchmark launch it.
import { execFileSync } from "node:child_process";

/** @param {string} command */
export const onPath = (command) => execFileSync("sh", ["-c", 'command -v "$0"', command]).toString().trim();

export const launchOptions = {
  executablePath: onPath("chromium"),
  // Nothing but the page under test is ever contacted.
  args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
};
