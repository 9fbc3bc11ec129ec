// What the tests share. ci.sh sets CHAINAGE and BIS_SCHEMAS.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, mock } from "node:test";
import { fileURLToPath } from "node:url";
import { ChannelControl, type IModelDb, SnapshotDb, StandaloneDb } from "@itwin/core-backend";
import { dump } from "./dump.js";
import { rows, withHost } from "./host.js";
import { load, type LoadOptions, type Outcome } from "./load.js";
import { type PropsFile, readProps, writeProps } from "./props.js";

const CHAINAGE = process.env.CHAINAGE ?? assert.fail("CHAINAGE is not set");
export const SCHEMAS = process.env.BIS_SCHEMAS ?? assert.fail("BIS_SCHEMAS is not set");
export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const MAIN = fileURLToPath(new URL("main.js", import.meta.url));
export const EVERY_CLASS = join(ROOT, "tests/data/every_class.json");
export const RAILWAY = join(ROOT, "samples/railway.ifc");
export const ROAD = join(ROOT, "samples/road.ifc");
export const MILLIMETRE = 1e-3;

export const folder = mkdtempSync(join(tmpdir(), "chainage-test-"));
const connect = mock.method(Socket.prototype, "connect", () => assert.fail("a network connection was attempted"));
after(() => {
  rmSync(folder, { recursive: true });
  assert.equal(connect.mock.callCount(), 0);
});

export function chainage(...words: string[]): string {
  return execFileSync(CHAINAGE, words, { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: Infinity });
}

export function program(...words: string[]) {
  return spawnSync(process.execPath, [MAIN, ...words], { cwd: folder, encoding: "utf8" });
}

export function propsOf(model: string): PropsFile {
  chainage("convert", model, "props.itwin.json", "--force");
  return readProps(join(folder, "props.itwin.json"));
}

/** An object of chainage's model file. */
export interface ModelObject {
  globalId: string;
  name?: string;
  [field: string]: unknown;
}

export interface ModelFile {
  project: ModelObject;
  mapConversion?: { crs: { name: string }; origin?: number[]; rotation?: number; scale?: number[] };
  elements: ModelObject[];
  alignments: ModelObject[];
  locatedElements: ModelObject[];
}

export function modelOf(path: string): ModelFile {
  chainage("convert", path, "model.json", "--force");
  return JSON.parse(readFileSync(join(folder, "model.json"), "utf8"));
}

/** Writes the model of `path` after an edit to a new model file, and returns the path of that. */
export function edited(path: string, edit: (model: ModelFile) => void): string {
  const model = modelOf(path);
  edit(model);
  const output = join(mkdtempSync(join(folder, "edited-")), "model.json");
  writeFileSync(output, JSON.stringify(model));
  return output;
}

export function named(objects: ModelObject[], name: string): ModelObject {
  return objects.find((object) => object.name === name) ?? assert.fail(`there is no ${name}`);
}

export async function idOf(db: IModelDb, label: string): Promise<string> {
  const found = await rows<[string]>(db, `SELECT ECInstanceId FROM bis.Element WHERE UserLabel = '${label}'`);
  assert.equal(found.length, 1, label);
  return found[0]?.[0] ?? "";
}

/** An iModel's file, for use while the host is up. */
export class TestIModel {
  readonly path = join(mkdtempSync(join(folder, "imodel-")), "test.bim");

  load(source: string | PropsFile, options?: LoadOptions): Promise<Outcome> {
    return load(typeof source === "string" ? propsOf(source) : source, this.path, SCHEMAS, options);
  }

  async read<T>(job: (db: IModelDb) => T | Promise<T>): Promise<T> {
    const db = SnapshotDb.openFile(this.path);
    try {
      return await job(db);
    } finally {
      db.close();
    }
  }

  /** Edits the iModel as another program would. */
  async edit<T>(job: (db: IModelDb) => T | Promise<T>): Promise<T> {
    const db = StandaloneDb.openFile(this.path);
    db.channels.addAllowedChannel(ChannelControl.sharedChannelName);
    try {
      return await job(db);
    } finally {
      db.saveChanges();
      db.close();
    }
  }

  /** Dumps the iModel, and returns the path of the dump. */
  async dump(): Promise<string> {
    writeProps(`${this.path}.itwin.json`, await this.read(dump));
    return `${this.path}.itwin.json`;
  }

  /** Asserts that the iModel holds just this model. */
  async assertHolds(model: string): Promise<void> {
    chainage("diff", model, await this.dump(), "--tolerance=0.000001");
  }

  bytes(): Buffer {
    return readFileSync(this.path);
  }
}

/** Runs `job` on a new iModel of a model or of props. */
export function withIModel(source: string | PropsFile, job: (imodel: TestIModel) => Promise<void>): Promise<void> {
  return withHost(async () => {
    const imodel = new TestIModel();
    await imodel.load(source);
    await job(imodel);
  });
}
