// Trunk's last step: turns its two modules into the hosted site and the single file.
// A debug build gets only the site, with nothing that would keep Trunk from reloading it.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";

// Where two rules are as specific, the later file wins.
const STYLES = [
  "base",
  "layout",
  "header",
  "toolbar",
  "fields",
  "notices",
  "dialog",
  "studies",
  "worksheet",
  "grid",
  "samples",
  "result",
  "plot",
  "limit",
  "adopt",
  "set-up",
  "today",
  "record",
  "manual",
  "permit",
  "import",
  "import-panel",
  "import-cells",
  "narrow",
  "paper",
  "month",
  "month-paper",
  "advice",
];

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("Run scripts/build, which has Trunk call this.");
const isRelease = process.env.TRUNK_PROFILE === "release";

/** @param {string} path */
const source = (path) => readFileSync(path, "utf8");
/** @param {string} name */
const built = (name) => readFileSync(join(staging, name));
/** @param {string | Buffer} content */
const integrity = (content) => `sha256-${createHash("sha256").update(content).digest("base64")}`;
/** @param {string | Buffer} content */
const short = (content) => createHash("sha256").update(content).digest("hex").slice(0, 12);
/** The oldest browsers that the page is for. */
const target = ["chrome109", "firefox115", "safari16.4"];
/**
 * @param {string} code
 * @param {"js" | "css"} loader
 */
const lean = (code, loader = "js") => transformSync(code, { loader, target, minify: true, charset: "utf8" }).code;

const app = built("app_bg.wasm");
const worker = built("worker_bg.wasm");
const workerScript = lean(`${built("worker.js")}\n${source("web/worker.js")}`);
const style = lean(STYLES.map((name) => source(`style/${name}.css`)).join(""), "css");
const early = lean(source("web/early.js"));
const icon = source("web/icon.svg");

/**
 * The page carries its own script and styles, and names the rest by content, so two releases cannot mix.
 * It is a frame with a {{slot}} for each large text, which the single file keeps so that it can copy itself.
 * @param {typeof PARTS} parts
 * @param {Record<string, string | Buffer>} carried
 */
function page(parts, carried) {
  const code = [built("app.js"), source("web/rescue.js"), source("web/boot.js")].join("\n");
  const script = lean(`(() => {const PARTS = ${JSON.stringify(parts)};\n${code}})();`);
  const own = parts.embedded ? "" : " 'self'";
  const policy = [
    "default-src 'none'",
    `script-src '${integrity(early)}' '${integrity(script)}' 'wasm-unsafe-eval'`,
    `style-src '${integrity(style)}'`,
    `img-src data:${own}`,
    `worker-src blob:${own}`,
    ...(parts.embedded ? [] : ["connect-src 'self'", "manifest-src 'self'"]),
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const head = [
    ...(isRelease ? [`<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />`] : []),
    `<script>${early}</script>`,
    `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(icon)}" />`,
    ...(parts.embedded ? [] : ['<link rel="manifest" href="manifest.json" />']),
    slot("style", "page-style"),
  ];
  // A browser reads a template's plain text faster than a script's.
  const held = parts.embedded ? [...Object.keys(carried), "page-frame"].map((id) => slot("template", id)) : [];
  const frame = built("index.html")
    .toString()
    .replace(/^ *(<!-- Trunk.*)?\n/gm, "")
    .replace("<!-- head -->", () => head.join("\n    "))
    .replace("<!-- scripts -->", () => [...held, slot("script", "page-script")].join("\n    "));
  /** @type {Record<string, string>} */
  const texts = { "page-style": style, "page-script": script };
  for (const [id, content] of Object.entries({ ...carried, "page-frame": frame })) {
    texts[id] = gzipSync(content, { level: 9 }).toString("base64");
  }
  return frame.replace(/\{\{([\w.-]+)\}\}/g, (found, id) => texts[id] ?? found);
}

/** @type {(element: string, id: string) => string} */
const slot = (element, id) => `<${element} id="${id}">{{${id}}}</${element}>`;

const parts = {
  app: `app-${short(app)}.wasm`,
  worker: `worker-${short(worker)}.wasm`,
  workerScript: `worker-${short(workerScript)}.js`,
};
const code = { [parts.app]: app, [parts.worker]: worker, [parts.workerScript]: workerScript };
const manifest = {
  name: "MDL Calculator",
  start_url: ".",
  display: "standalone",
  theme_color: "#14608c",
  background_color: "#f4f6f8",
  icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
};
/** @type {Record<string, string | Buffer>} */
const site = {
  "index.html": page({ embedded: false, ...parts }, {}),
  "manifest.json": JSON.stringify(manifest),
  "icon.svg": icon,
  ...code,
};

if (isRelease) {
  site["mdl-calculator.html"] = page({ embedded: true, ...parts }, code);
  const files = Object.fromEntries(Object.entries(site).map(([name, content]) => [name, integrity(content)]));
  const release = { name: short(JSON.stringify(files)), files };
  site["service-worker.js"] = `const RELEASE = ${JSON.stringify(release)};\n${source("web/service-worker.js")}`;
}

for (const name of readdirSync(staging)) rmSync(join(staging, name), { recursive: true });
for (const [name, content] of Object.entries(site)) writeFileSync(join(staging, name), content);
