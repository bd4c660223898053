// Mouse, touch and keys, turned into moves of the picture.

import { isForControl } from "./focus.js";
import { element } from "./panel.js";

/** @import { Pair } from "./view.js" */

/**
 * Places are in the canvas's own pixels, from its middle.
 * @typedef {object} Actions
 * @property {(from: Pair, to: Pair, factor: number) => void} move
 * @property {(degrees: number) => void} turn
 * @property {(place?: Pair) => void} point the user points here, or no longer at the picture
 * @property {() => void} open the user wants the Julia set of that point
 * @property {(isHalfway: boolean) => void} fly or the minibrot near it
 * @property {() => void} unsqueeze
 * @property {() => void} toggleInset
 * @property {() => void} escape
 */

/** @type {Record<string, Pair>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5, _: 0.5 };

/** The degrees that a key turns the picture. */
const TURN = 15;

/** The pixels in each of a wheel's units: pixels, lines and pages. */
const WHEEL_UNITS = [1, 33, 400];

/** @param {HTMLCanvasElement} canvas @param {Actions} actions */
export function listen(canvas, actions) {
  /** @type {(event: MouseEvent) => Pair} */
  const placeOf = (event) => [
    (event.clientX / canvas.clientWidth - 0.5) * canvas.width,
    (event.clientY / canvas.clientHeight - 0.5) * canvas.height,
  ];
  const dropBox = listenForBoxes(canvas, actions, placeOf);
  listenToPointers(canvas, actions, placeOf);

  /** @type {(event: MouseEvent, factor: number) => void} */
  const zoomAt = (event, factor) => {
    event.preventDefault();
    actions.move(placeOf(event), placeOf(event), factor);
  };
  canvas.addEventListener("dblclick", (event) => zoomAt(event, event.shiftKey ? 0.5 : 2));
  canvas.addEventListener("wheel", (event) => {
    // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
    const doublings = (-event.deltaY * WHEEL_UNITS[event.deltaMode]) / (event.ctrlKey ? 70 : 200);
    zoomAt(event, 2 ** Math.max(-4, Math.min(4, doublings)));
  }, { passive: false });
  canvas.addEventListener("pointerleave", () => actions.point());
  canvas.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    actions.point(placeOf(event));
    actions.open();
  });

  addEventListener("keydown", (event) => {
    if (event.key === "Escape") return dropBox() || actions.escape();
    if (event.ctrlKey || event.metaKey || event.altKey || isForControl(event)) return;
    const stride = Math.round(Math.min(canvas.width, canvas.height) / 8);
    const [arrow, letter] = [ARROWS[event.key], event.key.toLowerCase()];
    if (arrow) actions.move([arrow[0] * stride, arrow[1] * stride], [0, 0], 1);
    else if (event.key in ZOOM_KEYS) actions.move([0, 0], [0, 0], ZOOM_KEYS[event.key]);
    else if (letter === "j") actions.open();
    else if (letter === "m") actions.fly(false);
    else if (letter === "h") actions.fly(true);
    else if (letter === "u") actions.unsqueeze();
    else if (letter === "i") actions.toggleInset();
    else if (letter === "r") actions.turn(event.shiftKey ? -TURN : TURN);
    else return;
    event.preventDefault();
  });
}

/**
 * A drag with Shift held, or after the button for it, zooms to its box.
 * @param {HTMLCanvasElement} canvas
 * @param {Actions} actions
 * @param {(event: MouseEvent) => Pair} placeOf
 * @returns {() => boolean} gives up a box, and says whether there was one
 */
function listenForBoxes(canvas, actions, placeOf) {
  const [box, button] = [element("box", HTMLElement), element("box-zoom", HTMLButtonElement)];
  /** @type {PointerEvent | undefined} */
  let first;
  const drop = () => {
    const wasOn = first !== undefined || button.ariaPressed === "true";
    [first, box.hidden, button.ariaPressed] = [undefined, true, "false"];
    return wasOn;
  };

  button.addEventListener("click", () => (button.ariaPressed = String(button.ariaPressed !== "true")));
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !(event.shiftKey || button.ariaPressed === "true")) return;
    first = event;
    canvas.setPointerCapture(event.pointerId);
    event.stopImmediatePropagation();
  });
  canvas.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
    if (!first) return;
    const { clientX, clientY } = first;
    const edges = { left: Math.min(x, clientX), top: Math.min(y, clientY), width: Math.abs(x - clientX), height: Math.abs(y - clientY) };
    for (const [name, pixels] of Object.entries(edges)) box.style.setProperty(name, `${pixels}px`);
    box.hidden = false;
  });
  canvas.addEventListener("pointerup", (event) => {
    if (!first) return;
    const [a, b] = [placeOf(first), placeOf(event)];
    const factor = Math.min(canvas.width / Math.abs(a[0] - b[0]), canvas.height / Math.abs(a[1] - b[1]));
    drop();
    if (Math.hypot(a[0] - b[0], a[1] - b[1]) > 5) actions.move([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], [0, 0], factor);
  });
  canvas.addEventListener("pointercancel", drop);
  return drop;
}

/**
 * One pointer drags, and two pinch.
 * @param {HTMLCanvasElement} canvas
 * @param {Actions} actions
 * @param {(event: MouseEvent) => Pair} placeOf
 */
function listenToPointers(canvas, actions, placeOf) {
  /** @type {Map<number, Pair>} */
  const pressed = new Map();
  /** @type {() => {middle: Pair, spread: number}} */
  const grip = () => {
    const [a, b = a] = [...pressed.values()];
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1])) };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pressed.set(event.pointerId, placeOf(event));
    canvas.setPointerCapture(event.pointerId);
    actions.point(placeOf(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return actions.point(placeOf(event));
    const before = grip();
    pressed.set(event.pointerId, placeOf(event));
    const after = grip();
    actions.move(before.middle, after.middle, after.spread / before.spread);
  });
  for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(end, (event) => pressed.delete(event.pointerId));
  }
}
