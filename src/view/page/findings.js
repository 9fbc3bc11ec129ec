// The findings of the check and the reader's warnings, in one fold for each rule.
import { data } from "./data.js";
import { byId, make } from "./dom.js";
import { counted } from "./format.js";
/** @import { Case, Group } from "./data.js" */

/** @param {Case} found */
function caseNode({ message, advice, instance, line }) {
  const place = [instance === null ? "" : `#${instance}`, line === null ? "" : `line ${line}`];
  return make("p", "", message, make("small", "", [...place, advice].filter(Boolean).join(" · ")));
}

/** @param {Group} group */
function groupNode({ rule, demand, severity, count, cases }) {
  const example = make("span", "", cases[0]?.message ?? "");
  const summary = make("summary", "", make("b", severity, rule), counted(count, severity), example);
  const rest = count > cases.length ? [make("p", "", make("small", "", `and ${count - cases.length} more`))] : [];
  return make("details", "", summary, demand ? make("div", "demand", demand) : "", ...cases.map(caseNode), ...rest);
}

export function showFindings() {
  const [panel, groups] = [byId("findings"), [...(data.findings ?? []), ...data.warnings]];
  panel.append(make("h3", "", "Check"), ...(data.findings ?? []).map(groupNode));
  if (!data.findings) panel.append(make("p", "", "The file was not checked."));
  else if (data.findings.length === 0) panel.append(make("p", "good", "The check found nothing."));
  if (data.warnings.length > 0) panel.append(make("h3", "", "While reading"), ...data.warnings.map(groupNode));
  const count = groups.reduce((sum, group) => sum + group.count, 0);
  const worst = groups.some(({ severity }) => severity === "error") ? "error" : "warning";
  if (count > 0 || data.findings) {
    Object.assign(byId("findings-count"), {
      textContent: count.toLocaleString("en"),
      className: count ? worst : "good",
    });
  }
  const skipped = data.warnings.find(({ rule }) => rule === "skipped");
  if (skipped) {
    const textContent = `This page is not the whole file: ${counted(skipped.count, "unsound part")} skipped. See Findings.`;
    Object.assign(byId("skipped"), { textContent, hidden: false });
  }
}
