// chainage against a real iModel and iTwin's own geometry library.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import type { IModelDb } from "@itwin/core-backend";
import { type ElementProps, type GeometricElement3dProps, GeometryStreamIterator } from "@itwin/core-common";
import { type CurvePrimitive, IModelJson, Path, Point3d } from "@itwin/core-geometry";
import { dump } from "./dump.js";
import { aspectsOf, rows, withHost } from "./host.js";
import { load } from "./load.js";
import { isObject, type Props, type PropsFile, writeProps } from "./props.js";
import { schemaFiles } from "./schemas.js";
import {
  chainage,
  edited,
  EVERY_CLASS,
  folder,
  idOf,
  MILLIMETRE,
  modelOf,
  named,
  program,
  propsOf,
  RAILWAY,
  ROAD,
  ROOT,
  SCHEMAS,
  withIModel,
} from "./testing.js";

/** What lies along one linear element, joined as in the remarks on the LinearReferencing schema. */
const ALONG_QUERY = `
  SELECT ll.ECInstanceId, ec_classname(ll.ECClassId), atLoc.AtPosition.DistanceAlongFromStart,
    fromToLoc.FromPosition.DistanceAlongFromStart, fromToLoc.ToPosition.DistanceAlongFromStart
  FROM lr.ILinearElement le
    INNER JOIN lr.ILinearlyLocatedAlongILinearElement along ON le.ECInstanceId = along.TargetECInstanceId
    INNER JOIN lr.ILinearlyLocated ll ON ll.ECInstanceId = along.SourceECInstanceId
    LEFT JOIN lr.LinearlyReferencedAtLocation atLoc ON atLoc.Element.Id = ll.ECInstanceId
    LEFT JOIN lr.LinearlyReferencedFromToLocation fromToLoc ON fromToLoc.Element.Id = ll.ECInstanceId
  WHERE le.ECInstanceId = ?`;

function ourPoints(file: string, alignment: string, distances: number[]): { x: number; y: number; z: number }[] {
  const at = `--at=${distances.join(",")}`;
  return JSON.parse(chainage("points", file, `--alignment=${alignment}`, at, "--units=m", "--format=json"));
}

/** Runs `job` on a new iModel of these props. */
function inIModel(file: PropsFile, job: (db: IModelDb) => Promise<void>): Promise<void> {
  return withIModel(file, (imodel) => imodel.read(job));
}

function curvesOf(geometry: unknown): CurvePrimitive[] {
  const path = IModelJson.Reader.parse(geometry);
  assert.ok(path instanceof Path);
  return path.children;
}

/** The length up to `fraction`, from many chords, since iTwin's own lengths of cubics and splines are rough. */
function lengthTo(curve: CurvePrimitive, fraction: number): number {
  const chords = (count: number) => {
    const at = (step: number) => curve.fractionToPoint((fraction * step) / count);
    return Array.from({ length: count }, (_, step) => at(step).distance(at(step + 1))).reduce((a, b) => a + b);
  };
  return (4 * chords(400) - chords(200)) / 3;
}

/** Checks points inside each curve of a plan against ours at the same distance along. */
function assertSamePlan(curves: CurvePrimitive[], file: string, alignment: string, tolerance: number): void {
  let start = 0;
  const samples = curves.flatMap((curve) => {
    const inside = [0.01, 0.3, 0.6, 0.99].map((f) => ({
      at: start + lengthTo(curve, f),
      point: curve.fractionToPoint(f),
    }));
    start += lengthTo(curve, 1);
    return inside;
  });
  const ours = ourPoints(
    file,
    alignment,
    samples.map(({ at }) => at),
  );
  samples.forEach(({ at, point }, index) => {
    const apart = point.distanceXY(Point3d.fromJSON(ours[index]));
    assert.ok(apart <= tolerance, `${alignment} is ${apart} m off at ${at}`);
  });
}

