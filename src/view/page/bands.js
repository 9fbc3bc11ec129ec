// The diagrams over distance: profile, curvature, cant and the lane of elements.
import { data, reach } from "./data.js";
import { brief, cantText, cantUnit, clipped, decimalsOf, drawingUnit, drawnLength, fixed } from "./format.js";
import { gradientText, roundStep } from "./format.js";
import { boundsOf, sample, valuesAt } from "./series.js";
import { state } from "./state.js";
import { dot, level, strokePaths, write } from "./surface.js";
import { classColour, colour, kindColour } from "./theme.js";
/** @import { Piece, Segment, Stretch, Xy } from "./data.js" */
/** @import { Labels, Pen } from "./surface.js" */

/**
 * @typedef {object} Band Where one diagram is drawn.
 * @property {Pen} pen
 * @property {Labels} labels
 * @property {number} left
 * @property {number} right
 * @property {number} top
 * @property {number} bottom
 * @property {number} scale Pixels for a metre.
 * @property {(distance: number) => number} x
 */

/** @typedef {(value: number) => number} Scale From a value to its pixel. */
/** @typedef {{ series: Piece[], channel: number, y: Scale }} Graph A curve that the cursor has a dot on. */

/** Pixels above and below a graph, for the title and the labels. */
const [HEADROOM, FOOTROOM] = [36, 20];

/** @type {(band: Band, series: Piece[], channel: number, stretch?: Stretch) => Xy[][]} */
const samples = (band, series, channel, stretch = state.range) => sample(series, channel, stretch, 4 / band.scale);

/** @type {(band: Band, y: Scale, parts: Xy[][]) => Xy[][]} */
const inPixels = (band, y, parts) => parts.map((part) => part.map(([distance, value]) => [band.x(distance), y(value)]));

/** @type {(band: Band, low: number, high: number, least: number) => Scale} Spans `least` or more. */
function scaleFor({ top, bottom }, low, high, least) {
  const room = Math.min(1, (bottom - top) / 110);
  const [upper, lower] = [top + HEADROOM * room, bottom - FOOTROOM * room];
  return (value) => (upper + lower) / 2 - ((value - (low + high) / 2) * (lower - upper)) / Math.max(high - low, least);
}

/** @type {(band: Band, titles: [text: string, colour: string][]) => void} */
function entitle({ pen, labels, left, top }, titles) {
  let x = left + 8;
  for (const [text, name] of titles) {
    write(pen, text, [x, top + 12], name, "left");
    x += pen.measureText(text).width + 12;
  }
  labels.taken.push([left, top, x - 10, top + 19]);
}

/** @type {(band: Band, y: number, text: string, name?: string) => void} */
function gridLine({ pen, left, right }, y, text, name = "grid") {
  strokePaths(pen, [level(y, left, right)], name);
  write(pen, text, [left - 7, y], "muted", "right");
}

/** @type {(band: Band, y: Scale, low: number, high: number, unit: number) => void} */
function valueAxis(band, y, low, high, unit) {
  const step = roundStep(22 / (y(0) - y(unit)));
  if (!(step > 0)) return;
  const [centre, count] = [Math.round((low + high) / 2 / unit / step), Math.ceil((band.bottom - band.top) / 44)];
  for (let offset = -count; offset <= count; offset++) {
    const value = (centre + offset) * step;
    const pixel = y(value * unit);
    if (pixel > band.top + 20 && pixel < band.bottom - 6) gridLine(band, pixel, fixed(value, decimalsOf(step)));
  }
}

/** @type {(pen: Pen, paths: Xy[][], base: number, name: string, alpha: number) => void} */
function shade(pen, paths, base, name, alpha) {
  pen.beginPath();
  for (const path of paths) {
    pen.moveTo(path[0][0], base);
    for (const [x, y] of path) pen.lineTo(x, y);
    pen.lineTo(path[path.length - 1][0], base);
  }
  Object.assign(pen, { fillStyle: colour(name), globalAlpha: alpha }).fill();
  pen.globalAlpha = 1;
}

/**
 * The segments in the range, each with its visible stretch.
 * @param {Band} band
 * @param {Segment[]} segments
 */
function segmentsIn(band, segments) {
  return segments.flatMap((segment) => {
    const [from, to] = [
      Math.max(segment.from, state.range[0]),
      Math.min(segment.to, state.range[1], state.line.length),
    ];
    const stretch = /** @type {Stretch} */ ([from, to]);
    return from < to ? [{ segment, stretch, middle: (from + to) / 2, pixels: (to - from) * band.scale }] : [];
  });
}

