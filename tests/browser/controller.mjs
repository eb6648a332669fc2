// The page with a simulated controller.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open, ROOM, until } from "./harness.mjs";

const [A, B, Y, LB, MENU, UP, DOWN, RIGHT] = [0, 1, 3, 4, 9, 12, 13, 15];

function simulate() {
  const buttons = Array.from({ length: 17 }, () => ({ value: 0 }));
  globalThis.pad = { index: 0, id: "Pad (STANDARD GAMEPAD Vendor: 045e Product: 028e)", connected: false, buttons, axes: [0, 0, 0, 0] };
  let looked = () => {};
  navigator.getGamepads = () => (setTimeout(looked), [pad.connected ? pad : null]);
  // A slow frame must not hide a press from the page.
  globalThis.change = (act) => (act(), new Promise((resume) => (looked = resume)));
}

async function openWithPad(t, options) {
  const game = await open(t, { prepare: simulate, ...options });
  return Object.assign(game, {
    plugIn: () => game.frame().evaluate(() => ((pad.connected = true), dispatchEvent(new Event("gamepadconnected")))),
    /** Each is a button, or several that are pressed together. */
    async push(...presses) {
      for (const buttons of presses) {
        await game.frame().evaluate(async (buttons) => {
          for (const value of [1, 0]) await change(() => buttons.forEach((button) => (pad.buttons[button].value = value)));
        }, [buttons].flat());
        await game.settle();
      }
    },
  });
}

test("a controller begins a run, and saves and leaves it", async (t) => {
  const game = await openWithPad(t, { query: "?seed=7" });
  await game.plugIn();
  await game.push(A, MENU, B);
  await game.saved('"seed":7,');
  await game.push(MENU, UP, UP, UP, UP, A);
  await game.press(".");
  assert.equal((await game.state()).turn, 0, "it is at the title");
});

test("a controller steps, works the shutter and the pack, and may be unplugged while it is held", async (t) => {
  const game = await openWithPad(t);
  const place = async () => (({ x, y }) => [x, y])((await game.state()).player);
  await game.run(`${ROOM}use torch\ngive deck_lantern\nuse deck_lantern`);
  await game.plugIn();
  await game.push([UP, RIGHT], LB);
  assert.deepEqual([await place(), (await game.state()).player.shutter], [[5, 1], "closed"]);
  await game.push(Y, DOWN, B, DOWN);
  assert.deepEqual(await place(), [5, 2]);
  await game.frame().evaluate(() => change(() => (pad.axes[0] = -1)));
  await until("the stick has walked to the wall", async () => (await place())[0] === 1);
  await game.frame().evaluate(() => change(() => (pad.connected = false)));
  await game.press("ArrowRight");
  await game.settle();
  assert.deepEqual(await place(), [2, 2]);
  await game.frame().evaluate(() => (pad.axes[0] = 0));
  await game.plugIn();
  await game.push(RIGHT);
  assert.deepEqual(await place(), [3, 2]);
});
