// Prints the product's measurements beside the baselines. Run it with scripts/bench.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../lib/chromium.js";
import { limsExport } from "../lib/lims.js";
import { fresh, importing, keystrokes, opening, refusing } from "./page.js";
import { living } from "./record.js";

const folder = mkdtempSync(join(tmpdir(), "mdl-bench-"));
const today = new Date().toISOString().slice(0, 10);
const browser = await chromium.launch(launchOptions);
const wanted = process.argv.slice(2);
const pc = { browser, slowdown: 1 };
const runs = () => (pc.slowdown === 1 ? 7 : 3);

/** @type {(values: number[], share?: number) => number} */
const percentile = (values, share = 0.5) => [...values].sort((a, b) => a - b)[Math.ceil(share * values.length) - 1];
/** @type {(name: string, value: number, unit: string, most?: number) => void} */
const report = (name, value, unit, most) => {
  // The targets are for this machine's own speed.
  const target =
    most === undefined || pc.slowdown > 1
      ? ""
      : `target ${Number(most.toPrecision(3))}: ${value <= most ? "met" : "MISSED"}`;
  console.log(`${name.padEnd(56)}${String(Number(value.toPrecision(3))).padStart(7)} ${unit.padEnd(4)}${target}`);
};
/** @type {(name: string, content: string | Buffer) => string} */
const file = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};
/** @type {(command: string, given: string[]) => { time: number, output: string }} */
const timed = (command, given) => {
  const start = performance.now();
  const output = execFileSync(command, given, { stdio: "pipe" }).toString();
  return { time: performance.now() - start, output };
};

/**
 * A baseline cannot be slowed as a page can, so its time is multiplied.
 * @param {{ time: number }[]} results
 */
const baselineTime = (results) => percentile(results.map((each) => each.time)) * pc.slowdown;

/**
 * The first run warms the caches, and is dropped.
 * @template T
 * @param {() => T | Promise<T>} once
 * @param {number} times
 */
async function repeat(once, times = runs()) {
  const results = [];
  for (let run = 0; run <= times; run++) results.push(await once());
  return results.slice(1);
}

/** Measures how long LibreOffice takes to open the ammonia study. */
async function office() {
  await fresh(pc, async (page) => {
    await page.getByLabel("Load example").selectOption("Ammonia");
    const [workbook] = await Promise.all([page.waitForEvent("download"), page.getByText("Export Excel").click()]);
    await workbook.saveAs(join(folder, "ammonia.xlsx"));
  });
  const recalculate =
    `<items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Office.Calc/Formula/Load">
    <prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></items>`.replace(/(<\/?)items/g, "$1oor:items");
  const given = [
    `-env:UserInstallation=file://${folder}`,
    "--headless",
    "--convert-to",
    "csv",
    "--outdir",
    folder,
    join(folder, "ammonia.xlsx"),
  ];
  timed("soffice", given);
  file("user/registrymodifications.xcu", recalculate);
  return baselineTime(await repeat(() => timed("soffice", given)));
}

async function open() {
  const theirs = await office();
  const ours = percentile(await repeat(() => opening(pc)));
  report("Open the single file to a usable sheet", ours, "ms");
  report("  LibreOffice opens and recalculates it", theirs, "ms");
  report("  ratio", ours / theirs, "", 0.2);
}

/** Makes a table of last month's samples, with eight tests on every day at two points. */
function fullMonth() {
  const first = new Date(`${today.slice(0, 7)}-01T12:00Z`);
  const last = new Date(first.getTime() - 864e5);
  const tests = ["Ammonia", "Total phosphorus", "TSS", "BOD", "CBOD", "pH", "Dissolved oxygen", "E. coli"];
  const rows = Array.from({ length: last.getUTCDate() }, (_, place) => place + 1).flatMap((day) =>
    ["Effluent", "Influent"].flatMap((point) => {
      const date = `${last.toISOString().slice(0, 8)}${String(day).padStart(2, "0")}`;
      // A result's own limits stand in for an MDL study.
      return tests.map((test, place) => `${test},${point},${date},0.45,7.${day % 9},${place < 2 ? "0.05,0.2" : ","}`);
    }),
  );
  const month = last.toLocaleString("en-US", { month: "long", timeZone: "UTC" });
  return [`Analyte,Sampling point,Collected,Flow,Result,MDL,LOQ\n${rows.join("\n")}`, `BOD, ${month} 3`];
}

