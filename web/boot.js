// Loads the WebAssembly, and gives it the few things that it cannot do for itself.

/**
 * @param {string} part
 * @returns {Promise<Response>}
 */
async function load(part) {
  if (!PARTS.embedded) {
    const response = await fetch(part);
    if (!response.ok) throw new Error(`${part} could not be fetched (${response.status})`);
    return response;
  }
  const holder = document.getElementById(part);
  const bytes = fromBase64(holder instanceof HTMLTemplateElement ? (holder.content.textContent ?? "") : "");
  const unpacked = new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"));
  // With its type, a module is compiled as it is unpacked.
  return new Response(unpacked, { headers: { "Content-Type": "application/wasm" } });
}

/**
 * A browser's own decoder is quicker, where it has one.
 * @param {string} text
 * @returns {Uint8Array<ArrayBuffer>}
 */
function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const packed = atob(text);
  const bytes = new Uint8Array(packed.length);
  for (let place = 0; place < packed.length; place++) bytes[place] = packed.charCodeAt(place);
  return bytes;
}

/** @type {Promise<[string, ArrayBuffer]> | undefined} */
let workerParts;

/**
 * A classic worker from a blob is the only kind that every browser runs from a local file.
 * @returns {Promise<Worker>}
 */
async function startWorker() {
  /** @param {ArrayBuffer} script */
  const address = (script) => URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  /** @param {string} part */
  const bytes = async (part) => (await load(part)).arrayBuffer();
  workerParts ??= Promise.all([bytes(PARTS.workerScript).then(address), bytes(PARTS.worker)]);
  const [script, module] = await workerParts.catch((error) => {
    workerParts = undefined;
    throw error;
  });
  const worker = new Worker(script);
  worker.postMessage(module);
  return worker;
}

async function boot() {
  if (typeof WebAssembly !== "object") {
    return showFailure(
      "This browser has no WebAssembly, or has it turned off. Use a current Chrome, Edge, Firefox or Safari.",
    );
  }
  await wasm_bindgen({ module_or_path: await load(PARTS.app) });
  // Without it the page still works; it only will not reopen offline.
  if (!PARTS.embedded) navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}

Object.assign(globalThis, {
  mdlHost: {
    startWorker,
    /** @param {string} cause */
    failed: (cause) => showFailure(`It met a fault of its own: ${cause}`),
    /** @param {() => string | undefined} labFile */
    offerLab: (labFile) => {
      rescue.fromMemory = labFile;
    },
  },
});

boot().catch((error) => showFailure(`It could not start: ${error}. An up-to-date browser or a reload may help.`));
