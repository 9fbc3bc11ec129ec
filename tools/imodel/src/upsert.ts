// Props into an iModel: each element is inserted, or updated if its federation GUID is there already.
//
// An iModel stores geometry in forms of its own, so an element's props cannot be compared with what it
// has. A trial updates every element and notes what reads back as before. The real run leaves those alone.

import type { Category, IModelDb } from "@itwin/core-backend";
import { Guid, Id64 } from "@itwin/core-bentley";
import {
  Code,
  type CodeProps,
  CodeScopeSpec,
  ColorDef,
  type ElementAspectProps,
  type ElementProps,
  type ModelProps,
  type RelationshipProps,
  SubCategoryAppearance,
} from "@itwin/core-common";
import { aspectsOf, type Link, linksOf, storedProps } from "./host.js";
import { checkPaths } from "./paths.js";
import { describe, extensionOf, groupBy, isObject, type Props, type PropsFile, relatedId, step } from "./props.js";

/** The root subject, the reality data partition and the dictionary, which every iModel has. */
const BUILT_IN = ["0x1", "0xe", "0x10"];

/** Props that hold a bare id. */
const ID_KEYS = new Set(["model", "parentModel", "category", "sourceId", "targetId"]);

/** What chainage may write on an element. An update unsets those that the props lack, and leaves all others. */
const OPTIONAL_KEYS = [
  "userLabel",
  "description",
  "parent",
  "typeDefinition",
  "linearElementSource",
  "lengthValue",
  "horizontal",
  "mainVertical",
  "referencedElement",
  "attributedElement",
];

/** The aspects that chainage writes. An update replaces them, and leaves those of other classes. */
export const OUR_ASPECTS = new Set([
  "LinearReferencing:LinearlyReferencedAtLocation",
  "LinearReferencing:LinearlyReferencedFromToLocation",
  "Chainage:Classification",
  "Chainage:Property",
]);

/** Which model an element is in means nothing to chainage in these, so one that was moved stays there. */
const INTERCHANGEABLE_MODELS = new Set(["BisCore:PhysicalModel", "BisCore:DefinitionModel"]);

/** The colours and the weights in pixels of new categories. With iTwin's default, a point is one black pixel. */
const APPEARANCES = new Map([
  ["Alignment", { color: "firebrick", weight: 3 }],
  ["Linear", { color: "dimgray", weight: 2 }],
  ["Element", { color: "royalblue", weight: 5 }],
]);

export class Upsert {
  /** From the file's ids to the iModel's. */
  readonly ids = new Map(BUILT_IN.map((id) => [id, id]));
  /** From each element that could not be updated in place to the one that takes over, by ids in the iModel. */
  readonly replaced = new Map<string, string>();
  /** The ids in the iModel of the elements that are new, and of those that were there and differ. */
  readonly added = new Set<string>();
  readonly updated = new Set<string>();
  /** The ids of the models that the geometric elements of the props are in. */
  readonly models = new Set<string>();
  /** The elements that stay in place, by their ids in the file. A trial keeps what each was like. */
  private readonly matches = new Map<string, string>();
  private readonly postponed: Props[] = [];

  /** `unchanged` is what a trial has found, by ids in the file. A new iModel needs none, and has an empty set. */
  constructor(
    private readonly db: IModelDb,
    private readonly file: PropsFile,
    private readonly unchanged?: Set<string>,
  ) {}

  /** The ids in the file of the elements that an update would leave as they are. */
  static trial(db: IModelDb, file: PropsFile): Set<string> {
    const trial = new Upsert(db, file);
    trial.putElements();
    const unchanged = [...trial.matches].filter(([id, before]) => before === trial.state(id)).map(([id]) => id);
    db.abandonChanges();
    return new Set(unchanged);
  }

  async run(): Promise<void> {
    this.putElements();
    this.putAspects();
    await this.putRelationships();
  }

