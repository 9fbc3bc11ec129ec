// The iModel's place on Earth.
//
// iTwin resolves a coordinate system with dictionaries that it fetches from Bentley's servers. Without them it ignores
// one that is given by its code, stores one that is given in full in a form that it cannot read, and works out an ECEF
// location of nonsense from one that is stored. So the ECEF location is always set, and the system only if a trial
// shows that it works.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type IModelDb, SnapshotDb } from "@itwin/core-backend";
import { Cartographic, EcefLocation, GeographicCRS, type GeographicCRSProps } from "@itwin/core-common";
import { Point3d, type Range3d } from "@itwin/core-geometry";
import type { PropsFile } from "./props.js";

/** Whose location an iModel is to have where its own and that of the props differ. */
export type LocationChoice = "props" | "imodel";

/** Metres in plan by which two locations of one grid may differ, as by their programs' shifts of its datum. */
const SAME_PLACE = 2;

/** Two planes that touch one grid drift apart by up to this share of the distance from where they touch it. */
const DRIFT = 1e-4;

/** A location that puts the project further than this, in metres, from the ellipsoid is none. */
const MAX_HEIGHT = 3e4;

const STORED_SYSTEM = { namespace: "dgn_Db", name: "DgnGCS" };
const STORED_LOCATION = { namespace: "dgn_Db", name: "Units" };

/** The point of the ellipsoid under a point of the iModel, or undefined if that is nowhere near the Earth. */
function onGround(location: EcefLocation, point: Point3d): Point3d | undefined {
  const at = Cartographic.fromEcef(location.getTransform().multiplyPoint3d(point));
  if (!at || !(Math.abs(at.height) < MAX_HEIGHT)) return undefined;
  return Cartographic.fromRadians({ longitude: at.longitude, latitude: at.latitude }).toEcef();
}

/** The iModel's ECEF location, unless iTwin has only made one up from a system that it cannot read. */
export function locationOf(db: IModelDb): EcefLocation | undefined {
  const isUnread = db.geographicCoordinateSystem && !db.geographicCoordinateSystem.horizontalCRS?.projection;
  const isStored = db.queryFilePropertyString(STORED_LOCATION)?.includes("ecefLocation");
  return db.isGeoLocated && (isStored || !isUnread) ? db.ecefLocation : undefined;
}

/** How many metres apart two locations put the corners of `range`, if that is more than one grid allows for. */
function disagreement(a: EcefLocation, b: EcefLocation, range: Range3d): number | undefined {
  const misses = range.corners().flatMap((corner) => {
    const [here, there] = [onGround(a, corner), onGround(b, corner)];
    const apart = (here ?? a.origin).distance(there ?? b.origin);
    const reach = [a, b].map(({ cartographicOrigin }) => (here && cartographicOrigin?.toEcef().distance(here)) ?? 0);
    return apart <= SAME_PLACE + DRIFT * Math.max(...reach) ? [] : [apart];
  });
  return misses.length > 0 ? Math.max(...misses) : undefined;
}

/** Whether a new iModel keeps `system`, and puts `range` where `location` does. */
function works(system: GeographicCRSProps, location: EcefLocation | undefined, range: Range3d): boolean {
  const folder = mkdtempSync(join(tmpdir(), "chainage-system-"));
  const path = join(folder, "trial.bim");
  let db = SnapshotDb.createEmpty(path, { rootSubject: { name: "trial" } });
  try {
    db.geographicCoordinateSystem = new GeographicCRS(system);
    db.updateProjectExtents(range);
    db.saveChanges();
    db.close();
    db = SnapshotDb.openFile(path);
    const computed = db.geographicCoordinateSystem?.horizontalCRS?.projection && db.ecefLocation;
    if (!computed || !onGround(computed, range.center)) return false;
    return !location || disagreement(location, computed, range) === undefined;
  } finally {
    if (db.isOpen) db.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

function isSame(a: EcefLocation, b: EcefLocation): boolean {
  return a.getTransform().isAlmostEqual(b.getTransform());
}

/** The choice where none is made. It is an error if either would misplace something. */
function choose(db: IModelDb, given: EcefLocation, range: Range3d, isShared: boolean): LocationChoice {
  const own = locationOf(db);
  if (!db.geographicCoordinateSystem && !(own && isShared)) return "props";
  const apart = own && disagreement(given, own, range);
  if (own && apart === undefined) return "imodel";
  const problem =
    apart === undefined
      ? "the iModel has a coordinate system that cannot be read offline, so the props cannot be held against it"
      : `the iModel's geolocation puts the project ${apart.toFixed(1)} m from where the props do`;
  throw new Error(`${problem}; --location=imodel loads it all the same, and --location=props moves the whole iModel`);
}

/** What geolocating has done. */
export interface Geolocation {
  isChanged: boolean;
  notes: string[];
}

/**
 * Gives the iModel the location of the props, whose elements lie in `range`.
 * `isShared` tells whether the iModel has geometry that is not of their project.
 */
export function geolocate(
  db: IModelDb,
  file: PropsFile,
  { range, isShared, choice }: { range: Range3d; isShared: boolean; choice?: LocationChoice },
): Geolocation {
  const { ecefLocation, geographicCoordinateSystem: system } = file;
  const [own, given] = [locationOf(db), ecefLocation && new EcefLocation(ecefLocation)];
  if (!given) {
    const result = own || db.geographicCoordinateSystem ? "keeps its own geolocation" : "is not geolocated";
    return { isChanged: false, notes: [`the props have no ecefLocation, so the iModel ${result}`] };
  }
  if (!given.isValid) throw new Error("the ecefLocation of the props has no origin");
  if (own && isSame(own, given)) return { isChanged: false, notes: [] };
  if ((choice ?? choose(db, given, range, isShared)) === "imodel") {
    return { isChanged: false, notes: ["the iModel keeps its own geolocation, which is not quite that of the props"] };
  }
  const isUsable = system !== undefined && works(system, given, range);
  db.deleteFileProperty(STORED_SYSTEM);
  db.geographicCoordinateSystem = isUsable ? new GeographicCRS(system) : undefined;
  if (file.globalOrigin && !isShared) db.globalOrigin = Point3d.fromJSON(file.globalOrigin);
  db.updateEcefLocation(given);
  const note =
    "iTwin cannot resolve the coordinate system here, so the iModel is geolocated by its ECEF location alone";
  return { isChanged: true, notes: system && !isUsable ? [note] : [] };
}

/** Sets the project's extents, and keeps iTwin from storing a location that it makes up on the way. */
export function setExtents(db: IModelDb, extents: Range3d): void {
  const stored = locationOf(db) ? undefined : db.queryFilePropertyString(STORED_LOCATION);
  db.updateProjectExtents(extents);
  if (stored !== undefined) db.saveFileProperty(STORED_LOCATION, stored);
}
