// Safari opens a file picker only inside a real click, and the game hears of a click a frame later. So a real file
// field, unseen, lies over the game's button for as long as that is shown.

const canvas = document.getElementById("game");
const field = document.getElementById("picker");
let hasFocus = false;

export function watchPicker(onPicked) {
  field.addEventListener("change", async () => {
    canvas.focus();
    await onPicked([...field.files]);
    // So that the same file can be picked again.
    field.value = "";
  });
  field.addEventListener("cancel", () => canvas.focus());
  canvas.addEventListener("keydown", (event) => hasFocus && ["Enter", " "].includes(event.key) && field.click());
}

/** In CSS pixels from the canvas's corner. A width of 0 takes it away. */
export function placePicker(x, y, width, height, isFocused) {
  const { left, top } = canvas.getBoundingClientRect();
  field.hidden = width === 0;
  hasFocus = isFocused;
  Object.assign(field.style, { left: `${left + x}px`, top: `${top + y}px`, width: `${width}px`, height: `${height}px` });
}
