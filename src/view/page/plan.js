// The plan as the user handles it: cursor, choosing, pan and zoom, legend and compass.
import { NORTH_UP, SCALES, nearestOn, planSurface, projector, sight, trace, turned, unproject } from "./camera.js";
import { classCounts, data } from "./data.js";
import { byId, fill, make, swatch } from "./dom.js";
import { clamp, classText, clipped, elementName, stationText } from "./format.js";
import { ZOOM_STEP, listenForGestures } from "./gestures.js";
import { fit, moveCamera, select, switchLine, turnPlan } from "./navigation.js";
import { drawPlan, drawnMarks, spanPaths } from "./plan-drawing.js";
import { state, update, watch } from "./state.js";
import { dot, plate, strokePaths } from "./surface.js";
import { classColour, kindColour } from "./theme.js";
/** @import { Xy } from "./data.js" */

/** Pixels within which the pointer is on a mark or a line, and within which it takes the cursor along. */
const [ON, NEAR] = [9, 70];
/** The legend names this many classes; the table has the colours of all. */
const CLASSES_IN_LEGEND = 6;

function drawPlanOverlay() {
  const pen = planSurface.begin("overlay");
  const { at, left } = sight(state.line, state.cursor);
  strokePaths(pen, [[-20, 20].map((pixels) => [at[0] + left[0] * pixels, at[1] + left[1] * pixels])], "cursor", {
    width: 1.5,
  });
  dot(pen, at, 4, "cursor", "paper");
  if (state.hoveredLine) {
    const {
      line,
      at: [x, y],
    } = state.hoveredLine;
    strokePaths(
      pen,
      trace(line, [0, line.length]).map(({ path }) => path),
      "muted",
      { width: 2 },
    );
    plate(pen, clipped(line.name, 40), [x, y - 20], "muted", planSurface.width);
  }
  for (const element of new Set([state.selected, state.hovered])) {
    if (!element) continue;
    const [x, y] = projector()(element.at[4], element.at[5]);
    strokePaths(pen, spanPaths(element), "accent", { width: 11, alpha: 0.35 });
    dot(pen, [x, y], 8, null, "accent", 2);
    const text = `${clipped(elementName(element), 40)} · ${stationText(element.at[1])}`;
    if (x > 0 && x < planSurface.width) plate(pen, text, [x, y - 32], "accent", planSurface.width);
  }
}

/** @param {Xy} at */
function elementAt([x, y]) {
  let [best, least] = [/** @type {typeof state.hovered} */ (undefined), ON];
  for (const { element, at, isOwn } of drawnMarks) {
    const gap = Math.hypot(at[0] - x, at[1] - y) + (isOwn ? 0 : 3);
    if (gap <= least) [best, least] = [element, gap];
  }
  return best;
}

/** @param {Xy} at */
function otherLineAt(at) {
  if (data.lines.length < 2) return undefined;
  let best = { line: state.line, gap: Math.min(nearestOn(state.line, at).gap - 1, ON) };
  for (const line of data.lines) {
    const { gap } = nearestOn(line, at);
    if (gap < best.gap) best = { line, gap };
  }
  return best.line === state.line ? undefined : { line: best.line, at };
}

/** @param {Xy | undefined} at */
function pointInPlan(at) {
  const hovered = at && elementAt(at);
  update({ hovered, hoveredLine: at && !hovered ? otherLineAt(at) : undefined });
  const near = at && nearestOn(state.line, at);
  if (near && near.gap < NEAR) update({ cursor: near.distance });
}

/** @param {Xy} at */
function chooseInPlan(at) {
  const element = elementAt(at);
  if (element) return select(element);
  const other = otherLineAt(at);
  if (other) {
    switchLine(other.line);
    moveCamera({});
  }
  update({ selected: undefined });
  pointInPlan(at);
}

/** @type {(dx: number, dy: number) => void} */
function panPlan(dx, dy) {
  const { x, y, scale, angle } = state.camera;
  const [east, north] = turned(-dx / scale, dy / scale, angle);
  moveCamera({ x: x + east, y: y + north });
}

/** @type {(factor: number, about?: Xy) => void} */
function zoomPlan(factor, about) {
  const { camera } = state;
  const [x, y] = unproject(about ?? [planSurface.width / 2, planSurface.height / 2]);
  const scale = clamp(camera.scale * factor, SCALES.least, SCALES.most);
  const share = camera.scale / scale;
  moveCamera({ x: x + (camera.x - x) * share, y: y + (camera.y - y) * share, scale });
}

function showLegend() {
  const kinds = [...new Set(state.line.planSegments.map(({ kind }) => kind))];
  fill(byId("legend"), [
    ...kinds.map((kind) => make("li", "", swatch(kindColour(kind), "stroke"), kind)),
    ...(data.lines.length > 1 ? [make("li", "", swatch("faint", "stroke"), "other alignments")] : []),
    ...classCounts
      .slice(0, CLASSES_IN_LEGEND)
      .map(([name]) => make("li", "", swatch(classColour(name), "dot"), classText(name))),
  ]);
}

export function startPlan() {
  listenForGestures(planSurface.node, { point: pointInPlan, choose: chooseInPlan, pan: panPlan, zoom: zoomPlan });
  byId("zoom-in").addEventListener("click", () => zoomPlan(ZOOM_STEP));
  byId("zoom-out").addEventListener("click", () => zoomPlan(1 / ZOOM_STEP));
  byId("fit").addEventListener("click", fit);
  byId("north").addEventListener("click", turnPlan);
  // Without a map, nothing says where north is.
  byId("needle-name").textContent = data.map ? "N" : "Y";
  watch(["line"], showLegend);
  watch(["camera"], () => {
    byId("needle").style.rotate = `${state.camera.angle - NORTH_UP}rad`;
    byId("needle-name").style.rotate = `${NORTH_UP - state.camera.angle}rad`;
  });
  watch(["line", "camera", "range", "linked", "shown", "dark", "layout"], drawPlan);
  watch(["line", "camera", "cursor", "selected", "hovered", "hoveredLine", "dark", "layout"], drawPlanOverlay);
}
