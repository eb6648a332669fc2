// Serves the page and opens it: in Chromium, or with `ENGINE=firefox` in Firefox, which needs a display.
// `EMBERWICK` names the desktop binary, to compare replays with.
// With `SITE` naming the folder that `cargo web --release` left, that is tested in place of the live server.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { after, before } from "node:test";
import { chromium, firefox } from "playwright-core";
import { PNG } from "pngjs";

const { EMBERWICK, ENGINE, CHROMIUM, PATH } = process.env;
export const { SITE } = process.env;
export const IS_FIREFOX = ENGINE === "firefox";
export const ROOM = "arena\n#########\n#.......#\n#...@...#\n#.......#\n#########\nend\ngive torch\nuse torch\n";
/** From the title, through the form and past the opening. Tab does nothing on the map, should that have run out. */
export const BEGIN = ["Enter", "Enter", "Tab"];
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
export const work = fs.mkdtempSync(path.join(os.tmpdir(), "emberwick-"));
export const mod = path.join(work, "mod");
const downloads = path.join(work, "downloads");
export let address;
let browser, stopServer;

async function serveLive() {
  const server = spawn("cargo", ["web", "--port", "0", "--mod", mod], { stdio: ["ignore", "pipe", "inherit"] });
  stopServer = () => server.kill();
  for await (const line of readline.createInterface(server.stdout)) return line.match(/http\S+/)[0];
  throw new Error("`cargo web` stopped before it served");
}

/** As a game portal does: in a frame, from a path of its own. `read` gives a file of the site, or throws. */
export async function servePortal(read) {
  const server = http.createServer((request, response) => {
    const { pathname, search } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.match(/^\/games\/42\/(.*)/)?.[1];
    const type = { ".js": "text/javascript", ".wasm": "application/octet-stream", ".png": "image/png" }[path.extname(pathname)] ?? "text/html";
    const frame = `<meta name=viewport content="width=device-width"><link rel=icon href="data:,"><body style="margin:0;overflow:hidden"><iframe src="games/42/index.html${search}" style="border:0;width:100vw;height:100vh"></iframe>`;
    try {
      response.setHeader("Content-Type", type).end(name === undefined ? frame : read(name || "index.html"));
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { address: `http://127.0.0.1:${server.address().port}/`, stop: () => (server.close(), server.closeAllConnections()) };
}

async function serveSite() {
  const portal = await servePortal((name) => fs.readFileSync(path.join(SITE, name)));
  stopServer = portal.stop;
  return portal.address;
}

before(async () => {
  for (const folder of [mod, downloads]) fs.mkdirSync(folder);
  address = await (SITE ? serveSite() : serveLive());
  if (ENGINE === "webkit") return;
  const find = (...names) => PATH.split(path.delimiter).flatMap((folder) => names.map((name) => path.join(folder, name))).find(fs.existsSync);
  browser = await (IS_FIREFOX
    ? firefox.launch({ downloadsPath: downloads, channel: "moz-firefox", executablePath: find("firefox-esr", "firefox"), headless: false, firefoxUserPrefs: { "webgl.force-enabled": true } })
    : chromium.launch({ downloadsPath: downloads, executablePath: CHROMIUM ?? find("chromium"), args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] }));
});

after(async () => {
  await browser?.close();
  stopServer?.();
  fs.rmSync(work, { recursive: true });
});

/** Software rendering is slow, so every wait is for a state. */
export async function until(what, holds) {
  for (const began = Date.now(); !(await holds()); await new Promise((resume) => setTimeout(resume, 200))) {
    assert.ok(Date.now() - began < 90_000, `gave up waiting until ${what}`);
  }
}

/** Opens the page for one test, which fails if the page logs any error. */
export async function open(t, { at = address, query = "", prepare, given, beside, starts = true, crashes = false, ...device } = {}) {
  const context = beside?.page.context() ?? (await browser.newContext({ viewport: { width: 900, height: 600 }, ...device }));
  const page = await context.newPage();
  const errors = [];
  page.setDefaultTimeout(180_000);
  page.on("console", (message) => (message.type() === "error" || message.text().startsWith("%cERROR")) && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error)));
  t.after(async () => {
    await (beside ? page : context).close();
    if (!crashes) assert.deepEqual(errors, []);
  });
  const calm = () => (localStorage["emberwick/settings.json"] ??= '{"reduced_effects": true, "hints": false}');
  // Firefox runs them on its blank first page too, which has no storage.
  for (const script of [calm, prepare ?? []].flat()) await page.addInitScript(`if (origin !== "null") (${script})(${JSON.stringify(given)})`);
  const frame = () => page.frames().at(-1);
  const game = {
    page,
    frame,
    run: (script) => frame().evaluate((text) => emberwick.run(text), script),
    state: async () => (await game.run("print"))[0],
    /** What the database holds under a name: the text, and its size there. */
    stored: (name) => frame().evaluate(async (name) => {
      const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const value = await result((await result(indexedDB.open("emberwick"))).transaction("files").objectStore("files").get(name));
      if (!(value instanceof ArrayBuffer)) return { text: value, size: value?.length };
      return { text: await new Response(new Blob([value]).stream().pipeThrough(new DecompressionStream("gzip"))).text(), size: value.byteLength };
    }, name),
    saved: (words) => until(`${words} is saved`, async () => (await game.stored("run.save")).text?.includes(words)),
    pixels: async () => PNG.sync.read(await page.screenshot()),
    async load() {
      await page.goto(at + query);
      if (starts) await frame().waitForFunction(() => globalThis.emberwick);
      await frame().focus("#game");
    },
    /** Waits for the frames that an input needs. */
    async settle() {
      for (let frames = 0; frames < 4; frames++) await game.run("");
    },
    async press(key) {
      await page.keyboard.press(key);
      await game.settle();
    },
    async shortcut(key) {
      await page.keyboard.down("Control");
      await game.press(key);
      await page.keyboard.up("Control");
      await game.settle();
    },
    /** The bytes that `act` has the browser save. Firefox's driver sends no event for it. */
    async download(act) {
      const before = fs.readdirSync(downloads);
      const added = () => fs.readdirSync(downloads).filter((name) => !before.includes(name)).map((name) => path.join(downloads, name));
      await act();
      await until("it is downloaded", () => added().length === 1 && !/\.(part|crdownload)$/.test(added()[0]) && fs.statSync(added()[0], { throwIfNoEntry: false })?.size);
      return fs.readFileSync(added()[0]);
    },
    async tap(x, y) {
      await page.touchscreen.tap(x, y);
      await game.settle();
    },
    /** Which of red, green and blue is strongest on the floor beside the player. */
    async hue() {
      const { data, width } = await game.pixels();
      const totals = [0, 1, 2].map((channel) => [...Array(32).keys()].reduce((sum, x) => sum + data[(218 * width + 330 + x) * 4 + channel], 0));
      return ["red", "green", "blue"][totals.indexOf(Math.max(...totals))];
    },
    async showsAnError() {
      const { data } = await game.pixels();
      return data.filter((red, at) => at % 4 === 0 && red === 255 && data[at + 1] === 118 && data[at + 2] === 96).length > 600;
    },
    drop: (name, contents) => frame().evaluate(([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, [name, [...Buffer.from(contents)]]),
  };
  await game.load();
  return game;
}

export function desktop(...words) {
  return execFileSync(EMBERWICK, words, { cwd: work, env: { ...process.env, EMBERWICK_HOME: work }, encoding: "utf8" });
}
