// Between project coordinates and the plan's pixels, and what of an alignment is in sight.
import { data } from "./data.js";
import { clamp } from "./format.js";
import { boundsOf, piecesIn, planAt, sample, valueOn } from "./series.js";
import { state } from "./state.js";
import { Surface } from "./surface.js";
/** @import { Line, Stretch, Xy } from "./data.js" */

export const planSurface = new Surface("plan");

/** Pixels for a metre: from a continent to a millimetre in two pixels. */
export const SCALES = { least: 1e-5, most: 2000 };
/** The angle that puts the map's north, or else the y axis, at the top. */
export const NORTH_UP = -(data.map?.rotation ?? 0);

/** @type {(x: number, y: number, angle: number) => Xy} */
export function turned(x, y, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x * cos - y * sin, x * sin + y * cos];
}

/** @returns {(x: number, y: number) => Xy} From project coordinates to pixels, for the camera as it is now. */
export function projector() {
  const { x: x0, y: y0, scale, angle } = state.camera;
  const [cos, sin] = turned(scale, 0, angle);
  const [left, top] = [planSurface.width / 2, planSurface.height / 2];
  return (x, y) => [left + (x - x0) * cos + (y - y0) * sin, top + (x - x0) * sin - (y - y0) * cos];
}

/** @type {(at: Xy) => Xy} */
export function unproject([left, top]) {
  const { x, y, scale, angle } = state.camera;
  const [dx, dy] = turned((left - planSurface.width / 2) / scale, (planSurface.height / 2 - top) / scale, angle);
  return [x + dx, y + dy];
}

/** @type {(at: Xy, margin: number) => boolean} */
export const isInSight = ([x, y], margin) =>
  x >= -margin && y >= -margin && x <= planSurface.width + margin && y <= planSurface.height + margin;

/** @type {(line: Line, distance: number) => { at: Xy, left: Xy }} The pixel, and the direction to the line's left. */
export function sight(line, distance) {
  const [x, y, dx, dy] = planAt(line, distance);
  const [along, across] = turned(dx, dy, -state.camera.angle);
  return { at: projector()(x, y), left: [-across, -along] };
}

/**
 * The parts of a stretch that are within `margin` pixels of the plan, as distances close enough to draw by.
 * @param {Line} line
 * @param {Stretch} stretch
 */
export function trace(line, stretch, margin = 0) {
  /** No chord is longer, in pixels, on a curve and where it crosses the edge. */
  const CHORD = 8;
  const [project, { scale }] = [projector(), state.camera];
  /** @type {{ distances: number[], path: Xy[] }[]} */
  const parts = [];
  for (const [piece, start, end] of piecesIn(line.plan, stretch)) {
    const pixel = (/** @type {number} */ distance) => project(valueOn(piece, 0, distance), valueOn(piece, 1, distance));
    const isStraight = piece[2][0].length <= 2 && piece[2][1].length <= 2;
    const pending = [[start, end]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [from, to] = next;
      // No point of a curve is further from its middle than half its length.
      const [middle, radius] = [(from + to) / 2, ((to - from) / 2) * scale];
      const centre = pixel(middle);
      if (!isInSight(centre, margin + radius)) continue;
      const isFine = 2 * radius <= CHORD || (isStraight && isInSight(centre, margin - radius));
      if (!isFine && from < middle && middle < to) {
        pending.push([middle, to], [from, middle]);
        continue;
      }
      const [part, first] = [parts.at(-1), pixel(from)];
      const last = part?.distances.at(-1) === from ? part.path.at(-1) : undefined;
      if (part && last && Math.hypot(last[0] - first[0], last[1] - first[1]) < 1) {
        part.distances.push(to);
        part.path.push(pixel(to));
      } else {
        parts.push({ distances: [from, to], path: [first, pixel(to)] });
      }
    }
  }
  return parts;
}

/** @type {(part: { distances: number[] }) => Stretch} */
export const stretchOf = ({ distances }) => [distances[0], distances[distances.length - 1]];

/**
 * The place on the visible part of a line that is nearest to a pixel, and how many pixels away it is.
 * @param {Line} line
 * @param {Xy} at
 */
export function nearestOn(line, [x, y]) {
  let best = { distance: 0, gap: Infinity };
  for (const { distances, path } of trace(line, [0, line.length])) {
    for (let index = 1; index < path.length; index++) {
      const [[ax, ay], [bx, by]] = [path[index - 1], path[index]];
      const [dx, dy] = [bx - ax, by - ay];
      const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
      const gap = Math.hypot(ax + share * dx - x, ay + share * dy - y);
      if (gap < best.gap) best = { distance: distances[index - 1] * (1 - share) + distances[index] * share, gap };
    }
  }
  return best;
}

/** @type {(line: Line, stretch: Stretch) => Xy[]} Enough points to frame a stretch by. */
export function outline(line, [from, to]) {
  const distances = [
    from,
    ...sample(line.plan, 0, [from, to], (to - from) / 64)
      .flat()
      .map(([distance]) => distance),
  ];
  return distances.map((distance) => /** @type {Xy} */ (planAt(line, distance).slice(0, 2)));
}

/**
 * The camera that shows all these points, with room for labels.
 * @param {Xy[]} points
 * @param {number} angle
 */
export function framing(points, angle) {
  const { left, right, low, high } = boundsOf(points.map(([x, y]) => turned(x, y, -angle)));
  const [x, y] = turned((left + right) / 2, (low + high) / 2, angle);
  const [width, height] = [planSurface.width, planSurface.height].map((size) => Math.max(size - 140, size * 0.66));
  return {
    x,
    y,
    angle,
    scale: clamp(Math.min(width / (right - left), height / (high - low)), SCALES.least, SCALES.most),
  };
}

/** @param {Line} line The angle that has it run from left to right, as the diagrams do. */
export function angleAlong(line) {
  const [[x0, y0], [x1, y1]] = [planAt(line, 0), planAt(line, line.length)];
  return Math.atan2(y1 - y0, x1 - x0);
}
