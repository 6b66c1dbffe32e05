// Gives a module's imports short names. wasm-bindgen ends each in a hash, which stands in the module
// and again in its glue, and does not compress.
import { name, readLength, SECTION, sized } from "./sections.js";

/**
 * @param {Buffer} module
 * @param {string} glue
 * @returns {{ module: Buffer, glue: string }}
 */
export function withShortNames(module, glue) {
  const long = WebAssembly.Module.imports(new WebAssembly.Module(module)).map((item) => item.name);
  const short = new Map(long.map((text, place) => [text, `_${place.toString(36)}`]));
  let start = 8;
  let section = readLength(module, start + 1);
  for (; module[start] !== SECTION.imports; section = readLength(module, start + 1))
    start = section.next + section.value;
  const end = section.next + section.value;
  /** @type {number[]} */
  const imports = [];
  let at = section.next;
  for (const text of long) {
    const written = Buffer.from(name(text));
    const found = module.indexOf(written, at);
    imports.push(...module.subarray(at, found), ...name(short.get(text) ?? text));
    at = found + written.length;
  }
  const renamed = Buffer.from([SECTION.imports, ...sized([...imports, ...module.subarray(at, end)])]);
  return {
    module: Buffer.concat([module.subarray(0, start), renamed, module.subarray(end)]),
    glue: glue.replace(/\b__wb\w+(?=: function)/g, (text) => short.get(text) ?? text),
  };
}
