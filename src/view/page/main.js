// Starts the page, and wires the heading, the tabs and the keys that work everywhere.
import { planSurface } from "./camera.js";
import { data } from "./data.js";
import { bandsOf, diagramSurface, startDiagrams } from "./diagrams.js";
import { byId, field, fill } from "./dom.js";
import { startElements } from "./elements.js";
import { showFindings } from "./findings.js";
import { counted, drawingUnit, drawnLength, lengthText, roundStep } from "./format.js";
import { goTo, goToJoint, openLine, showRange, showWholeLine } from "./navigation.js";
import { startPlan } from "./plan.js";
import { startReadout } from "./readout.js";
import { startSegments } from "./segments.js";
import { flush, state, update, watch } from "./state.js";
import { startTheme } from "./theme.js";
/** @import { Line } from "./data.js" */

const TABS = ["elements", "segments", "findings"];

/** @param {string} chosen */
function showTab(chosen) {
  for (const tab of TABS) {
    byId(tab).hidden = tab !== chosen;
    byId(`${tab}-tab`).ariaSelected = String(tab === chosen);
  }
}

function showHeading() {
  const line = data.lines.length > 0 ? state.line : undefined;
  document.title = byId("title").textContent = data.project?.trim() || data.fileName || "Alignments";
  const parts = [
    data.fileName,
    data.lines.length > 1 && counted(data.lines.length, "alignment"),
    line && `${line.name}, ${lengthText(line.length)} ${data.unit.symbol}`,
    line?.profile.length === 0 && "no profile",
    data.map?.name,
  ];
  byId("summary").textContent = parts.filter(Boolean).join(" · ");
}

/** @param {Line} line Gives the diagrams the height that it needs. */
function layOut(line) {
  diagramSurface.node.style.setProperty(
    "--weight",
    String(bandsOf(line).reduce((sum, { weight }) => sum + weight, 0.4)),
  );
  planSurface.measure();
  diagramSurface.measure();
  update({ layout: state.layout + 1 });
}

/** @param {Line} line */
const lineLabel = (line) => `${line.name} (${drawnLength(line.length)} ${drawingUnit.symbol})`;

function startChoiceOfLine() {
  const choice = field("alignment");
  fill(
    choice,
    data.lines.map((line, index) => new Option(lineLabel(line), String(index))),
  ).hidden = data.lines.length < 2;
  choice.addEventListener("input", () => {
    const line = data.lines[Number(choice.value)];
    layOut(line);
    openLine(line);
  });
  watch(["line"], () => {
    choice.value = String(data.lines.indexOf(state.line));
    layOut(state.line);
  });
}

/** @type {(id: string, key: "linked" | "onMap") => void} */
function startToggle(id, key) {
  byId(id).addEventListener("click", () => update({ [key]: !state[key] }));
  watch([key], () => (byId(id).ariaPressed = String(state[key])));
}

/** @param {1 | -1} sense */
function stepCursor(sense) {
  const step = roundStep((state.range[1] - state.range[0]) / 200 / drawingUnit.factor) * drawingUnit.factor;
  goTo((Math.round(state.cursor / step) + sense) * step);
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  /** @type {Record<string, (() => void) | false | undefined>} */
  const keys = {
    0: showWholeLine,
    g: () => field("station").focus(),
    n: () => goToJoint(1),
    p: () => goToJoint(-1),
    arrowright: event.shiftKey && (() => stepCursor(1)),
    arrowleft: event.shiftKey && (() => stepCursor(-1)),
    "/": () => {
      showTab("elements");
      field("filter").focus();
    },
  };
  if (event.key === "Escape") update({ selected: undefined });
  const action = keys[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
}

function startViews() {
  startChoiceOfLine();
  startToggle("linked", "linked");
  startToggle("on-map", "onMap");
  byId("on-map").hidden = !data.map;
  startReadout();
  startSegments();
  // The readout takes its height before the plan is fitted to what is left.
  flush();
  layOut(state.line);
  openLine(state.line);
  startPlan();
  startDiagrams();
  const observer = new ResizeObserver(() => {
    const { width } = planSurface;
    layOut(state.line);
    if (width !== planSurface.width) showRange(state.range);
    flush();
  });
  for (const { node } of [planSurface, diagramSurface]) observer.observe(node);
  addEventListener("keydown", pressKey);
  watch(["selected"], () => state.selected && showTab("elements"));
}

startTheme();
showFindings();
startElements();
watch(["line"], showHeading);
for (const tab of TABS) byId(`${tab}-tab`).addEventListener("click", () => showTab(tab));
const help = /** @type {HTMLDialogElement} */ (byId("help"));
byId("open-help").addEventListener("click", () => help.showModal());
byId("close-help").addEventListener("click", () => help.close());
if (data.lines.length > 0) {
  showTab(data.elements.length > 0 ? "elements" : "segments");
  startViews();
} else {
  showTab("findings");
  for (const node of document.querySelectorAll(".needs-line, #segments-tab")) node.setAttribute("hidden", "");
  byId("nothing").hidden = false;
}
flush();