  private putElements(): void {
    const models = new Map(this.file.models.map((model) => [model.id, model]));
    const elements = this.file.elements.filter(({ id }) => !BUILT_IN.includes(id ?? ""));
    for (const element of elements) {
      step(element, () => this.putElement(element));
      const model = models.get(element.id);
      if (model && !this.db.models.tryGetModelProps(this.id(model.id))) {
        step(model, () => this.db.models.insertModel(this.translated<ModelProps>(model)));
      }
    }
    for (const props of this.postponed) {
      const update = () => ({ ...this.translated<ElementProps>(props), id: this.id(props.id) });
      step(props, () => this.db.elements.updateElement(update()));
    }
  }

  private state(inFile: string): string {
    return canonical(storedProps(this.db, this.id(inFile), true));
  }

  private putElement(element: Props): void {
    const { classFullName, id = "" } = element;
    if (this.ids.has(id)) throw new Error("another element has its id");
    // A main vertical lies in a model under its alignment, so no order puts it first.
    const isAhead = ([, value]: [string, unknown]) => !this.ids.has(relatedId(value) ?? "0x1");
    const ahead = Object.entries(element).filter(isAhead);
    const props = this.translated<Props>({ ...element, ...Object.fromEntries(ahead.map(([key]) => [key, undefined])) });
    props.code = this.code(element.code as CodeProps);
    // A dump gives an element with no geometry a placement, which an iModel would index as a point at the origin.
    if (isObject(props.placement) && !props.placement.bbox && !props.geom) delete props.placement;
    const stored = this.find(props);
    props.model = this.modelFor(props, stored);
    if ("category" in props) this.models.add(String(props.model));
    if (stored?.classFullName === classFullName && stored.model === props.model) {
      this.ids.set(id, String(stored.id));
      this.matches.set(id, this.unchanged ? "" : this.state(id));
      if (this.unchanged?.has(id)) return;
      this.update(props, stored);
    } else {
      this.ids.set(id, stored ? this.replace(props, stored) : this.insert(props));
    }
    if (ahead.length > 0) this.postponed.push({ ...Object.fromEntries(ahead), classFullName, id });
    checkPaths(element, () => storedProps(this.db, this.id(id)));
  }

  /** The element that has the federation GUID of the props. */
  private find({ federationGuid }: Props): Props | undefined {
    if (typeof federationGuid !== "string") {
      if (this.unchanged) return undefined;
      throw new Error("it has no federationGuid, so it cannot be found in an existing iModel");
    }
    const id = this.db.elements.getIdFromFederationGuid(federationGuid);
    if (id && (this.added.has(id) || this.updated.has(id))) throw new Error("another element has its federationGuid");
    return id === undefined ? undefined : storedProps(this.db, id);
  }

  /** An iModel wants a child in the model of its parent. */
  private modelFor(props: Props, stored: Props | undefined): unknown {
    const parent = relatedId(props.parent);
    if (parent !== undefined) return storedProps(this.db, parent).model;
    if (!stored) return props.model;
    const [from, to] = [stored, props].map(({ model }) => this.db.models.getModelProps(String(model)).classFullName);
    return from === to && INTERCHANGEABLE_MODELS.has(from ?? "") ? stored.model : props.model;
  }

  private insert(props: Props): string {
    const id = this.db.elements.insertElement(props as unknown as ElementProps);
    this.added.add(id);
    const isCategory = props.classFullName === "BisCore:SpatialCategory";
    const look = isCategory ? APPEARANCES.get((props.code as CodeProps).value ?? "") : undefined;
    if (look) {
      const appearance = new SubCategoryAppearance({ ...look, color: ColorDef.computeTbgrFromString(look.color) });
      this.db.elements.getElement<Category>(id).setDefaultAppearance(appearance);
    }
    return id;
  }

  private update(props: Props, stored: Props): void {
    const unset = Object.fromEntries(OPTIONAL_KEYS.filter((key) => key in stored).map((key) => [key, undefined]));
    // An alignment that has lost its plan must not go on showing it.
    const shape = "horizontal" in stored && !("horizontal" in props) ? { geom: [] } : {};
    const update = { ...unset, ...shape, ...withTheirs(props, stored), id: stored.id };
    this.db.elements.updateElement(update as unknown as ElementProps);
    this.updated.add(String(stored.id));
  }

