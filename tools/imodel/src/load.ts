// An .itwin.json file into a new snapshot iModel.

import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { basename, resolve } from "node:path";
import { SnapshotDb } from "@itwin/core-backend";
import { Id64 } from "@itwin/core-bentley";
import {
  type CodeProps,
  CodeScopeSpec,
  type ElementAspectProps,
  type ElementProps,
  type ModelProps,
  type RelationshipProps,
} from "@itwin/core-common";
import { IModelJson, Path } from "@itwin/core-geometry";
import { isObject, type Props, type PropsFile, relatedId } from "./props.js";

/** Each comes after those that it refers to. */
const SCHEMAS = ["LinearReferencing", "RoadRailUnits", "RoadRailAlignment"];

/** The root subject, the reality data partition and the dictionary, which every iModel has. */
const BUILT_IN = ["0x1", "0xe", "0x10"];

/** Props that hold a bare id. */
const ID_KEYS = new Set(["model", "parentModel", "category", "sourceId", "targetId"]);

/** Metres around the geometry, so that the project's extents have a volume. */
const MARGIN = 10;

/** How far, in metres, storage may move a point of a curve. */
const STORAGE_TOLERANCE = 1e-5;

/** The newest file of each schema in `folder`. */
export function schemaFiles(folder: string): string[] {
  const names = readdirSync(folder).toSorted();
  return SCHEMAS.map((schema) => {
    const name = names.findLast((file) => file.startsWith(`${schema}.`) && file.endsWith(".ecschema.xml"));
    if (name === undefined) throw new Error(`${folder} has no ${schema}.*.ecschema.xml`);
    return resolve(folder, name);
  });
}

/** Runs one step, and names its props in an error. */
function step<T>(props: Props, job: () => T): T {
  try {
    return job();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${props.classFullName} ${props.id ?? ""} cannot be loaded: ${reason}`, { cause });
  }
}

/** Points on each curve of a path, as iTwin evaluates it. */
function outline(geometry: unknown) {
  const path = IModelJson.Reader.parse(geometry);
  const curves = path instanceof Path ? path.children : [];
  return curves.flatMap((curve) => [0, 0.5, 1].map((fraction) => curve.fractionToPoint(fraction)));
}

class Loader {
  /** From the file's ids to the iModel's. */
  private readonly ids = new Map(BUILT_IN.map((id) => [id, id]));

  constructor(private readonly db: SnapshotDb) {}

  load(file: PropsFile): void {
    const models = new Map(file.models.map((model) => [model.id, model]));
    const postponed: Props[] = [];
    for (const element of file.elements.filter(({ id }) => !BUILT_IN.includes(id ?? ""))) {
      const entries = Object.entries(element);
      // A main vertical lies in a model under its alignment, so no order puts it first.
      const isAhead = ([, value]: [string, unknown]) => !this.ids.has(relatedId(value) ?? "0x1");
      const { classFullName, id } = element;
      if (entries.some(isAhead)) postponed.push({ ...Object.fromEntries(entries.filter(isAhead)), classFullName, id });
      step(element, () => this.insert({ ...Object.fromEntries(entries.filter((e) => !isAhead(e))), classFullName }));
      const model = models.get(id);
      if (model) step(model, () => this.db.models.insertModel(this.translated<ModelProps>(model)));
    }
    for (const props of postponed) {
      const update = () => ({ ...this.translated<ElementProps>(props), id: this.id(props.id) });
      step(props, () => this.db.elements.updateElement(update()));
    }
    for (const props of file.aspects) {
      step(props, () => this.db.elements.insertAspect(this.translated<ElementAspectProps>(props)));
    }
    for (const props of file.relationships) {
      step(props, () => this.db.relationships.insertInstance(this.translated<RelationshipProps>(props)));
    }
  }

  private insert(element: Props): void {
    const props = this.translated<ElementProps>(element);
    const id = this.db.elements.insertElement({ ...props, code: this.code(element.code as CodeProps) });
    this.ids.set(element.id ?? "", id);
    for (const key of ["horizontalGeometry", "verticalGeometry"].filter((name) => name in element)) {
      this.checkStored(element[key], this.db.elements.getElementProps<ElementProps & Props>(id)[key]);
    }
  }

  /** An iModel drops or changes curves that it cannot store, and does not say so. */
  private checkStored(given: unknown, stored: unknown): void {
    const [before, after] = [outline(given), outline(stored)];
    const count = isObject(given) && Array.isArray(given.path) ? given.path.length : 0;
    const isKept = before.every((point, index) => after[index]?.isAlmostEqual(point, STORAGE_TOLERANCE));
    if (!isKept || after.length !== before.length || before.length < 3 * count) {
      throw new Error("the iModel does not store its path as it is given");
    }
  }

  private id(inFile: unknown): string {
    const id = this.ids.get(String(inFile));
    if (id === undefined) throw new Error(`it refers to ${String(inFile)}, which is not among the elements before it`);
    return id;
  }

  /** The file names its code specs, and they are made as needed. */
  private code({ spec, scope, value }: CodeProps): CodeProps {
    const specs = this.db.codeSpecs;
    const byName = () => (specs.hasName(spec) ? specs.queryId(spec) : specs.insert(spec, CodeScopeSpec.Type.Model));
    return { spec: Id64.isValidId64(spec) ? spec : byName(), scope: this.id(scope), value };
  }

  /** The props with the iModel's ids, and with none of their own. */
  private translated<T>(props: Props): T {
    const translate = (key: string, value: unknown) => {
      const related = relatedId(value);
      if (related !== undefined && isObject(value)) return { ...value, id: this.id(related) };
      return ID_KEYS.has(key) ? this.id(value) : value;
    };
    const entries = Object.entries(props).filter(([key]) => key !== "id");
    return Object.fromEntries(entries.map(([key, value]) => [key, translate(key, value)])) as T;
  }
}

/** Creates the iModel at `path`. A failure leaves no file. */
export async function load(file: PropsFile, path: string, schemaFolder: string): Promise<void> {
  if (existsSync(path)) throw new Error(`${path} exists already; remove it or choose another name`);
  const schemas = schemaFiles(schemaFolder);
  const scratch = resolve(`${path}.${process.pid}.tmp`);
  const db = SnapshotDb.createEmpty(scratch, { rootSubject: { name: basename(path, ".bim") } });
  try {
    await db.importSchemas(schemas);
    new Loader(db).load(file);
    db.saveChanges();
    const { extents } = db.computeProjectExtents();
    if (!extents.isNull) {
      extents.expandInPlace(MARGIN);
      db.updateProjectExtents(extents);
    }
    db.saveChanges();
    db.close();
    renameSync(scratch, path);
  } finally {
    if (db.isOpen) {
      db.abandonChanges();
      db.close();
    }
    rmSync(scratch, { force: true });
  }
}