async function assertSameCurves(db: IModelDb, model: string): Promise<void> {
  const query = "SELECT ECInstanceId, UserLabel, LengthValue, Horizontal.Id, MainVertical.Id FROM rralign.Alignment";
  const alignments = await rows<[string, string, number, string, string?]>(db, query);
  const stored = (id: string) => db.elements.getElementProps<ElementProps & Props>({ id, wantGeometry: true });
  assert.ok(alignments.length > 0);
  for (const [id, name, length, horizontal, vertical] of alignments) {
    assertSamePlan(curvesOf(stored(horizontal).horizontalGeometry), model, name, MILLIMETRE);
    if (!vertical) continue;
    const profile = curvesOf(stored(vertical).verticalGeometry);
    const points = profile.flatMap((curve) => [0.01, 0.3, 0.6, 0.99].map((f) => curve.fractionToPoint(f)));
    const ours = ourPoints(
      model,
      name,
      points.map(({ x }) => x),
    );
    points.forEach(({ x, y }, index) =>
      assert.ok(Math.abs(y - (ours[index]?.z ?? NaN)) <= MILLIMETRE, `${name} at ${x}`),
    );
    const stroke = IModelJson.Reader.parse((stored(id).geom as unknown[]).at(-1)) as CurvePrimitive;
    for (const point of ourPoints(
      model,
      name,
      [0.1, 0.37, 0.5, 0.83].map((share) => share * length),
    )) {
      assert.ok((stroke.closestPoint(Point3d.fromJSON(point), false)?.a ?? NaN) <= MILLIMETRE, `the stroke of ${name}`);
    }
  }
}

for (const model of [RAILWAY, ROAD, EVERY_CLASS]) {
  test(`${basename(model)} has our curves in an iModel, and comes back through IFC`, () =>
    inIModel(propsOf(model), async (db) => {
      await assertSameCurves(db, model);
      writeProps(join(folder, "dump.itwin.json"), await dump(db));
      chainage("convert", "dump.itwin.json", "dump.ifc");
      chainage("diff", model, "dump.ifc");
    }));
}

test("the sample ECSQL query finds what lies along the railway", () =>
  inIModel(propsOf(RAILWAY), async (db) => {
    const [[line] = [""]] = await rows<[string]>(db, "SELECT ECInstanceId FROM rralign.Alignment");
    const found = await rows<[string, string, number]>(db, ALONG_QUERY, line);
    const of = (name: string) =>
      found
        .filter((row) => row[1] === name)
        .map((row) => row[2])
        .toSorted((a, b) => a - b);
    assert.deepEqual(of("LinearReferencing:Referent"), [600, 1600, 2600, 3600]);
    assert.deepEqual(of("Chainage:LocatedElement"), [250, 730, 1250, 2450, 3450]);
  }));

test("the same query finds a position that is measured from a referent, and it stays relative", () =>
  withIModel(ROAD, async (imodel) => {
    const found = await imodel.read(async (db) => rows<unknown[]>(db, ALONG_QUERY, await idOf(db, "CR 7")));
    assert.ok(found.every((row) => row.slice(2).some((distance) => typeof distance === "number")));
    // The sign is 250 ft past the referent at 3000 ft.
    assert.ok(found.some((row) => Math.abs(Number(row[2]) - 3250 * 0.3048) < 0.01));
    const locations = (path: string) => modelOf(path).locatedElements.map((element) => element.locations);
    assert.deepEqual(locations(await imodel.dump()), locations(ROAD));
  }));

test("an element follows a referent that another program has moved", () =>
  withIModel(ROAD, async (imodel) => {
    const distances = (path: string): number[] =>
      JSON.parse(chainage("placements", path, "--units=m", "--format=json")).map((row: Props) => row.distance);
    await imodel.edit(async (db) => {
      const query = "SELECT FromReferent.Id FROM lr.LinearlyReferencedAtLocation WHERE FromReferent.Id IS NOT NULL";
      const [[referent] = [""]] = await rows<[string]>(db, query);
      const aspect = aspectsOf(db, referent).find(({ atPosition }) => isObject(atPosition));
      db.elements.updateAspect({ ...aspect, atPosition: { distanceAlongFromStart: 900 } } as never);
    });
    assert.ok(distances(await imodel.dump()).some((distance) => Math.abs(distance - 900 - 250 * 0.3048) < 0.01));
  }));

