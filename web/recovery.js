// A browser may take the picture's WebGL context away, as phones do to a tab that is left. The renderer cannot start
// again, so the run is stored and the page loads itself back into it.

import * as storage from "./storage.js";

const NOTE = "emberwick-recovery";
/** A driver that fails again this soon would have the page load for ever. */
const TOO_SOON_MILLISECONDS = 10_000;

const note = (() => {
  try {
    const text = sessionStorage.getItem(NOTE);
    sessionStorage.removeItem(NOTE);
    return JSON.parse(text);
  } catch {}
})();
let isInRun = false;
let startedAt;

export const setInRun = (value) => ((isInRun = value), (startedAt ??= performance.now()));
export const wasInRun = () => Boolean(note?.isInRun);

/** Returns only if it cannot, with the reason. */
export async function reload() {
  await storage.settled();
  if (isInRun && storage.failure()) return `Your last moves are not saved, because ${storage.failure()}. Reloading the page goes back to the last save, if there is one.`;
  if (note && !(performance.now() - startedAt > TOO_SOON_MILLISECONDS)) return "Your run is saved: reload the page to go on.";
  while (document.hidden) await new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));
  try {
    sessionStorage.setItem(NOTE, JSON.stringify({ isInRun }));
  } catch {
    return "Your run is saved: reload the page to go on.";
  }
  location.reload();
  await new Promise(() => {});
}
