// Stations along an alignment, with their equations.
import { MILLIMETRE } from "./data.js";
import { clamp, decimalsOf, drawingUnit, roundStep, stationText } from "./format.js";
import { countWhile } from "./series.js";
/** @import { Line, Run, Stretch } from "./data.js" */

/** @type {(run: Run, distance: number) => number} */
const stationOn = (run, distance) => run.station + run.sense * (distance - run.from);

/** @type {(run: Run, station: number) => number} */
const distanceOn = (run, station) => run.from + run.sense * (station - run.station);

/** @type {(line: Line, distance: number) => number} At an equation it is the station ahead. */
export function stationAt({ runs }, distance) {
  const started = countWhile(runs, (run) => run === runs[0] || run.from <= distance);
  return stationOn(runs[started - 1], distance);
}

/**
 * Each run that has stations in a stretch, with its part of the stretch.
 * @param {Line} line
 * @param {Stretch} stretch
 */
function runsIn({ runs, length }, stretch) {
  const parts = runs.map((run, index) => ({
    run,
    from: Math.max(index === 0 ? 0 : run.from, stretch[0], 0),
    to: Math.min(runs[index + 1]?.from ?? length, stretch[1], length),
  }));
  return parts.filter(({ run, from, to }) => from < to || (from === to && run === runs.at(-1)));
}

/**
 * Every distance that has a station: none where an equation skips it, and several where one repeats it.
 * @param {Line} line
 * @param {number} station
 */
export function distancesOf(line, station) {
  /** @type {number[]} */
  const found = [];
  for (const { run, from, to } of runsIn(line, [0, line.length])) {
    const exact = distanceOn(run, station);
    const distance = clamp(exact, from, to);
    const isNew = distance - (found.at(-1) ?? -Infinity) > 2 * MILLIMETRE;
    if (Math.abs(exact - distance) <= MILLIMETRE && isNew) found.push(distance);
  }
  return found;
}

/** @param {Line} line */
export const equationsOf = (line) =>
  line.runs.flatMap(({ from, back, station }) =>
    back !== null && from > 0 && from <= line.length
      ? [{ distance: from, back, ahead: station, text: `${stationText(back)} = ${stationText(station)}` }]
      : [],
  );

/**
 * Round stations in a stretch. Those with a text are at least `spacing` apart.
 * @param {Line} line
 * @param {Stretch} stretch
 * @param {number} spacing
 */
export function ticksIn(line, stretch, spacing) {
  const major = roundStep(spacing / drawingUnit.factor);
  const parts = major.toExponential().startsWith("2") ? 4 : 5;
  const minor = (major / parts) * drawingUnit.factor;
  const ticks = [];
  for (const { run, from, to } of runsIn(line, stretch)) {
    const ends = [stationOn(run, from), stationOn(run, to)];
    const first = Math.ceil((Math.min(...ends) - MILLIMETRE) / minor);
    const count = Math.floor((Math.max(...ends) + MILLIMETRE) / minor) - first;
    for (let index = 0; index <= count; index++) {
      const station = (first + index) * minor;
      const text = (first + index) % parts === 0 ? stationText(station, decimalsOf(major)) : "";
      ticks.push({ distance: distanceOn(run, station), text });
    }
  }
  return ticks;
}
