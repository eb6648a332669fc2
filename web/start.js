// Fetches the game behind a loading bar, and starts it.

import init from "./emberwick.js";
import { deliverFiles, fail, hasStarted, openStorage, recover } from "./host.js";
import { relayTyping } from "./keyboard.js";
import { watchPicker } from "./picker.js";

const GAME_KEYS = /^(Arrow|Page|F[12]$|Tab$|Home$|End$|Backspace$|[ /']$)/;
const canvas = document.getElementById("game");

function catchEvents() {
  canvas.addEventListener("keydown", (event) => {
    const isShortcut = event.ctrlKey || event.metaKey;
    if (isShortcut ? event.key === "s" || event.key === "a" : GAME_KEYS.test(event.key) && !event.altKey) event.preventDefault();
  });
  canvas.addEventListener("pointerdown", () => document.activeElement?.tagName === "INPUT" || canvas.focus());
  for (const name of ["contextmenu", "wheel"]) canvas.addEventListener(name, (event) => event.preventDefault(), { passive: false });
  canvas.addEventListener("webglcontextlost", recover);
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    deliverFiles([...event.dataTransfer.files]);
  });
}

/** A canvas with more pixels a side than a texture can have would stop the game. */
function limitCanvas(mostPixels) {
  const { style } = document.getElementById("stage");
  const limit = () => (style.maxWidth = style.maxHeight = `${Math.floor(mostPixels / devicePixelRatio)}px`);
  addEventListener("resize", limit);
  limit();
}

/** A browser that only pretends to be a phone reports too few device pixels. Without the report, winit works them out. */
async function distrustFalsePixels() {
  const [entry] = await new Promise((resolve) => {
    const observer = new ResizeObserver((entries) => (observer.disconnect(), resolve(entries)));
    observer.observe(canvas);
  });
  const reported = entry.devicePixelContentBoxSize?.[0].inlineSize;
  if (Math.abs(reported - entry.contentRect.width * devicePixelRatio) > 2) delete ResizeObserverEntry.prototype.devicePixelContentBoxSize;
}

async function fetchGame() {
  const response = await fetch(new URL("emberwick_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`emberwick_bg.wasm: ${response.status} ${response.statusText}`);
  // A host that compresses gives the packed length, so the page carries the true one.
  const bar = Object.assign(document.getElementById("bar"), { max: Number(document.body.dataset.bytes) });
  const counter = new TransformStream({
    transform(chunk, stream) {
      bar.value += chunk.length;
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter), { headers: { "Content-Type": "application/wasm" } });
}

/** An insecure page or a sandboxed frame may not, and plays on without. */
async function keepForOffline() {
  try {
    await (await navigator.serviceWorker.register("worker.js", { updateViaCache: "none" })).update();
  } catch {}
}

async function start() {
  const probe = document.createElement("canvas").getContext("webgl2");
  if (!probe) return fail("Emberwick needs WebGL2, which this browser lacks or has turned off. Try turning on hardware acceleration, or another browser.");
  limitCanvas(probe.getParameter(probe.MAX_TEXTURE_SIZE));
  catchEvents();
  relayTyping(canvas);
  watchPicker(deliverFiles);
  await openStorage();
  await distrustFalsePixels();
  if ("live" in document.body.dataset) await (await import("./live.js")).follow();
  await init({ module_or_path: fetchGame() });
  await hasStarted;
  if (!("live" in document.body.dataset)) keepForOffline();
}

start().catch((error) => {
  // After a panic the page already says more than this could.
  if (document.getElementById("detail").hidden) fail("Emberwick could not be loaded.", String(error));
});