/** @type {(band: Band, segments: Segment[], graph: Graph, base: number, alpha: number) => void} */
function drawByKind(band, segments, { series, channel, y }, base, alpha) {
  const parts = segmentsIn(band, segments);
  for (const kind of new Set(parts.map(({ segment }) => segment.kind))) {
    const own = parts.filter(({ segment }) => segment.kind === kind);
    const paths = inPixels(
      band,
      y,
      own.flatMap(({ stretch }) => samples(band, series, channel, stretch)),
    );
    shade(band.pen, paths, base, kindColour(kind), alpha);
    strokePaths(band.pen, paths, kindColour(kind), { width: 2 });
  }
}

/** @type {(band: Band) => Graph[]} */
export function drawProfile(band) {
  const { profile, otherProfiles, profileSegments } = state.line;
  const others = otherProfiles.flatMap(({ heights }) => samples(band, heights, 0));
  const { low, high } = boundsOf([...samples(band, profile, 0), ...others].flat());
  if (low > high) {
    entitle(band, [
      ["Profile", "ink"],
      ["none on this stretch", "muted"],
    ]);
    return [];
  }
  const y = scaleFor(band, low, high, (state.range[1] - state.range[0]) / 500);
  const graph = { series: profile, channel: 0, y };
  valueAxis(band, y, low, high, drawingUnit.factor);
  strokePaths(band.pen, inPixels(band, y, others), "muted", { dash: [5, 3] });
  drawByKind(band, profileSegments, graph, band.bottom, 0.08);
  const exaggeration = (y(0) - y(1)) / band.scale;
  const dashed = clipped(otherProfiles.map(({ name }) => name ?? "unnamed").join(", "), 60);
  const note = `${drawingUnit.symbol} · heights ×${brief(exaggeration, exaggeration < 10 ? 1 : 0)}`;
  entitle(band, [
    ["Profile", "ink"],
    [dashed ? `${note} · dashed: ${dashed}` : note, "muted"],
  ]);
  const parts = segmentsIn(band, profileSegments).filter(({ pixels }) => pixels > 10);
  for (const { segment, middle } of parts.toSorted((a, b) => b.pixels - a.pixels)) {
    const here = valuesAt(profile, middle);
    if (!here) continue;
    /** @type {Xy} */
    const at = [band.x(middle), y(here[0])];
    if (segment.kind === "gradient") {
      const tilt = Math.atan(here[1] * exaggeration);
      band.labels.add(gradientText(here[1]), at, "straight", [-Math.sin(tilt), -Math.cos(tilt)], 4);
    } else {
      const corner = drawTangents(band, segment, y);
      const isWhole = segment.from >= state.range[0] && segment.to <= state.range[1];
      const radius = segment.radius ? `R ${drawnLength(segment.radius)} · ` : "";
      const text = `${radius}L ${drawnLength(segment.to - segment.from)}`;
      /** @type {Xy} */
      const away = [0, segment.ends[1] > segment.ends[0] ? 1 : -1];
      const places = corner && isWhole ? [corner, at] : [at];
      places.some((place) => band.labels.add(text, place, kindColour(segment.kind), away, 5));
    }
  }
  return [graph];
}

/** @type {(band: Band, segment: Segment, y: Scale) => Xy | undefined} A vertical curve's ends, and where its tangents meet. */
function drawTangents({ pen, x, left, right, top, bottom }, { from, to }, y) {
  const [start, end] = [from + 1e-6, to].map((distance) => valuesAt(state.line.profile, distance));
  if (!start || !end) return undefined;
  const run = (end[0] - start[0] - end[1] * (to - from)) / (start[1] - end[1]);
  if (!(run > 0 && run < to - from)) return undefined;
  /** @type {Xy[]} */
  const corners = [
    [x(from), y(start[0])],
    [x(from + run), y(start[0] + start[1] * run)],
    [x(to), y(end[0])],
  ];
  pen.save();
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
  strokePaths(pen, [corners], "muted", { alpha: 0.6 });
  dot(pen, corners[1], 1, "muted", "muted");
  for (const corner of [corners[0], corners[2]]) dot(pen, corner, 2.25, "paper", "ink", 1);
  pen.restore();
  return corners[1];
}

