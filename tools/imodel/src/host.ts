// Starting iTwin.js with no account and no network.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type IModelDb, IModelHost, SettingsPriority } from "@itwin/core-backend";
import { QueryBinder } from "@itwin/core-common";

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

/** The rows of an ECSQL query, each as a list. `ids` fill its question marks. */
export async function rows<Row extends unknown[]>(db: IModelDb, query: string, ...ids: string[]): Promise<Row[]> {
  const binder = new QueryBinder();
  ids.forEach((id, index) => binder.bindId(index + 1, id));
  return (await db.createQueryReader(query, binder, { usePrimaryConn: true }).toArray()) as Row[];
}
