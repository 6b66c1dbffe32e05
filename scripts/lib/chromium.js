// The system's Chromium, as the tests and the benchmark launch it.
import { spawnSync } from "node:child_process";

/**
 * Finds the first of the commands that is installed.
 * @param {string[]} commands
 * @returns {string}
 */
export function onPath(...commands) {
  const found = commands.map((command) => spawnSync("sh", ["-c", 'command -v "$0"', command]).stdout.toString().trim());
  return found.find(Boolean) ?? commands[0];
}

export const launchOptions = {
  executablePath: onPath("chromium", "chromium-browser", "google-chrome"),
  // Nothing but the page under test is ever contacted.
  args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
};
