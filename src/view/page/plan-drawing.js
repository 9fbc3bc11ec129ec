// Draws the plan: grid, alignments, stations, elements and scale bar.
import { isInSight, planSurface, projector, sight, stretchOf, trace, unproject } from "./camera.js";
import { MILLIMETRE, classCounts, data, reach } from "./data.js";
import { byId } from "./dom.js";
import { brief, clipped, drawingUnit, drawnLength, roundStep, stationText } from "./format.js";
import { boundsOf, planAt } from "./series.js";
import { state } from "./state.js";
import { equationsOf, stationAt, ticksIn } from "./stations.js";
import { Labels, dot, level, strokePaths, upright, write } from "./surface.js";
import { classColour, colour, kindColour } from "./theme.js";
/** @import { Located, Stretch, Xy } from "./data.js" */
/** @import { Pen } from "./surface.js" */

/** More marks than this, of one class in one square or of all classes in sight, are drawn small and unnamed. */
const CROWD = { inSquare: 3, inSight: 400 };
/** More names than this hide the plan; pointing at a mark still gives its name. */
const MOST_NAMES = 30;
/** Pixels between labelled stations, at the least. */
const TICK_SPACING = 85;

/** @type {(at: Xy, direction: Xy, pixels: number) => Xy} */
const moved = ([x, y], [dx, dy], pixels) => [x + dx * pixels, y + dy * pixels];
/** @type {(direction: Xy) => Xy} */
const opposite = ([x, y]) => [-x, -y];

/** @type {Mark[]} */
export let drawnMarks = [];

export function drawPlan() {
  const pen = planSurface.begin("drawing");
  const { line } = state;
  const { width, height } = planSurface;
  const labels = new Labels(pen, [0, 0, width, height]);
  for (const { offsetLeft: x, offsetTop: y, offsetWidth, offsetHeight } of [byId("legend"), byId("tools")]) {
    labels.taken.push([x, y, x + offsetWidth, y + offsetHeight]);
  }
  drawGrid(pen);
  const others = data.lines.filter((other) => other !== line).flatMap((other) => trace(other, [0, other.length]));
  strokePaths(
    pen,
    others.map(({ path }) => path),
    "faint",
    { width: 1.25 },
  );
  if (!state.linked && state.range[1] - state.range[0] < line.length) {
    strokePaths(
      pen,
      trace(line, state.range).map(({ path }) => path),
      "accent",
      { width: 16, alpha: 0.14 },
    );
  }
  const visible = trace(line, [0, line.length]).map(stretchOf);
  const marks = marksInSight();
  drawnMarks = marks;
  drawSpans(pen);
  // A crowd lies under the line, which it would hide.
  drawCrowd(
    pen,
    marks.filter(({ isCrowded }) => isCrowded),
  );
  const segments = drawSegments(pen, visible);
  drawScaleBar(pen, labels);
  const apart = marks.filter(({ isCrowded }) => !isCrowded);
  drawMarks(pen, apart, labels);
  drawStations(pen, visible, labels);
  for (const { segment, middle, pixels } of segments) {
    if (segment.kind !== "arc" || pixels < 24) continue;
    const { at, left } = sight(line, middle);
    labels.add(`R ${drawnLength(segment.ends[0])}`, at, "arc", opposite(left), 8);
  }
  nameMarks(apart, labels);
}

/** @param {Pen} pen */
function drawGrid(pen) {
  const { width, height } = planSurface;
  const step = roundStep(TICK_SPACING / state.camera.scale / drawingUnit.factor) * drawingUnit.factor;
  const { left, right, low, high } = boundsOf([0, width].flatMap((x) => [0, height].map((y) => unproject([x, y]))));
  const project = projector();
  /** @type {(from: number, to: number) => number[]} */
  const multiples = (from, to) =>
    Array.from({ length: (to - from) / step + 1 }, (_, n) => (Math.ceil(from / step) + n) * step);
  strokePaths(
    pen,
    multiples(left, right).map((x) => [project(x, low), project(x, high)]),
    "grid",
  );
  strokePaths(
    pen,
    multiples(low, high).map((y) => [project(left, y), project(right, y)]),
    "grid",
  );
}

