// The shape of an .itwin.json file.

import { readFileSync, renameSync, writeFileSync } from "node:fs";

/** The props of an element, a model, an aspect or a relationship. */
export interface Props {
  classFullName: string;
  id?: string;
  [property: string]: unknown;
}

export interface PropsFile {
  /** For each class in a dump, everything that it derives from. */
  classes?: { classFullName: string; baseClasses: string[] }[];
  models: Props[];
  elements: Props[];
  aspects: Props[];
  relationships: Props[];
}

const LISTS = ["models", "elements", "aspects", "relationships"] as const;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The id that a navigation property holds, or undefined for any other value. */
export function relatedId(value: unknown): string | undefined {
  return isObject(value) && typeof value.id === "string" && "relClassName" in value ? value.id : undefined;
}

export function readProps(path: string): PropsFile {
  // TextDecoder drops a byte-order mark.
  const file: unknown = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  for (const name of LISTS) {
    const list = isObject(file) ? file[name] : undefined;
    if (!Array.isArray(list) || !list.every((props) => isObject(props) && typeof props.classFullName === "string")) {
      throw new Error(`${path} has no list "${name}" of props; write it with chainage convert IN OUT.itwin.json`);
    }
  }
  return file as PropsFile;
}

/** Writes one member a line, so that a message's line number names it. */
export function writeProps(path: string, file: PropsFile): void {
  const lists = (["classes", ...LISTS] as const).map(
    (name) => `  "${name}": [${(file[name] ?? []).map((props) => `\n    ${JSON.stringify(props)}`).join(",")}\n  ]`,
  );
  const scratch = `${path}.${process.pid}.tmp`;
  writeFileSync(scratch, `{\n  "format": "chainage-itwin",\n  "version": 1,\n${lists.join(",\n")}\n}\n`);
  renameSync(scratch, path);
}
