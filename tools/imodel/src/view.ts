// The project's extents, and a view that shows it.

import {
  CategorySelector,
  DisplayStyle3d,
  type IModelDb,
  ModelSelector,
  OrthographicViewDefinition,
} from "@itwin/core-backend";
import { ColorDef, IModel, RenderMode, ViewFlags } from "@itwin/core-common";
import { Range3d, StandardViewIndex } from "@itwin/core-geometry";
import { locationOf } from "./earth.js";
import { rows } from "./host.js";

/** The name of the view, its two selectors and its style, in the dictionary. */
export const VIEW_NAME = "Alignments and their elements";

/** Metres around the geometry, so that the extents have a volume. */
const MARGIN = 10;

const DEFAULT_VIEW = { namespace: "dgn_View", name: "DefaultView" };

/** Which elements to take, with respect to some models. */
const CONDITIONS = {
  inside: "InVirtualSet(?, e.Model.Id)",
  notOurs: "NOT InVirtualSet(?, e.Model.Id) OR json_extract(e.JsonProperties, '$.chainage') IS NULL",
};

/** The bounds of some elements, with a margin. They are a null range if there are none. */
export async function boundsOf(db: IModelDb, which: keyof typeof CONDITIONS, models: Set<string>): Promise<Range3d> {
  const query = `SELECT MIN(i.MinX), MIN(i.MinY), MIN(i.MinZ), MAX(i.MaxX), MAX(i.MaxY), MAX(i.MaxZ)
    FROM bis.SpatialIndex i JOIN bis.GeometricElement3d e ON e.ECInstanceId = i.ECInstanceId
    WHERE ${CONDITIONS[which]}`;
  const [bounds = []] = await rows<number[]>(db, query, models);
  if (!bounds.some((bound) => typeof bound === "number")) return Range3d.createNull();
  const range = new Range3d(...bounds);
  range.expandInPlace(MARGIN);
  return range;
}

/** The spatial ones among `models`. A plan projection is left out, since it repeats its alignments at a height of 0. */
async function shownModels(db: IModelDb, models: Set<string>): Promise<string[]> {
  const query = `SELECT ECInstanceId FROM bis.SpatialModel
    WHERE InVirtualSet(?, ECInstanceId) AND NOT COALESCE(IsPlanProjection, FALSE)`;
  return (await rows<[string]>(db, query, models)).map(([id]) => id);
}

function insertStyle(db: IModelDb): string {
  const viewFlags = new ViewFlags({ renderMode: RenderMode.SmoothShade, backgroundMap: locationOf(db) !== undefined });
  return DisplayStyle3d.insert(db, IModel.dictionaryId, VIEW_NAME, { viewFlags, backgroundColor: ColorDef.white });
}

/** Inserts the element, or updates the one that has its code. */
function put(db: IModelDb, element: ModelSelector | CategorySelector | OrthographicViewDefinition): string {
  const id = db.elements.queryElementIdByCode(element.code);
  if (id === undefined) return element.insert();
  db.elements.updateElement({ ...element.toJSON(), id });
  return id;
}

/** The id of our view, if the iModel has it. */
export function findView(db: IModelDb): string | undefined {
  return db.elements.queryElementIdByCode(OrthographicViewDefinition.createCode(db, IModel.dictionaryId, VIEW_NAME));
}

/** Makes our view show `models` too, from above. It becomes the default view unless there is one. */
export async function showInView(db: IModelDb, models: Set<string>): Promise<void> {
  const dictionary = IModel.dictionaryId;
  const earlierId = findView(db);
  const earlier = earlierId ? db.elements.getElement<OrthographicViewDefinition>(earlierId) : undefined;
  const shown = await shownModels(db, new Set([...(earlier?.loadModelSelector().models ?? []), ...models]));
  const used = "SELECT DISTINCT Category.Id FROM bis.GeometricElement3d WHERE InVirtualSet(?, Model.Id)";
  const categories = (await rows<[string]>(db, used, new Set(shown))).map(([id]) => id);
  const bounds = await boundsOf(db, "inside", new Set(shown));
  const view = OrthographicViewDefinition.create(
    db,
    dictionary,
    VIEW_NAME,
    put(db, ModelSelector.create(db, dictionary, VIEW_NAME, shown)),
    put(db, CategorySelector.create(db, dictionary, VIEW_NAME, categories)),
    db.elements.queryElementIdByCode(DisplayStyle3d.createCode(db, dictionary, VIEW_NAME)) ?? insertStyle(db),
    bounds.isNull ? db.projectExtents : bounds,
    StandardViewIndex.Top,
  );
  const id = put(db, view);
  if (!db.queryFilePropertyBlob(DEFAULT_VIEW)) db.views.setDefaultViewId(id);
}
