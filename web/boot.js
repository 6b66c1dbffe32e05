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
  const unpacked = new Response(fromBase64(textOf(part))).body?.pipeThrough(new DecompressionStream("gzip"));
  // The content type lets the browser compile the module while it is being unpacked.
  return new Response(unpacked, { headers: { "Content-Type": "application/wasm" } });
}

/**
 * @param {string} id Names the element that holds one of the single file's parts.
 * @returns {string}
 */
function textOf(id) {
  const holder = document.getElementById(id);
  return (holder instanceof HTMLTemplateElement ? holder.content : holder)?.textContent ?? "";
}

/**
 * A local file may not read itself, so it fills its own frame again, as web/package.js did.
 * @returns {Promise<ArrayBuffer>}
 */
async function singleFile() {
  if (!PARTS.embedded) return (await load("mdl-calculator.html")).arrayBuffer();
  const frame = await (await load("page-frame")).text();
  return new Blob([frame.replace(/\{\{([\w.-]+)\}\}/g, (_, id) => textOf(id))]).arrayBuffer();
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
async function newWorker() {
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

/** @type {Worker | undefined} */
let spareWorker;

/** Starting a worker takes a slow PC half a second, so the first is started ahead of need. */
async function keepSpareWorker() {
  if (workerParts) return;
  spareWorker = await newWorker();
  spareWorker.onerror = () => (spareWorker = undefined);
}

/** @returns {Promise<Worker>} */
async function startWorker() {
  const spare = spareWorker;
  spareWorker = undefined;
  return spare ?? newWorker();
}

/**
 * Yields to the browser through a message, since a timer would wait 4 ms each time.
 * @returns {Promise<unknown>}
 */
function nextTurn() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((done) => (port1.onmessage = done)).finally(() => port1.close());
}

/** @returns {Promise<boolean>} */
function hasStored() {
  return fromStorage().then(
    (file) => file.includes("[\n{"),
    () => false,
  );
}

async function boot() {
  if (!document.documentElement.classList.contains("able")) {
    // Only a lab with something to save needs more than the page already says.
    if (await hasStored()) showFailure(document.getElementById("needs")?.textContent ?? "");
    return;
  }
  if (typeof WebAssembly !== "object") {
    return showFailure(
      "This browser has no WebAssembly, or has it turned off. Use a current Chrome, Edge, Firefox or Safari.",
    );
  }
  await wasm_bindgen({ module_or_path: await load(PARTS.app) });
  // If this fails, the import that needs a worker will say why.
  setTimeout(() => keepSpareWorker().catch(() => {}), 1000);
  // Without the service worker the page still works, but will not reopen offline.
  if (!PARTS.embedded) navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}

Object.assign(globalThis, {
  mdlHost: {
    startWorker,
    singleFile,
    nextTurn,
    /** @param {string} cause */
    failed: (cause) => showFailure(`The program ran into an error: ${cause}`),
    /** @param {() => string | undefined} labFile */
    offerLab: (labFile) => {
      rescue.fromMemory = labFile;
    },
  },
});

boot().catch((error) =>
  showFailure(`The program could not start: ${error}. Reload the page, or try an up-to-date browser.`),
);
