/** wasm-bindgen's loader, which web/package.js puts before our scripts. */
declare const wasm_bindgen: ((module: { module_or_path: Response }) => Promise<unknown>) & {
  initSync(module: { module: BufferSource }): unknown;
};

/** Each part's address, or in the single file the id of the element that holds it. */
declare const PARTS: { embedded: boolean; app: string; worker: string; workerScript: string };

/** One release of the hosted site: its name, and each file's address and hash. */
declare const RELEASE: { name: string; files: Record<string, string> };

interface Uint8ArrayConstructor {
  fromBase64?: (text: string) => Uint8Array<ArrayBuffer>;
}
