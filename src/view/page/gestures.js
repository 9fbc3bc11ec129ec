// Turns mouse, touch and keys on a drawing into pointing, choosing, panning and zooming.
/** @import { Xy } from "./data.js" */

/**
 * @typedef {object} Handlers
 * @property {(at: Xy | undefined) => void} point Nothing when the pointer leaves.
 * @property {(at: Xy) => void} choose
 * @property {(dx: number, dy: number) => void} pan
 * @property {(factor: number, about?: Xy) => void} zoom
 */

/** Pixels that a finger may slip while it taps. */
const SLIP = 5;
/** Pixels that an arrow key pans. */
const KEY_PAN = 60;
export const ZOOM_STEP = 1.6;

/** @param {Event} event */
const isOnDrawing = (event) => event.target instanceof HTMLCanvasElement;

/**
 * @param {HTMLElement} node
 * @param {Handlers} handlers
 */
export function listenForGestures(node, { point, choose, pan, zoom }) {
  /** @type {Map<number, Xy>} */
  const pressed = new Map();
  let travelled = 0;
  /** @type {(event: MouseEvent) => Xy} */
  const place = (event) => {
    const box = node.getBoundingClientRect();
    return [event.clientX - box.left - node.clientLeft, event.clientY - box.top - node.clientTop];
  };
  node.addEventListener("pointerdown", (event) => {
    if (!isOnDrawing(event) || event.button > 1) return;
    travelled = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, place(event));
    /** @type {HTMLElement} */ (event.target).setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    const [now, before] = [place(event), pressed.get(event.pointerId)];
    if (!before) return point(isOnDrawing(event) ? now : undefined);
    travelled += Math.hypot(now[0] - before[0], now[1] - before[1]);
    node.classList.toggle("dragging", travelled > SLIP);
    pressed.set(event.pointerId, now);
    pan((now[0] - before[0]) / pressed.size, (now[1] - before[1]) / pressed.size);
    const other = [...pressed.values()].find((at) => at !== now);
    if (other) {
      const [wide, was] = [now, before].map(([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1));
      zoom(wide / was, [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
    }
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    node.addEventListener(type, (event) => {
      if (pressed.delete(event.pointerId) && type === "pointerup" && travelled <= SLIP) choose(place(event));
      node.classList.remove("dragging");
    });
  }
  node.addEventListener("pointerleave", () => point(undefined));
  node.addEventListener("dblclick", (event) => isOnDrawing(event) && zoom(ZOOM_STEP ** 2, place(event)));
  /** @param {WheelEvent} event */
  const turnWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) return pan(-event.deltaX * pixels, 0);
    // A pinch on a touchpad comes as small turns with the control key.
    const rate = event.ctrlKey && Math.abs(event.deltaY) < 50 ? 0.01 : 0.002;
    zoom(Math.exp(-event.deltaY * pixels * rate), place(event));
  };
  node.addEventListener("wheel", turnWheel, { passive: false });
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => pan(KEY_PAN, 0),
    ArrowRight: () => pan(-KEY_PAN, 0),
    ArrowUp: () => pan(0, KEY_PAN),
    ArrowDown: () => pan(0, -KEY_PAN),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
  };
  node.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    const movesCursor = event.shiftKey && event.key.startsWith("Arrow");
    if (!action || movesCursor || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
