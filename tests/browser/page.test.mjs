// The page in Chromium. `EMBERWICK` names the desktop binary, to compare replays with.
// With `SITE` naming the folder that `cargo web --release` left, that is tested in place of the live server.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { after, before, test } from "node:test";
import { zipSync } from "fflate";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

const { EMBERWICK, SITE, CHROMIUM, PATH } = process.env;
const ROOM = "arena\n#########\n#.......#\n#...@...#\n#.......#\n#########\nend\ngive torch\nuse torch\n";
/** From the title, through the form and past the opening. Tab does nothing on the map, should that have run out. */
const BEGIN = ["Enter", "Enter", "Tab"];
const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
const torch = (color) => `(items: [(id: "torch", features: [Light(color: (${color}))])])`;
const work = fs.mkdtempSync(path.join(os.tmpdir(), "emberwick-"));
const mod = path.join(work, "mod");
let browser, address, stopServer;

async function serveLive() {
  const server = spawn("cargo", ["web", "--port", "0", "--mod", mod], { stdio: ["ignore", "pipe", "inherit"] });
  stopServer = () => server.kill();
  for await (const line of readline.createInterface(server.stdout)) return line.match(/http\S+/)[0];
  throw new Error("`cargo web` stopped before it served");
}

/** As a game portal does: in a frame, from a path of its own. */
async function serveSite() {
  const server = http.createServer((request, response) => {
    const [, name, query = ""] = request.url.match(/([^/?]*)(\?.*)?$/);
    const type = { ".js": "text/javascript", ".wasm": "application/octet-stream" }[path.extname(name)] ?? "text/html";
    const frame = `<meta name=viewport content="width=device-width"><link rel=icon href="data:,"><body style="margin:0;overflow:hidden"><iframe src="games/42/index.html${query}" style="border:0;width:100vw;height:100vh"></iframe>`;
    response.setHeader("Content-Type", type).end(request.url.startsWith("/games/42/") ? fs.readFileSync(path.join(SITE, name)) : frame);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  stopServer = () => server.close();
  return `http://127.0.0.1:${server.address().port}/`;
}

before(async () => {
  fs.mkdirSync(mod);
  address = await (SITE ? serveSite() : serveLive());
  const executablePath = CHROMIUM ?? PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium")).find(fs.existsSync);
  browser = await chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] });
});

after(async () => {
  await browser?.close();
  stopServer?.();
  fs.rmSync(work, { recursive: true });
});

/** Software rendering is slow, so every wait is for a state. */
async function until(what, holds) {
  for (const began = Date.now(); !(await holds()); await new Promise((resume) => setTimeout(resume, 200))) {
    assert.ok(Date.now() - began < 90_000, `gave up waiting until ${what}`);
  }
}

