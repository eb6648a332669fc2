// What the game keeps between visits: gzipped, in IndexedDB. The game reads and writes a copy in memory, at once, and
// the database follows. Local storage is small and shared with a host's other games, so it holds only what an older
// version left there, and what a closing page had no time to store. Either is moved over on the next visit.

const PREFIX = "emberwick/";
const SAVE = "run.save";
/** Given up, in this order, when there is no room for anything else. */
const EXPENDABLE = ["run.save.bak", "last-run.ew"];

const texts = new Map();
/** Names whose text is newer than what is stored: those still to be tried, and those that failed, with the cause. */
const waiting = new Set();
const failed = new Map();
let shelf, isDraining, isPersistent, hasAsked;
let onChange = () => {};

const isFull = (error) => error?.name === "QuotaExceededError";
const through = (data, stream) => new Response(new Blob([data]).stream().pipeThrough(stream));
const gzip = (text) => (globalThis.CompressionStream ? through(text, new CompressionStream("gzip")).arrayBuffer() : text);
const gunzip = (value) => (typeof value === "string" ? value : through(value, new DecompressionStream("gzip")).text());

/** Even looking at local storage can throw, where a browser blocks it. */
function locally(act) {
  try {
    return act(localStorage);
  } catch {}
}

const localEntries = () =>
  locally((local) => Object.entries(local).filter(([key]) => key.startsWith(PREFIX)).map(([key, text]) => [key.slice(PREFIX.length), text])) ?? [];

async function openDatabase() {
  const request = indexedDB.open("emberwick", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("files");
  const database = await new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const transact = (mode, act) => new Promise((resolve, reject) => {
    const transaction = database.transaction("files", mode);
    const result = act(transaction.objectStore("files"));
    transaction.oncomplete = () => resolve(result);
    transaction.onabort = () => reject(transaction.error);
    // Without waiting for another turn of the event loop, which a closing page does not get.
    transaction.commit?.();
  });
  return {
    isDatabase: true,
    pack: gzip,
    put: (name, value) => transact("readwrite", (files) => (value === undefined ? files.delete(name) : files.put(value, name))),
    async entries() {
      const [names, values] = await transact("readonly", (files) => [files.getAllKeys(), files.getAll()]);
      // What cannot be unpacked is handed on as it is, for the game to refuse and set aside.
      const unpack = async (value) => await Promise.resolve(value).then(gunzip).catch(() => new TextDecoder().decode(value));
      return Promise.all(names.result.map(async (name, index) => [name, await unpack(values.result[index])]));
    },
  };
}

/** For a browser that has no database to give. */
const localShelf = {
  pack: (text) => text,
  put: async (name, text) => (text === undefined ? localStorage.removeItem(PREFIX + name) : localStorage.setItem(PREFIX + name, text)),
  entries: async () => [],
};

async function putMakingRoom(name, value) {
  for (const spare of EXPENDABLE.includes(name) ? [] : EXPENDABLE) {
    try {
      return await shelf.put(name, value);
    } catch (error) {
      if (!isFull(error)) throw error;
      texts.delete(spare);
      await shelf.put(spare, undefined);
      locally((local) => local.removeItem(PREFIX + spare));
    }
  }
  await shelf.put(name, value);
}

async function drain() {
  if (isDraining) return;
  isDraining = true;
  while (waiting.size > 0) {
    const name = waiting.has(SAVE) ? SAVE : [...waiting][0];
    const text = texts.get(name);
    const before = failure();
    try {
      const value = text === undefined ? undefined : await shelf.pack(text);
      if (texts.get(name) === text) await putMakingRoom(name, value);
      failed.delete(name);
      if (shelf.isDatabase && texts.get(name) === text) locally((local) => local.removeItem(PREFIX + name));
    } catch (error) {
      if (!EXPENDABLE.includes(name)) failed.set(name, isFull(error) ? "the browser's storage is full" : "the browser's storage is blocked");
    }
    if (texts.get(name) === text) waiting.delete(name);
    if (failure() !== before) onChange();
  }
  isDraining = false;
}

/** Reads all that is stored. Only the tab that has the run moves things out of local storage. */
export async function load(hasRun, notify) {
  onChange = notify;
  shelf ??= await openDatabase().catch(() => localShelf);
  const stored = await shelf.entries().catch(() => ((shelf = localShelf), []));
  texts.clear();
  for (const [name, text] of stored) texts.set(name, text);
  for (const [name, text] of localEntries()) {
    // An empty text stands for a removal that was not stored in time.
    if (text) texts.set(name, text);
    else texts.delete(name);
    if (hasRun && shelf.isDatabase) waiting.add(name);
  }
  isPersistent = await navigator.storage?.persisted?.().catch(() => false);
  drain();
}

export const read = (name) => texts.get(name);

/** `undefined` removes it. */
export function write(name, text) {
  if (text === undefined) texts.delete(name);
  else texts.set(name, text);
  for (const each of [name, ...failed.keys()]) waiting.add(each);
  drain();
  // Firefox asks the player, so this waits until there is a run to keep.
  if (name === SAVE && !hasAsked && !isPersistent) {
    hasAsked = true;
    navigator.storage?.persist?.().then((granted) => ((isPersistent = granted), onChange()), () => {});
  }
}

/** Stores at once all that is still waiting, for a page that may be gone the next moment. */
export function rescue() {
  for (const name of new Set([...waiting, ...failed.keys()])) {
    if (EXPENDABLE.includes(name) && texts.has(name)) continue;
    shelf.put(name, texts.get(name)).catch(() => {});
    if (shelf.isDatabase) locally((local) => local.setItem(PREFIX + name, texts.get(name) ?? ""));
  }
}

/** Returns once all that was written has been tried. */
export async function settled() {
  while (isDraining) await new Promise((resume) => setTimeout(resume, 20));
}

/** Why something that was written is not stored. */
export const failure = () => [...failed.values()][0];

/** Why what is stored may not stay. */
export function risk() {
  if (!shelf.isDatabase) return "This browser gives the game little or no storage, so your run may not be kept.";
  if (!isPersistent) return "This browser may clear its storage, as Safari does after a week away.";
}
