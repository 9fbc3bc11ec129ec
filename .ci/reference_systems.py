"""Holds GeoJSON in every projected system of EPSG against PROJ: reference_systems.py BINARY [CODE...]

Each system gets a file with short lines at five places of its area. They have to come out within centimetres of the
operation that PROJ takes at the first, with that operation's accuracy in the message and no doubt of the place. A
sample of the systems, with every method and unit, is given as three kinds of well-known text without codes too.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from xml.sax.saxutils import quoteattr

from pyproj import CRS, Geod, Transformer
from pyproj.database import get_codes
from pyproj.exceptions import CRSError, ProjError

Point = tuple[float, float]

# In metres. Joining two shifts into one, and a height of 0 on another ellipsoid, cost a few millimetres.
SAME_OPERATION = 0.05
# In metres. A datum that needs no message is this near WGS 84 by EPSG's figure, as NAD83 is.
MODERN = 4.0
# Where the lines start, as shares of the area's width and height.
SHARES = [(0.5, 0.5), (0.2, 0.2), (0.8, 0.2), (0.2, 0.8), (0.8, 0.8)]
# One system in so many is given as well-known text, beside the first of each method and unit.
SAMPLE = 40
# PROJ leaves out the turn of the Belgian method, and is 745 m off. This is the same grid by the plain method.
TWINS = {31300: 31370}
# These were deprecated for a scale of a millionth.
FAULTY = {6996, 6997}
# The equal-area grids of the world and of a continent are known by their codes only, and the first version of
# well-known text loses the axes of two Austrian cadastres.
NO_TEXT = {3408, 3409, 3410, 6933, 8044, 8045, 9311}
SPHERE = Geod(a=6.371e6, f=0)


@dataclass(frozen=True)
class Case:
    """A system as a file names it, points on its map in metres, and where PROJ puts those."""

    label: str
    attribute: str
    on_map: list[Point]
    expected: list[Point]
    # None if PROJ knows no shift for the place.
    accuracy: float | None


@cache
def datum_transformer(datum: str) -> Transformer:
    return Transformer.from_crs(CRS(datum), 4326, always_xy=True)


def places_in(crs: CRS) -> list[Point]:
    """Longitudes from the system's own prime meridian, and latitudes, in the unit of its geographic system."""
    assert crs.area_of_use and crs.prime_meridian and crs.geodetic_crs
    west, south, east, north = crs.area_of_use.bounds
    # Some deprecated systems have an area in words only, for which PROJ gives -1000.
    if west < -180 and crs.coordinate_operation:
        middle = next((it.value for it in crs.coordinate_operation.params if it.name.startswith("Longitude")), 0)
        west, south, east, north = float(middle) - 2, 2, float(middle) + 2, 10
    width = east - west + (360 if east < west else 0)
    meridian = math.degrees(crs.prime_meridian.longitude * float(crs.prime_meridian.unit_conversion_factor))
    unit = math.degrees(crs.geodetic_crs.axis_info[0].unit_conversion_factor)
    degrees = [(west + x * width - meridian, south + y * (north - south)) for x, y in SHARES]
    return [(((x + 180) % 360 - 180) / unit, y / unit) for x, y in degrees]


def case_of(code: int, crs: CRS) -> Case | None:
    """None if PROJ lacks the method."""
    assert crs.geodetic_crs
    places = places_in(crs)
    try:
        projection = Transformer.from_crs(crs.geodetic_crs, TWINS.get(code, crs), always_xy=True)
        on_map = [projection.transform(*place, errcheck=True) for place in places]
    except ProjError:
        return None
    operation = datum_transformer(crs.geodetic_crs.to_wkt())
    operation.transform(*places[0])
    if operation.definition.startswith("unavailable"):
        operation = operation.get_last_used_operation()
    unit = crs.axis_info[0].unit_conversion_factor
    return Case(
        label=f"EPSG:{code}",
        attribute=f'epsgCode="{code}"',
        on_map=[(x * unit, y * unit) for x, y in on_map],
        expected=[operation.transform(*place) for place in places],
        accuracy=None if "allpark" in operation.description else max(operation.accuracy, 1.0),
    )


