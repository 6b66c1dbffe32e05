// Reading and writing the bytes of a WebAssembly module.

export const SECTION = { custom: 0, imports: 2, code: 10 };

/**
 * A module is mostly lists of items that each start with their length.
 * @param {Buffer} bytes
 * @param {number} at
 * @returns {{ value: number, next: number }}
 */
export function readLength(bytes, at) {
  const byte = bytes[at];
  if (byte < 128) return { value: byte, next: at + 1 };
  const { value, next } = readLength(bytes, at + 1);
  return { value: byte - 128 + value * 128, next };
}

/**
 * @param {number} value
 * @returns {number[]}
 */
export const length = (value) => (value < 128 ? [value] : [128 + (value % 128), ...length(value >> 7)]);
/** @param {number[]} bytes */
export const sized = (bytes) => length(bytes.length).concat(bytes);
/** @param {string} text */
export const name = (text) => sized([...Buffer.from(text)]);
