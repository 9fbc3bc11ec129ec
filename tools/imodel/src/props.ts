// The shape of an .itwin.json file.

import { readFileSync, renameSync, writeFileSync } from "node:fs";
import type { EcefLocationProps, GeographicCRSProps } from "@itwin/core-common";
import type { XYZProps } from "@itwin/core-geometry";

/** The props of an element, a model, an aspect or a relationship. */
export interface Props {
  classFullName: string;
  id?: string;
  [property: string]: unknown;
}

export interface PropsFile {
  ecefLocation?: EcefLocationProps;
  geographicCoordinateSystem?: GeographicCRSProps;
  globalOrigin?: XYZProps;
  /** For each class in a dump, everything that it derives from. */
  classes?: { classFullName: string; baseClasses: string[] }[];
  models: Props[];
  elements: Props[];
  aspects: Props[];
  relationships: Props[];
}

/** The version that is written, and the last that is read. */
const VERSION = 2;

const GEOLOCATION = ["ecefLocation", "geographicCoordinateSystem", "globalOrigin"] as const;
const LISTS = ["models", "elements", "aspects", "relationships"] as const;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The id that a navigation property holds, or undefined for any other value. */
export function relatedId(value: unknown): string | undefined {
  return isObject(value) && typeof value.id === "string" && "relClassName" in value ? value.id : undefined;
}

/** chainage's part of `jsonProperties`, which only what it wrote has. */
export function extensionOf({ jsonProperties }: Props): unknown {
  return isObject(jsonProperties) ? jsonProperties.chainage : undefined;
}

/** How a message names some props. */
export function describe({ classFullName, id, userLabel }: Props): string {
  return [classFullName, typeof userLabel === "string" ? JSON.stringify(userLabel) : "", id].filter(Boolean).join(" ");
}

/** Runs one step, and names its props in an error. */
export function step<T>(props: Props, job: () => T, done = "loaded"): T {
  try {
    return job();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${describe(props)} cannot be ${done}: ${reason}`, { cause });
  }
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T>(members: T[], keyOf: (member: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const member of members) {
    const group = groups.get(keyOf(member)) ?? [];
    groups.set(keyOf(member), group);
    group.push(member);
  }
  return groups;
}

export function readProps(path: string): PropsFile {
  // TextDecoder drops a byte-order mark.
  const file: unknown = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  if (isObject(file) && file.format === "chainage-itwin" && Number(file.version) > VERSION) {
    throw new Error(`${path} has version ${String(file.version)}, and this program reads up to version ${VERSION}`);
  }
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
  const place = GEOLOCATION.filter((name) => file[name]).map((name) => `  "${name}": ${JSON.stringify(file[name])}`);
  const header = ['  "format": "chainage-itwin"', `  "version": ${VERSION}`, ...place];
  const scratch = `${path}.${process.pid}.tmp`;
  writeFileSync(scratch, `{\n${[...header, ...lists].join(",\n")}\n}\n`);
  renameSync(scratch, path);
}
