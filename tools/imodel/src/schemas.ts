// The ECSchemas that an iModel needs: three of Bentley's, and our own.

import { readdirSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { IModelDb } from "@itwin/core-backend";

/** Each comes after those that it refers to. */
const BENTLEY_SCHEMAS = ["LinearReferencing", "RoadRailUnits", "RoadRailAlignment"];

const OWN_FOLDER = fileURLToPath(new URL("../schemas", import.meta.url));

function newest(schema: string, folder: string): string {
  const names = readdirSync(folder).toSorted();
  const name = names.findLast((file) => file.startsWith(`${schema}.`) && file.endsWith(".ecschema.xml"));
  if (name === undefined) throw new Error(`${folder} has no ${schema}.*.ecschema.xml`);
  return resolve(folder, name);
}

/** The newest file of each of Bentley's schemas in `folder`. */
export function schemaFiles(folder: string): string[] {
  return BENTLEY_SCHEMAS.map((schema) => newest(schema, folder));
}

/** Whether the iModel has the schema of this file, in the same version or a later one. */
function isImported(db: IModelDb, path: string): boolean {
  const present = db.querySchemaVersion(basename(path).split(".")[0] ?? "");
  const offered = /<ECSchema\s[^>]*?\bversion="([\d.]+)"/.exec(readFileSync(path, "utf8"))?.[1] ?? "";
  return present !== undefined && present.localeCompare(offered, "en", { numeric: true }) >= 0;
}

/** Imports the schemas that the iModel lacks. */
export async function importSchemas(db: IModelDb, folder: string): Promise<void> {
  const lacking = [...schemaFiles(folder), newest("Chainage", OWN_FOLDER)].filter((path) => !isImported(db, path));
  if (lacking.length > 0) await db.importSchemas(lacking);
  db.saveChanges();
}
