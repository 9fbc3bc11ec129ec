// Loading into an iModel that is there already.

import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { type IModelDb, PhysicalModel, SnapshotDb, SpatialCategory } from "@itwin/core-backend";
import { Code, type ElementAspectProps, type GeometricElement3dProps, IModel } from "@itwin/core-common";
import { aspectsOf, linksOf, rows, storedProps, withHost } from "./host.js";
import { readProps, relatedId } from "./props.js";
import {
  edited,
  EVERY_CLASS,
  idOf,
  type ModelFile,
  modelOf,
  named,
  propsOf,
  RAILWAY,
  ROOT,
  TestIModel,
  withIModel,
} from "./testing.js";

const VERSION_1 = readProps(join(ROOT, "tests/data/version-1.itwin.json"));

function has(list: string[]): (label: string) => boolean {
  return (label) => list.some((one) => one.includes(`"${label}"`));
}

function without(model: ModelFile, ...names: string[]): void {
  model.locatedElements = model.locatedElements.filter(({ name }) => !names.includes(name ?? ""));
}

/** Inserts another program's element, with a point 5 km out. */
function insertTheirs(db: IModelDb, label: string, where: Partial<GeometricElement3dProps> = {}): string {
  return db.elements.insertElement({
    classFullName: "Generic:PhysicalObject",
    model: where.model ?? PhysicalModel.insert(db, IModel.rootSubjectId, label),
    category: SpatialCategory.insert(db, IModel.dictionaryId, label, {}),
    code: Code.createEmpty(),
    userLabel: label,
    placement: { origin: [5000, 5000, 0], angles: {} },
    geom: [{ pointString: [[0, 0, 0]] }],
    ...where,
  } as GeometricElement3dProps);
}

/** Gives our element a child, a relationship, an aspect, a code and `jsonProperties` of another program. */
async function decorate(db: IModelDb, label: string): Promise<void> {
  const id = await idOf(db, label);
  const parent = { id, relClassName: "BisCore:ElementOwnsChildElements" };
  const child = insertTheirs(db, "Lamp", { model: String(storedProps(db, id).model), parent });
  db.relationships.insertInstance({ classFullName: "BisCore:ElementRefersToDocuments", sourceId: id, targetId: child });
  const source = { scope: { id: "0x1" }, identifier: "S-1", kind: "Element" };
  db.elements.insertAspect({
    classFullName: "BisCore:ExternalSourceAspect",
    element: { id },
    ...source,
  } as ElementAspectProps);
  const jsonProperties = { ...(storedProps(db, id).jsonProperties as object), theirs: 1 };
  db.elements.updateElement({ id, jsonProperties, code: { spec: "0x1", scope: "0x1", value: "S-1" } });
}

async function assertDecorated(db: IModelDb, label: string): Promise<void> {
  const [id, child] = [await idOf(db, label), await idOf(db, "Lamp")];
  assert.equal(relatedId(storedProps(db, child).parent), id);
  assert.ok((await linksOf(db, new Set([child]))).some(({ sourceId }) => sourceId === id));
  assert.equal(aspectsOf(db, id).filter(({ identifier }) => identifier === "S-1").length, 1);
  const { code, jsonProperties } = db.elements.getElementProps(id);
  assert.deepEqual([code.value, jsonProperties.theirs], ["S-1", 1]);
}

for (const [name, source] of [
  ["the railway", RAILWAY],
  ["every class", EVERY_CLASS],
  ["props of version 1", VERSION_1],
] as const) {
  test(`loading ${name} twice does not touch the file`, () =>
    withIModel(source, async (imodel) => {
      const bytes = imodel.bytes();
      assert.equal((await imodel.load(source, { prune: true })).isChanged, false);
      assert.ok(imodel.bytes().equals(bytes));
    }));
}

test("loading an iModel's own dump loses no geometry", () =>
  withIModel(EVERY_CLASS, async (imodel) => {
    const fence = () => imodel.read(async (db) => storedProps(db, await idOf(db, "Fence"), true));
    const [before, dumped] = [await fence(), readProps(await imodel.dump())];
    await imodel.load(dumped);
    assert.deepEqual(await fence(), before);
    assert.equal((await imodel.load(dumped)).isChanged, false);
    await imodel.assertHolds(EVERY_CLASS);
  }));

test("an update changes what differs in place, and leaves what other programs have added", () =>
  withIModel(EVERY_CLASS, async (imodel) => {
    await imodel.edit((db) => decorate(db, "Signal"));
    const stamps = () =>
      imodel.read((db) => rows<string[]>(db, "SELECT UserLabel, ECInstanceId, LastMod FROM lr.Referent"));
    const [before, signal] = [await stamps(), await imodel.read((db) => idOf(db, "Signal"))];
    const revised = edited(EVERY_CLASS, (model) => {
      const element = named(model.locatedElements, "Signal");
      element.locations = [{ atPosition: { distanceAlongFromStart: 222 } }];
      element.propertySets = { Asset: { Owner: { type: "IfcLabel", value: "DB" } } };
      delete element.parent;
      delete element.typeDefinition;
      delete named(model.locatedElements, "Gully").name;
      named(model.locatedElements, "Balise").along = named(model.alignments, "Ditch").globalId;
      named(model.locatedElements, "Balise").locations = [{ atPosition: { distanceAlongFromStart: 150 } }];
      delete named(model.locatedElements, "Balise").basis;
      model.locatedElements.push({ ...element, globalId: "0New__________________", name: "New" });
    });
    const { added, updated } = await imodel.load(revised);
    assert.deepEqual([added, updated], [1, 3]);
    assert.deepEqual(await stamps(), before);
    await imodel.edit(async (db) => {
      assert.equal(await idOf(db, "Signal"), signal);
      await assertDecorated(db, "Signal");
      assert.ok(db.projectExtents.containsXYZ(5000, 5000, 0));
      db.elements.deleteAspect(aspectsOf(db, signal).flatMap(({ id, identifier }) => (identifier ? [id ?? ""] : [])));
      db.elements.updateElement({ id: signal, code: Code.createEmpty() });
    });
    await imodel.assertHolds(revised);
  }));

