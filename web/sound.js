// Plays what src/view/sound/page.rs works out.

const CHUNK_SECONDS = 0.1;
/** How much of the background is queued. Only a frame that takes longer than this leaves a gap. */
const AHEAD_SECONDS = 0.4;

let context, input, timer;

function start(samples, when) {
  const buffer = context.createBuffer(2, samples.length / 2, context.sampleRate);
  for (const side of [0, 1]) {
    const channel = buffer.getChannelData(side);
    for (let at = 0; at < channel.length; at++) channel[at] = samples[2 * at + side];
  }
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(input);
  source.start(when);
}

export function openSound(sampleRate, limiter, limiterSpan, next) {
  try {
    // At the game's own rate, so that chunks join exactly and only the sum is resampled.
    context = new AudioContext({ sampleRate, latencyHint: "interactive" });
  } catch {
    return;
  }
  input = new GainNode(context, { gain: 1 / limiterSpan });
  input.connect(new WaveShaperNode(context, { curve: limiter.slice() })).connect(context.destination);
  const chunk = CHUNK_SECONDS * sampleRate;
  let queued = 0;
  timer = setInterval(() => {
    if (context.state !== "running") return;
    const now = Math.ceil(context.currentTime * sampleRate);
    if (queued <= now) queued = now + chunk / 2;
    for (; queued < now + AHEAD_SECONDS * sampleRate; queued += chunk) start(next(chunk), queued / sampleRate);
  }, 50);
  for (const name of ["keydown", "pointerup", "visibilitychange"]) document.addEventListener(name, resumeSound, true);
}

/** A browser may hold sound back until the next key or tap, and a hidden page's timers are too slow to feed it. */
export function resumeSound() {
  (document.hidden ? context?.suspend() : context?.resume())?.catch(() => {});
}

export function playSound(samples) {
  if (context?.state === "running") start(samples, 0);
}

export function stopSound() {
  clearInterval(timer);
}
