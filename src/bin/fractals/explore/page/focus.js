// Keys belong to a menu or a slider only if the user came to it by keyboard.

/** The controls that take keys, but need none when they are used with a pointer. */
const POINTED = "select, [type=range], [type=color]";

let cameByPointer = false;

export function listen() {
  addEventListener("pointerdown", () => (cameByPointer = true), { capture: true });
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") cameByPointer = false;
  });
  addEventListener("change", (event) => leave(event.target));
}

/** Takes the focus from a control that was used with the pointer. @param {EventTarget | null} target @returns {boolean} */
function leave(target) {
  const isLeft = cameByPointer && target instanceof HTMLElement && target.matches(POINTED);
  if (isLeft) target.blur();
  return isLeft;
}

/** @param {KeyboardEvent} event @returns {boolean} whether the key is meant for a control, and not for the picture */
export function isForControl({ target, key }) {
  const isControl = target instanceof Element && target.matches("input, select, textarea");
  return isControl && (key === "Tab" || key === "Shift" || !leave(target));
}
