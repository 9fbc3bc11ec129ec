// The command line.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { SnapshotDb } from "@itwin/core-backend";
import { dump } from "./dump.js";
import { withHost } from "./host.js";
import { load, type Outcome } from "./load.js";
import { readProps, writeProps } from "./props.js";

const USAGE = `usage: node dist/main.js load IN.itwin.json MODEL.bim SCHEMA_FOLDER [--prune] [--location=props|imodel]
       node dist/main.js dump MODEL.bim OUT.itwin.json

load creates the iModel, or adds to it and updates it by federation GUID.
  --prune     also remove the project's elements that the props no longer have
  --location  whose geolocation counts, if the iModel has other geometry and the two differ`;

/** A message names this many elements, and counts the rest. */
const LISTED = 10;

function list(what: string, elements: string[]): string[] {
  const more = elements.length > LISTED ? [`and ${elements.length - LISTED} more`] : [];
  return elements.length > 0 ? [[`${what}:`, ...elements.slice(0, LISTED), ...more].join("\n  ")] : [];
}

function account({ added, updated, removed, kept, needed, isChanged, notes }: Outcome): string[] {
  return [
    isChanged ? `elements: ${added} added, ${updated} updated, ${removed.length} removed` : "nothing has changed",
    ...list("removed", removed),
    ...list("warning: these are not in the props, and stay; --prune removes them", kept),
    ...list("warning: these are not in the props, but stay since other things refer to them", needed),
    ...notes.map((note) => `note: ${note}`),
  ];
}

async function dumpFile(input: string, output: string): Promise<void> {
  if (!existsSync(input)) throw new Error(`there is no file ${input}`);
  const db = SnapshotDb.openFile(resolve(input));
  try {
    const file = await dump(db);
    writeProps(output, file);
    const system = file.geographicCoordinateSystem;
    if (system && !system.horizontalCRS?.projection && !file.ecefLocation) {
      console.error(
        "warning: offline, only the name of the coordinate system can be read, and not any transform of it",
      );
    }
  } finally {
    db.close();
  }
}

const OPTIONS = {
  help: { type: "boolean", short: "h" },
  prune: { type: "boolean" },
  location: { type: "string" },
} as const;

async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { help, prune, location } = values;
  const [command, input, output, schemas, ...rest] = positionals;
  if (help) return console.log(USAGE);
  if (location !== undefined && location !== "props" && location !== "imodel") {
    throw new Error(`--location is props or imodel, not ${location}`);
  }
  if (command === "load" && input && output && schemas && rest.length === 0) {
    const file = readProps(input);
    const outcome = await withHost(() => load(file, output, schemas, { prune, location }));
    return console.error(account(outcome).join("\n"));
  }
  if (command === "dump" && input && output && !schemas && !prune && !location) {
    return withHost(() => dumpFile(input, output));
  }
  throw new Error(`these arguments are not understood\n${USAGE}`);
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 2;
}
