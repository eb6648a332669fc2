// What the game asks of the page. The other side is src/host.rs.

import { placeField } from "./keyboard.js";
import { watchPads } from "./pads.js";
import { placePicker } from "./picker.js";
import { reload, setInRun, wasInRun } from "./recovery.js";
import { openSound, playSound, stopSound } from "./sound.js";
import * as storage from "./storage.js";
import { claimRun } from "./tabs.js";

const LARGEST_FILE = 32 << 20;
const LATE_FONTS = ["emoji.ttf", "icons.ttf"];
const FONT_RETRY_MILLISECONDS = 10_000;
const element = (id) => document.getElementById(id);

const inbox = [];
const served = [];
const scripts = [];
let wake = () => {};
let save = () => {};
let saveTimer;
let hasRun = false;
let isRecovering = false;
let fonts = [];
let announceStart;

export const hasStarted = new Promise((resolve) => (announceStart = resolve));

function deliver(delivery) {
  inbox.push(delivery);
  wake();
}

/** Hands the game some content files at once, so that it takes them in one reload. */
export function deliverServed(files) {
  served.push(...files);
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

function download(name, contents) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([contents])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Returns once the game can read what is stored. */
export async function openStorage() {
  const changed = () => deliver({ kind: "storage", name: "" });
  const takeOver = async () => {
    await opening;
    await storage.load(true, changed);
    hasRun = true;
    changed();
  };
  const opening = claimRun(takeOver).then((isFirst) => storage.load((hasRun = isFirst), changed));
  await opening;
  const leave = () => {
    try {
      save();
    } finally {
      storage.rescue();
    }
  };
  // A phone may close a hidden page without another word.
  document.addEventListener("visibilitychange", () => document.visibilityState === "hidden" && leave());
  addEventListener("pagehide", leave);
}

function saveAfter(milliseconds) {
  if (milliseconds === 0) return void setTimeout(() => save());
  clearTimeout(saveTimer);
  saveTimer = setTimeout(() => save(), milliseconds);
}

export async function recover() {
  isRecovering = true;
  stopSound();
  // So that no key plays on unseen.
  element("game").blur();
  fail("The browser has stopped drawing the game. One moment…");
  try {
    save();
  } finally {
    save = () => {};
    fail(`The browser has stopped drawing the game. ${await reload()}`);
  }
}

async function fetchFonts() {
  const bytes = async (response) => (response.ok ? new Uint8Array(await response.arrayBuffer()) : Promise.reject());
  try {
    fonts = await Promise.all(LATE_FONTS.map((name) => fetch(new URL(name, import.meta.url)).then(bytes)));
    deliver({ kind: "fonts", name: "" });
  } catch {
    setTimeout(fetchFonts, FONT_RETRY_MILLISECONDS);
  }
}

function toggleFullScreen() {
  (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()).catch(() => {});
}

function crashed(message, replay) {
  if (isRecovering) return;
  console.error(message);
  save = () => {};
  stopSound();
  fail("Emberwick has crashed. Your last autosave is whole: reload the page to go on.", message);
  element("replay").hidden = !replay;
  element("replay").onclick = () => download("crash.ew", replay);
}

function started() {
  element("cover").hidden = true;
  element("game").focus();
  fetchFonts().then(announceStart);
  globalThis.emberwick = {
    /** Runs a script in the game, and gives what it printed. */
    run: (text) => new Promise((resolve) => {
      scripts.push({ printed: [], resolve });
      deliver({ kind: "script", name: "script", bytes: new TextEncoder().encode(text) });
    }),
  };
}

globalThis.emberwickHost = {
  read: storage.read,
  write: storage.write,
  storageFailure: storage.failure,
  storageRisk: storage.risk,
  hasRun: () => hasRun,
  saveWith: (callback) => (save = callback),
  saveAfter,
  seed: () => new URLSearchParams(location.search).get("seed") ?? undefined,
  random: () => Math.random(),
  now: () => Date.now(),
  output: (line) => scripts[0]?.printed.push(JSON.parse(line)),
  finished: () => {
    const script = scripts.shift();
    script?.resolve(script.printed);
  },
  listen: (callback) => (wake = callback),
  receive: () => inbox.shift(),
  receiveServed: () => served.shift(),
  download,
  lateFont: (name) => fonts[LATE_FONTS.indexOf(name)],
  canFillScreen: () => Boolean(document.fullscreenEnabled),
  toggleFullScreen,
  setInRun,
  wasInRun,
  watchPads: (report) => watchPads((...values) => isRecovering || report(...values)),
  placeField,
  placePicker,
  openSound,
  playSound,
  started,
  crashed,
};
