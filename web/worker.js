// The first message is the worker's WebAssembly, which then listens for the rest.
addEventListener("message", (event) => wasm_bindgen.initSync({ module: event.data }), { once: true });
