#!/usr/bin/env python3
"""Writes systems.txt and datums.txt of grammar/epsg into a folder, from the EPSG dataset that pyproj ships."""

import math
import re
import sqlite3
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS, Transformer, datadir
from pyproj._crs import CoordinateOperation
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

Bounds = tuple[float, float, float, float]
Words = dict[str, str]

WGS84 = 4326
# The datum of the first web maps. Its latitudes are those of WGS 84, whatever its shift says.
WEB_SPHERE = 4055
# What EPSG itself gives as the accuracy of a shift that has none.
UNKNOWN_ACCURACY = 999
ARC_SECOND = math.radians(1 / 3600)
# The Belgian variant of Lambert's projection turns the grid by 29.2985", which PROJ leaves out. The turn comes to the
# same as a central meridian so many degrees further east.
BELGIAN_METHOD = "9803"
BELGIAN_TURN = 0.010546944444
KINDS = {
    "projected": "p",
    "geographic 2D": "g2",
    "geographic 3D": "g3",
    "geocentric": "c",
    "vertical": "v",
    "compound": "m",
    "engineering": "e",
}
# The words of a proj string that are about the datum or the unit, which have fields of their own.
OTHER_FIELDS = {"datum", "ellps", "a", "b", "rf", "R", "R_A", "towgs84", "nadgrids", "pm", "units", "to_meter"}
IDLE_WORDS = {"no_defs", "type", "wktext", "vunits", "x_0=0", "y_0=0", "lat_0=0", "k=1", "k_0=1"}
# The steps of a pipeline that move no point.
IDLE_STEPS = {"pipeline", "noop", "axisswap", "unitconvert", "push", "pop", "cart", "longlat"}

DATABASE = sqlite3.connect(Path(datadir.get_data_dir()) / "proj.db")


def number(value: float, decimals: int = 12) -> str:
    """The shortest text of a rounded number."""
    return np.format_float_positional(round(value, decimals) + 0.0, trim="-")


def words_of(text: str) -> Words:
    """The words of a proj string. One with no value has an empty one."""
    return {key: value for key, _, value in (word.lstrip("+").partition("=") for word in text.split())}


def area_of(code: int) -> Bounds | None:
    """West, south, east and north of all that a projected system is used for."""
    rows = DATABASE.execute(
        """SELECT west_lon, south_lat, east_lon, north_lat FROM usage
           JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
           WHERE object_table_name = 'projected_crs' AND object_auth_name = 'EPSG' AND object_code = ?
           AND west_lon IS NOT NULL""",
        (code,),
    ).fetchall()
    if not rows:
        return None
    west, south, east, north = zip(*rows, strict=True)
    return min(west), min(south), max(east), max(north)


def width(area: Bounds) -> float:
    return area[2] - area[0] + (360 if area[2] < area[0] else 0)


def centre(area: Bounds) -> tuple[float, float]:
    return (area[0] + width(area) / 2 + 180) % 360 - 180, (area[1] + area[3]) / 2


def sphere_radius(crs: CRS, words: Words) -> float | None:
    """The radius of a projection that takes the datum's latitudes as those of a sphere."""
    assert crs.ellipsoid
    major, minor = crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre
    if "R_A" in words and major != minor:
        eccentricity = math.sqrt(1 - (minor / major) ** 2)
        return math.sqrt((major**2 + minor**2 * math.atanh(eccentricity) / eccentricity) / 2)
    return major if words.get("nadgrids") == "@null" else None


def projection_of(crs: CRS) -> str:
    """The projection's words of a proj string, or a question mark and the method if there is none."""
    assert crs.coordinate_operation
    try:
        words = words_of(crs.to_proj4())
    except CRSError:
        return f"? {crs.coordinate_operation.method_name}"
    if crs.coordinate_operation.method_code == BELGIAN_METHOD:
        words["lon_0"] = number(float(words["lon_0"]) + BELGIAN_TURN)
    if axes_of(crs) == "sw":
        words["axis"] = "swu"
    kept = [words["proj"]]
    for key, value in words.items():
        word = f"{key}={value}" if value else key
        if key != "proj" and key not in OTHER_FIELDS and not {key, word} & IDLE_WORDS:
            kept.append(word)
    if radius := sphere_radius(crs, words):
        kept.append(f"R={number(radius, 4)}")
    return " ".join(kept)


def axes_of(crs: CRS) -> str:
    """The first letters of the directions of the axes, in EPSG's order. A polar grid's go by their names."""
    first, second = crs.axis_info[:2]
    if first.direction == second.direction:
        return first.name[0].lower() + second.name[0].lower()
    return first.direction[0] + second.direction[0]


