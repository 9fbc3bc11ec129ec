// The values at the cursor, and going to a station.
import { NORTH_UP } from "./camera.js";
import { data } from "./data.js";
import { byId, field, fill, make } from "./dom.js";
import { cantText, cantUnit, coordinateTexts, fixed, gradientUnit, lengthText } from "./format.js";
import { parseStation, stationText } from "./format.js";
import { goTo } from "./navigation.js";
import { planAt, valuesAt } from "./series.js";
import { state, watch } from "./state.js";
import { distancesOf, equationsOf, stationAt } from "./stations.js";

/** Below this curvature, a radius of 1,000 km, the line counts as straight. */
const STRAIGHT = 1e-6;

/** @param {number} curvature */
function radiusText(curvature) {
  if (Math.abs(curvature) < STRAIGHT) return "∞";
  const radius = 1 / Math.abs(curvature);
  // The curvature is known to 1e-12, which is a millimetre of a radius of 30 km.
  return `${radius < 3e4 ? lengthText(radius) : fixed(radius / data.unit.factor, 0)} ${curvature > 0 ? "L" : "R"}`;
}

function showReadout() {
  const { line, cursor, onMap } = state;
  const [x, y, dx, dy, curvature] = planAt(line, cursor);
  const [profile, cant] = [valuesAt(line.profile, cursor), valuesAt(line.cant, cursor)];
  const bearing = 90 - ((Math.atan2(dy, dx) - NORTH_UP) * 180) / Math.PI;
  const values = [
    ["Station", stationText(stationAt(line, cursor))],
    [`Distance (${data.unit.symbol})`, lengthText(cursor)],
    ...coordinateTexts(x, y, profile?.[0], onMap),
    ["Bearing (°)", fixed(((bearing % 360) + 360) % 360, 4)],
    [`Radius (${data.unit.symbol})`, radiusText(curvature)],
    [`Gradient (${gradientUnit.symbol})`, profile ? fixed(profile[1] / gradientUnit.factor, 3) : "–"],
    ...(line.cant.length > 0 ? [[`Cant L / R (${cantUnit.symbol})`, cant?.map(cantText).join(" / ") ?? "–"]] : []),
  ];
  fill(
    byId("readout"),
    values.map(([name, value]) => make("div", "", make("dt", "", name), make("dd", "", value))),
  );
}

/**
 * Moves the cursor, and returns what there is to say.
 * @param {string} typed
 */
function goToStation(typed) {
  const { line, cursor } = state;
  const station = parseStation(typed);
  const [first, last] = [0, line.length].map((distance) => stationText(stationAt(line, distance)));
  if (Number.isNaN(station)) return `Write a station like ${last}, or a number in ${data.unit.symbol}.`;
  const found = distancesOf(line, station);
  if (found.length === 0) {
    const skipping = equationsOf(line).find(({ back, ahead }) => (station - back) * (station - ahead) < 0);
    return skipping
      ? `The equation ${skipping.text} skips this station.`
      : `The stations run from ${first} to ${last}.`;
  }
  const next = (found.indexOf(cursor) + 1) % found.length;
  goTo(found[next]);
  return found.length > 1
    ? `An equation repeats this station: place ${next + 1} of ${found.length}. Enter goes to the next.`
    : "";
}

export function startReadout() {
  const [input, message] = [field("station"), byId("go-message")];
  byId("go").addEventListener("submit", (event) => {
    event.preventDefault();
    message.textContent = goToStation(input.value);
  });
  for (const type of ["input", "blur"]) input.addEventListener(type, () => message.replaceChildren());
  watch(["line"], () => (input.placeholder = `Go to ${stationText(stationAt(state.line, state.line.length / 2), 0)}`));
  watch(["line", "cursor", "onMap"], showReadout);
}
