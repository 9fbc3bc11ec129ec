// The alignments of an iModel, what lies along them and what those refer to, as an .itwin.json file.

import type { IModelDb } from "@itwin/core-backend";
import { type ElementProps, type ModelProps } from "@itwin/core-common";
import { locationOf } from "./earth.js";
import { aspectsOf, byId, rows } from "./host.js";
import { isObject, type Props, type PropsFile, relatedId } from "./props.js";

/** Their geometry streams are curves that chainage reads. Any other element's can be a large mesh. */
const CURVE_CLASSES = [
  "RoadRailAlignment.Alignment",
  "RoadRailAlignment.HorizontalAlignment",
  "RoadRailAlignment.VerticalAlignment",
];
const OTHER_CLASSES = [
  "RoadRailAlignment.AlignmentType",
  "RoadRailAlignment.DesignAlignments",
  "LinearReferencing.ILinearlyLocated",
  "BisCore.Subject",
];
const CLASSIFIED = "BisCore.Element WHERE ECInstanceId IN (SELECT Element.Id FROM Chainage.Classification)";
const RELATIONSHIPS = ["ILinearlyLocatedAlongILinearElement", "ILinearLocationLocatesElement"];

async function hasSchema(db: IModelDb, name: string): Promise<boolean> {
  return (await rows<[string]>(db, "SELECT Name FROM meta.ECSchemaDef")).some(([schema]) => schema === name);
}

async function idsOf(db: IModelDb, sources: string[]): Promise<string[]> {
  const query = sources.map((source) => `SELECT ECInstanceId FROM ${source}`).join(" UNION ");
  return (await rows<[string]>(db, query)).map(([id]) => id);
}

async function relationshipsOf(db: IModelDb): Promise<Props[]> {
  const columns = "ec_classname(ECClassId), SourceECInstanceId, TargetECInstanceId";
  const queries = RELATIONSHIPS.map((name) => `SELECT ${columns} FROM LinearReferencing.${name}`);
  const found = await rows<[string, string, string]>(db, queries.join(" UNION ALL "));
  return found.map(([classFullName, sourceId, targetId]) => ({ classFullName, sourceId, targetId }));
}

/** The base classes and mixins of each class that is used, so that a reader knows another schema's subclasses. */
async function classesOf(db: IModelDb, used: Props[]): Promise<PropsFile["classes"]> {
  const query = `SELECT ec_classname(SourceECInstanceId), ec_classname(TargetECInstanceId)
    FROM meta.ClassHasAllBaseClasses WHERE SourceECInstanceId <> TargetECInstanceId`;
  const bases = new Map(used.map(({ classFullName }) => [classFullName, [] as string[]]));
  for (const [derived, base] of await rows<[string, string]>(db, query)) bases.get(derived)?.push(base);
  return [...bases].map(([classFullName, baseClasses]) => ({ classFullName, baseClasses: baseClasses.toSorted() }));
}

/** The ids of the elements that the props refer to. A model has the id of its element. */
function references(props: Props): string[] {
  const scope = isObject(props.code) ? props.code.scope : undefined;
  const all = [props.model, props.category, scope, ...Object.values(props).map(relatedId)];
  return all.filter((id) => typeof id === "string");
}

function geolocationOf(db: IModelDb): Partial<PropsFile> {
  return {
    ecefLocation: locationOf(db)?.toJSON(),
    geographicCoordinateSystem: db.geographicCoordinateSystem?.toJSON(),
    globalOrigin: db.globalOrigin.isZero ? undefined : db.globalOrigin.toJSON(),
  };
}

export async function dump(db: IModelDb): Promise<PropsFile> {
  if (!(await hasSchema(db, "RoadRailAlignment"))) {
    throw new Error("the iModel does not have the RoadRailAlignment schema, so it has no alignments");
  }
  const relationships = await relationshipsOf(db);
  const curves = new Set(await idsOf(db, CURVE_CLASSES));
  const ours = "BisCore.Element WHERE json_extract(JsonProperties, '$.chainage') IS NOT NULL";
  const targets = relationships.map(({ targetId }) => String(targetId));
  const classified = (await hasSchema(db, "Chainage")) ? [CLASSIFIED] : [];
  const wanted = new Set([...curves, ...(await idsOf(db, [...OTHER_CLASSES, ours, ...classified])), ...targets]);
  const file: PropsFile = { models: [], elements: [], aspects: [], relationships };
  // A set's iterator also visits what is added on the way.
  for (const id of wanted) {
    const element = db.elements.tryGetElementProps<ElementProps & Props>({ id, wantGeometry: curves.has(id) });
    if (!element) continue;
    references(element).forEach((other) => wanted.add(other));
    // Ids of code specs differ between iModels.
    const spec = element.code.value ? db.codeSpecs.getById(element.code.spec).name : "0x1";
    file.elements.push({ ...element, code: { ...element.code, spec } });
    const model = db.models.tryGetModelProps<ModelProps & Props>(id);
    if (model) file.models.push(model);
    file.aspects.push(...aspectsOf(db, id));
  }
  // Ids rise in the order of insertion, which is the order of an element's locations.
  for (const list of [file.models, file.elements, file.aspects]) list.sort(byId);
  const classes = await classesOf(db, [...file.elements, ...file.aspects, ...relationships]);
  return { ...geolocationOf(db), ...file, classes };
}
