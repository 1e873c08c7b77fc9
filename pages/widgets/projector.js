// The keys of a show. Page Up and Page Down are what a presenter's remote sends.

const BUTTONS = {
  PageDown: "next", ArrowRight: "next", ArrowDown: "next", " ": "next",
  PageUp: "previous", ArrowLeft: "previous", ArrowUp: "previous",
  Escape: "leave",
};

function press(event) {
  const movesASlider = event.key.startsWith("Arrow") && event.target.matches("input[type=range]");
  if (movesASlider || event.altKey || event.ctrlKey || event.metaKey) return;
  const button = document.querySelector(`.st-key-${BUTTONS[event.key]} button`);
  if (!button) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "keydown" && !event.repeat) button.click();
}

export default function () {
  window.salarKeys?.abort();
  const listening = (window.salarKeys = new AbortController());
  // Space presses the button in focus when it comes up, so that is held back too.
  for (const type of ["keydown", "keyup"])
    window.addEventListener(type, press, { capture: true, signal: listening.signal });
  return () => listening.abort();
}