test("a span's geometry runs from its first position to its last", () =>
  inIModel(propsOf(EVERY_CLASS), async (db) => {
    const fence = db.elements.getElementProps<GeometricElement3dProps>({
      id: await idOf(db, "Fence"),
      wantGeometry: true,
    });
    const [entry] = Array.from(GeometryStreamIterator.fromGeometricElement3d(fence), ({ primitive }) =>
      primitive.type === "geometryQuery" ? primitive.geometry : undefined,
    );
    const curve = entry instanceof Path ? entry.children[0] : (entry as CurvePrimitive);
    const table: Props[] = JSON.parse(chainage("placements", EVERY_CLASS, "--units=m", "--format=json"));
    const row = table.find(({ name }) => name === "Fence") ?? assert.fail();
    assert.ok(curve?.startPoint().isAlmostEqual(Point3d.fromJSON([row.x, row.y, row.z] as number[]), 1e-5));
    assert.ok(curve?.endPoint().isAlmostEqual(Point3d.fromJSON([row.to_x, row.to_y, row.to_z] as number[]), 1e-5));
  }));

test("ECSQL finds IFC classes and properties, and every kind of value comes back", () => {
  const Asset = {
    Height: { type: "IfcLengthMeasure", value: 0.1 + 0.2 },
    Count: { type: "IfcInteger", value: 3 },
    Lit: { type: "IfcBoolean", value: false },
    Blank: { type: "IfcLabel", value: "" },
    Note: { type: "IfcText", value: " 'Süd' \n" },
    Aspects: { type: "IfcLabel", value: ["red", "green"], enumerated: true },
    Price: { type: "IfcMonetaryMeasure", value: 9.5, unit: { currency: "CHF" } },
  };
  const model = edited(EVERY_CLASS, (all) => (named(all.locatedElements, "Signal").propertySets = { Asset }));
  return withIModel(model, async (imodel) => {
    const query = `SELECT e.UserLabel FROM lr.LinearPhysicalElement e
      JOIN chainage.Classification c ON c.Element.Id = e.ECInstanceId
      JOIN chainage.Property p ON p.Element.Id = e.ECInstanceId
      WHERE c.IfcClass = 'IfcSignal' AND p.SetName = 'Asset' AND p.Name = 'Height' AND p.NumberValue > 0.25`;
    assert.deepEqual(await imodel.read((db) => rows(db, query)), [["Signal"]]);
    assert.deepEqual(named(modelOf(await imodel.dump()).locatedElements, "Signal").propertySets, { Asset });
  });
});

test("an iModel with none of our jsonProperties gives the same plans", () => {
  const file = propsOf(EVERY_CLASS);
  file.elements.forEach((element) => delete element.jsonProperties);
  return inIModel(file, async (db) => {
    writeProps(join(folder, "bare.itwin.json"), await dump(db));
    chainage("convert", "bare.itwin.json", "bare.ifc");
    await assertSameCurves(db, "bare.ifc");
  });
});

test("each curve of iTwin's library is read as it evaluates it", () => {
  const integrated = ["clothoid", "bloss", "biquadratic", "cosine", "sine"].map((type) => ({
    type,
    startRadius: -900,
    endRadius: -250,
    startBearing: 10,
    endBearing: { radians: -0.1 },
  }));
  const direct = [
    "Arema",
    "ChineseCubic",
    "JapaneseCubic",
    "HalfCosine",
    "Czech",
    "Italian",
    "AustralianRailCorp",
    "MXCubicAlongArc",
    "WesternAustralian",
    "PolishCubic",
  ].flatMap((type) => [300, -400].map((endRadius) => ({ type, startRadius: 0, endRadius, length: 90 })));
  const forms = [
    {},
    { activeFractionInterval: [1, 0], yawPitchRollAngles: { yaw: 40, roll: 180 } },
    {
      activeFractionInterval: [0.8, 0.25],
      xyVectors: [
        [3, 4, 0],
        [-4, 3, 0],
      ],
    },
  ];
  const spirals = [...integrated, ...direct].flatMap((design) =>
    forms.map((form) => ({ transitionSpiral: { origin: [500, 700, 0], ...design, ...form } })),
  );
  const points = [
    [0, 0, 0],
    [30, 5, 0],
    [60, 0, 0],
    [90, 20, 0],
    [120, 25, 0],
  ];
  for (const curve of [
    ...spirals,
    { arc: { center: [1, 2, 0], vectorX: [40, 10, 0], vectorY: [5, -30, 0], sweepStartEnd: [200, -10] } },
    { bcurve: { order: 3, points, knots: [0, 0, 0, 1, 3, 4, 4, 4] } },
    { bcurve: { order: 4, points, knots: [0, 1, 2, 3, 4, 5, 6, 7, 8] } },
    {
      bcurve: {
        order: 3,
        points: [
          [0, 0, 0, 1],
          [100, 0, 0, 2],
          [60, 40, 0, 1],
        ],
        knots: [0, 0, 0, 1, 1, 1],
      },
    },
  ]) {
    const horizontalGeometry = { path: [curve] };
    const name = JSON.stringify(curve);
    const elements = [
      { classFullName: "RoadRailAlignment:HorizontalAlignment", id: "0x20", horizontalGeometry },
      { classFullName: "RoadRailAlignment:Alignment", id: "0x21", userLabel: name, horizontal: { id: "0x20" } },
    ];
    writeProps(join(folder, "curve.itwin.json"), { models: [], elements, aspects: [], relationships: [] });
    assertSamePlan(curvesOf(horizontalGeometry), "curve.itwin.json", name, 1e-5);
  }
});

