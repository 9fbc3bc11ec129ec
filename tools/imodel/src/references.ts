// What refers to an element of an iModel, in any schema.

import type { IModelDb } from "@itwin/core-backend";
import type { ElementAspectProps, RelationshipProps } from "@itwin/core-common";
import { linksOf, rows, storedProps } from "./host.js";
import { isObject } from "./props.js";
import { OUR_ASPECTS } from "./upsert.js";

/** A reference to an element, or an aspect on it that another program wrote. */
export interface Reference {
  target: string;
  /** The element that holds the reference. There is none for what belongs to no element but the target. */
  holder?: string;
  /** Makes it refer to another element. */
  redirect(to: string): void;
}

/** `Kind` in `meta.ECPropertyDef`. */
const NAVIGATION = 4;

/** Each navigation property of the classes under `base`, as the class for ECSQL and the property's name. */
async function navigationProperties(db: IModelDb, base: string): Promise<[string, string][]> {
  const found = await rows<[string, string]>(
    db,
    `SELECT ec_classname(p.Class.Id), p.Name FROM meta.ECPropertyDef p WHERE p.Kind = ${NAVIGATION}
     AND p.Class.Id IN (SELECT b.TargetECInstanceId FROM meta.ClassHasAllBaseClasses b
       JOIN meta.ClassHasAllBaseClasses a ON a.SourceECInstanceId = b.SourceECInstanceId
       WHERE a.TargetECInstanceId = ec_classid('${base}'))`,
  );
  return found.map(([owner, name]) => [`[${owner.replace(":", "].[")}]`, name]);
}

/** A property's key in props. */
function keyOf(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** A navigation value or a bare id, leading to `id`. */
function leadingTo(value: unknown, id: string): unknown {
  return isObject(value) ? { ...value, id } : id;
}

function redirectElement(db: IModelDb, holder: string, name: string, to: string): void {
  if (name === "Model") throw new Error("an element cannot move to another model");
  const props = storedProps(db, holder);
  const key = name === "CodeScope" ? "code" : keyOf(name);
  const value = name === "CodeScope" ? { ...(props.code as object), scope: to } : leadingTo(props[key], to);
  db.elements.updateElement({ id: holder, [key]: value });
}

function redirectAspect(db: IModelDb, id: string, name: string, to: string): void {
  const props: ElementAspectProps & Record<string, unknown> = { ...db.elements.getAspect(id).toJSON() };
  const moved = { ...props, [keyOf(name)]: leadingTo(props[keyOf(name)], to) };
  if (name === "Element") db.elements.insertAspect({ ...moved, id: undefined });
  else db.elements.updateAspect(moved);
}

async function fromElements(db: IModelDb, targets: Set<string>): Promise<Reference[]> {
  const found: Reference[] = [];
  for (const [owner, name] of await navigationProperties(db, "BisCore.Element")) {
    const query = `SELECT ECInstanceId, [${name}].Id FROM ${owner} WHERE InVirtualSet(?, [${name}].Id)`;
    for (const [holder, target] of await rows<[string, string]>(db, query, targets)) {
      found.push({ target, holder, redirect: (to) => redirectElement(db, holder, name, to) });
    }
  }
  return found;
}

/** An aspect's own `Element` comes last, since redirecting that makes a copy. */
async function fromAspects(db: IModelDb, targets: Set<string>): Promise<Reference[]> {
  const [found, onTargets]: [Reference[], Reference[]] = [[], []];
  for (const [owner, name] of await navigationProperties(db, "BisCore.ElementAspect")) {
    const query = `SELECT ECInstanceId, ec_classname(ECClassId), Element.Id, [${name}].Id FROM ${owner}
      WHERE InVirtualSet(?, [${name}].Id) ORDER BY ECInstanceId`;
    for (const [id, kind, holder, target] of await rows<[string, string, string, string]>(db, query, targets)) {
      const redirect = (to: string) => redirectAspect(db, id, name, to);
      if (name !== "Element") found.push({ target, holder, redirect });
      else if (!OUR_ASPECTS.has(kind)) onTargets.push({ target, redirect });
    }
  }
  return [...found, ...onTargets];
}

/** A relationship of LinearReferencing is part of its source. Any other is another program's. */
async function fromLinks(db: IModelDb, targets: Set<string>): Promise<Reference[]> {
  return (await linksOf(db, targets)).flatMap((link) => {
    const isOurs = link.classFullName.startsWith("LinearReferencing:");
    const ends = isOurs ? (["targetId"] as const) : (["sourceId", "targetId"] as const);
    const redirect = (end: "sourceId" | "targetId") => (to: string) => {
      const props = db.relationships.getInstanceProps<RelationshipProps>(link.classFullName, link.id);
      db.relationships.deleteInstance(link);
      link[end] = to;
      link.id = db.relationships.insertInstance({ ...props, ...link, id: undefined });
    };
    return ends
      .filter((end) => targets.has(link[end]))
      .map((end) => ({ target: link[end], holder: isOurs ? link.sourceId : undefined, redirect: redirect(end) }));
  });
}

export async function referencesTo(db: IModelDb, targets: Set<string>): Promise<Reference[]> {
  if (targets.size === 0) return [];
  return [...(await fromElements(db, targets)), ...(await fromAspects(db, targets)), ...(await fromLinks(db, targets))];
}
