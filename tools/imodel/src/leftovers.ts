// Elements that chainage wrote for a project before, and that its new props lack.
//
// A file may hold only a part of a project, so they stay unless they are pruned. The parts of something that the props
// do have always go, since they would contradict it. Nothing goes that another element needs.

import { deleteElementTree, type IModelDb } from "@itwin/core-backend";
import { rows, storedProps } from "./host.js";
import { describe, extensionOf, groupBy, type Props, relatedId, step } from "./props.js";
import { type Reference, referencesTo } from "./references.js";
import type { Upsert } from "./upsert.js";

/** What became of the leftovers, each in words. */
export interface Leftovers {
  removed: string[];
  /** Those that were not to be pruned. */
  kept: string[];
  /** Those that were to go, but that something else needs. */
  needed: string[];
}

/** The models under the subjects among `ids`, at any depth. */
export async function projectModels(db: IModelDb, ids: Set<string>): Promise<Set<string>> {
  const partitions = `SELECT ECInstanceId FROM bis.InformationPartitionElement
    WHERE Parent.Id <> 0x1 AND InVirtualSet(?, ECInstanceId)`;
  const models = new Set((await rows<[string]>(db, partitions, ids)).map(([id]) => id));
  const all = await rows<[string, string]>(db, "SELECT ECInstanceId, ParentModel.Id FROM bis.Model");
  const children = groupBy(all, ([, parent]) => parent);
  // A set's iterator also visits what is added on the way.
  for (const model of models) children.get(model)?.forEach(([id]) => models.add(id));
  return models;
}

/** The elements of the project that chainage wrote and the props lack. */
async function findAbsent(db: IModelDb, present: Set<string>, upsert: Upsert): Promise<Props[]> {
  const query = `SELECT ECInstanceId FROM bis.Element WHERE InVirtualSet(?, Model.Id)
    AND (json_extract(JsonProperties, '$.chainage') IS NOT NULL OR ECClassId IS (rralign.HorizontalAlignments))`;
  const ids = (await rows<[string]>(db, query, await projectModels(db, present))).map(([id]) => id);
  return ids.filter((id) => !present.has(id) && !upsert.replaced.has(id)).map((id) => storedProps(db, id));
}

/** In props of version 1, a located element is generic, and its first child is a bare `LinearLocation`. */
async function findLocators(db: IModelDb, hosts: Set<string>): Promise<{ id: string; host: string }[]> {
  const query = `SELECT MIN(l.ECInstanceId), l.Parent.Id FROM lr.LinearLocation l
    JOIN bis.Element host ON host.ECInstanceId = l.Parent.Id
    WHERE InVirtualSet(?, l.Parent.Id) AND l.UserLabel IS NULL AND l.JsonProperties IS NULL
      AND host.ECClassId IS (Generic.PhysicalObject, Generic.SpatialLocation)
      AND COALESCE(json_extract(host.JsonProperties, '$.chainage.role'), '') <> 'element'
    GROUP BY l.Parent.Id`;
  const found = await rows<[number | string, string]>(db, query, hosts);
  return found.map(([id, host]) => ({ id: `0x${BigInt(id).toString(16)}`, host }));
}

/** Whether the element is a plan, a profile or a station of one of the `owners`, or a plan of no alignment. */
function isPart(element: Props, owners: Set<string>, plansOfOthers: Set<string>): boolean {
  switch (element.classFullName) {
    case "RoadRailAlignment:HorizontalAlignment":
      return !plansOfOthers.has(String(element.id));
    case "RoadRailAlignment:VerticalAlignment":
      return owners.has(String(element.model));
    case "RoadRailAlignment:AlignmentStation":
      return owners.has(relatedId(element.parent) ?? "");
    default:
      return false;
  }
}

/** Takes out of `going` whatever an element that stays refers to. A replaced element goes in any case. */
function spareNeeded(going: Set<string>, references: Reference[], upsert: Upsert, wholes: Map<string, string[]>): void {
  const held = groupBy(references, ({ holder }) => (holder !== undefined && going.has(holder) ? holder : ""));
  const staying = new Set([""]);
  for (const holder of staying) {
    for (const id of [...(held.get(holder) ?? []).map(({ target }) => target), ...(wholes.get(holder) ?? [])]) {
      if (!upsert.replaced.has(id) && going.delete(id)) staying.add(id);
    }
  }
}

/** The parts of each element, by its id: they stay if it does. */
function partsByOwner(absent: Props[], locators: { id: string; host: string }[]): Map<string, string[]> {
  const parts = absent
    .filter(({ classFullName }) => /:(VerticalAlignment|AlignmentStation|HorizontalAlignments)$/.test(classFullName))
    .map((element) => ({ id: String(element.id), host: relatedId(element.parent) ?? String(element.model) }));
  const groups = groupBy([...parts, ...locators], ({ host }) => host);
  return new Map([...groups].map(([host, members]) => [host, members.map(({ id }) => id)]));
}

/** Hands the references to each replaced element over to its successor, and deletes all that is `going`. */
function remove(db: IModelDb, going: Set<string>, references: Reference[], upsert: Upsert): void {
  for (const { target, holder, redirect } of references) {
    const successor = upsert.replaced.get(target);
    if (successor === undefined || going.has(holder ?? "")) continue;
    try {
      redirect(successor);
    } catch (cause) {
      const [element, user] = [successor, holder ?? target].map((id) => describe(storedProps(db, id)));
      throw new Error(`${element} has to change its class or model, and ${user} cannot follow it`, { cause });
    }
  }
  // An element is inserted after most of what it refers to.
  for (const id of [...going].toSorted((a, b) => Number(BigInt(b) - BigInt(a)))) {
    const props = db.elements.tryGetElementProps(id);
    if (props) step({ ...props }, () => deleteElementTree(db, id), "removed");
  }
}

export async function settleLeftovers(db: IModelDb, upsert: Upsert, prune: boolean): Promise<Leftovers> {
  const present = new Set(upsert.ids.values());
  const absent = await findAbsent(db, present, upsert);
  const owners = new Set([...present, ...upsert.replaced.keys()]);
  const plans = new Set(absent.flatMap(({ horizontal }) => relatedId(horizontal) ?? []));
  const unwanted = new Set(absent.filter((one) => prune || isPart(one, owners, plans)).map(({ id }) => String(id)));
  const going = new Set([...upsert.replaced.keys(), ...unwanted]);
  const locators = (await findLocators(db, going)).filter(({ id }) => !present.has(id));
  locators.forEach(({ id }) => going.add(id));
  const references = await referencesTo(db, going);
  // Another program's reference to a locator is one to the element that has its locations now.
  for (const { id, host } of locators) {
    const successor = upsert.replaced.get(host);
    if (successor !== undefined) upsert.replaced.set(id, successor);
  }
  spareNeeded(going, references, upsert, partsByOwner(absent, locators));
  remove(db, going, references, upsert);
  const those = (test: (id: string) => boolean) =>
    absent.filter((element) => extensionOf(element) && test(String(element.id))).map(describe);
  return {
    removed: those((id) => going.has(id)),
    kept: those((id) => !unwanted.has(id)),
    needed: those((id) => unwanted.has(id) && !going.has(id)),
  };
}