/**
 * @param {Pen} pen
 * @param {Stretch[]} visible
 */
function drawSegments(pen, visible) {
  const { line, camera } = state;
  const { left: first, high: last } = boundsOf(visible);
  const drawn = [];
  /** @type {Map<string, Xy[][]>} */
  const byKind = new Map();
  for (const segment of line.planSegments.filter(({ from, to }) => to >= first && from <= last)) {
    const paths = byKind.get(segment.kind) ?? [];
    byKind.set(segment.kind, paths);
    for (const part of trace(line, [segment.from, segment.to])) {
      const [from, to] = stretchOf(part);
      paths.push(part.path);
      drawn.push({ segment, middle: (from + to) / 2, pixels: (to - from) * camera.scale });
    }
  }
  for (const [kind, paths] of byKind) strokePaths(pen, paths, kindColour(kind), { width: 3.5 });
  for (const { segment } of drawn.filter(({ pixels }) => pixels > 14)) {
    for (const end of [segment.from, segment.to]) dot(pen, sight(line, end).at, 2.5, "paper", "ink", 1.25);
  }
  return drawn;
}

/**
 * @param {Pen} pen
 * @param {Stretch[]} visible
 * @param {Labels} labels
 */
function drawStations(pen, visible, labels) {
  const { line, camera } = state;
  for (const { distance, text } of equationsOf(line)) {
    const { at, left } = sight(line, distance);
    strokePaths(pen, [[moved(at, left, -8), moved(at, left, 30)]], "accent", { width: 1.5 });
    labels.add(text, at, "accent", left, 31);
  }
  for (const distance of [0, line.length]) {
    const { at, left } = sight(line, distance);
    strokePaths(pen, [[moved(at, left, -10), moved(at, left, 10)]], "ink", { width: 1.5 });
    const text = stationText(stationAt(line, distance));
    if (!labels.add(text, at, "ink", left, 20)) labels.add(text, at, "ink", opposite(left), 20);
  }
  const ticks = visible.flatMap((stretch) => ticksIn(line, stretch, TICK_SPACING / camera.scale));
  const strokes = ticks.map(({ distance, text }) => {
    const { at, left } = sight(line, distance);
    const isEnd = Math.min(distance, line.length - distance) <= MILLIMETRE;
    if (text && !isEnd) labels.add(text, at, "muted", left, 13);
    return [moved(at, left, 2), moved(at, left, text ? 12 : 6)];
  });
  strokePaths(pen, strokes, "muted");
}

/**
 * The way of an element from one place to another. Its offset changes evenly between them.
 * @param {Located} element
 * @returns {Xy[][]}
 */
export function spanPaths(element) {
  const { at, to } = element;
  if (!to || to[0] === at[0]) return [];
  const [line, project, { scale }] = [data.lines[element.line], projector(), state.camera];
  const margin = Math.min(Math.max(Math.abs(at[2]), Math.abs(to[2])) * scale, 20000);
  return trace(line, reach(element), margin).map(({ distances }) =>
    distances.map((distance) => {
      const [x, y, dx, dy] = planAt(line, distance);
      const right = at[2] + ((to[2] - at[2]) * (distance - at[0])) / (to[0] - at[0]);
      return project(x + right * dy, y - right * dx);
    }),
  );
}

/** @param {Pen} pen */
function drawSpans(pen) {
  for (const element of state.shown) {
    if (!element.to) continue;
    const alpha = data.lines[element.line] === state.line ? 0.4 : 0.15;
    strokePaths(pen, spanPaths(element), classColour(element.class), { width: 9, alpha });
  }
}

/** @typedef {{ element: Located, at: Xy, isOwn: boolean, isEnd: boolean, isCrowded: boolean }} Mark */

const classRanks = new Map(classCounts.map(([name], rank) => [name, rank]));

/** @type {(at: Xy, size: number, kind: number) => number} Stands for one kind of mark in one square of pixels. */
const squareOf = ([x, y], size, kind) => (kind * 4096 + Math.floor(x / size)) * 4096 + Math.floor(y / size);

