// Keeps the site for playing offline. `cargo web` puts `FOLDER` and `FILES` above this.
//
// All of a version but its page is in a folder that is named after its contents, so no cache can mix two. A version is
// used only once all of it is here. Saves are in IndexedDB, which this never touches.

const PREFIX = `emberwick ${registration.scope} `;
const CACHE = PREFIX + FOLDER;
const PAGE = new URL("index.html", registration.scope).href;

async function install() {
  const page = await fetch(PAGE, { cache: "no-cache" });
  // A host may add to the page, so it has no checksum.
  const text = await page.text();
  if (!page.ok || !text.includes(FOLDER)) throw new Error("the page is of another version");
  const files = await Promise.all(Object.entries(FILES).map(async ([name, integrity]) => [name, await fetch(name, { integrity })]));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([name, response]) => cache.put(name, response)));
  await cache.put(PAGE, new Response(text, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  await skipWaiting();
}

/** The last version stays too, for a tab that is in the middle of loading it. */
async function dropOldVersions() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
}

async function answer(request) {
  const address = request.url.split(/[?#]/)[0];
  const isPage = address === PAGE || address === registration.scope;
  const kept = await (isPage ? caches.match(PAGE, { cacheName: CACHE }) : caches.match(address)).catch(() => {});
  return kept ?? fetch(request);
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(dropOldVersions()));
addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(registration.scope)) event.respondWith(answer(event.request));
});