def system_fields(crs: CRS, code: int, kind: str) -> list[str]:
    """What follows the name of a system."""
    if kind == "compound":
        return [" ".join(map(str, parts_of(code)))]
    if kind.startswith("geographic"):
        return []
    unit = number(crs.axis_info[0].unit_conversion_factor, 15)
    if kind != "projected":
        return [unit]
    area = " ".join(map(number, area_of(code) or ()))
    return [unit, axes_of(crs), str(datum_of(code)), area, projection_of(crs)]


def parts_of(code: int) -> list[int]:
    query = "SELECT horiz_crs_code, vertical_crs_code FROM compound_crs WHERE auth_name = 'EPSG' AND code = ?"
    return [int(part) for part in DATABASE.execute(query, (code,)).fetchone()]


def datum_of(code: int) -> int:
    """The geographic system that a projected one is based on."""
    query = "SELECT geodetic_crs_code FROM projected_crs WHERE auth_name = 'EPSG' AND code = ?"
    return int(DATABASE.execute(query, (code,)).fetchone()[0])


def system_lines() -> Iterator[str]:
    query = "SELECT CAST(code AS INT), type, name, deprecated FROM crs_view WHERE auth_name = 'EPSG' ORDER BY 1"
    for code, kind, name, is_deprecated in DATABASE.execute(query).fetchall():
        assert "; " not in name
        fields = system_fields(CRS.from_epsg(code), code, kind)
        yield "; ".join([str(code), KINDS[kind] + "!" * is_deprecated, name, *fields])


def helmert_matrix(words: Words) -> NDArray[np.float64]:
    """One Helmert or Molodensky-Badekas step as a 4 x 4 matrix. A step that changes with time is taken at its epoch."""
    shift, turn, pivot = (np.array([float(words.get(prefix + axis, 0)) for axis in "xyz"]) for prefix in ("", "r", "p"))
    x, y, z = turn * ARC_SECOND * (-1 if words.get("convention") == "coordinate_frame" else 1)
    linear = (1 + float(words.get("s", 0)) * 1e-6) * np.array([[1, -z, y], [z, 1, -x], [-y, x, 1]])
    matrix = np.identity(4)
    matrix[:3, :3], matrix[:3, 3] = linear, shift + pivot - linear @ pivot
    return np.asarray(np.linalg.inv(matrix) if "inv" in words else matrix, dtype=np.float64)


def seven_parameters(matrix: NDArray[np.float64]) -> str:
    """A position vector transformation as `+towgs84` takes it."""
    scale = np.trace(matrix[:3, :3]) / 3
    turn = (matrix[:3, :3] - matrix[:3, :3].T) / (2 * scale * ARC_SECOND)
    rest = [number(value, 6) for value in (turn[2, 1], turn[0, 2], turn[1, 0], (scale - 1) * 1e6)]
    return ",".join([number(value, 4) for value in matrix[:3, 3]] + (rest if set(rest) != {"0"} else []))


def parameters_of(pipeline: str, meridian: float) -> str | None:
    """A pipeline as one Helmert transformation, after an offset in seconds of arc. None if it has other steps."""
    matrix, offset, has_helmert = np.identity(4), np.zeros(2), False
    for step in map(words_of, re.split(r"\+?\bstep\b", pipeline)):
        if step["proj"] in ("helmert", "molobadekas"):
            matrix, has_helmert = helmert_matrix(step) @ matrix, True
        elif step["proj"] == "geogoffset":
            offset += [float(step.get(key, 0)) * (-1 if "inv" in step else 1) for key in ("dlon", "dlat")]
        elif step["proj"] == "longlat" and step.get("pm", "")[-1:].isdigit():
            offset[0] += (float(step["pm"]) * (1 if "inv" in step else -1) - meridian) * 3600
        elif step["proj"] not in IDLE_STEPS:
            return None
    if not offset.round(4).any():
        return seven_parameters(matrix)
    return f"{seven_parameters(matrix) if has_helmert else ''}@{number(offset[0], 4)},{number(offset[1], 4)}"


@dataclass(frozen=True)
class Shift:
    """One way from a datum to WGS 84."""

    accuracy: float
    area: Bounds
    is_offshore: bool
    parameters: str

    @classmethod
    def of(cls, way: Transformer | CoordinateOperation, parameters: str | None) -> Self | None:
        area = way.area_of_use
        if not parameters or not area:
            return None
        accuracy = way.accuracy if way.accuracy >= 0 else UNKNOWN_ACCURACY
        return cls(accuracy, area.bounds, "- offshore" in str(area.name), parameters)

    def size(self) -> float:
        south, north = (math.sin(math.radians(self.area[side])) for side in (1, 3))
        return width(self.area) * (north - south)

    def rank(self, largest: float) -> tuple[bool, float, float]:
        """PROJ's order: by accuracy, and then for the smallest area. But a shift for the sea never takes the place of
        one for a larger area. `largest` is the size of the largest."""
        if self.is_offshore and self.size() < largest:
            return True, self.accuracy, -self.size()
        return False, self.accuracy, self.size()

    def __str__(self) -> str:
        return " ".join([number(self.accuracy, 3), self.parameters, *map(number, self.area)])


