// Canvases, and the strokes, marks and labels that the drawings share.
import { byId } from "./dom.js";
import { clamp } from "./format.js";
import { colour } from "./theme.js";
/** @import { Xy } from "./data.js" */

/** @typedef {CanvasRenderingContext2D} Pen */

const FONT = `11px ${getComputedStyle(document.body).fontFamily}`;

/** A drawing with a second canvas on top, so that moving the cursor redraws little. */
export class Surface {
  /** @param {string} id */
  constructor(id) {
    this.node = byId(id);
    this.layers = { drawing: document.createElement("canvas"), overlay: document.createElement("canvas") };
    this.node.prepend(this.layers.drawing, this.layers.overlay);
    this.width = 1;
    this.height = 1;
  }

  measure() {
    this.width = Math.max(this.node.clientWidth, 1);
    this.height = Math.max(this.node.clientHeight, 1);
  }

  /**
   * Clears a layer. The pen counts in CSS pixels.
   * @param {"drawing" | "overlay"} layer
   */
  begin(layer) {
    const canvas = this.layers[layer];
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = /** @type {Pen} */ (canvas.getContext("2d"));
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.width + 1, this.height + 1);
    return Object.assign(pen, { font: FONT, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  }
}

/**
 * @param {Pen} pen
 * @param {Xy[][]} paths
 * @param {string} name A colour of the theme.
 * @param {{ width?: number, alpha?: number, dash?: number[] }} style
 */
export function strokePaths(pen, paths, name, { width = 1, alpha = 1, dash = [] } = {}) {
  pen.beginPath();
  for (const path of paths) path.forEach(([x, y], index) => (index ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  Object.assign(pen, { strokeStyle: colour(name), lineWidth: width, globalAlpha: alpha });
  pen.setLineDash(dash);
  pen.stroke();
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

/** @type {(x: number, top: number, bottom: number) => Xy[]} On whole pixels, to be sharp. */
export const upright = (x, top, bottom) => [top, bottom].map((y) => [Math.floor(x) + 0.5, y]);

/** @type {(y: number, left: number, right: number) => Xy[]} */
export const level = (y, left, right) => [left, right].map((x) => [x, Math.floor(y) + 0.5]);

/** @type {(pen: Pen, at: Xy, radius: number, inside: string | null, rim: string, width?: number) => void} */
export function dot(pen, [x, y], radius, inside, rim, width = 1.5) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (inside) Object.assign(pen, { fillStyle: colour(inside) }).fill();
  Object.assign(pen, { strokeStyle: colour(rim), lineWidth: width }).stroke();
}

/** @type {(pen: Pen, text: string, at: Xy, name: string, align?: CanvasTextAlign) => void} */
export function write(pen, text, [x, y], name, align = "center") {
  Object.assign(pen, { textAlign: align, strokeStyle: colour("paper"), lineWidth: 3, fillStyle: colour(name) });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** @type {(pen: Pen, text: string, at: Xy, name: string, width: number) => void} Text on a plate, kept in `width`. */
export function plate(pen, text, [x, y], name, width) {
  const half = pen.measureText(text).width / 2 + 6;
  const centre = Math.max(Math.min(x, width - half - 2), half + 2);
  pen.beginPath();
  pen.roundRect(centre - half, y - 9, 2 * half, 18, 4);
  Object.assign(pen, { fillStyle: colour(name) }).fill();
  Object.assign(pen, { fillStyle: colour("paper"), textAlign: "center" }).fillText(text, centre, y + 0.5);
}

/** Writes labels in order of importance, and leaves out those that would overlap or be cut off. */
export class Labels {
  /**
   * @param {Pen} pen
   * @param {number[]} area Left, top, right and bottom.
   */
  constructor(pen, area) {
    this.pen = pen;
    this.area = area;
    /** @type {number[][]} */
    this.taken = [];
  }

  /**
   * @param {string} text
   * @param {Xy} at
   * @param {string} name A colour of the theme.
   * @param {Xy} away A unit direction in which the label clears `at` by `gap`.
   */
  add(text, at, name, away = [0, 0], gap = 0) {
    const half = this.pen.measureText(text).width / 2 + 3;
    // A long label stays close to its place by turning a corner to it, and a short one is centred.
    const lean = half > 26 ? [clamp(4 * away[0], -1, 1), clamp(2 * away[1], -1, 1)] : away;
    const push = half > 26 ? gap : gap + half * Math.abs(away[0]) * (1 - Math.abs(away[0]));
    const [x, y] = [at[0] + away[0] * push + lean[0] * half, at[1] + away[1] * push + lean[1] * 7];
    const [left, top, right, bottom] = [x - half, y - 7, x + half, y + 7];
    const fits = left >= this.area[0] && top >= this.area[1] && right <= this.area[2] && bottom <= this.area[3];
    if (!fits || this.taken.some((box) => left < box[2] && right > box[0] && top < box[3] && bottom > box[1])) {
      return false;
    }
    this.taken.push([left, top, right, bottom]);
    write(this.pen, text, [x, y], name);
    return true;
  }
}
