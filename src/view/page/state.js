// What the views share. A change is drawn once, at the next frame, by those that watch it.
import { data } from "./data.js";
/** @import { Line, Located, Stretch, Xy } from "./data.js" */

export const state = {
  line: data.lines[data.firstLine],
  /** The cursor's distance. */
  cursor: 0,
  /** The distances that the diagrams show. */
  range: /** @type {Stretch} */ ([0, 1]),
  /** The plan's centre, its pixels for a metre, and the direction that points right. */
  camera: { x: 0, y: 0, scale: 1, angle: 0 },
  /** The elements that pass the filter. */
  shown: data.elements,
  selected: /** @type {Located | undefined} */ (undefined),
  hovered: /** @type {Located | undefined} */ (undefined),
  /** Another alignment under the pointer. */
  hoveredLine: /** @type {{ line: Line, at: Xy } | undefined} */ (undefined),
  linked: true,
  onMap: false,
  dark: false,
  /** Counts the changes of the canvases' sizes. */
  layout: 0,
};

/** @type {{ keys: string[], react: () => void }[]} */
const watchers = [];
/** @type {Set<() => void>} */
const due = new Set();

/** Draws what has changed. */
export function flush() {
  for (const react of due) {
    due.delete(react);
    react();
  }
}

/** @param {() => void} react */
function schedule(react) {
  if (due.size === 0) requestAnimationFrame(flush);
  due.add(react);
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  const keys = /** @type {(keyof typeof state)[]} */ (Object.keys(changes));
  const changed = keys.filter((key) => state[key] !== changes[key]);
  Object.assign(state, changes);
  for (const watcher of watchers) if (changed.some((key) => watcher.keys.includes(key))) schedule(watcher.react);
}

/**
 * Calls `react` soon, and after each change of these keys.
 * @param {(keyof typeof state)[]} keys
 * @param {() => void} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  schedule(react);
}