def shifts_of(code: int, places: list[tuple[float, float]]) -> list[Shift]:
    """EPSG's ways to WGS 84, and those through another datum that PROJ takes at `places` for want of a grid."""
    group = TransformerGroup(code, WGS84, allow_ballpark=False)
    meridian = prime_meridian(CRS.from_epsg(code))
    usable = [*group.transformers, *ways_taken(code, places), *([] if group.transformers else retired_ways(code))]
    exact = [way for way in usable if "allpark" not in way.description]
    found = [Shift.of(way, parameters_of(way.definition, meridian)) for way in exact]
    found += [Shift.of(way, "grid") for way in group.unavailable_operations if way.grids and "allpark" not in way.name]
    shifts = [shift for shift in found if shift]
    largest = max((shift.size() for shift in shifts), default=0)
    return sorted(dict.fromkeys(shifts), key=lambda shift: shift.rank(largest))


def ways_taken(code: int, places: list[tuple[float, float]]) -> Iterator[Transformer]:
    crs = CRS.from_epsg(code)
    transformer = Transformer.from_crs(crs, WGS84, always_xy=True)
    unit = math.degrees(crs.axis_info[0].unit_conversion_factor)
    for longitude, latitude in places:
        transformer.transform((longitude - prime_meridian(crs)) / unit, latitude / unit)
        try:
            yield transformer.get_last_used_operation()
        except ProjError:
            # A transformer that has one way does not keep track.
            yield transformer
            return


def retired_ways(code: int) -> list[Transformer]:
    """The shifts that were deprecated together with their datum. PROJ drops them, but old files still need one."""
    if code == WEB_SPHERE:
        return []
    rows = DATABASE.execute(
        """SELECT way.code FROM helmert_transformation way
           JOIN geodetic_crs crs ON crs.auth_name = source_crs_auth_name AND crs.code = source_crs_code
           WHERE way.auth_name = 'EPSG' AND crs.code = ? AND crs.deprecated AND target_crs_code = ?""",
        (code, WGS84),
    ).fetchall()
    return [Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{way}") for (way,) in rows]


def prime_meridian(crs: CRS) -> float:
    assert crs.prime_meridian
    return math.degrees(crs.prime_meridian.longitude * float(crs.prime_meridian.unit_conversion_factor))


def names_of(code: int) -> list[str]:
    """What well-known text calls a geographic system or its datum, in small letters and digits. EPSG's name is first."""
    rows = DATABASE.execute(
        """WITH own AS (SELECT * FROM geodetic_crs WHERE auth_name = 'EPSG' AND code = ?)
           SELECT name FROM own
           UNION ALL SELECT name FROM geodetic_datum WHERE auth_name = 'EPSG' AND code = (SELECT datum_code FROM own)
           UNION ALL SELECT alt_name FROM alias_name WHERE auth_name = 'EPSG' AND (
               table_name = 'geodetic_crs' AND code = (SELECT code FROM own)
               OR table_name = 'geodetic_datum' AND code = (SELECT datum_code FROM own))""",
        (code,),
    )
    names = (re.sub(r"^(d|gcs)_|[ _]ensemble$|[^a-z0-9]", "", name.lower().replace("+", "plus")) for (name,) in rows)
    return list(dict.fromkeys(filter(None, names)))


def datum_lines() -> Iterator[str]:
    places: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for (code,) in DATABASE.execute("SELECT CAST(code AS INT) FROM projected_crs WHERE auth_name = 'EPSG'").fetchall():
        area = area_of(code)
        places[datum_of(code)] += [centre(area)] if area else []
    for code in sorted(places):
        crs = CRS.from_epsg(code)
        assert crs.ellipsoid
        axes = (crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre)
        figure = " ".join([*(number(axis, 6) for axis in axes), number(prime_meridian(crs))])
        shifts = shifts_of(code, sorted(set(places[code])))
        yield "; ".join([str(code), figure, " ".join(names_of(code)), *map(str, shifts)])


def main() -> None:
    # pyproj warns of each missing grid, and of each proj string.
    warnings.simplefilter("ignore", UserWarning)
    for name, lines in (("systems.txt", system_lines()), ("datums.txt", datum_lines())):
        (Path(sys.argv[1]) / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


if __name__ == "__main__":
    main()
