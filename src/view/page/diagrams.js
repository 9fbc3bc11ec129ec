// Stacks the diagrams over one axis of stations, and handles the pointer on them.
import { drawCant, drawCurvature, drawLane, drawProfile } from "./bands.js";
import { data, reach } from "./data.js";
import { clamp, stationText } from "./format.js";
import { listenForGestures } from "./gestures.js";
import { SHORTEST_RANGE, select, showRange } from "./navigation.js";
import { valuesAt } from "./series.js";
import { state, update, watch } from "./state.js";
import { equationsOf, stationAt, ticksIn } from "./stations.js";
import { Labels, Surface, dot, level, plate, strokePaths, upright } from "./surface.js";
import { colour } from "./theme.js";
/** @import { Graph } from "./bands.js" */
/** @import { Line, Xy } from "./data.js" */

export const diagramSurface = new Surface("diagrams");

/** Sizes in pixels. */
const [GUTTER, RIGHT_MARGIN, AXIS, LANE] = [66, 20, 26, 24];

/** @type {Graph[]} As last drawn. */
let graphs = [];
/** @type {number[][]} The boxes of the labels on the axis, as last drawn. */
let axisLabels = [];

const linesWithElements = new Set(data.elements.map((element) => data.lines[element.line]));

/** @param {Line} line The diagrams that it has, each with its share of the height. */
export const bandsOf = (line) => [
  ...(line.profile.length + line.otherProfiles.length > 0 ? [{ draw: drawProfile, weight: 2.4 }] : []),
  { draw: drawCurvature, weight: 1.7 },
  ...(line.cant.length > 0 ? [{ draw: drawCant, weight: 1.3 }] : []),
];

function axis() {
  const [from, to] = state.range;
  const right = Math.max(diagramSurface.width - RIGHT_MARGIN, GUTTER + 1);
  const scale = (right - GUTTER) / (to - from);
  const x = (/** @type {number} */ distance) => GUTTER + (distance - from) * scale;
  const distanceAt = (/** @type {number} */ pixel) => clamp(from + (pixel - GUTTER) / scale, from, to);
  return { left: GUTTER, right, floor: diagramSurface.height - AXIS, scale, x, distanceAt };
}

function drawDiagrams() {
  const pen = diagramSurface.begin("drawing");
  const { line, range } = state;
  const { left, right, floor, scale, x } = axis();
  const { width, height } = diagramSurface;
  const ticks = ticksIn(line, range, 80 / scale);
  strokePaths(
    pen,
    ticks.filter(({ text }) => text).map(({ distance }) => upright(x(distance), 0, floor)),
    "grid",
  );
  const lane = linesWithElements.has(line) ? LANE : 0;
  const total = bandsOf(line).reduce((sum, { weight }) => sum + weight, 0);
  const bands = bandsOf(line).map(({ draw, weight }) => ({ draw, size: ((floor - lane) * weight) / total }));
  let top = 0;
  graphs = [...bands, ...(lane ? [{ draw: drawLane, size: lane }] : [])].flatMap(({ draw, size }) => {
    const band = {
      pen,
      labels: new Labels(pen, [left, top, width, top + size]),
      left,
      right,
      top,
      bottom: top + size,
      scale,
      x,
    };
    top += size;
    strokePaths(pen, [level(top, 0, width)], "rule");
    return draw(band);
  });
  const labels = new Labels(pen, [0, 0, width, height]);
  axisLabels = labels.taken;
  for (const { distance, text } of equationsOf(line)) {
    if (distance < range[0] || distance > range[1]) continue;
    strokePaths(pen, [upright(x(distance), 0, floor + 6)], "accent", { dash: [4, 3] });
    labels.add(text, [clamp(x(distance), 90, width - 90), floor + 15], "accent");
  }
  strokePaths(
    pen,
    ticks.map(({ distance, text }) => upright(x(distance), floor, floor + (text ? 6 : 3))),
    "muted",
  );
  for (const { distance, text } of ticks) if (text) labels.add(text, [x(distance), floor + 15], "muted");
}

function drawDiagramOverlay() {
  const pen = diagramSurface.begin("overlay");
  const { line, range, cursor } = state;
  const { floor, x } = axis();
  for (const element of [state.selected, state.hovered]) {
    if (!element || data.lines[element.line] !== line) continue;
    const [from, to] = reach(element);
    if (to < range[0] || from > range[1]) continue;
    const [start, end] = [x(Math.max(from, range[0])) - 4, x(Math.min(to, range[1])) + 4];
    strokePaths(pen, [level(floor - LANE / 2, start, end)], "accent", { width: LANE - 2, alpha: 0.3 });
  }
  if (cursor < range[0] || cursor > range[1]) return;
  strokePaths(pen, [upright(x(cursor), 0, floor + 6)], "cursor");
  for (const { series, channel, y } of graphs) {
    const values = valuesAt(series, cursor);
    if (values) dot(pen, [x(cursor), y(values[channel])], 3.5, "cursor", "paper");
  }
  // Half a station beside the cursor's would be misread.
  pen.fillStyle = colour("paper");
  for (const [left, top, right] of axisLabels) {
    if (left < x(cursor) + 42 && right > x(cursor) - 42) pen.fillRect(left, top, right - left, 14);
  }
  plate(pen, stationText(stationAt(line, cursor)), [x(cursor), floor + 14], "cursor", diagramSurface.width);
}

/** @param {Xy} at */
function elementInLane([pixel, y]) {
  const { floor, x } = axis();
  let [best, least] = [/** @type {typeof state.hovered} */ (undefined), 6];
  if (y < floor - LANE || y > floor) return best;
  for (const element of state.shown.filter(({ line }) => data.lines[line] === state.line)) {
    const [from, to] = reach(element);
    // A point wins over the span that it lies on, and a short span over a long one.
    const gap = Math.max(x(from) - pixel, pixel - x(to), element.to ? 5 + (to - from) / state.line.length / 2 : 0);
    if (gap < least) [best, least] = [element, gap];
  }
  return best;
}

/** @param {Xy | undefined} at */
function pointInDiagrams(at) {
  update({ hovered: at && elementInLane(at) });
  if (at) update({ cursor: Math.min(axis().distanceAt(at[0]), state.line.length) });
}

export function startDiagrams() {
  listenForGestures(diagramSurface.node, {
    point: pointInDiagrams,
    choose(at) {
      pointInDiagrams(at);
      if (state.hovered) select(state.hovered);
    },
    pan(dx) {
      const shift = dx / axis().scale;
      showRange([state.range[0] - shift, state.range[1] - shift]);
    },
    zoom(factor, about) {
      const [from, to] = state.range;
      const pivot = about ? axis().distanceAt(about[0]) : clamp(state.cursor, from, to);
      const share = Math.max(1 / factor, SHORTEST_RANGE / (to - from));
      showRange([pivot + (from - pivot) * share, pivot + (to - pivot) * share]);
    },
  });
  watch(["line", "range", "shown", "dark", "layout"], () => {
    drawDiagrams();
    drawDiagramOverlay();
  });
  watch(["cursor", "selected", "hovered"], drawDiagramOverlay);
}
