// A phone's keyboard types only into a real field. bevy_egui gives this one the focus when a finger lifts from a text
// field of the game, and what is typed there is passed on as key presses.

/** Kept in the field, so that a backspace always has something to delete. */
const PADDING = " ".repeat(40);

let place;

/** The game's text field that has its focus, in CSS pixels from the canvas's corner. */
export function placeField(x, y, width, height) {
  place = { x, y, width, height };
}

export function relayTyping(canvas) {
  const field = document.getElementById("egui_text_agent");
  let before = "";
  const press = (key) => ["keydown", "keyup"].forEach((name) => canvas.dispatchEvent(new KeyboardEvent(name, { key })));

  field.addEventListener("focus", () => (field.value = before = PADDING));
  field.addEventListener("keydown", (event) => event.key === "Enter" && press("Enter"));
  // Suggestions rewrite whole words, so the text is compared and the events are not trusted.
  field.addEventListener("input", () => {
    const [old, now] = [[...before], [...field.value]];
    let same = 0;
    while (same < old.length && old[same] === now[same]) same++;
    old.slice(same).forEach(() => press("Backspace"));
    now.slice(same).forEach(press);
    before = field.value;
  });
  // iOS brings up its keyboard only inside the touch itself, and a frame comes too late.
  canvas.addEventListener("touchend", ({ changedTouches: [touch] }) => {
    const { left, top } = canvas.getBoundingClientRect();
    const [x, y] = [touch.clientX - left - place?.x, touch.clientY - top - place?.y];
    if (x >= 0 && x < place.width && y >= 0 && y < place.height) Object.assign(field, { hidden: false }).focus();
  });
  // A tap ends with a made-up mouse press. If a frame has come first and brought up the keyboard, that would close it.
  let isJustFocused = false;
  canvas.addEventListener("pointerdown", () => (isJustFocused = false));
  field.addEventListener("focus", () => (isJustFocused = true));
  canvas.addEventListener("mousedown", (event) => isJustFocused && event.preventDefault());
  // The game must not take this for having been left.
  addEventListener("blur", (event) => event.relatedTarget === field && event.stopPropagation(), true);
  field.addEventListener("blur", () => canvas.focus());
}
