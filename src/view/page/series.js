// Evaluates the piecewise series that stand for an alignment's curves.
import { MILLIMETRE } from "./data.js";
import { clamp } from "./format.js";
/** @import { Line, Piece, Stretch, Xy } from "./data.js" */

/**
 * How many items at the start of a sorted list pass `test`.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} test
 */
export function countWhile(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Clenshaw's recurrence.
 * @param {Piece} piece
 * @param {number} channel
 * @param {number} distance
 */
export function valueOn(piece, channel, distance) {
  const terms = piece[2][channel];
  const t = piece[1] > piece[0] ? clamp((2 * (distance - piece[0])) / (piece[1] - piece[0]) - 1, -1, 1) : 0;
  let next = 0;
  let afterNext = 0;
  for (let term = terms.length - 1; term > 0; term--) {
    const sum = terms[term] + 2 * t * next - afterNext;
    afterNext = next;
    next = sum;
  }
  return (terms[0] ?? 0) + t * next - afterNext;
}

/**
 * Every channel, or nothing where the layout does not reach. At a joint the earlier piece counts, as in `points`.
 * @param {Piece[]} series
 * @param {number} distance
 */
export function valuesAt(series, distance) {
  const index = countWhile(series, (piece) => piece[1] < distance);
  const piece = [series[index], series[index - 1]].find(
    (near) => near && distance >= near[0] - MILLIMETRE && distance <= near[1] + MILLIMETRE,
  );
  return piece?.[2].map((_, channel) => valueOn(piece, channel, distance));
}

/**
 * x, y, the direction's x and y, and curvature. Beyond an end, they are the end's.
 * @param {Line} line
 * @param {number} distance
 */
export const planAt = (line, distance) => valuesAt(line.plan, clamp(distance, 0, line.length)) ?? [0, 0, 1, 0, 0];

/**
 * Each piece that lies in a stretch, with its part of the stretch.
 * @param {Piece[]} series
 * @param {Stretch} stretch
 * @returns {Generator<[Piece, number, number]>}
 */
export function* piecesIn(series, [from, to]) {
  for (let index = countWhile(series, (piece) => piece[1] <= from); series[index]?.[0] < to; index++) {
    const piece = series[index];
    yield [piece, Math.max(piece[0], from), Math.min(piece[1], to)];
  }
}

/**
 * Distance and value at most `step` apart, in one list for each part between gaps.
 * @param {Piece[]} series
 * @param {number} channel
 * @param {Stretch} stretch
 * @param {number} step
 */
export function sample(series, channel, stretch, step) {
  /** @type {Xy[][]} */
  const parts = [];
  let reached = -Infinity;
  for (const [piece, from, to] of piecesIn(series, stretch)) {
    if (from > reached + MILLIMETRE) parts.push([]);
    const count = piece[2][channel].length > 2 ? Math.ceil((to - from) / step) : 1;
    for (let index = 0; index <= count; index++) {
      const distance = from + ((to - from) * index) / count;
      parts[parts.length - 1].push([distance, valueOn(piece, channel, distance)]);
    }
    reached = to;
  }
  return parts;
}

/**
 * The least and the greatest of the first and of the second numbers.
 * @param {Xy[]} points
 */
export function boundsOf(points) {
  const box = { left: Infinity, right: -Infinity, low: Infinity, high: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.low = Math.min(box.low, y);
    box.high = Math.max(box.high, y);
  }
  return box;
}
