// Geolocation, extents and the view, in a real iModel.

import assert from "node:assert/strict";
import { test } from "node:test";
import { type IModelDb, SpatialViewDefinition } from "@itwin/core-backend";
import {
  Cartographic,
  EcefLocation,
  GeographicCRS,
  type GeometricElement3dProps,
  Placement3d,
} from "@itwin/core-common";
import { Point3d, Range3d } from "@itwin/core-geometry";
import { rows } from "./host.js";
import {
  chainage,
  edited,
  EVERY_CLASS,
  type ModelFile,
  modelOf,
  named,
  propsOf,
  RAILWAY,
  ROAD,
  withIModel,
} from "./testing.js";

/** The metres between where the iModel puts a point, and a longitude and a latitude in degrees. */
function missInPlan(db: IModelDb, point: Point3d, [longitude = NaN, latitude = NaN]: number[]): number {
  const found = db.spatialToCartographicFromEcef(point);
  return Cartographic.fromDegrees({ longitude, latitude, height: found.height }).toEcef().distance(found.toEcef());
}

/** A kerb near the project's origin, with a gully. */
function kerb(edit: (model: ModelFile) => void = () => {}): string {
  return edited(EVERY_CLASS, (model) => {
    model.alignments = [named(model.alignments, "Kerb")];
    model.locatedElements = [named(model.locatedElements, "Gully")];
    edit(model);
  });
}

/** The kerb, with this point of UTM zone 32 as its origin and its x axis to the grid's north. */
function mappedTo(origin: number[]): string {
  return kerb((model) => (model.mapConversion = { crs: { name: "EPSG:25832" }, origin, rotation: Math.PI / 2 }));
}

test("300 km from the central meridian, points are where PROJ puts them", () =>
  withIModel(mappedTo([800_000, 5_620_000, 0]), (imodel) =>
    imodel.read((db) => {
      assert.ok(db.isGeoLocated);
      assert.ok(missInPlan(db, Point3d.create(0, 0, 60), [13.244671126558384, 50.6544463088654]) < 0.01);
      assert.ok(missInPlan(db, Point3d.create(0, -100, 60), [13.246081876886606, 50.654394824895576]) < 0.01);
    }),
  ));

test("the railway lies where its GeoJSON does, and a dump has its map conversion", () =>
  withIModel(RAILWAY, async (imodel) => {
    const [start] = JSON.parse(chainage("points", RAILWAY, "--at=0", "--units=m", "--format=json"));
    const collection = JSON.parse(chainage("convert", RAILWAY, "-", "--to=geojson"));
    const degrees = collection.features[0].geometry.coordinates[0];
    await imodel.read((db) => assert.ok(missInPlan(db, Point3d.fromJSON(start), degrees) < 0.05));
    assert.deepEqual(modelOf(await imodel.dump()).mapConversion, modelOf(RAILWAY).mapConversion);
  }));

test("a place that another program gives the iModel counts before our map conversion", () =>
  withIModel(RAILWAY, async (imodel) => {
    const origin = Cartographic.fromDegrees({ longitude: 11.832083170920585, latitude: 50.69738383529196, height: 7 });
    await imodel.edit((db) => db.updateEcefLocation(EcefLocation.createFromCartographicOrigin(origin)));
    const { origin: found = [], rotation = 0, crs } = modelOf(await imodel.dump()).mapConversion ?? assert.fail();
    assert.equal(crs.name, "EPSG:25832");
    assert.ok(Point3d.fromJSON(found).distance(Point3d.create(700_000, 5_620_000, 7)) < 0.01);
    const fromMeridian = origin.longitude - (9 * Math.PI) / 180;
    assert.ok(Math.abs(rotation - Math.atan(Math.tan(fromMeridian) * Math.sin(origin.latitude))) < 1e-5);
  }));

test("an iModel that only another program has geolocated gives a map conversion", () =>
  withIModel(kerb(), async (imodel) => {
    await imodel.read((db) => assert.ok(!db.isGeoLocated));
    const origin = Cartographic.fromDegrees({ longitude: 9.56677125008679, latitude: 50.730416084448905, height: 0 });
    await imodel.edit((db) => db.updateEcefLocation(EcefLocation.createFromCartographicOrigin(origin)));
    const map = modelOf(await imodel.dump()).mapConversion;
    assert.equal(map?.crs.name, "EPSG:32632");
    assert.ok(Point3d.fromJSON(map.origin).distance(Point3d.create(540_000, 5_620_000, 0)) < 0.01);
  }));

