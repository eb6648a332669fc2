// The page in WebKit, the engine of Safari. Its driver can do far less than the others', so this is one run through the
// essentials. It needs a display, and `ENGINE=webkit`.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { address, desktop, SITE, until, work } from "./harness.mjs";

const [ENTER, TAB] = ["\ue006", "\ue004"];

async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Returns a function that sends a WebDriver command. */
async function openSession(t) {
  const port = await freePort();
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });
  const send = async (method, route, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${route}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  };
  let session;
  t.after(async () => {
    if (session) await send("DELETE", session).catch(() => {});
    driver.kill();
  });
  await until("the driver listens", () => send("GET", "/status").catch(() => false));
  session = `/session/${(await send("POST", "/session", { capabilities: {} })).sessionId}`;
  return (route, body) => send(body ? "POST" : "GET", session + route, body);
}

test("WebKit draws a run, takes keys, keeps the save, and ends a replay as the desktop does", async (t) => {
  const send = await openSession(t);
  const evaluate = (script) => send("/execute/sync", { script: `return ${script}`, args: [] });
  const run = (script) => send("/execute/async", { script: "emberwick.run(arguments[0]).then(arguments[1])", args: [script] });
  const load = async () => {
    await send("/url", { url: `${address}${SITE ? "games/42/" : ""}?seed=7` });
    await until("the game has started", () => evaluate("Boolean(globalThis.emberwick)"));
  };
  const press = async (value) => {
    await send("/actions", { actions: [{ type: "key", id: "keys", actions: ["keyDown", "keyUp"].map((type) => ({ type, value })) }] });
    for (let frames = 0; frames < 4; frames++) await run("");
  };
  const onDesktop = (script) => (fs.writeFileSync(path.join(work, "same.ew"), script), [JSON.parse(desktop("run", "same.ew"))]);

  await load();
  for (const key of [ENTER, ENTER, TAB, ".", "."]) await press(key);
  const expected = onDesktop("seed 7\nwait 2\nprint digest");
  assert.deepEqual(await run("print digest"), expected);
  const { data } = PNG.sync.read(Buffer.from(await send("/screenshot"), "base64"));
  assert.ok(new Set(new Uint32Array(Uint8Array.from(data).buffer)).size > 1000, "the map is drawn");
  await load();
  await press(ENTER);
  assert.deepEqual(await run("print digest"), expected);

  desktop("bot", "--games", "1", "--seed", "3", "--replays", "replays");
  const replay = `${fs.readFileSync(path.join(work, "replays/3.ew"), "utf8").split("\n").slice(0, 1500).join("\n")}\nprint digest`;
  assert.deepEqual(await run(replay), onDesktop(replay));
});
