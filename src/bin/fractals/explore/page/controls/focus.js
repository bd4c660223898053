// Decides whether a key goes to a control or to the picture. A text field has the keys until its
// text is entered, or the picture is used. A menu or a slider has them only if the user came to it
// by keyboard.

/** A selector for the controls that take keys, but need none when they are used with a pointer. */
const POINTED = "select, [type=range], [type=color]";

/** A selector for all the controls that take keys. */
const CONTROLS = "input, select, textarea";

/** Whether the focus was last moved by a pointer, and not by Tab. */
let cameByPointer = false;

/** @param {HTMLCanvasElement} canvas */
export function listen(canvas) {
  addEventListener("pointerdown", () => (cameByPointer = true), { capture: true });
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") cameByPointer = false;
    if (
      event.key === "Enter" &&
      event.target instanceof HTMLInputElement &&
      !event.target.matches(POINTED)
    ) {
      leave();
    }
  });
  addEventListener("change", (event) => leavePointed(event.target));
  for (const use of ["wheel", "pointerdown"]) {
    canvas.addEventListener(use, leave, { capture: true, passive: true });
  }
}

/** Takes the focus from whichever control has it. */
function leave() {
  const { activeElement } = document;
  if (activeElement instanceof HTMLElement && activeElement.matches(CONTROLS)) activeElement.blur();
}

/**
 * Takes the focus from a control that was used with the pointer.
 * @param {EventTarget | null} target
 * @returns {boolean} whether the target lost the focus
 */
function leavePointed(target) {
  const isLeft = cameByPointer && target instanceof HTMLElement && target.matches(POINTED);
  if (isLeft) target.blur();
  return isLeft;
}

/**
 * @param {KeyboardEvent} event
 * @returns {boolean} whether the key is meant for a control, and not for the picture
 */
export function isForControl({ target, key }) {
  const isControl = target instanceof Element && target.matches(CONTROLS);
  return isControl && (key === "Tab" || key === "Shift" || !leavePointed(target));
}
