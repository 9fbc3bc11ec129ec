// Light and dark, and which colour of theme.css each thing has.
import { classCounts } from "./data.js";
import { byId } from "./dom.js";
import { flush, state, update } from "./state.js";

/** How many colours theme.css has for classes. */
const CLASS_COLOURS = 8;

/** @type {Map<string, string>} */
const colourCache = new Map();

/** @param {string} name */
export function colour(name) {
  const value = colourCache.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colourCache.set(name, value);
  return value;
}

/** @type {Record<string, string>} */
const SHARED_COLOURS = {
  line: "straight",
  gradient: "straight",
  constant: "straight",
  circle: "arc",
  parabola: "arc",
  linear: "clothoid",
  "Viennese bend": "viennese",
};

/** @param {string} kind Of a segment. */
export const kindColour = (kind) => SHARED_COLOURS[kind] ?? kind.toLowerCase();

const classColours = new Map(
  classCounts.filter(([name]) => name !== "IfcReferent").map(([name], rank) => [name, `class-${rank % CLASS_COLOURS}`]),
);

/** @param {string} name An IFC entity. */
export const classColour = (name) => classColours.get(name) ?? "referent";

/** @param {boolean} dark */
function setDark(dark) {
  document.documentElement.classList.toggle("dark", dark);
  colourCache.clear();
  update({ dark });
}

export function startTheme() {
  const preference = matchMedia("screen and (prefers-color-scheme: dark)");
  setDark(preference.matches);
  preference.addEventListener("change", () => setDark(preference.matches));
  byId("theme").addEventListener("click", () => setDark(!state.dark));
  addEventListener("beforeprint", () => {
    const { dark } = state;
    addEventListener("afterprint", () => setDark(dark), { once: true });
    setDark(false);
    flush();
  });
}