/** @type {(band: Band) => Graph[]} */
export function drawCurvature(band) {
  const { plan, planSegments } = state.line;
  const parts = samples(band, plan, 4);
  const { low, high } = boundsOf([[0, 0], ...parts.flat()]);
  const y = scaleFor(band, low, high, 1e-6);
  const graph = { series: plan, channel: 4, y };
  gridLine(band, y(0), "∞", "faint");
  for (const extreme of [low, high]) {
    if (Math.abs(y(extreme) - y(0)) > 12) gridLine(band, y(extreme), drawnLength(1 / extreme));
  }
  strokePaths(band.pen, inPixels(band, y, parts), "faint");
  drawByKind(band, planSegments, graph, y(0), 0.16);
  entitle(band, [
    ["Curvature", "ink"],
    [`radius in ${drawingUnit.symbol} · left is up`, "muted"],
  ]);
  const wide = segmentsIn(band, planSegments).filter(({ pixels }) => pixels > 8);
  for (const { segment, middle, pixels } of wide.toSorted((a, b) => b.pixels - a.pixels)) {
    const [x, curvature] = [band.x(middle), valuesAt(plan, middle)?.[4] ?? 0];
    const [side, name] = [curvature < 0 ? 1 : -1, kindColour(segment.kind)];
    if (segment.kind === "arc")
      band.labels.add(`R ${drawnLength(segment.ends[0])}`, [x, y(curvature)], name, [0, side], 2);
    if (pixels > 50) band.labels.add(`L ${drawnLength(segment.to - segment.from)}`, [x, y(0)], "muted", [0, -side], 2);
  }
  return [graph];
}

/** @type {(band: Band) => Graph[]} */
export function drawCant(band) {
  const { cant, cantSegments } = state.line;
  const rails = [0, 1].map((rail) => samples(band, cant, rail));
  const { low, high } = boundsOf([[0, 0], ...rails.flat(2)]);
  const y = scaleFor(band, low, high, 0.02);
  gridLine(band, y(0), "0", "faint");
  for (const extreme of [low, high])
    if (Math.abs(y(extreme) - y(0)) > 12) gridLine(band, y(extreme), cantText(extreme));
  ["left", "right"].forEach((name, rail) => {
    const paths = inPixels(band, y, rails[rail]);
    shade(band.pen, paths, y(0), name, 0.14);
    strokePaths(band.pen, paths, name, { width: 1.75, alpha: 0.9 });
  });
  entitle(band, [
    ["Cant", "ink"],
    [cantUnit.symbol, "muted"],
    ["— left rail", "left"],
    ["— right rail", "right"],
  ]);
  for (const { segment, middle, pixels } of segmentsIn(band, cantSegments)) {
    const heights = segment.kind === "constant" && segment.ends[0] !== 0 && pixels > 8 && valuesAt(cant, middle);
    if (!heights) continue;
    const [text, x, top] = [cantText(Math.abs(segment.ends[0])), band.x(middle), y(Math.max(...heights))];
    if (!band.labels.add(text, [x, top], "ink", [0, -1], 2) && pixels > 30)
      band.labels.add(text, [x, top], "ink", [0, 1], 3);
  }
  return [0, 1].map((channel) => ({ series: cant, channel, y }));
}

/** @type {(band: Band) => Graph[]} */
export function drawLane({ pen, x, left, top, bottom }) {
  write(pen, "Elements", [left - 7, (top + bottom) / 2], "muted", "right");
  /** @type {Map<number, string>} The class that was last drawn at each pixel. */
  const drawn = new Map();
  /** Where the last span on each of the lane's levels ends. */
  const levels = [-Infinity, -Infinity, -Infinity];
  for (const element of state.shown) {
    const [from, to] = reach(element);
    if (data.lines[element.line] !== state.line || to < state.range[0] || from > state.range[1]) continue;
    const start = Math.round(x(Math.max(from, state.range[0])));
    const end = Math.round(x(Math.min(to, state.range[1])));
    if (!element.to && drawn.get(start) === element.class) continue;
    if (!element.to) drawn.set(start, element.class);
    const name = classColour(element.class);
    Object.assign(pen, { fillStyle: colour(name), globalAlpha: element.to ? 0.7 : 1 });
    if (element.to) {
      const free = Math.max(
        levels.findIndex((last) => last <= start),
        0,
      );
      levels[free] = Math.max(levels[free], end);
      pen.fillRect(start, top + 5 + 5.5 * free, Math.max(end - start - 1, 2), 4);
    } else {
      pen.fillRect(start - 1, top + 5, 2, bottom - top - 9);
    }
  }
  pen.globalAlpha = 1;
  return [];
}
