// A plain static server on loopback, for scripts/run and the browser tests.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * @param {string} folder Its files are served, and nothing below or above it.
 * @param {number} port 0 takes any free port.
 * @param {string} path
 * @returns {Promise<{ url: string, stop: () => void }>}
 */
export function serve(folder, port = 0, path = "/") {
  const server = createServer(async (request, response) => {
    const address = (request.url ?? "").split("?")[0];
    const name = address.slice(path.length) || "index.html";
    const allowed = address.startsWith(path) && /^[\w-][\w.-]*$/.test(name);
    const content = allowed ? await readFile(join(folder, name)).catch(() => undefined) : undefined;
    response.writeHead(content ? 200 : 404, {
      "Content-Type": TYPES[extname(name)] ?? "text/plain",
      "Cache-Control": "no-cache",
    });
    response.end(content);
  });
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      const bound = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${bound.port}${path}`, stop });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  serve("dist", Number(process.argv[2])).then(
    ({ url }) => console.log(`MDL Calculator is at ${url} (Ctrl+C stops it)`),
    (error) => {
      console.error(`Cannot serve on port ${process.argv[2]}: ${error.message}. Try scripts/run with another port.`);
      process.exitCode = 1;
    },
  );
}