test("loading again undoes another program's edit of what the props say", () =>
  withIModel(EVERY_CLASS, async (imodel) => {
    await imodel.edit(async (db) => db.elements.updateElement({ id: await idOf(db, "Fence"), userLabel: "Wall" }));
    assert.equal((await imodel.load(EVERY_CLASS)).updated, 1);
    await imodel.assertHolds(EVERY_CLASS);
  }));

test("what the props lack stays until it is pruned, but for the parts of an alignment", () =>
  withIModel(EVERY_CLASS, async (imodel) => {
    const fewer = edited(EVERY_CLASS, (model) => {
      without(model, "Equation", "Gully", "Buffer");
      delete named(model.alignments, "Main").otherVerticals;
      model.alignments = model.alignments.filter(({ name }) => name !== "Kerb");
    });
    const { kept, removed } = await imodel.load(fewer);
    assert.ok(["Gully", "Buffer", "Kerb"].every(has(kept)) && has(removed)("Equation"), `${kept} / ${removed}`);
    assert.ok(named(modelOf(await imodel.dump()).alignments, "Kerb").horizontal);
    assert.deepEqual((await imodel.load(fewer, { prune: true })).needed, []);
    await imodel.assertHolds(fewer);
  }));

test("pruning spares what another program's element needs", () =>
  withIModel(EVERY_CLASS, async (imodel) => {
    await imodel.edit((db) => decorate(db, "Gully"));
    const fewer = edited(EVERY_CLASS, (model) => {
      without(model, "Gully");
      model.alignments = model.alignments.filter(({ name }) => name !== "Kerb");
    });
    const { needed, removed } = await imodel.load(fewer, { prune: true });
    assert.ok(
      needed.some((one) => one.includes("Gully")),
      `${needed} / ${removed}`,
    );
    await imodel.read((db) => assertDecorated(db, "Gully"));
    assert.ok(named(modelOf(await imodel.dump()).locatedElements, "Gully"));
  }));

test("props of version 1 load and read, and newer ones bring their iModel up to date", () =>
  withIModel(VERSION_1, async (imodel) => {
    await imodel.assertHolds(EVERY_CLASS);
    const copy = new TestIModel();
    writeFileSync(copy.path, imodel.bytes());
    await copy.load(EVERY_CLASS);
    await copy.assertHolds(EVERY_CLASS);
    await copy.load(VERSION_1);
    await copy.assertHolds(EVERY_CLASS);
    await imodel.edit((db) => decorate(db, "Signal"));
    await imodel.load(EVERY_CLASS);
    await imodel.read(async (db) => {
      await assertDecorated(db, "Signal");
      assert.equal(storedProps(db, await idOf(db, "Signal")).classFullName, "Chainage:LocatedElement");
      assert.deepEqual(await rows(db, "SELECT UserLabel FROM lr.LinearLocation"), [["Platform edge"]]);
    });
  }));

test("an alignment that leaves its set takes its layouts and its referents along", () =>
  withIModel(EVERY_CLASS, async (imodel) => {
    const regrouped = edited(EVERY_CLASS, (model) => {
      model.alignments.forEach((alignment) => delete alignment.designAlignments);
      Object.assign(model, { designAlignments: [] });
    });
    await imodel.load(regrouped, { prune: true });
    await imodel.assertHolds(regrouped);
  }));

test("a project is added to another program's iModel, whose elements and default view stay", () =>
  withHost(async () => {
    const imodel = new TestIModel();
    const db = SnapshotDb.createEmpty(imodel.path, { rootSubject: { name: "Theirs" } });
    const theirs = storedProps(db, insertTheirs(db, "Depot"), true);
    db.saveFileProperty({ namespace: "dgn_View", name: "DefaultView" }, undefined, new Uint8Array(8).fill(1));
    db.saveChanges();
    db.close();
    await imodel.load(RAILWAY, { prune: true });
    await imodel.assertHolds(RAILWAY);
    await imodel.read((both) => {
      assert.deepEqual(storedProps(both, String(theirs.id), true), theirs);
      assert.equal(both.queryFilePropertyBlob({ namespace: "dgn_View", name: "DefaultView" })?.[7], 1);
      assert.ok(both.isGeoLocated && both.projectExtents.containsXYZ(5000, 5000, 0));
    });
  }));

test("a failure leaves the iModel as it was", () =>
  withIModel(RAILWAY, async (imodel) => {
    const file = propsOf(EVERY_CLASS);
    const federationGuid = String(file.elements.find(({ userLabel }) => userLabel === "Signal")?.federationGuid);
    const late = {
      ...file,
      relationships: [...file.relationships, { classFullName: "No:Such", sourceId: "0x20", targetId: "0x20" }],
    };
    let bytes = imodel.bytes();
    await assert.rejects(imodel.load(late), /No:Such/);
    assert.ok(imodel.bytes().equals(bytes));
    await imodel.edit((db) => insertTheirs(db, "Their signal", { federationGuid }));
    bytes = imodel.bytes();
    await assert.rejects(imodel.load(file), /"Their signal" \w+, which chainage did not write/);
    assert.ok(imodel.bytes().equals(bytes));
    assert.deepEqual(readdirSync(dirname(imodel.path)), ["test.bim"]);
    writeFileSync(imodel.path, "no iModel");
    await assert.rejects(imodel.load(file), /is no snapshot or standalone iModel/);
  }));