async function type() {
  const replicates = (/** @type {number} */ count) =>
    `Result\n${Array.from({ length: count }, (_, row) => `0.2${(row % 9) + 1}`).join("\n")}`;
  const cases = [
    ["8 replicates", replicates(8), "Replicate 1"],
    ["1,000 Revision 2 results", limsExport(1000, 1, today), "Blank 852"],
    ["5,000 replicates", replicates(5000), "Replicate 1"],
    ["5,000 Revision 2 results", limsExport(5000, 1, today), "Blank 4280"],
    ["a full month's grid", ...fullMonth()],
  ];
  for (const [name, table, cell] of cases) {
    const times = await fresh(pc, async (page) => {
      await page.getByLabel("Import file").setInputFiles(file("typed.csv", table));
      await page.locator("#accept").click();
      return keystrokes(page, cell);
    });
    report(`Keystroke, ${name}: median`, percentile(times), "ms");
    report("  95th percentile", percentile(times, 0.95), "ms", name.startsWith("5,000") ? undefined : 1000 / 60);
  }
}

/**
 * Imports a made-up LIMS export, and checks each MDL against the baseline's.
 * @param {number} rows
 * @param {number} [mostTimesPandas]
 */
async function loadRows(rows, mostTimesPandas) {
  const path = file(`${rows}.csv`, limsExport(rows, 100, today));
  const pandas = () => timed(process.env.PYTHON ?? "python3", ["scripts/benchmark/baseline.py", path]);
  // The two run by turns, since a shared machine's speed drifts.
  const turns = await repeat(async () => ({ theirs: pandas(), ours: await importing(pc, path) }));
  const [baseline, ours] = [turns.map((turn) => turn.theirs), turns.map((turn) => turn.ours)];
  for (const line of baseline[0].output.trim().split("\n")) {
    const [analyte, mdl] = line.split(",");
    const row = ours[0].summary.split("\n").find((own) => own.startsWith(`${analyte},`));
    if (!(Math.abs(Number(row?.split(",")[9]) / Number(mdl) - 1) < 1e-9))
      throw new Error(`${analyte} differs from SciPy`);
  }
  /** @type {(key: "time" | "preview" | "longest" | "memory") => number} */
  const median = (key) => percentile(ours.map((run) => run[key]));
  const theirs = baselineTime(baseline);
  report(`${rows.toLocaleString("en-US")} rows to 100 verdicts, saved`, median("time"), "ms");
  report("  of which, up to the preview", median("preview"), "ms");
  report("  longest stall of the page (0 is under 50)", median("longest"), "ms");
  report("  pandas and SciPy, the MDLs alone (all 100 agree)", theirs, "ms");
  report("  ratio", median("time") / theirs, "", mostTimesPandas);
  report("  WebAssembly memory, page and worker", median("memory"), "MB", 300);
}

async function load() {
  await loadRows(12_000, 1);
  await loadRows(120_000);
}

