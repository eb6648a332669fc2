// The packed site as an app: offline, and through an update.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BEGIN, IS_FIREFOX, open, servePortal, SITE, until, work } from "./harness.mjs";

function packed() {
  if (!SITE) execFileSync("cargo", ["web", "--out", work], { stdio: ["ignore", "ignore", "inherit"] });
  return SITE ?? path.join(work, "web");
}

test("the site installs, plays offline, and takes an update only when all of it has come", async (t) => {
  const site = packed();
  const first = fs.readdirSync(site).find((name) => name.startsWith("game-"));
  const second = "game-next";
  let [version, spoilt, askedForSpoilt] = [first, undefined, false];
  const portal = await servePortal((name) => {
    askedForSpoilt ||= name === spoilt;
    if (name === spoilt) return "half a file";
    if (name.includes("/") && !name.startsWith(version)) throw new Error("it has gone");
    const bytes = fs.readFileSync(path.join(site, name.replace(second, first)));
    return ["index.html", "worker.js"].includes(name) ? String(bytes).replaceAll(first, version) : bytes;
  });
  t.after(portal.stop);
  // What is refused on purpose here is logged as an error.
  const game = await open(t, { at: `${portal.address}games/42/`, query: "?seed=7", crashes: true });
  const worker = () => game.frame().evaluate(async () => {
    const { active, installing } = (await navigator.serviceWorker.getRegistration()) ?? {};
    return { isReady: active?.state === "activated" && !installing, versions: (await caches.keys()).length };
  });
  const continues = async (expected, turn) => {
    await game.load();
    assert.deepEqual(await game.frame().evaluate(() => [...new Set(performance.getEntriesByType("resource").flatMap(({ name }) => name.match(/game-\w+(?=.*(?:js|wasm)$)/) ?? []))]), [expected]);
    for (const key of ["Enter", "."]) await game.press(key);
    await game.saved(`"turn":${turn},`);
  };
  for (const key of [...BEGIN, "."]) await game.press(key);
  await game.saved('"turn":1,');
  await until("it is kept", async () => (await worker()).isReady);
  if (!IS_FIREFOX) {
    const { installabilityErrors } = await (await game.page.context().newCDPSession(game.page)).send("Page.getInstallabilityErrors");
    assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);
  }

  [version, spoilt] = [second, `${second}/host.js`];
  await continues(first, 2);
  await until("the update is refused", async () => askedForSpoilt && (await worker()).isReady);
  spoilt = undefined;
  await continues(first, 3);
  await until("the update has come", async () => (({ isReady, versions }) => isReady && versions === 2)(await worker()));
  portal.stop();
  await continues(second, 4);
});
