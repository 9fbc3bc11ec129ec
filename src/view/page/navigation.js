// Moving about. While zoom is linked, the plan and the diagrams follow each other.
import { NORTH_UP, angleAlong, framing, isInSight, outline, projector, stretchOf, trace } from "./camera.js";
import { data, reach } from "./data.js";
import { clamp } from "./format.js";
import { boundsOf, planAt } from "./series.js";
import { state, update } from "./state.js";
/** @import { Line, Located, Stretch } from "./data.js" */

/** The least that the diagrams show, in metres. */
export const SHORTEST_RANGE = 0.5;
/** The plan is turned from north only if that makes it this much larger. */
const WORTH_TURNING = 1.4;

/** @type {(stretch: Stretch) => Stretch} The same length, moved onto the alignment. */
function withinLine([from, to]) {
  const length = Math.max(Math.min(to - from, state.line.length), SHORTEST_RANGE);
  const start = Math.max(Math.min((from + to - length) / 2, state.line.length - length), 0);
  return [start, start + length];
}

/** @param {Stretch} stretch */
export function showRange(stretch, inPlan = state.linked) {
  const range = withinLine(stretch);
  update({ range });
  if (inPlan) update({ camera: framing(outline(state.line, range), state.camera.angle) });
}

/** @param {Partial<typeof state.camera>} changes */
export function moveCamera(changes) {
  update({ camera: { ...state.camera, ...changes } });
  const parts = state.linked ? trace(state.line, [0, state.line.length]) : [];
  const { left, high } = boundsOf(parts.map(stretchOf));
  if (parts.length > 0) update({ range: withinLine([left, high]) });
}

export const showWholeLine = () => showRange([0, state.line.length], true);

/** Shows the whole alignment or, if it is shown already, all of them. */
export function fit() {
  const before = state.camera;
  showWholeLine();
  if (JSON.stringify(before) !== JSON.stringify(state.camera)) return;
  moveCamera(
    framing(
      data.lines.flatMap((line) => outline(line, [0, line.length])),
      before.angle,
    ),
  );
}

/** Switches between north up and along the alignment. */
export function turnPlan() {
  const angle = state.camera.angle === NORTH_UP ? angleAlong(state.line) : NORTH_UP;
  update({ camera: framing(outline(state.line, state.range), angle) });
}

/** @param {Line} line */
export function openLine(line) {
  const points = outline(line, [0, line.length]);
  const [north, along] = [NORTH_UP, angleAlong(line)].map((angle) => framing(points, angle));
  switchLine(line);
  update({ camera: along.scale > WORTH_TURNING * north.scale ? along : north });
}

/** @param {Line} line Becomes the current one, and the plan stays as it is. */
export function switchLine(line) {
  update({ line, cursor: 0, selected: undefined });
  showRange([0, line.length], false);
}

/** @param {number} distance Of the cursor. The views pan if they have to, to keep it in sight. */
export function goTo(distance) {
  const cursor = clamp(distance, 0, state.line.length);
  const [[x, y], [from, to]] = [planAt(state.line, cursor), state.range];
  update({ cursor });
  if (!isInSight(projector()(x, y), -20)) moveCamera({ x, y });
  if (cursor < state.range[0] || cursor > state.range[1]) {
    showRange([cursor - (to - from) / 2, cursor + (to - from) / 2], false);
  }
}

/** @param {1 | -1} sense Moves the cursor to the next or the previous joint of any layout. */
export function goToJoint(sense) {
  const { line, cursor } = state;
  const joints = [line.planSegments, line.profileSegments, line.cantSegments]
    .flat()
    .flatMap(({ from, to }) => [from, to]);
  const onward = joints.filter((joint) => sense * (joint - cursor) > 1e-6);
  if (onward.length > 0) goTo(onward.reduce((a, b) => (sense * a < sense * b ? a : b)));
}

/** @param {Located} element */
export function select(element) {
  const line = data.lines[element.line];
  if (line !== state.line) switchLine(line);
  const [, , , , x, y] = element.at;
  moveCamera(isInSight(projector()(x, y), -20) ? {} : { x, y });
  goTo(element.at[0]);
  update({ selected: element });
}

/** @param {Located} element */
export function zoomTo(element) {
  const [from, to] = reach(element);
  const margin = Math.max((to - from) / 10, 15);
  showRange([from - margin, to + margin], false);
  const points = outline(state.line, state.range);
  for (const [, , , , x, y] of [element.at, element.to ?? element.at]) points.push([x, y]);
  update({ camera: framing(points, state.camera.angle) });
}
