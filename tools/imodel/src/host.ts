// Starting iTwin.js with no account and no network, and reading from an iModel.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type IModelDb, IModelHost, SettingsPriority } from "@itwin/core-backend";
import { type ElementProps, QueryBinder } from "@itwin/core-common";
import type { Props } from "./props.js";

/** Runs `job` while the host is up. Its cache is a scratch folder. */
export async function withHost<T>(job: () => Promise<T>): Promise<T> {
  const cacheDir = mkdtempSync(join(tmpdir(), "chainage-imodel-"));
  try {
    await IModelHost.startup({ cacheDir });
    // Otherwise, opening a database fetches coordinate systems from Bentley's servers.
    IModelHost.appWorkspace.settings.addDictionary(
      { name: "offline", priority: SettingsPriority.application },
      { "itwin/core/gcs/disableWorkspaces": true },
    );
    return await job();
  } finally {
    await IModelHost.shutdown();
    rmSync(cacheDir, { recursive: true, force: true });
  }
}

/** The rows of an ECSQL query, each as a list. Ids and sets of ids fill its question marks. */
export async function rows<Row extends unknown[]>(
  db: IModelDb,
  query: string,
  ...values: (string | Set<string>)[]
): Promise<Row[]> {
  const binder = new QueryBinder();
  values.forEach((value, index) =>
    typeof value === "string" ? binder.bindId(index + 1, value) : binder.bindIdSet(index + 1, [...value]),
  );
  return (await db.createQueryReader(query, binder, { usePrimaryConn: true }).toArray()) as Row[];
}

export function storedProps(db: IModelDb, id: string, wantGeometry = false): Props {
  return db.elements.getElementProps<ElementProps & Props>({ id, wantGeometry });
}

export function byId(a: { id?: string }, b: { id?: string }): number {
  return Number(BigInt(a.id ?? 0) - BigInt(b.id ?? 0));
}

/** An element's aspects. Ids rise in the order of insertion, which is the order of its locations. */
export function aspectsOf(db: IModelDb, element: string): Props[] {
  const aspects = db.elements.getAspects(element).map((aspect) => ({ ...aspect.toJSON() }));
  return aspects.toSorted(byId);
}

/** A relationship of the kind that is kept in a link table. */
export interface Link {
  id: string;
  classFullName: string;
  sourceId: string;
  targetId: string;
}

/** The relationships that have an end among `elements`. */
export async function linksOf(db: IModelDb, elements: Set<string>): Promise<Link[]> {
  const queries = ["ElementRefersToElements", "ElementDrivesElement"].map(
    (name) => `SELECT ECInstanceId, ec_classname(ECClassId), SourceECInstanceId, TargetECInstanceId FROM bis.${name}
      WHERE InVirtualSet(?, SourceECInstanceId) OR InVirtualSet(?, TargetECInstanceId)`,
  );
  const found: [string, string, string, string][][] = [];
  for (const query of queries) found.push(await rows(db, query, elements, elements));
  return found.flat().map(([id, classFullName, sourceId, targetId]) => ({ id, classFullName, sourceId, targetId }));
}
