// Browsers send no event for a controller's buttons, so while one is connected it is looked at often.

import { resumeSound } from "./sound.js";

const LOOK_MILLISECONDS = 8;

/** Chromium writes "Name (Vendor: 054c Product: 09cc)", and Firefox "54c-9cc-Name". Safari gives only the name. */
function vendor({ id }) {
  const digits = id.match(/Vendor: ([\da-f]{4})/i) ?? id.match(/^([\da-f]{1,4})-/i);
  return digits ? parseInt(digits[1], 16) : /DualShock|DualSense/i.test(id) ? 0x054c : 0;
}

/** A frame that may not use controllers throws. */
function connected() {
  try {
    return [...navigator.getGamepads()].filter((pad) => pad?.connected && pad.buttons.length > 0);
  } catch {
    return [];
  }
}

/** `report` is given a controller's values when they change, and none when it has gone. */
export function watchPads(report) {
  const known = new Map();
  let timer;
  const look = () => {
    const pads = connected();
    for (const index of known.keys()) {
      if (pads.some((pad) => pad.index === index)) continue;
      known.delete(index);
      report(index, 0, [], []);
    }
    for (const pad of pads) {
      const buttons = pad.buttons.map(({ value }) => value);
      const values = String([buttons, pad.axes]);
      if (known.get(pad.index) === values) continue;
      known.set(pad.index, values);
      if (buttons.includes(1)) resumeSound();
      report(pad.index, vendor(pad), buttons, pad.axes);
    }
    clearTimeout(timer);
    if (pads.length > 0) timer = setTimeout(look, LOOK_MILLISECONDS);
  };
  addEventListener("gamepadconnected", look);
  setTimeout(look);
}