function mappingRows(): { schema: string; name: string; direction: string }[] {
  const lines = readFileSync(join(ROOT, "mapping/bis.tsv"), "utf8").trimEnd().split("\n").slice(1);
  return lines
    .map((line) => line.split("\t"))
    .map(([schema = "", name = "", , , , , direction = ""]) => ({ schema, name, direction }));
}

test("mapping/bis.tsv has one row for each item of the two schemas", () => {
  const declared = schemaFiles(SCHEMAS)
    .filter((path) => !basename(path).startsWith("RoadRailUnits"))
    .flatMap((path) => {
      let owner = "";
      const tags = readFileSync(path, "utf8").matchAll(
        /<EC\w*(Class|Property)\s[^>]*?\b(?:propertyName|typeName)="(\w+)"/g,
      );
      return [...tags].map(([, kind, name = ""]) => {
        owner = kind === "Class" ? name : owner;
        return `${basename(path).split(".")[0]}:${kind === "Class" ? name : `${owner}.${name}`}`;
      });
    });
  assert.deepEqual(
    mappingRows()
      .map(({ schema, name }) => `${schema}:${name}`)
      .toSorted(),
    declared.toSorted(),
  );
});

/** The model of every class, in which an element owns the location that locates it. */
function withOwnedLocation(): string {
  return edited(EVERY_CLASS, (model) => {
    const location = named(model.locatedElements, "Platform edge");
    location.parent = location.subject;
  });
}

test("ECSQL finds every item of mapping/bis.tsv", () =>
  inIModel(propsOf(withOwnedLocation()), async (db) => {
    for (const { schema, name, direction } of mappingRows()) {
      // A struct has no instances of its own.
      const path = name.replace(/^DistanceExpression/, "LinearlyReferencedAtLocation.AtPosition");
      const [owner, ...property] = path.split(".");
      const filter = property.length > 0 ? `WHERE ${property.join(".")} IS NOT NULL` : "";
      const [[count] = [0]] = await rows<[number]>(db, `SELECT COUNT(*) FROM ${schema}.${owner} ${filter}`);
      assert.ok(count > 0 && direction === "both", name);
    }
  }));

test("the program loads, dumps and updates", () => {
  propsOf(EVERY_CLASS);
  assert.equal(program("load", "props.itwin.json", "all.bim", SCHEMAS).status, 0);
  assert.equal(program("dump", "all.bim", "all.itwin.json").status, 0);
  chainage("diff", EVERY_CLASS, "all.itwin.json");
  assert.match(program("load", "props.itwin.json", "all.bim", SCHEMAS).stderr, /nothing has changed/);
  assert.equal(program("load", "props.itwin.json", "all.bim", SCHEMAS, "--location=moon").status, 2);
});

test("a curve that an iModel would drop fails the load and leaves no file", async () => {
  const text = JSON.stringify(propsOf(RAILWAY)).replaceAll('"type":"bloss"', '"type":"vienna"');
  const path = join(folder, "dropped.bim");
  await assert.rejects(
    withHost(() => load(JSON.parse(text), path, SCHEMAS)),
    /does not store its path/,
  );
  assert.ok(!existsSync(path) && !readdirSync(folder).some((name) => name.startsWith("dropped")));
});
