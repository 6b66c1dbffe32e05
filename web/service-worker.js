// Serves the hosted site from one release's cache. A new release takes over at the next visit, never during one.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Two copies of the site on one host must not clear each other's caches.
const PREFIX = `mdl-calculator ${worker.registration.scope} `;
const CACHE = PREFIX + RELEASE.name;
/** A tab that is still open on an earlier release needs that release's file reader. */
const RELEASES_KEPT = 3;

async function install() {
  // The hashes refuse a half-uploaded release, which is then tried again at a later visit.
  const requests = Object.entries(RELEASE.files).map(
    ([file, integrity]) => new Request(file, { integrity, cache: "no-cache" }),
  );
  const responses = await Promise.all(requests.map((request) => fetch(request)));
  const cache = await caches.open(CACHE);
  // Each response is copied, because one that was redirected cannot answer a navigation.
  await Promise.all(
    responses.map((response, place) => cache.put(requests[place], new Response(response.body, response))),
  );
  await worker.skipWaiting();
}

async function activate() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(earlier.slice(0, 1 - RELEASES_KEPT).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.split(/[?#]/)[0];
  const file = address === worker.registration.scope ? "index.html" : address;
  return (await caches.match(file, { cacheName: CACHE })) ?? (await caches.match(file)) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
