// The check that an iModel has stored a plan or a profile as it was given.

import { IModelJson, Path } from "@itwin/core-geometry";
import { isObject, type Props } from "./props.js";

/** How far, in metres, storage may move a point of a curve. */
const STORAGE_TOLERANCE = 1e-5;

/** Points on each curve of a path, as iTwin evaluates it. */
function outline(geometry: unknown) {
  const path = IModelJson.Reader.parse(geometry);
  const curves = path instanceof Path ? path.children : [];
  return curves.flatMap((curve) => [0, 0.5, 1].map((fraction) => curve.fractionToPoint(fraction)));
}

/** An iModel drops or changes curves that it cannot store, and does not say so. */
export function checkPaths(element: Props, readBack: () => Props): void {
  for (const key of ["horizontalGeometry", "verticalGeometry"].filter((name) => name in element)) {
    const given = element[key];
    const [before, after] = [outline(given), outline(readBack()[key])];
    const count = isObject(given) && Array.isArray(given.path) ? given.path.length : 0;
    const isKept = before.every((point, index) => after[index]?.isAlmostEqual(point, STORAGE_TOLERANCE));
    if (!isKept || after.length !== before.length || before.length < 3 * count) {
      throw new Error("the iModel does not store its path as it is given");
    }
  }
}