/** Opens the page for one test, which fails if the page logs any error. */
async function open(t, { query = "", prepare, given, beside, starts = true, crashes = false, ...device } = {}) {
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
  await page.addInitScript(() => (localStorage["emberwick/settings.json"] ??= '{"reduced_effects": true, "hints": false}'));
  if (prepare) await page.addInitScript(prepare, given);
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
      await page.goto(address + query);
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

function desktop(...words) {
  return execFileSync(EMBERWICK, words, { cwd: work, env: { ...process.env, EMBERWICK_HOME: work }, encoding: "utf8" });
}

test("a run begins from a seed link, takes keys, and is continued after the page is closed", async (t) => {
  const game = await open(t, { query: "?seed=7" });
  for (const key of [...BEGIN, "Tab", ".", "."]) await game.press(key);
  fs.writeFileSync(path.join(work, "same.ew"), "seed 7\nwait 2\nprint digest");
  const expected = [JSON.parse(desktop("run", "same.ew"))];
  assert.deepEqual(await game.run("print digest"), expected);
  assert.ok(new Set(new Uint32Array(Uint8Array.from((await game.pixels()).data).buffer)).size > 1000, "the map is drawn");
  await game.saved('"turn":2,');
  await game.load();
  await game.press("Enter");
  assert.deepEqual(await game.run("print digest"), expected);
});

test("a replay ends as it does on the desktop", async (t) => {
  desktop("bot", "--games", "1", "--seed", "3", "--replays", "replays");
  const actions = fs.readFileSync(path.join(work, "replays/3.ew"), "utf8").split("\n").slice(0, 3000);
  const replay = `${actions.join("\n")}\nprint digest\nprint sky\n`;
  fs.writeFileSync(path.join(work, "replay.ew"), replay);
  assert.ok(actions.includes("descend"));
  assert.deepEqual(await (await open(t)).run(replay), desktop("run", "replay.ew").trim().split("\n").map(JSON.parse));
});

test("gases, liquids and surges go as on the desktop at every step, and are drawn", async (t) => {
  const poured = "pour water 2 2 700\npour oil 6 1 300\npour burning_oil 7 1 90\npour poison_gas 1 3 400\npour marsh_gas 7 3 200\n";
  const turns = (count) => "wait\nprint digest\n".repeat(count);
  const levels = [0, 2, 5, 8, 11].map((depth) => `depth ${depth}\nweather storm\n${turns(70)}`).join("");
  const script = `${ROOM}set hp 9999\nwind 0.3 -0.7\n${poured}${turns(30)}seed 5\nset hp 9999\n${levels}`;
  fs.writeFileSync(path.join(work, "elements.ew"), script);
  const game = await open(t);
  assert.deepEqual(await game.run(script), desktop("run", "elements.ew").trim().split("\n").map(JSON.parse));
  await game.run(ROOM);
  await until("the torch shines", async () => (await game.hue()) === "red");
  await game.run(`${[4, 5, 6].map((x) => `pour glow_spores ${x} 2 150\n`).join("")}use torch`);
  await until("the spores show", async () => (await game.hue()) === "green");
});

test("music is queued with no gaps, and an effect starts in the frame of its key", async (t) => {
  const prepare = () => {
    const { start } = AudioBufferSourceNode.prototype;
    globalThis.sounds = [];
    AudioBufferSourceNode.prototype.start = function (when) {
      const peak = this.buffer.getChannelData(0).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
      sounds.push({ when, peak, seconds: this.buffer.duration, at: performance.now(), buffered: this.context.baseLatency });
      return start.call(this, when);
    };
    addEventListener("keydown", () => (globalThis.pressedAt = performance.now()), true);
  };
  const game = await open(t, { prepare });
  const sounds = (isEffect) => game.frame().evaluate((isEffect) => sounds.filter(({ when }) => (when === 0) === isEffect), isEffect);
  await game.run(ROOM);
  await game.press("Tab");
  await until("there is music", async () => (await sounds(false)).filter(({ peak }) => peak > 0.005).length > 30);
  const chunks = (await sounds(false)).slice(-5);
  for (const at of [1, 2, 3, 4]) assert.ok(Math.abs(chunks[at].when - chunks[at - 1].when - chunks[at - 1].seconds) < 1e-6);
  const before = (await sounds(true)).length;
  await game.press("ArrowRight");
  const [step] = (await sounds(true)).slice(before);
  assert.ok(step.peak > 0.005 && step.buffered < 0.03, JSON.stringify(step));
  t.diagnostic(`key to start ${(step.at - (await game.frame().evaluate(() => pressedAt))).toFixed(1)} ms, buffered ${step.buffered * 1000} ms`);
});

test("saving a file changes the running page", { skip: Boolean(SITE) }, async (t) => {
  const [game, file] = [await open(t), path.join(mod, "torch.ron")];
  t.after(() => fs.rmSync(file, { force: true }));
  await game.run(ROOM);
  await until("the torch shines", async () => (await game.hue()) === "red");
  fs.writeFileSync(file, torch("0, 255, 0"));
  await until("it turns green", async () => (await game.hue()) === "green");
  fs.writeFileSync(file, torch("0, 0, 999"));
  await until("the error shows", game.showsAnError);
  assert.equal(await game.hue(), "green");
  fs.rmSync(file);
  await until("it is red again", async () => (await game.hue()) === "red" && !(await game.showsAnError()));
  assert.equal((await game.state()).turn, 1);
});

test("the server gives out nothing beyond its folders", { skip: Boolean(SITE) }, async (t) => {
  fs.writeFileSync(path.join(work, "private.ron"), "()");
  fs.symlinkSync(path.join(work, "private.ron"), path.join(mod, "link.ron"));
  t.after(() => fs.rmSync(path.join(mod, "link.ron")));
  const status = async (path, headers) => (await once(http.get(address, { path, headers }), "response"))[0].resume().statusCode;
  assert.equal(new URL(address).hostname, "127.0.0.1");
  assert.deepEqual([await status("/host.js"), await status("/host.js", { Host: "elsewhere.example" })], [200, 404]);
  for (const outside of ["/../Cargo.toml", "/live/file/../private.ron", "/live/file/%2e%2e/private.ron"]) assert.equal(await status(outside), 404);
  assert.ok(!(await (await fetch(`${address}live/list/none`)).text()).includes("link.ron"));
});

test("dropped and picked files load as mods, as text, and stay", async (t) => {
  const game = await open(t);
  await game.press("5");
  const chooser = game.page.waitForEvent("filechooser");
  for (const key of ["Tab", "Enter"]) await game.press(key);
  await (await chooser).setFiles({ name: "green.ron", mimeType: "text/plain", buffer: Buffer.from(torch("0, 255, 0")) });
  await game.run(ROOM);
  await until("it is green", async () => (await game.hue()) === "green");
  await game.drop("name.ron", '(items: [(id: "torch", name: "<img src=x>")])');
  await until("it is renamed", async () => (await game.state()).pack[0].name === "<img src=x>");
  assert.equal(await game.frame().locator("img").count(), 0);
  await game.load();
  assert.equal((await game.run(`${ROOM}print`))[0].pack[0].name, "<img src=x>");
});

test("a dropped zip brings its picture, stays and can be switched off, and a damaged one is refused", async (t) => {
  const picture = new PNG({ width: 16, height: 16 });
  picture.data.fill(Buffer.from([0, 0, 255, 255]));
  const entries = '(manifest: (description: "Blue."), sprites: [(id: "slab", png: "slab.png")], items: [(id: "slab", sprite: "slab")])';
  const zip = zipSync({ "slabs/slab.ron": Buffer.from(entries), "slabs/slab.png": PNG.sync.write(picture) });
  const game = await open(t);
  await game.drop("cut.zip", zip.slice(0, -30));
  await until("it is refused", game.showsAnError);
  assert.equal((await game.stored("zips.json")).text, undefined);
  await game.drop("slabs.zip", zip);
  await until("it is stored", async () => (await game.stored("zips.json")).text);
  await game.load();
  await game.press("8");
  for (const off of [["slabs.zip"], []]) {
    await game.page.mouse.click(127, 251);
    await until(`[${off}] is off`, async () => String(JSON.parse((await game.stored("mods.json")).text ?? "{}").off) === String(off));
  }
  await game.press("Escape");
  await game.run(`${ROOM}give sunrod\nuse sunrod\nplace slab 5 2`);
  await until("the picture is on the floor", async () => (await game.hue()) === "blue");
});

test("a phone plays by touch, and blocked storage does not stop it", async (t) => {
  const prepare = () => (Storage.prototype.setItem = IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); });
  const game = await open(t, { prepare, ...PHONE });
  await game.run(ROOM);
  await game.settle();
  assert.deepEqual(await game.frame().evaluate(() => [document.querySelector("canvas").width, innerHeight]), [780, 844]);
  await game.tap(195 + 64, 388);
  await until("the player has walked", async () => (await game.state()).player.x === 6);
});

