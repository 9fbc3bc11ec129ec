// What the Rust side wrote into the page. Lengths are in metres, in project coordinates.
import { byId } from "./dom.js";

/** @typedef {[from: number, to: number, channels: number[][]]} Piece Chebyshev coefficients for each channel. */
/** @typedef {[from: number, to: number]} Stretch */
/** @typedef {[x: number, y: number]} Xy */
/** @typedef {{ symbol: string, factor: number, metric: boolean }} Unit */
/** @typedef {{ from: number, station: number, sense: number, back: number | null }} Run */
/** @typedef {{ kind: string, from: number, to: number, ends: number[], radius?: number, name?: string }} Segment */
/** @typedef {[distance: number, station: number, right: number, up: number, x: number, y: number, z: number]} Place */
/** @typedef {[title: string, rows: [name: string, value: string][]]} Sheet */
/** @typedef {{ message: string, advice: string | null, instance: number | null, line: number | null }} Case */
/** @typedef {{ rule: string, demand: string | null, severity: string, count: number, cases: Case[] }} Group */

/**
 * @typedef {object} Line An alignment.
 * @property {string} id
 * @property {string} name
 * @property {number} length
 * @property {Run[]} runs Its stationing.
 * @property {Piece[]} plan x, y, the direction's x and y, and curvature.
 * @property {Piece[]} profile Height and gradient.
 * @property {Piece[]} cant The left and the right rail.
 * @property {{ name: string | null, heights: Piece[] }[]} otherProfiles
 * @property {Segment[]} planSegments Their ends are radii.
 * @property {Segment[]} profileSegments Their ends are gradients.
 * @property {Segment[]} cantSegments Their ends are the right rail's height over the left.
 */

/**
 * @typedef {object} Located One location of one element.
 * @property {string} id
 * @property {string} name
 * @property {string} class
 * @property {number} line
 * @property {Place} at
 * @property {Place} [to]
 * @property {number[]} sheets
 */

/**
 * @typedef {object} Data
 * @property {string | null} project
 * @property {string | null} fileName
 * @property {Unit} unit
 * @property {{ name: string | null, unit: Unit, origin: number[], rotation: number, scale: number[] } | null} map
 * @property {number} firstLine
 * @property {Line[]} lines
 * @property {Located[]} elements
 * @property {Sheet[]} sheets
 * @property {Group[]} warnings The reader's.
 * @property {Group[] | null} findings Null if the file was not checked.
 */

/** @type {Data} */
export const data = JSON.parse(byId("data").textContent ?? "");

/** A distance this far past an end is that end, as in the rest of chainage. */
export const MILLIMETRE = 1e-3;

/** How many locations each class has, the commonest first. */
export const classCounts = (() => {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const element of data.elements) counts.set(element.class, (counts.get(element.class) ?? 0) + 1);
  return [...counts].toSorted((a, b) => b[1] - a[1]);
})();

/**
 * The distances that an element covers, rising.
 * @param {Located} element
 * @returns {Stretch}
 */
export const reach = ({ at, to = at }) => [Math.min(at[0], to[0]), Math.max(at[0], to[0])];
