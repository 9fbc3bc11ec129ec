// The table of the current alignment's segments.
import { data } from "./data.js";
import { byId, field, fill, swatch } from "./dom.js";
import { cantText, cantUnit, drawingUnit, drawnLength, gradientText, lengthText, stationText } from "./format.js";
import { gradientUnit } from "./format.js";
import { goTo, showRange } from "./navigation.js";
import { state, watch } from "./state.js";
import { stationAt } from "./stations.js";
import { Table } from "./table.js";
import { kindColour } from "./theme.js";
/** @import { Segment } from "./data.js" */

/** @type {{ name: string, key: "planSegments" | "profileSegments" | "cantSegments", end(value: number): string }[]} */
const LAYOUTS = [
  {
    name: `Plan, radii in ${data.unit.symbol}`,
    key: "planSegments",
    end: (radius) => (radius ? `${Number(lengthText(Math.abs(radius)))} ${radius > 0 ? "L" : "R"}` : "∞"),
  },
  {
    name: `Profile, gradients in ${gradientUnit.symbol}, radii in ${drawingUnit.symbol}`,
    key: "profileSegments",
    end: (gradient) => gradientText(gradient).split(" ")[0],
  },
  { name: `Cant, right rail over left in ${cantUnit.symbol}`, key: "cantSegments", end: cantText },
];

const chosenLayout = () => LAYOUTS[Number(field("layout").value)];

export function startSegments() {
  /** @type {Table<Segment>} */
  const table = new Table(
    byId("segment-table"),
    [
      {
        title: "Kind",
        width: "minmax(0, 1.1fr)",
        text: ({ kind, radius, name }) =>
          [radius ? `${kind} ${drawnLength(radius)}` : kind, name].filter(Boolean).join(" · "),
        icon: ({ kind }) => swatch(kindColour(kind), "dot"),
      },
      {
        title: "Station",
        width: "76px",
        text: ({ from }) => stationText(stationAt(state.line, from)),
        number: ({ from }) => from,
      },
      {
        title: `Length (${data.unit.symbol})`,
        width: "72px",
        text: ({ from, to }) => lengthText(to - from),
        number: ({ from, to }) => to - from,
      },
      {
        title: "Start → end",
        width: "minmax(0, 1fr)",
        text: ({ ends }) => [...new Set(ends.map(chosenLayout().end))].join(" → "),
        number: ({ ends }) => Math.max(...ends.map(Math.abs)),
      },
    ],
    {
      choose({ from, to }) {
        showRange([from - (to - from) / 2, to + (to - from) / 2], true);
        goTo(from);
      },
    },
  );
  const show = () => table.show(state.line[chosenLayout().key], "This alignment has no such layout.");
  fill(
    byId("layout"),
    LAYOUTS.map(({ name }, index) => new Option(name, String(index))),
  ).addEventListener("input", show);
  watch(["line"], () => {
    byId("segments-count").textContent = LAYOUTS.reduce(
      (sum, { key }) => sum + state.line[key].length,
      0,
    ).toLocaleString("en");
    show();
  });
}
