// What is left when the WebAssembly cannot run: say so, and hand over the data.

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
 * The store is that of src/browser/store.rs, and the file's layout that of engine/src/lab/file.rs.
 * @returns {Promise<string>}
 */
function fromStorage() {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("mdl-calculator", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("studies");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const reading = opening.result.transaction("studies").objectStore("studies").getAll();
      reading.onerror = () => reject(reading.error);
      reading.onsuccess = () => {
        const records = reading.result.filter(isWhole);
        const format = records.reduce((newest, record) => Math.max(newest, record.format), 1);
        const studies = records.map((record) => record.json).join(",\n");
        resolve(`{"product":"MDL Calculator","format":${format},"studies":[\n${studies}\n]}\n`);
      };
    };
  });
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
  if (event.error?.name === "RuntimeError") showFailure(`It met a fault of its own: ${event.message}`);
});
