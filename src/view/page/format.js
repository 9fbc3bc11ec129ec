// Numbers as text. Tables are in the file's unit; drawings, like stations, are in metres or feet.
import { data } from "./data.js";
/** @import { Located, Unit } from "./data.js" */

const FOOT = Math.abs(data.unit.factor / 0.3048 - 1) < 1e-4 ? data.unit.factor : 0.3048;

/** @type {Unit} */
export const drawingUnit = data.unit.metric
  ? { symbol: "m", factor: 1, metric: true }
  : { symbol: "ft", factor: FOOT, metric: false };

/** @type {Unit} */
export const cantUnit = data.unit.metric
  ? { symbol: "mm", factor: 1e-3, metric: true }
  : { symbol: "in", factor: 0.0254, metric: false };

/** Metric railways give gradients per mille. */
export const gradientUnit =
  data.unit.metric && data.lines.some((line) => line.cant.length > 0)
    ? { symbol: "‰", factor: 1e-3 }
    : { symbol: "%", factor: 1e-2 };

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * The least of 1, 2 or 5 times a power of ten that reaches `least`.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

/** @param {number} step The decimals that its multiples need. */
export const decimalsOf = (step) => clamp(Math.ceil(-Math.log10(step) - 1e-9), 0, 12);

/** @type {(value: number, decimals: number) => string} With no negative zero. */
export const fixed = (value, decimals) => value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");

/** @type {(value: number, decimals: number) => string} With no trailing zeros. */
export const brief = (value, decimals) => String(Number(value.toFixed(decimals)));

/** @type {(metres: number, unit?: Unit) => string} To the millimetre or better. */
export const lengthText = (metres, unit = data.unit) =>
  fixed(metres / unit.factor, decimalsOf(1e-3 / unit.factor) || 1);

/** @param {number} metres To about four digits, for a label. */
export function drawnLength(metres) {
  const length = Math.abs(metres) / drawingUnit.factor;
  return brief(length, length < 10 ? 3 : Number(length < 5000));
}

/** @param {number} metres */
export const cantText = (metres) => brief(metres / cantUnit.factor, cantUnit.metric ? 1 : 2);

/** @param {number} gradient */
export function gradientText(gradient) {
  const text = brief(gradient / gradientUnit.factor, gradientUnit.symbol === "%" ? 3 : 2);
  return `${Number(text) > 0 ? "+" : ""}${text} ${gradientUnit.symbol}`;
}

/**
 * 12+345.600 or 123+45.60, as the command line writes it.
 * @param {number} metres
 */
export function stationText(metres, decimals = drawingUnit.metric ? 3 : 2) {
  const tail = (drawingUnit.metric ? 3 : 2) + (decimals > 0 ? decimals + 1 : 0);
  const text = Math.abs(metres / drawingUnit.factor)
    .toFixed(decimals)
    .padStart(tail + 1, "0");
  return `${metres < 0 && Number(text) > 0 ? "-" : ""}${text.slice(0, -tail)}+${text.slice(-tail)}`;
}

/**
 * The station in metres, or NaN. A plain number is in the file's unit.
 * @param {string} typed
 */
export function parseStation(typed) {
  const text = typed.replaceAll(/\s/g, "").replace(",", ".").replace("−", "-");
  if (/^-?(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text) * data.unit.factor;
  const style = drawingUnit.metric ? /^-?\d+\+\d{3}(\.\d*)?$/ : /^-?\d+\+\d{2}(\.\d*)?$/;
  return style.test(text) ? Number(text.replace("+", "")) * drawingUnit.factor : NaN;
}

/**
 * The name and the text of each coordinate of a project point.
 * @param {number} x
 * @param {number} y
 * @param {number | undefined} z
 * @param {boolean} onMap
 */
export function coordinateTexts(x, y, z, onMap) {
  const map = onMap ? data.map : null;
  let values = [x, y, z];
  if (map) {
    const { origin, scale, rotation } = map;
    const [u, v, cos, sin] = [x * scale[0], y * scale[1], Math.cos(rotation), Math.sin(rotation)];
    values = [
      origin[0] + u * cos - v * sin,
      origin[1] + u * sin + v * cos,
      z === undefined ? z : origin[2] + z * scale[2],
    ];
  }
  const unit = map?.unit ?? data.unit;
  return (map ? ["Easting", "Northing", "Height"] : ["X", "Y", "Z"]).map((name, axis) => {
    const value = values[axis];
    return [`${name} (${unit.symbol})`, value === undefined ? "–" : lengthText(value, unit)];
  });
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} name An IFC entity. */
export const classText = (name) => name.replace(/^Ifc/, "");

/** @param {Located} element */
export const elementName = (element) => element.name || classText(element.class);

/** @type {(text: string, most: number) => string} Keeps the end, where serial numbers are. */
export const clipped = (text, most) => (text.length > most ? `${text.slice(0, most - 8)}…${text.slice(-7)}` : text);
