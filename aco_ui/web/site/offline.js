// The service worker, which keeps the whole site for visits without a network. The build fills in
// the two values below.

const FILES = ["$files"];
const VERSION = "$version";
const PAGE_MILLISECONDS = 3000;

/** @type {any} The checker knows a window's globals only. */
const worker = self;
const root = new URL("./", location.href).href;
const PREFIX = `aco ${root} `;
const CACHE = PREFIX + VERSION;

/** A folder's name tells its content, so those files never change. @param {string} file */
const isFixed = (file) => /^\w+-[0-9a-f]{12}\//.test(file);

/** @param {Cache} cache @param {string} file */
async function store(cache, file) {
  const known = isFixed(file) && (await caches.match(root + file));
  const response =
    known || (await fetch(root + file, { cache: isFixed(file) ? "force-cache" : "reload" }));
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  // A copy, since a page cannot be served from an answer that was redirected.
  const headers = { "Content-Type": response.headers.get("Content-Type") ?? "" };
  await cache.put(root + file, new Response(await response.blob(), { headers }));
}

async function install() {
  const cache = await caches.open(CACHE);
  await Promise.all(FILES.map((file) => store(cache, file)));
  await worker.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** A page comes from the network if it can, so that a new version shows. @param {Request} request @param {string} file */
async function answer(request, file) {
  const kept = await caches.match(root + file, { cacheName: CACHE });
  if (!kept) return fetch(request);
  if (isFixed(file)) return kept;
  const late = new Promise((give) => setTimeout(give, PAGE_MILLISECONDS, kept));
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" }).then(
    (response) => (response.status < 400 ? response : kept),
    () => kept,
  );
  return Promise.race([fresh, late]);
}

worker.oninstall = (/** @type {any} */ event) => event.waitUntil(install());
worker.onactivate = (/** @type {any} */ event) => event.waitUntil(activate());
worker.onfetch = (/** @type {any} */ event) => {
  const [address, query] = event.request.url.split("#")[0].split("?");
  if (event.request.method !== "GET" || !address.startsWith(root)) return;
  const path = address.slice(root.length);
  const file = [path, `${path}index.html`].find((one) => FILES.includes(one));
  if (file) event.respondWith(answer(event.request, file));
  else if (FILES.includes(`${path}/index.html`)) {
    event.respondWith(Response.redirect(`${address}/${query ? `?${query}` : ""}`));
  }
};