async function record() {
  /** @param {number} years */
  const lab = (years) =>
    file(
      `${years}.json`,
      execFileSync("target/release/examples/busy_lab", [String(years), today], { maxBuffer: 2 ** 30 }),
    );
  const [ten, one] = [lab(10), lab(1)];
  const theirs = await office();
  const [empty, large, small] = [
    await living(pc, runs()),
    await living(pc, runs(), ten),
    await living(pc, runs(), one),
  ];
  const [sheet, list, emptySheet] = [percentile(large.sheet), percentile(large.list), percentile(empty.sheet)];
  /** @type {(run: typeof empty, key: "time" | "bytes") => number} */
  const save = (run, key) => percentile(run.saves.map((each) => each[key]));
  const entries = readFileSync(ten, "utf8").split("\n").length - 3;
  report(`Ten years, ${entries} entries: the lab file`, readFileSync(ten).length / 1e6, "MB");
  report("  open that file and store it, once", large.file, "ms");
  report("  open the page to a usable sheet", sheet, "ms", theirs);
  report("  an empty lab", emptySheet, "ms");
  report("  ratio", sheet / emptySheet, "×", 4);
  report("  open the page to Studies, with a study to open", percentile(large.begun), "ms", theirs);
  report("  ratio", percentile(large.begun) / emptySheet, "×", 4);
  report("  and until every verdict is listed", list, "ms");
  report("  open the page to Today, with every limit and due date", percentile(large.today), "ms");
  report("  LibreOffice opens a sheet", theirs, "ms");
  report("  ratio", percentile(large.today) / theirs, "", 0.5);
  report("  time against one year", list / percentile(small.list), "×", 12);
  report("  WebAssembly memory", large.memory, "MB");
  report("  memory against one year", large.memory / small.memory, "×", 12);
  report("  save an entry on a new sheet, from Enter to the disk", save(large, "time"), "ms");
  report("  in an empty lab", save(empty, "time"), "ms");
  report("  in a study of ten years, with its redrawing", percentile(large.inStudy.map((each) => each.time)), "ms");
  report("  bytes written for it", save(large, "bytes"), "B");
  report("  in an empty lab", save(empty, "bytes"), "B");
}

async function refuse() {
  // 4,800 pages of 64 KB are 300 MB.
  const args = [...launchOptions.args, "--js-flags=--wasm-max-mem-pages=4800"];
  const capped = { ...pc, browser: await chromium.launch({ ...launchOptions, args }) };
  const swollen = readFileSync("tests/workbooks/ammonia.xlsx");
  swollen.writeUInt32LE(250 * 2 ** 20 + 1, swollen.indexOf("PK\x01\x02") + 24);
  const cases = [
    ["50 MB", file("size.csv", Buffer.alloc(50 * 2 ** 20 + 1, "1"))],
    ["250 MB", file("unpacked.xlsx", swollen)],
    ["500,000 rows", file("rows.csv", limsExport(500_000, 100, today))],
    ["500,000 rows", "tests/workbooks/stray-cell.ods"],
    ["1,000 columns", file("columns.csv", `Result${",x".repeat(1000)}`)],
    ["5,000 studies", file("studies.csv", limsExport(120_000, 5001, today))],
  ];
  for (const [limit, path] of cases) {
    report(
      `Refuse just past ${limit} (.${path.split(".").pop()}), memory capped`,
      await refusing(capped, path, limit),
      "ms",
      2000,
    );
  }
  const stray = await fresh(capped, async (page) => {
    const start = performance.now();
    await page.getByLabel("Import file").setInputFiles("tests/workbooks/stray-cell.xls");
    await page.locator("#accept").waitFor();
    return performance.now() - start;
  });
  report("Preview an .xls with a stray cell in IV65536, capped", stray, "ms", 2000);
  await capped.browser.close();
}

function sizes() {
  const first = readdirSync("dist").filter((name) => name === "index.html" || name.startsWith("app-"));
  const gzipped = first.reduce((sum, name) => sum + gzipSync(readFileSync(join("dist", name)), { level: 9 }).length, 0);
  report("Gzipped before first use", gzipped / 1000, "KB");
  report("The single file", readFileSync("dist/mdl-calculator.html").length / 1e6, "MB");
}

/** @param {(() => unknown)[]} jobs */
async function measure(jobs) {
  const named = wanted.filter((word) => !["slowed", "unslowed"].includes(word));
  for (const job of jobs) if (named.length === 0 || named.includes(job.name)) await job();
}

try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Chromium ${browser.version()}. Times are medians.`);
  if (!wanted.includes("slowed")) await measure([open, type, load, record, refuse, sizes]);
  if (!wanted.includes("unslowed")) {
    pc.slowdown = 4;
    console.log("\nWith the CPU slowed four times, and the baselines' times multiplied by four.");
    await measure([open, type, load, record]);
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
