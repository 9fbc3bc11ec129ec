// The command line.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SnapshotDb } from "@itwin/core-backend";
import { dump } from "./dump.js";
import { withHost } from "./host.js";
import { load } from "./load.js";
import { readProps, writeProps } from "./props.js";

const USAGE = `usage: node dist/main.js load IN.itwin.json OUT.bim SCHEMA_FOLDER
       node dist/main.js dump IN.bim OUT.itwin.json`;

async function dumpFile(input: string, output: string): Promise<void> {
  if (!existsSync(input)) throw new Error(`there is no file ${input}`);
  const db = SnapshotDb.openFile(resolve(input));
  try {
    writeProps(output, await dump(db));
  } finally {
    db.close();
  }
}

async function run([command, input, output, schemas, ...rest]: string[]): Promise<void> {
  if (command === "--help" || command === "-h") return console.log(USAGE);
  if (command === "load" && input && output && schemas && rest.length === 0) {
    const file = readProps(input);
    return withHost(() => load(file, output, schemas));
  }
  if (command === "dump" && input && output && !schemas) return withHost(() => dumpFile(input, output));
  throw new Error(`these arguments are not understood\n${USAGE}`);
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 2;
}