def as_texts(case: Case, crs: CRS) -> Iterator[Case]:
    for version in ("WKT1_GDAL", "WKT1_ESRI", "WKT2_2019"):
        try:
            text = re.sub(r",(AUTHORITY|ID)\[[^]]*\]", "", crs.to_wkt(version))
        except CRSError:
            continue
        yield replace(case, label=f"{case.label} as {version}", attribute=f"ogcWktCode={quoteattr(text)}")


def all_cases(codes: list[int], counts: Counter[str]) -> Iterator[Case]:
    seen = set()
    for index, code in enumerate(codes):
        crs = CRS.from_epsg(code)
        case = case_of(code, crs) if crs.area_of_use else None
        if not case:
            counts["systems that PROJ lacks"] += 1
            continue
        counts["systems"] += 1
        yield case
        assert crs.coordinate_operation and crs.prime_meridian
        kind = (crs.coordinate_operation.method_name, crs.axis_info[0].unit_name, crs.prime_meridian.name)
        if not crs.is_deprecated and code not in NO_TEXT and (kind not in seen or index % SAMPLE == 0):
            seen.add(kind)
            for text in as_texts(case, crs):
                counts["texts"] += 1
                yield text


def landxml(case: Case) -> str:
    lines = "".join(
        f'<Alignment name="{index}" length="1" staStart="0"><CoordGeom><Line>'
        f"<Start>{y} {x}</Start><End>{y} {x + 1}</End></Line></CoordGeom></Alignment>"
        for index, (x, y) in enumerate(case.on_map)
    )
    return (
        '<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2">'
        f'<Units><Metric linearUnit="meter"/></Units><CoordinateSystem {case.attribute}/>'
        f"<Alignments>{lines}</Alignments></LandXML>"
    )


def distance(a: Point, b: Point) -> float:
    return float(SPHERE.inv(a[0], a[1], b[0], b[1])[2])


def fault_of(case: Case, output: str, said: str) -> str | None:
    if re.search("far from the area|beside the zone|unlikely", said):
        return f"a place in the area is doubted: {said}"
    geometries = [feature["geometry"] for feature in json.loads(output)["features"]]
    starts = [
        (shape["coordinates"] if shape["type"] == "LineString" else shape["coordinates"][0])[0] for shape in geometries
    ]
    off = max(distance(found, expected) for found, expected in zip(starts, case.expected, strict=True))
    figure = re.search(r"good to about ([\d.]+) m", said)
    if case.accuracy is None or re.search("another region|no stated accuracy", said):
        # No shift is made for the place, so only the projection can be compared, unless one is borrowed.
        is_borrowed = not re.search("no (known )?shift", said)
        return None if off < (1000 if is_borrowed else SAME_OPERATION) else f"{off:.3f} m off with no shift"
    if off > SAME_OPERATION:
        return f"{off:.3f} m from PROJ's operation"
    # One shift may be listed twice, with figures a metre apart.
    is_right = abs(float(figure[1]) - case.accuracy) <= 1 if figure else case.accuracy <= MODERN
    if not is_right:
        return f"the accuracy is {case.accuracy} m, but the message is: {said}"
    return None


def run(binary: str, folder: Path, case: Case) -> str | None:
    path = folder / f"{case.label.replace(':', ' ')}.xml"
    path.write_text(landxml(case), encoding="utf-8")
    command = [binary, "convert", str(path), "-", "--to", "geojson"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    path.unlink()
    said = " ".join(done.stderr.split())
    fault = f"refused: {said}" if done.returncode else fault_of(case, done.stdout, said)
    return fault and f"{case.label}: {fault}"


def main() -> None:
    warnings.simplefilter("ignore", UserWarning)
    binary, *chosen = sys.argv[1:]
    codes = sorted(set(map(int, chosen or get_codes("EPSG", "PROJECTED_CRS", allow_deprecated=True))) - FAULTY)
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        results = pool.map(lambda case: run(binary, Path(folder), case), all_cases(codes, counts))
        faults = [fault for fault in results if fault]
    print(*faults, ", ".join(f"{count} {what}" for what, count in counts.items()), f"{len(faults)} faults", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
