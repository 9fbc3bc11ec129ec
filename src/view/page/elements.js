// The table of elements, its filter, and the properties of the selected one.
import { classCounts, data, reach } from "./data.js";
import { byId, field, fill, make, swatch } from "./dom.js";
import { classText, coordinateTexts, elementName, lengthText, stationText } from "./format.js";
import { select, zoomTo } from "./navigation.js";
import { state, update, watch } from "./state.js";
import { Table } from "./table.js";
import { classColour } from "./theme.js";
/** @import { Located, Place } from "./data.js" */

const inOrder = data.elements.toSorted(
  (a, b) =>
    Number(b.line === data.firstLine) - Number(a.line === data.firstLine) || a.line - b.line || a.at[0] - b.at[0],
);

/** @type {string[] | undefined} The values of each sheet, made when first searched. */
let sheetTexts;

/** @param {string} word */
function matcher(word) {
  sheetTexts ??= data.sheets.map(([, rows]) => rows.map(([, value]) => value.toLowerCase()).join("\n"));
  const inSheet = sheetTexts.map((text) => text.includes(word));
  return (/** @type {Located} */ element) =>
    `${element.name} ${element.class} ${element.id} ${stationText(element.at[1])}`.toLowerCase().includes(word) ||
    element.sheets.some((sheet) => inSheet[sheet]);
}

function applyFilter() {
  const tests = field("filter").value.toLowerCase().split(/\s+/).filter(Boolean).map(matcher);
  const wanted = field("class").value;
  if (wanted) tests.push((element) => element.class === wanted);
  if (field("own").checked) tests.push((element) => data.lines[element.line] === state.line);
  update({ shown: inOrder.filter((element) => tests.every((test) => test(element))) });
}

/** @param {number} right */
function offsetText(right) {
  const text = lengthText(Math.abs(right));
  return Number(text) === 0 ? text : `${text} ${right > 0 ? "R" : "L"}`;
}

/** @param {Place} place */
const placeRows = ([distance, station, right, up, x, y, z]) => [
  ["Station", stationText(station)],
  [`Distance (${data.unit.symbol})`, lengthText(distance)],
  [`Offset (${data.unit.symbol})`, offsetText(right)],
  [`Offset up (${data.unit.symbol})`, lengthText(up)],
  ...coordinateTexts(x, y, z, state.onMap),
];

function showDetails() {
  const element = state.selected;
  byId("details").hidden = !element;
  if (!element) return;
  const [from, to] = reach(element);
  const [[, identity], ...sets] = element.sheets.map((sheet) => data.sheets[sheet]);
  const along = [["Alignment", data.lines[element.line].name]];
  if (element.to) along.push([`Length (${data.unit.symbol})`, lengthText(to - from)]);
  /** @type {[string, string[][]][]} */
  const sheets = [["Location", [...along, ...placeRows(element.at)]]];
  if (element.to) sheets.push(["End", placeRows(element.to)]);
  sheets.push(...sets, ["Identity", [["Class", element.class], ["GlobalId", element.id], ...identity]]);
  byId("details-name").textContent = elementName(element);
  fill(
    byId("sheets"),
    sheets.flatMap(([title, rows]) => [
      make("h3", "", title),
      fill(
        make("dl", "sheet"),
        rows.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]),
      ),
    ]),
  );
}

export function startElements() {
  const classColumn = {
    title: "Class",
    width: "minmax(0, 2fr)",
    text: (/** @type {Located} */ e) => classText(e.class),
  };
  /** @type {Table<Located>} */
  const table = new Table(
    byId("element-table"),
    [
      {
        title: "Name",
        width: "minmax(0, 3fr)",
        text: (e) => e.name || "(no name)",
        icon: (e) => swatch(classColour(e.class), "dot"),
      },
      ...(classCounts.length > 1 ? [classColumn] : []),
      { title: "Station", width: "76px", text: (e) => stationText(e.at[1]), number: (e) => e.at[1] },
      {
        title: `Offset (${data.unit.symbol})`,
        width: "72px",
        text: (e) => offsetText(e.at[2]),
        number: (e) => e.at[2],
      },
    ],
    { choose: select, open: zoomTo, isDim: (element) => data.lines[element.line] !== state.line },
  );
  const classes = classCounts.map(([name, count]) => new Option(`${classText(name)} (${count})`, name));
  fill(byId("class"), [new Option("All classes", ""), ...classes]);
  byId("own-label").hidden = data.lines.length < 2;
  byId("element-filters").hidden = data.elements.length === 0;
  for (const id of ["filter", "class", "own"]) byId(id).addEventListener("input", applyFilter);
  byId("deselect").addEventListener("click", () => update({ selected: undefined }));
  byId("zoom-to").addEventListener("click", () => state.selected && zoomTo(state.selected));
  applyFilter();
  watch(["line"], () => (field("own").checked ? applyFilter() : table.draw()));
  watch(["shown"], () => {
    const [count, all] = [state.shown, data.elements].map(({ length }) => length.toLocaleString("en"));
    byId("elements-count").textContent = count === all ? all : `${count} of ${all}`;
    table.show(
      state.shown,
      data.elements.length > 0 ? "No element matches." : "Nothing is located along an alignment.",
    );
  });
  watch(["selected", "onMap"], () => {
    showDetails();
    table.chosen = state.selected;
    table.reveal();
  });
}
