// The page in a browser; `harness.mjs` says how to choose which. This is the one entry, so that all share one server.

import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { test } from "node:test";
import { zipSync } from "fflate";
import { PNG } from "pngjs";
import "./controller.mjs";
import { address, BEGIN, desktop, IS_FIREFOX, mod, open, PHONE, ROOM, SITE, until, work } from "./harness.mjs";
import "./offline.mjs";

/** Firefox's driver sends no touches, and its sound does not start without a device. */
const CHROMIUM_ONLY = { skip: IS_FIREFOX };
const torch = (color) => `(items: [(id: "torch", features: [Light(color: (${color}))])])`;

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

test("music is queued with no gaps, and an effect starts in the frame of its key", CHROMIUM_ONLY, async (t) => {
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
  assert.deepEqual([await status("/index.html"), await status("/index.html", { Host: "elsewhere.example" })], [200, 404]);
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

test("a phone plays by touch, and blocked storage does not stop it", CHROMIUM_ONLY, async (t) => {
  const prepare = () => (Storage.prototype.setItem = IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); });
  const game = await open(t, { prepare, ...PHONE });
  await game.run(ROOM);
  await game.settle();
  assert.deepEqual(await game.frame().evaluate(() => [document.querySelector("canvas").width, innerHeight]), [780, 844]);
  await game.tap(195 + 64, 388);
  await until("the player has walked", async () => (await game.state()).player.x === 6);
});

