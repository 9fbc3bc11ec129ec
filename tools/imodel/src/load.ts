// An .itwin.json file into an iModel, which is new or there already.
//
// The work is done on a copy, which takes the iModel's place at the end. So a failure leaves the iModel as it was.

import { accessSync, constants, copyFileSync, existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { ChannelControl, type IModelDb, SnapshotDb, StandaloneDb } from "@itwin/core-backend";
import { geolocate, type LocationChoice, setExtents } from "./earth.js";
import { type Leftovers, projectModels, settleLeftovers } from "./leftovers.js";
import type { PropsFile } from "./props.js";
import { importSchemas } from "./schemas.js";
import { Upsert } from "./upsert.js";
import { boundsOf, findView, showInView } from "./view.js";

export interface LoadOptions {
  /** Whether to remove the project's elements that the props lack. */
  prune?: boolean;
  location?: LocationChoice;
}

/** What a load has done. */
export interface Outcome extends Leftovers {
  added: number;
  updated: number;
  /** Whether the file was written. */
  isChanged: boolean;
  notes: string[];
}

async function apply(db: IModelDb, file: PropsFile, unchanged: Set<string>, options: LoadOptions): Promise<Outcome> {
  const upsert = new Upsert(db, file, unchanged);
  await upsert.run();
  const successors = new Set(upsert.replaced.values()).size;
  const [added, updated] = [upsert.added.size - successors, upsert.updated.size + successors];
  const leftovers = await settleLeftovers(db, upsert, options.prune ?? false);
  const loaded = new Set(upsert.ids.values());
  const models = new Set([...(await projectModels(db, loaded)), ...upsert.models]);
  const ours = await boundsOf(db, "inside", models);
  const others = await boundsOf(db, "notOurs", models);
  const range = ours.isNull ? db.projectExtents : ours;
  const place = geolocate(db, file, { range, isShared: !others.isNull, choice: options.location });
  const isChanged = added + updated + leftovers.removed.length > 0 || place.isChanged || !findView(db);
  if (isChanged) {
    // Extents that other geometry has filled may have been chosen, so they only grow.
    const areChosen = !others.isNull && db.projectExtents.intersectsRange(others);
    if (!ours.isNull) setExtents(db, ours.union(areChosen ? db.projectExtents.union(others) : others));
    await showInView(db, models);
  }
  return { ...leftovers, added, updated, isChanged, notes: place.notes };
}

/** Opens a copy of the iModel at `path`, for writing. */
function openCopy(path: string, scratch: string): IModelDb {
  if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size || existsSync(`${path}-journal`)) {
    throw new Error(`${path} is open in another program, or was not closed`);
  }
  accessSync(path, constants.W_OK);
  copyFileSync(path, scratch);
  try {
    const db = StandaloneDb.openFile(scratch);
    db.channels.addAllowedChannel(ChannelControl.sharedChannelName);
    return db;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.replaceAll(scratch, path) : String(cause);
    throw new Error(`${path} is no snapshot or standalone iModel: ${reason}`, { cause });
  }
}

function modifiedAt(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.mtimeNs;
}

/** Creates the iModel at `path`, or brings it up to date. If it has all that the props say, its file is not touched. */
export async function load(
  file: PropsFile,
  path: string,
  schemas: string,
  options: LoadOptions = {},
): Promise<Outcome> {
  const isNew = !existsSync(path);
  const target = isNew ? resolve(path) : realpathSync(path);
  const [scratch, before] = [`${target}.${process.pid}.tmp`, modifiedAt(target)];
  let db: IModelDb | undefined;
  try {
    const rootSubject = { name: basename(path, ".bim") };
    db = isNew ? SnapshotDb.createEmpty(scratch, { rootSubject }) : openCopy(target, scratch);
    await importSchemas(db, schemas);
    const outcome = await apply(db, file, isNew ? new Set() : Upsert.trial(db, file), options);
    db.saveChanges();
    db.close();
    if (modifiedAt(target) !== before) throw new Error(`another program has written ${path} in the meantime`);
    if (outcome.isChanged) renameSync(scratch, target);
    return outcome;
  } finally {
    if (db?.isOpen) {
      db.abandonChanges();
      db.close();
    }
    for (const suffix of ["", "-wal", "-shm", "-journal"]) rmSync(scratch + suffix, { force: true });
  }
}