test("a phone's keyboard types a seed", async (t) => {
  const game = await open(t, { query: "?seed=7", ...PHONE });
  await game.tap(150, 549);
  // The first tap gives the field the game's focus, and the second, however quick, brings up the keyboard.
  for (const _ of [1, 2]) await game.tap(340, 224);
  // Two taps may or may not count as a double one, which selects the 7, so it is deleted either way.
  for (const key of ["End", "Backspace"]) await game.press(key);
  await game.page.keyboard.insertText("742");
  await game.settle();
  await game.tap(280, 150);
  await game.saved('"seed":742');
});

test("the tap that brings up a phone's keyboard does not close it", async (t) => {
  const game = await open(t, PHONE);
  await game.frame().evaluate(() => {
    // As a frame does that runs as soon as the finger has lifted.
    addEventListener("touchend", () => Object.assign(document.getElementById("egui_text_agent"), { hidden: false }).focus());
    addEventListener("mousedown", (event) => (globalThis.keepsFocus = event.defaultPrevented));
  });
  await game.tap(20, 20);
  assert.equal(await game.frame().evaluate(() => keepsFocus), true);
});

test("a panic is explained, and leaves a replay", async (t) => {
  const game = await open(t, { crashes: true });
  await game.run(ROOM);
  // Wider than any texture, which the renderer cannot survive.
  await game.frame().evaluate(() => (document.getElementById("stage").style = "width: 20000px"));
  await game.frame().getByText("Emberwick has crashed").waitFor();
  const download = game.page.waitForEvent("download");
  await game.frame().getByText("Download the replay").click();
  assert.match(fs.readFileSync(await (await download).path(), "utf8"), /give torch/);
});