/** The places of elements, those of the current alignment last. Of one class in one spot there is only one. */
function marksInSight() {
  const project = projector();
  /** @type {Map<number, number>} */
  const counts = new Map();
  /** @type {Map<number, Omit<Mark, "isCrowded"> & { square: number }>} */
  const spots = new Map();
  for (const element of state.shown) {
    for (const place of element.to ? [element.at, element.to] : [element.at]) {
      const at = project(place[4], place[5]);
      if (!isInSight(at, 8)) continue;
      const isOwn = data.lines[element.line] === state.line;
      const kind = 2 * (classRanks.get(element.class) ?? 0) + Number(isOwn);
      const spot = squareOf(at, 2, kind);
      if (spots.has(spot)) continue;
      const square = squareOf(at, 24, kind);
      counts.set(square, (counts.get(square) ?? 0) + 1);
      spots.set(spot, { element, at, isOwn, isEnd: place !== element.at, square });
    }
  }
  // A square that a row of marks only clips counts as its fuller neighbour.
  const isCrowded = (/** @type {number} */ square) =>
    [0, 1, -1, 4096, -4096].some((step) => (counts.get(square + step) ?? 0) > CROWD.inSquare);
  const marks = Array.from(spots.values(), (mark) => Object.assign(mark, { isCrowded: isCrowded(mark.square) }));
  if (marks.filter((mark) => !mark.isCrowded).length > CROWD.inSight) for (const mark of marks) mark.isCrowded = true;
  return marks.toSorted((a, b) => Number(a.isOwn) - Number(b.isOwn));
}

/** @type {(pen: Pen, marks: Mark[]) => void} */
function drawCrowd(pen, marks) {
  for (const { element, at, isOwn } of marks) {
    // On the line, a mark has to be wider than the line to be seen.
    const half = isOwn && Math.abs(element.at[2]) * state.camera.scale < 4 ? 3.5 : 2;
    pen.globalAlpha = isOwn ? 0.6 : 0.35;
    pen.fillStyle = colour(classColour(element.class));
    pen.fillRect(at[0] - half, at[1] - half, 2 * half, 2 * half);
  }
  pen.globalAlpha = 1;
}

/** @type {(pen: Pen, marks: Mark[], labels: Labels) => void} */
function drawMarks(pen, marks, labels) {
  for (const { element, at, isOwn } of marks) {
    pen.globalAlpha = isOwn ? 1 : 0.45;
    dot(pen, at, isOwn ? 4.5 : 3, classColour(element.class), "paper", 1.25);
    if (isOwn) labels.taken.push([at[0] - 2, at[1] - 2, at[0] + 2, at[1] + 2]);
  }
  pen.globalAlpha = 1;
}

/** @type {(marks: Mark[], labels: Labels) => void} */
function nameMarks(marks, labels) {
  const named = marks.filter(({ element, isOwn, isEnd }) => isOwn && !isEnd && element.name);
  for (const { element, at } of named.length > MOST_NAMES ? [] : named) {
    const { left } = sight(state.line, element.at[0]);
    const isClearOnLeft = element.at[2] * state.camera.scale < -6;
    const [text, side] = [clipped(element.name, 24), isClearOnLeft ? left : opposite(left)];
    if (!labels.add(text, at, "ink", side, 7)) labels.add(text, at, "ink", opposite(side), 7);
  }
}

/** @type {(pen: Pen, labels: Labels) => void} */
function drawScaleBar(pen, labels) {
  const pixelsPerUnit = state.camera.scale * drawingUnit.factor;
  const length = roundStep(60 / pixelsPerUnit);
  const [left, right, y] = [16, 16 + length * pixelsPerUnit, planSurface.height - 16];
  strokePaths(pen, [level(y, left, right), upright(left, y - 5, y + 1), upright(right, y - 5, y + 1)], "ink");
  const text =
    drawingUnit.metric && length >= 1000 ? `${length / 1000} km` : `${brief(length, 4)} ${drawingUnit.symbol}`;
  write(pen, text, [right + 7, y - 2], "ink", "left");
  labels.taken.push([0, y - 10, right + 60, y + 10]);
}
