// Lets the first tab keep the run. A later one gets it when that tab is closed.

const NAME = "emberwick-run";
/** Long enough for a tab that is being reloaded to let go, and for one that is open to answer. */
const PATIENCE_MILLISECONDS = 400;

const pause = () => new Promise((resume) => setTimeout(resume, PATIENCE_MILLISECONDS));

const byLock = () => new Promise((resolve, reject) => navigator.locks.request(NAME, () => (resolve(), new Promise(() => {}))).catch(reject));

/** Locks are only for secure pages. Without them, a tab has the run once no other answers for it. */
async function byAsking() {
  const channel = new BroadcastChannel(NAME);
  const own = Math.random();
  let [isTaken, isHeld] = [true, false];
  channel.onmessage = ({ data }) => {
    if (isHeld && data !== "held") channel.postMessage("held");
    // Of two that are waiting, the one with the lower number goes first.
    isTaken ||= data === "held" || data < own;
  };
  while (isTaken) {
    isTaken = false;
    channel.postMessage(own);
    await pause();
    if (isTaken) await pause();
  }
  isHeld = true;
}

/** Says whether this tab has the run now. If not, `later` is called when it does. */
export async function claimRun(later) {
  const claim = byLock().catch(byAsking).catch(() => {});
  const hasRun = await Promise.race([claim.then(() => true), pause().then(pause).then(() => false)]);
  if (!hasRun) claim.then(later);
  return hasRun;
}