test("the workshop's edits are applied, kept, and downloaded as a zip that the desktop takes", async (t) => {
  const game = await open(t, { viewport: { width: 1280, height: 720 } });
  const click = async (x, y) => (await game.page.mouse.click(x, y), game.settle());
  const shortcut = async (key) => {
    await game.page.keyboard.down("Control");
    await game.press(key);
    await game.page.keyboard.up("Control");
    await game.settle();
  };
  await game.run(ROOM);
  await game.press("F2");
  for (const [x, y] of [[50, 100], [500, 660]]) await click(x, y);
  await shortcut("a");
  await game.page.keyboard.type('(id: "torch", name: "brand")');
  await game.settle();
  await shortcut("s");
  await until("it is renamed", async () => (await game.state()).pack[0].name === "brand");
  await game.load();
  assert.equal((await game.run(`${ROOM}print`))[0].pack[0].name, "brand");
  await game.press("F2");
  const download = game.page.waitForEvent("download");
  for (const [x, y] of [[422, 60], [60, 232]]) await click(x, y);
  await (await download).saveAs(path.join(work, "made.zip"));
  assert.match(desktop("show", "torch", "--mod", "made.zip"), /name: "brand"/);
});

test("what local storage holds is moved into the database, packed", async (t) => {
  const save = fs.readFileSync(new URL("../fixtures/d85a310/saves/way_back.save", import.meta.url), "utf8");
  const prepare = (save) => {
    Object.assign(localStorage, { "emberwick/run.save": save, "another game": "its own" });
    navigator.storage.persist = async () => (globalThis.wasAsked = true);
  };
  const game = await open(t, { prepare, given: save });
  await until("it has moved", async () => (await game.frame().evaluate(() => Object.keys(localStorage).join())) === "another game");
  const { text, size } = await game.stored("run.save");
  assert.ok(text === save && size < save.length / 5, `${size} bytes for ${save.length}`);
  await game.press("Enter");
  assert.equal((await game.state()).turn, 6500);
  await until("persistence is asked for", () => game.frame().evaluate(() => globalThis.wasAsked));
});

for (const event of ["pagehide", "visibilitychange"]) {
  test(`the run is saved on ${event}, with no time to spare`, async (t) => {
    // With its timers stopped, the page never saves for a pause.
    const game = await open(t, { query: "?seed=7" });
    for (const key of BEGIN) await game.press(key);
    await game.saved('"seed":7,');
    await game.frame().evaluate(() => {
      const usual = setTimeout;
      globalThis.setTimeout = (act, delay) => (delay === 400 ? 0 : usual(act, delay));
    });
    await game.run("wait 3");
    await game.settle();
    assert.ok(!(await game.stored("run.save")).text.includes('"turn":3,'));
    if (event === "visibilitychange") {
      await game.frame().evaluate(() => {
        Object.defineProperty(document, "visibilityState", { value: "hidden" });
        document.dispatchEvent(new Event("visibilitychange"));
      });
      await game.saved('"turn":3,');
    }
    await game.load();
    await game.press("Enter");
    assert.equal((await game.state()).turn, 3);
  });
}