  /** An element cannot change its class or its model, so a new one takes its GUID. The old one is removed later. */
  private replace(props: Props, stored: Props): string {
    if (extensionOf(props) && !extensionOf(stored)) {
      throw new Error(`its federationGuid belongs to ${describe(stored)}, which chainage did not write`);
    }
    const released = { id: stored.id, federationGuid: Guid.createValue(), code: Code.createEmpty().toJSON() };
    this.db.elements.updateElement(released);
    const id = this.insert(withTheirs(props, stored));
    this.replaced.set(String(stored.id), id);
    return id;
  }

  private putAspects(): void {
    const byElement = groupBy(this.file.aspects, ({ element }) => String(isObject(element) ? element.id : element));
    for (const id of this.matches.keys()) {
      const given = (byElement.get(id) ?? []).map((props) => step(props, () => this.translated<Props>(props)));
      const classes = new Set([...OUR_ASPECTS, ...given.map(({ classFullName }) => classFullName)]);
      const stored = aspectsOf(this.db, this.id(id)).filter(({ classFullName }) => classes.has(classFullName));
      if (contentOf(stored) === contentOf(given)) {
        byElement.delete(id);
      } else {
        this.db.elements.deleteAspect(stored.map((aspect) => String(aspect.id)));
        this.updated.add(this.id(id));
      }
    }
    for (const props of [...byElement.values()].flat()) {
      step(props, () => this.db.elements.insertAspect(this.translated<ElementAspectProps>(props)));
    }
  }

  /** Gives each element of the props just those relationships of LinearReferencing that they have for it. */
  private async putRelationships(): Promise<void> {
    const sources = new Set([...this.matches.keys()].map((id) => this.id(id)));
    const stored = (await linksOf(this.db, sources)).filter(({ sourceId }) => sources.has(sourceId));
    const wanted = this.file.relationships.map((props) => step(props, () => this.translated<Props & Link>(props)));
    const [storedKeys, wantedKeys] = [new Set(stored.map(key)), new Set(wanted.map(key))];
    for (const link of stored) {
      if (!link.classFullName.startsWith("LinearReferencing:") || wantedKeys.has(key(link))) continue;
      this.db.relationships.deleteInstance(link);
      this.updated.add(link.sourceId);
    }
    for (const link of wanted.filter((one) => !storedKeys.has(key(one)))) {
      step(link, () => this.db.relationships.insertInstance(link as RelationshipProps));
      if (sources.has(link.sourceId)) this.updated.add(link.sourceId);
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

function key({ classFullName, sourceId, targetId }: Link): string {
  return `${classFullName} ${sourceId} ${targetId}`;
}

/** The props with what another program has put on the stored element: a code, and other `jsonProperties`. */
function withTheirs(props: Props, stored: Props): Props {
  const code = (props.code as CodeProps).value ? props.code : stored.code;
  const [theirs, ours] = [stored, props].map(({ jsonProperties }) => (isObject(jsonProperties) ? jsonProperties : {}));
  const jsonProperties = { ...theirs, ...ours };
  return { ...props, code, ...(Object.keys(jsonProperties).length > 0 ? { jsonProperties } : {}) };
}

/** What some aspects say. Only the order of locations means anything. */
function contentOf(aspects: Props[]): string {
  const contents = aspects.map((aspect) => {
    const said = Object.entries(aspect).filter(([name, value]) => name !== "id" && name !== "element" && value !== "");
    return canonical(Object.fromEntries(said.map(([name, value]) => [name, relatedId(value) ?? value])));
  });
  const isLocation = (_: string, index: number) => aspects[index]?.classFullName.startsWith("LinearReferencing:");
  return JSON.stringify([contents.filter(isLocation), contents.toSorted()]);
}

/** JSON in which the order of keys does not show. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_, member: unknown) =>
    isObject(member) ? Object.fromEntries(Object.entries(member).toSorted(([a], [b]) => (a < b ? -1 : 1))) : member,
  );
}
