// What the game asks of the page. The other side is src/host.rs.

const PREFIX = "emberwick/";
const LARGEST_FILE = 32 << 20;
const element = (id) => document.getElementById(id);

const inbox = [];
const scripts = [];
let wake = () => {};

/** Hands the game some files at once, so that it takes them in one reload. */
export function deliver(...deliveries) {
  inbox.push(...deliveries);
  wake();
}

export async function deliverFiles(files) {
  for (const file of files) {
    // One byte past the limit is enough for the game to refuse it by name.
    const bytes = new Uint8Array(await file.slice(0, LARGEST_FILE + 1).arrayBuffer());
    deliver({ kind: "dropped", name: file.name, bytes });
  }
}

/** Covers the game with a message. Whatever it is given is set as text, never as markup. */
export function fail(words, detail = "") {
  element("cover").hidden = false;
  element("bar").hidden = true;
  element("words").textContent = words;
  element("detail").textContent = detail;
  element("detail").hidden = !detail;
}

function download(name, text) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([text])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function pick() {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.addEventListener("change", () => deliverFiles([...input.files]));
  input.click();
}

function crashed(message, replay) {
  console.error(message);
  fail("Emberwick has crashed. Your last autosave is whole: reload the page to go on.", message);
  element("replay").hidden = !replay;
  element("replay").onclick = () => download("crash.ew", replay);
}

function started() {
  element("cover").hidden = true;
  element("game").focus();
  globalThis.emberwick = {
    /** Runs a script in the game, and gives what it printed. */
    run: (text) => new Promise((resolve) => {
      scripts.push({ printed: [], resolve });
      deliver({ kind: "script", name: "script", bytes: new TextEncoder().encode(text) });
    }),
  };
}

globalThis.emberwickHost = {
  read: (name) => localStorage.getItem(PREFIX + name) ?? undefined,
  write: (name, text) => localStorage.setItem(PREFIX + name, text),
  remove: (name) => localStorage.removeItem(PREFIX + name),
  cause: (error) => (error?.name === "QuotaExceededError" ? "the browser's storage is full" : "the browser's storage is blocked"),
  seed: () => new URLSearchParams(location.search).get("seed") ?? undefined,
  random: () => Math.random(),
  output: (line) => scripts[0]?.printed.push(JSON.parse(line)),
  finished: () => {
    const script = scripts.shift();
    script?.resolve(script.printed);
  },
  listen: (callback) => (wake = callback),
  receive: () => inbox.shift(),
  download,
  pick,
  started,
  crashed,
};