test("a phone's keyboard types a seed", CHROMIUM_ONLY, async (t) => {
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

test("the tap that brings up a phone's keyboard does not close it", CHROMIUM_ONLY, async (t) => {
  const game = await open(t, PHONE);
  await game.frame().evaluate(() => {
    // As a frame does that runs as soon as the finger has lifted.
    addEventListener("touchend", () => Object.assign(document.getElementById("egui_text_agent"), { hidden: false }).focus());
    addEventListener("mousedown", (event) => (globalThis.keepsFocus = event.defaultPrevented));
  });
  await game.tap(20, 20);
  assert.equal(await game.frame().evaluate(() => keepsFocus), true);
});

test("a tap on the field that has the focus brings up the keyboard inside the touch, as iOS demands", CHROMIUM_ONLY, async (t) => {
  const game = await open(t, PHONE);
  await game.tap(150, 549);
  await game.frame().evaluate(() => addEventListener("touchend", () => (globalThis.focusedInTouch = document.activeElement.id)));
  for (const id of ["game", "egui_text_agent"]) {
    await game.tap(340, 224);
    assert.equal(await game.frame().evaluate(() => focusedInTouch), id);
  }
});

test("a phone keeps clear of its notch, upright and on its side", { skip: IS_FIREFOX || Boolean(SITE) }, async (t) => {
  const game = await open(t, PHONE);
  const devtools = await game.page.context().newCDPSession(game.page);
  await game.run(ROOM);
  for (const [width, height, insets, box, cell, x] of [
    [390, 844, { top: 47, bottom: 34 }, { x: 0, y: 47, width: 390, height: 763 }, [195 + 64, 394], 6],
    [844, 390, { left: 47, right: 47, bottom: 21 }, { x: 47, y: 0, width: 750, height: 369 }, [47 + 231 - 32, 112], 5],
  ]) {
    await game.page.setViewportSize({ width, height });
    await devtools.send("Emulation.setSafeAreaInsetsOverride", { insets });
    await game.settle();
    assert.deepEqual(await game.frame().locator("#game").boundingBox(), box);
    await until("the view rests", async () => (await game.pixels()).data.equals((await game.settle(), await game.pixels()).data));
    await game.tap(...cell);
    await until(`the player has walked to ${x}`, async () => (await game.state()).player.x === x);
  }
});

test("a lost WebGL context brings the run back as it was", async (t) => {
  const game = await open(t, { query: "?seed=7", crashes: true });
  for (const key of [...BEGIN, ".", "."]) await game.press(key);
  const before = await game.run("print digest");
  await game.frame().evaluate(() => {
    delete globalThis.emberwick;
    document.getElementById("game").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
  });
  await until("the page is back", () => game.frame().evaluate(() => "emberwick" in globalThis).catch(() => false));
  assert.deepEqual(await game.run("print digest"), before);
  await game.press(".");
  assert.equal((await game.state()).turn, 3);
  assert.ok(new Set(new Uint32Array(Uint8Array.from((await game.pixels()).data).buffer)).size > 1000, "the map is drawn");
});

test("a panic is explained, and leaves a replay", async (t) => {
  const game = await open(t, { crashes: true });
  await game.run(ROOM);
  // Wider than any texture, which the renderer cannot survive.
  await game.frame().evaluate(() => (document.getElementById("stage").style = "width: 20000px"));
  await game.frame().getByText("Emberwick has crashed").waitFor();
  assert.match(String(await game.download(() => game.frame().getByText("Download the replay").click())), /give torch/);
});

test("the workshop's edits are applied, kept, and downloaded as a zip that the desktop takes", async (t) => {
  const game = await open(t, { viewport: { width: 1280, height: 720 } });
  const click = async (x, y) => (await game.page.mouse.click(x, y), game.settle());
  await game.run(ROOM);
  await game.press("F2");
  for (const [x, y] of [[50, 100], [500, 660]]) await click(x, y);
  await game.shortcut("a");
  await game.page.keyboard.type('(id: "torch", name: "brand")');
  await game.settle();
  await game.shortcut("s");
  await until("it is renamed", async () => (await game.state()).pack[0].name === "brand");
  await game.load();
  assert.equal((await game.run(`${ROOM}print`))[0].pack[0].name, "brand");
  await game.press("F2");
  await click(422, 60);
  fs.writeFileSync(path.join(work, "made.zip"), await game.download(() => click(60, 232)));
  assert.match(desktop("show", "torch", "--mod", "made.zip"), /name: "brand"/);
});

test("text is pasted into the workshop from outside, and copied out of it", async (t) => {
  const game = await open(t, { viewport: { width: 1280, height: 720 } });
  const click = async (x, y) => (await game.page.mouse.click(x, y), game.settle());
  const outside = game.frame().locator("textarea");
  await game.run(ROOM);
  await game.press("F2");
  await click(50, 100);
  await game.frame().evaluate(() => Object.assign(document.body.appendChild(document.createElement("textarea")).style, { position: "fixed", top: 0, right: 0 }));
  await outside.fill('(id: "torch", name: "pasted é")');
  for (const key of ["a", "x"]) await game.shortcut(key);
  await click(500, 660);
  for (const key of ["a", "v", "s"]) await game.shortcut(key);
  await until("it is renamed", async () => (await game.state()).pack[0].name === "pasted é");
  await click(500, 660);
  await game.shortcut("End");
  await game.page.keyboard.type("//x");
  for (const key of ["a", "c"]) await game.shortcut(key);
  await outside.click();
  await game.shortcut("v");
  assert.match(await outside.inputValue(), /pasted é.*\/\/x/s);
});

test("what local storage holds is moved into the database, packed", async (t) => {
  const save = fs.readFileSync(new URL("../fixtures/d85a310/saves/way_back.save", import.meta.url), "utf8");
  const prepare = (save) => {
    Object.assign(localStorage, { "emberwick/run.save": save, "another game": "its own" });
    Object.assign(StorageManager.prototype, { persisted: async () => false, persist: async () => (globalThis.wasAsked = true) });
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

test("Settings fills the screen, and gives it back", async (t) => {
  const game = await open(t);
  const isFull = () => game.frame().evaluate(() => Boolean(document.fullscreenElement));
  for (const key of ["6", ...Array(13).fill("Tab"), "Enter"]) await game.press(key);
  await until("the page fills the screen", isFull);
  await game.settle();
  await game.press("Enter");
  await until("it no longer does", async () => !(await isFull()));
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