for (const [how, prepare] of [["a lock", undefined], ["asking", () => delete Navigator.prototype.locks]]) {
  test(`by ${how}, the first tab keeps the run until it is closed`, async (t) => {
    const first = await open(t, { query: "?seed=7", prepare });
    for (const key of [...BEGIN, "."]) await first.press(key);
    await first.saved('"turn":1,');
    const second = await open(t, { beside: first, prepare });
    for (const key of ["Enter", "."]) await second.press(key);
    assert.equal((await second.state()).turn, 0, "it is still at the title");
    await first.run("wait 4");
    await first.saved('"turn":5,');
    await first.page.close();
    await until("the second has the run", () => second.frame().evaluate(() => emberwickHost.hasRun()));
    await second.settle();
    await second.press("Enter");
    assert.equal((await second.state()).turn, 5);
  });
}

test("when storage is full the backup goes, and never the save", async (t) => {
  const game = await open(t, { query: "?seed=7" });
  for (const key of [...BEGIN, "."]) await game.press(key);
  await until("there is a backup", async () => (await game.stored("run.save.bak")).text);
  await game.saved('"turn":1,');
  await game.frame().evaluate(() => {
    const { put, delete: remove } = IDBObjectStore.prototype;
    let isFull = true;
    IDBObjectStore.prototype.delete = function (name) {
      isFull &&= name !== "run.save.bak";
      return remove.call(this, name);
    };
    IDBObjectStore.prototype.put = function (value, name) {
      if (isFull || name === "run.save.bak") throw new DOMException("", "QuotaExceededError");
      return put.call(this, value, name);
    };
  });
  await game.press(".");
  await game.saved('"turn":2,');
  assert.equal((await game.stored("run.save.bak")).text, undefined);
  assert.ok(!(await game.showsAnError()));

  await game.frame().evaluate(() => (IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }));
  await game.press(".");
  await until("the player is told", game.showsAnError);
  assert.ok((await game.stored("run.save")).text.includes('"turn":2,'));
});

test("the file picker opens inside the click itself", async (t) => {
  const game = await open(t);
  await game.press("5");
  const field = game.frame().locator("#picker");
  await field.evaluate((field) => field.addEventListener("click", (event) => (globalThis.wasReal = event.isTrusted)));
  const chooser = game.page.waitForEvent("filechooser");
  const { x, y, width, height } = await field.boundingBox();
  await game.page.mouse.click(x + width / 2, y + height / 2);
  await (await chooser).setFiles([]);
  assert.equal(await game.frame().evaluate(() => globalThis.wasReal), true);
  await game.frame().focus("#game");
  await game.press("Escape");
  assert.ok(await field.isHidden());
});

test("a low frame is drawn whole, and AltGr and the wheel work as on the desktop", async (t) => {
  const game = await open(t, { viewport: { width: 844, height: 300 } });
  await game.run(ROOM);
  await game.settle();
  assert.equal(await game.frame().evaluate(() => document.getElementById("game").getBoundingClientRect().height), 300);

  await game.page.mouse.move(200, 60);
  await game.settle();
  await game.page.mouse.wheel(0, -120);
  await game.settle();
  await until("it has zoomed", async () => /"zoom": [^0]/.test((await game.stored("settings.json")).text));
  await game.settle();
  assert.match((await game.stored("settings.json")).text, /"zoom": 1,/);

  // As a browser on Windows reports AltGr, here on a key that waits a turn.
  await game.frame().evaluate(() => {
    const keys = [["Control", "ControlLeft"], ["AltGraph", "AltRight"], [".", "Period"]];
    const send = (name, [key, code]) => document.getElementById("game").dispatchEvent(new KeyboardEvent(name, { key, code, ctrlKey: key === "Control" && name === "keydown" }));
    for (const name of ["keydown", "keyup"]) keys.forEach((key) => send(name, key));
  });
  await until("a turn has passed", async () => (await game.state()).turn === 2);
});

test("without WebGL2 the page says so", async (t) => {
  const game = await open(t, { starts: false, prepare: () => (HTMLCanvasElement.prototype.getContext = () => null) });
  await game.frame().getByText("needs WebGL2").waitFor();
});