test("a project that lies elsewhere is loaded beside another only on request", () =>
  withIModel(mappedTo([540_000, 5_620_000, 0]), async (imodel) => {
    const placeOf = () => imodel.read((db) => db.spatialToEcef(Point3d.createZero()));
    const first = await placeOf();
    await imodel.load(mappedTo([540_100, 5_620_000, 0]));
    const [moved, bytes] = [await placeOf(), imodel.bytes()];
    assert.ok(Math.abs(moved.distance(first) - 100) < 0.1);
    await assert.rejects(imodel.load(RAILWAY), /puts the project [\d.]+ m from where the props do/);
    assert.ok(imodel.bytes().equals(bytes));
    await imodel.load(RAILWAY, { location: "imodel" });
    assert.ok((await placeOf()).isAlmostEqual(moved));
    await imodel.load(RAILWAY, { location: "props" });
    assert.ok((await placeOf()).isAlmostEqual(Point3d.fromJSON(propsOf(RAILWAY).ecefLocation?.origin)));
  }));

test("a coordinate system that cannot be read offline is kept, and no location is made up for it", () =>
  withIModel(kerb(), async (imodel) => {
    const ellipsoid = { id: "GRS80", equatorialRadius: 6378137, polarRadius: 6356752.314 };
    const datum = { id: "ETRS89", ellipsoid, transforms: [{ method: "None" as const }] };
    const projection = {
      centralMeridian: 9,
      latitudeOfOrigin: 0,
      scaleFactor: 0.9996,
      falseEasting: 5e5,
      falseNorthing: 0,
    };
    const horizontalCRS = { id: "UTM32", epsg: 25832, datum, unit: "Meter" as const };
    await imodel.edit((db) => {
      db.geographicCoordinateSystem = new GeographicCRS({
        horizontalCRS: { ...horizontalCRS, projection: { method: "TransverseMercator", ...projection } },
        verticalCRS: { id: "ELLIPSOID" },
      });
      db.updateIModelProps();
    });
    const place = () => imodel.read((db) => db.queryFilePropertyString({ namespace: "dgn_Db", name: "Units" }));
    const before = await place();
    await imodel.load(kerb((model) => (model.project.name = "Renamed")));
    assert.equal(await place(), before);
    assert.equal(modelOf(await imodel.dump()).mapConversion?.crs.name, "EPSG:25832");
    await assert.rejects(imodel.load(mappedTo([540_000, 5_620_000, 0])), /cannot be read offline/);
    await imodel.load(mappedTo([540_000, 5_620_000, 0]), { location: "props" });
    await imodel.read((db) => assert.ok(db.isGeoLocated && !db.geographicCoordinateSystem));
  }));

for (const model of [RAILWAY, ROAD]) {
  test(`the default view shows every element of ${model.split("/").at(-1)}, within tight extents`, () =>
    withIModel(model, (imodel) =>
      imodel.read(async (db) => {
        const stored = db.queryFilePropertyBlob({ namespace: "dgn_View", name: "DefaultView" }) ?? assert.fail();
        const view = db.elements.getElement<SpatialViewDefinition>(
          `0x${Buffer.from(stored).readBigUInt64LE().toString(16)}`,
        );
        assert.ok(view instanceof SpatialViewDefinition);
        const [shown, all] = [Range3d.create(view.origin, view.origin.plus(view.extents)), Range3d.createNull()];
        const query = "SELECT ECInstanceId FROM bis.GeometricElement3d WHERE GeometryStream IS NOT NULL";
        for (const [id] of await rows<[string]>(db, query)) {
          const element = db.elements.getElementProps<GeometricElement3dProps>(id);
          const range = Placement3d.fromJSON(element.placement).calculateRange();
          all.extendRange(range);
          if (element.classFullName.endsWith("HorizontalAlignment")) continue;
          assert.ok(view.loadModelSelector().models.includes(element.model), id);
          assert.ok(view.loadCategorySelector().categories.includes(element.category), id);
          assert.ok(shown.containsRange(range), id);
        }
        assert.ok(db.projectExtents.containsRange(all));
        all.expandInPlace(11);
        assert.ok(all.containsRange(db.projectExtents));
      }),
    ));
}
