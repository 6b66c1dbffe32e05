// Puts a WebAssembly module's functions in an order that compresses well. Rust compiles a generic
// function once for each type, and gzip finds a repeat only within 32 KB. This saves a twenty-fifth of
// the page, and changes nothing that it does.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { length, name, readLength, SECTION, sized } from "./sections.js";

/** Two functions are alike by the runs of this many bytes that they share. */
const RUN = 6;
/** How far back, in bytes, a function is compared. */
const WINDOW = 32_000;
/** A run that is in more functions than this is always in reach. */
const COMMON = 1000;
/**
 * Keeps the smallest functions, which are all alike, from always coming first. Chance moves the size by
 * a few kilobytes, so each of these is tried.
 */
const SMALL = [20, 40, 60, 80];
/** What Trunk's own run of wasm-opt leaves to do. */
const TIDYING = ["--coalesce-locals", "--reorder-locals", "--strip-producers", "--strip-target-features"];
const FEATURES = ["bulk-memory", "multivalue", "nontrapping-float-to-int", "reference-types", "sign-ext"];

/**
 * @param {Buffer} module
 * @returns {Buffer[]}
 */
function functionsOf(module) {
  let section = readLength(module, 9);
  for (let at = 8; module[at] !== SECTION.code; section = readLength(module, at + 1)) at = section.next + section.value;
  let { value: count, next: at } = readLength(module, section.next);
  return Array.from({ length: count }, () => {
    const { value, next } = readLength(module, at);
    at = next + value;
    return module.subarray(next, at);
  });
}

/**
 * Each next function is the one with the most of itself in the window already.
 * @param {Buffer[]} functions
 * @param {number} small
 * @returns {number[]} The place of each.
 */
function places(functions, small) {
  /** @type {Map<number, { holders: number[], inWindow: number }>} */
  const runs = new Map();
  const runsOf = functions.map((code, index) => {
    const own = new Set(Array.from({ length: code.length - RUN + 1 }, (_, at) => code.readUIntLE(at, RUN)));
    return [...own].map((key) => {
      const run = runs.get(key) ?? { holders: [], inWindow: 0 };
      runs.set(key, run);
      run.holders.push(index);
      return run;
    });
  });
  const likeness = new Float64Array(functions.length);
  /**
   * @param {number} index
   * @param {1 | -1} step Into the window, or out of it.
   */
  const move = (index, step) => {
    for (const run of runsOf[index]) {
      run.inWindow += step;
      if (run.inWindow !== (step > 0 ? 1 : 0) || run.holders.length > COMMON) continue;
      // A rare run counts for more, since no later chance will come.
      const weight = step / run.holders.length ** 0.25;
      for (const holder of run.holders) likeness[holder] += weight / (runsOf[holder].length + small);
    }
  };
  const order = [];
  const found = functions.map(() => 0);
  for (let oldest = 0, bytes = 0; order.length < functions.length; ) {
    let next = 0;
    for (let index = 1; index < likeness.length; index++) if (likeness[index] > likeness[next]) next = index;
    found[next] = order.push(next);
    likeness[next] = Number.NEGATIVE_INFINITY;
    move(next, 1);
    for (bytes += functions[next].length; bytes > WINDOW; bytes -= functions[order[oldest++]].length)
      move(order[oldest], -1);
  }
  return found;
}

/**
 * wasm-opt can sort functions by name, and renumber the calls. So each is named for its place.
 * @param {Buffer} module With no names.
 * @param {number[]} order
 * @param {string} path A file to work in.
 * @returns {Buffer}
 */
function reordered(module, order, path) {
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(module))).filter(
    ({ kind }) => kind === "function",
  );
  const names = order.map((place, index) =>
    length(imported.length + index).concat(name(String(place).padStart(6, "0"))),
  );
  const section = sized(name("name").concat(1, sized(length(names.length).concat(names.flat()))));
  writeFileSync(path, Buffer.concat([module, Buffer.from([SECTION.custom].concat(section))]));
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  execFileSync("wasm-opt", [path, "--output", path, "--reorder-functions-by-name", ...TIDYING, ...features]);
  return readFileSync(path);
}

/** @param {string} path */
export function putLikeWithLike(path) {
  const module = readFileSync(path);
  const tries = SMALL.map((small) => reordered(module, places(functionsOf(module), small), path));
  const sizes = tries.map((each) => gzipSync(each).length);
  writeFileSync(path, tries[sizes.indexOf(Math.min(...sizes))]);
}
