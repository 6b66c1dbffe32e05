// When the WebAssembly cannot run, this says so and lets the user save the data.

/** @type {{ fromMemory: () => string | undefined }} */
const rescue = { fromMemory: () => undefined };

/** @param {string} cause */
function showFailure(cause) {
  const [page, failure, words] = ["app", "failure", "failure-cause"].map((id) => document.getElementById(id));
  if (!page || !failure?.hidden || !words) return;
  page.remove();
  failure.hidden = false;
  words.textContent = cause;
}

/**
 * Reads every record of a store, or none if there is no such database.
 * @param {string} name
 * @param {string} store
 * @returns {Promise<any[]>}
 */
function stored(name, store) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => opening.transaction?.abort();
    opening.onerror = () => (opening.error?.name === "AbortError" ? resolve([]) : reject(opening.error));
    opening.onsuccess = () => {
      const reading = opening.result.transaction(store).objectStore(store).getAll();
      reading.onerror = () => reject(reading.error);
      reading.onsuccess = () => resolve(reading.result);
    };
  });
}

/**
 * docs/formats.md gives the layout of both stores and both files.
 * @returns {Promise<string>}
 */
async function fromStorage() {
  const packs = await stored("mdl-calculator-journal", "packs");
  const old = packs.length > 0 ? [] : (await stored("mdl-calculator", "studies")).filter(isWhole);
  const [start, lines] =
    old.length > 0
      ? ['"format":1,"studies"', old.map((record) => record.json)]
      : ['"format":3,"entries"', [...new Set(packs.flatMap((pack) => new TextDecoder().decode(pack).split("\n")))]];
  return `{"product":"MDL Calculator",${start}:[\n${lines.join(",\n")}\n]}\n`;
}

/**
 * One damaged record must not spoil the file for the rest.
 * @param {{ json: string }} record
 */
function isWhole(record) {
  try {
    return Array.isArray(JSON.parse(record.json).measurements);
  } catch {
    return false;
  }
}

async function saveLabFile() {
  // Memory may hold edits that storage never got, but may itself be what broke.
  const inMemory = await Promise.resolve()
    .then(() => rescue.fromMemory())
    .catch(() => undefined);
  const link = document.createElementNS("http://www.w3.org/1999/xhtml", "a");
  link.setAttribute(
    "href",
    URL.createObjectURL(new Blob([inMemory ?? (await fromStorage())], { type: "application/json" })),
  );
  link.setAttribute("download", "MDL-lab-rescued.json");
  link.click();
}

document.getElementById("restart")?.addEventListener("click", () => location.reload());
document.getElementById("rescue")?.addEventListener("click", () => {
  saveLabFile().catch((error) =>
    document.getElementById("failure-cause")?.append(` The stored studies could not be read: ${error}`),
  );
});
// Running out of memory traps without a panic.
addEventListener("error", (event) => {
  if (event.error?.name === "RuntimeError") showFailure(`The program ran into an error: ${event.message}`);
});
