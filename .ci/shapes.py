"""Holds `chainage extents` against IfcOpenShell's triangles: shapes.py BINARY [FOLDER]

It makes one product of each kind of shape, tilted at random beside a curve, in three editions and two systems of units.
IfcOpenShell triangulates them, and their reach is worked out here from points along the triangles' edges. With a
folder, some products of each IFC file in it are compared too, with `chainage locate` to project the points.

IfcOpenShell 0.9 makes no cylinder, cone or centre-line profile, and mirrors horizontal widths of an open cross profile,
so only the tests in tests/it cover those.
"""

import csv
import io
import math
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
Row = dict[str, str]

COLUMNS = ["distance", "to_distance", "min_offset_right", "max_offset_right", "min_z", "max_z"]
TOLERANCE = 0.01
# The line is an arc that starts at the origin, heading east and turning left.
RADIUS = 60.0
LANDXML = f"""<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments>
<Alignment name="Arc" staStart="0" length="{RADIUS * math.pi / 2}"><CoordGeom><Curve rot="ccw" radius="{RADIUS}">
<Start>0 0</Start><Center>{RADIUS} 0</Center><End>{RADIUS} {RADIUS}</End></Curve></CoordGeom></Alignment>
</Alignments></LandXML>"""
# Points are taken this far apart along an edge, which misses an extreme by 2 mm at most.
SPACING = 1.0
PRODUCTS_PER_FILE = 12


def extruded(profile: str) -> str:
    return f"<IFCEXTRUDEDAREASOLID({profile},<AT 0m,0m,0m>,<D 0.,0.6,0.8>,7m)>"


def standard(kind: str, sizes: str) -> str:
    return f"<IFC{kind}PROFILEDEF(.AREA.,$,<IFCAXIS2PLACEMENT2D(<P 0.3m,0.2m>,<D 2.,1.>)>,{sizes})>"


def segment(curve: str, sense: str = ".T.") -> str:
    return f"<IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,{sense},{curve})>"


def arc(basis: str, start: str, end: str) -> str:
    return f"<IFCTRIMMEDCURVE({basis},(IFCPARAMETERVALUE({start})),(IFCPARAMETERVALUE({end})),.T.,.PARAMETER.)>"


def face(*corners: str) -> str:
    points = ",".join(f"<P {corner}>" for corner in corners)
    return f"<IFCFACE((<IFCFACEOUTERBOUND(<IFCPOLYLOOP(({points}))>,.T.)>))>"


def mapped(item: str, operator: str) -> str:
    source = f"<IFCREPRESENTATIONMAP(<AT 1m,0m,0m>,<IFCSHAPEREPRESENTATION(#5,'Body','SweptSolid',({item}))>)>"
    return f"<IFCMAPPEDITEM({source},<IFCCARTESIANTRANSFORMATIONOPERATOR{operator}>)>"


# A record in angle brackets stands for a reference to it. `2m` is a length in metres, and `90d` an angle in degrees.
WEDGE = "<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,<PATH 0m,0m 0.9m,0m 0.2m,0.5m 0m,0m>)>"
HALF_ELLIPSE = (
    segment(arc("<IFCELLIPSE(<AT 0m,0m>,3m,2m)>", "0d", "180d")) + "," + segment("<PATH 3m,0m -3m,0m>", ".F.")
)
BEND = arc("<IFCCIRCLE(<AT 0m,0m,0m>,4m)>", "0d", "130d")
HOOK = f"<IFCCOMPOSITECURVE(({segment('<PATH 4m,-5m,0m 4m,0m,0m>')},{segment(BEND)}),.F.)>"
A, B, C, D = "0m,0m,0m", "9m,0m,1m", "0m,4m,0m", "1m,1m,5m"
FACES = ",".join([face(A, C, B), face(A, B, D), face(B, C, D), face(C, A, D)])
CORNERS = f"<IFCCARTESIANPOINTLIST3D((({A}),({B}),({C}),({D}))NO_TAGS)>"
AXIS = "<IFCAXIS1PLACEMENT(<P -4m,0m,0m>,<D 0.,1.,0.>)>"

EVERY_EDITION = {
    "rectangle": extruded(standard("RECTANGLE", "2m,3m")),
    "rounded rectangle": extruded(standard("ROUNDEDRECTANGLE", "2m,3m,0.7m")),
    "hollow rectangle": extruded(standard("RECTANGLEHOLLOW", "2m,3m,0.1m,0.2m,0.3m")),
    "hollow circle": extruded(standard("CIRCLEHOLLOW", "2m,0.1m")),
    "ellipse": extruded(standard("ELLIPSE", "1m,3m")),
    "trapezium": extruded(standard("TRAPEZIUM", "2m,3m,1m,0.5m")),
    "arcs": extruded(f"<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,<IFCCOMPOSITECURVE(({HALF_ELLIPSE}),.F.)>)>"),
    "derived": extruded(
        f"<IFCDERIVEDPROFILEDEF(.AREA.,$,{WEDGE},<IFCCARTESIANTRANSFORMATIONOPERATOR2D(<D 0.6,0.8>,$,<P 1m,2m>,2.)>,$)>"
    ),
    "composite": extruded(
        f"<IFCCOMPOSITEPROFILEDEF(.AREA.,$,({WEDGE},<IFCCIRCLEPROFILEDEF(.AREA.,$,<AT 4m,0m>,1m)>),$)>"
    ),
    "revolution": f"<IFCREVOLVEDAREASOLID({WEDGE},<AT 0m,0m,1m>,{AXIS},130d)>",
    "brep": f"<IFCFACETEDBREP(<IFCCLOSEDSHELL(({FACES}))>)>",
    "shells": f"<IFCSHELLBASEDSURFACEMODEL((<IFCOPENSHELL(({FACES}))>))>",
    "faces": f"<IFCFACEBASEDSURFACEMODEL((<IFCCONNECTEDFACESET(({FACES}))>))>",
    "block": "<IFCCSGSOLID(<IFCBLOCK(<AT 1m,2m,0m>,9m,2m,3m)>)>",
    "sphere": "<IFCCSGSOLID(<IFCSPHERE(<AT 1m,2m,0m>,0.8m)>)>",
    "union": f"<IFCBOOLEANRESULT(.UNION.,{extruded(WEDGE)},<IFCBLOCK(<AT 0m,0m,1m>,4m,2m,1m)>)>",
    "mirrored map": mapped(extruded(WEDGE), "3D(<D 0.,1.,0.>,<D 1.,0.,0.>,<P 1m,2m,3m>,1.5,$)"),
    "stretched map": mapped(extruded(WEDGE), "3DNONUNIFORM($,$,<P 1m,2m,3m>,2.,$,0.5,1.2)"),
}
SINCE_IFC4 = {
    "I": extruded(standard("ISHAPE", "2m,3m,0.1m,0.2m,0.1m,$,$")),
    "asymmetric I": extruded(standard("ASYMMETRICISHAPE", "2m,3m,0.1m,0.2m,$,1m,0.3m,$,$,$,$,$")),
    "L": extruded(standard("LSHAPE", "3m,2m,0.3m,0.2m,0.1m,$")),
    "T": extruded(standard("TSHAPE", "3m,2m,0.2m,0.3m,$,$,$,$,$")),
    "U": extruded(standard("USHAPE", "3m,2m,0.2m,0.3m,$,$,$")),
    "C": extruded(standard("CSHAPE", "3m,2m,0.1m,0.6m,0.2m")),
    "Z": extruded(standard("ZSHAPE", "3m,2m,0.008m,0.3m,$,$")),
    "mirrored": extruded(f"<IFCMIRROREDPROFILEDEF(.AREA.,$,{WEDGE},*,$)>"),
    "tapered": "<IFCEXTRUDEDAREASOLIDTAPERED(<IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1m,2m)>,$,<D 0.,0.,1.>,6m,"
    "<IFCRECTANGLEPROFILEDEF(.AREA.,$,$,3m,1m)>)>",
    "disk": f"<IFCSWEPTDISKSOLID({HOOK},0.3m,$,$,$)>",
    "fixed reference": f"<IFCFIXEDREFERENCESWEPTAREASOLID({WEDGE},<AT 0m,0m,1m>,{HOOK},$,$,<D 0.,0.,1.>)>",
    "surface curve": f"<IFCSURFACECURVESWEPTAREASOLID({WEDGE},<AT 0m,0m,1m>,{HOOK},$,$,<IFCPLANE(<AT 0m,0m,0m>)>)>",
    "triangles": f"<IFCTRIANGULATEDFACESET({CORNERS},$,$,((1,2,3)),$)>",
    "polygons": f"<IFCPOLYGONALFACESET({CORNERS},$,(<IFCINDEXEDPOLYGONALFACE((1,2,3))>),(4,2,3))>",
    "indexed arc": extruded(
        "<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,<IFCINDEXEDPOLYCURVE(<IFCCARTESIANPOINTLIST2D("
        "((0m,0m),(3m,1m),(1m,3m))NO_TAGS)>,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),$)>)>"
    ),
}


def on_curve(parent: str, direction: str) -> str:
    placement = f"<IFCAXIS2PLACEMENT2D(<P 0m,0m>,<D {direction}>)>"
    return f"<IFCCURVESEGMENT(.DISCONTINUOUS.,{placement},IFCLENGTHMEASURE(0m),IFCLENGTHMEASURE(12m),{parent})>"


def positions(*distances: int) -> str:
    points = (f"<IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({at}m),$,$,$,#20)>" for at in distances)
    return ",".join(f"<IFCAXIS2PLACEMENTLINEAR({point},$,$)>" for point in points)


GRADIENT = on_curve("<IFCLINE(<P 0m,0m>,<IFCVECTOR(<D 1.,0.>,1.)>)>", "1.,0.05")
PLAN = on_curve("<IFCCIRCLE(<AT 0m,0m>,90m)>", "1.,0.")
DIRECTRIX = f"#20=IFCGRADIENTCURVE(({GRADIENT}),.F.,<IFCCOMPOSITECURVE(({PLAN}),.F.)>,$);"
CROSSFALL = "<IFCOPENCROSSPROFILEDEF(.CURVE.,$,.F.,(3m,2m),(5d,-20d),$,<P -1m,0.5m>)>"
SINCE_IFC4X3 = {
    "sectioned solid": f"<IFCSECTIONEDSOLIDHORIZONTAL(#20,({WEDGE},{WEDGE.replace('0.9m', '3m')}),({positions(1, 11)}))>",
    "sectioned surface": f"<IFCSECTIONEDSURFACE(#20,({positions(1, 11)}),({CROSSFALL},{CROSSFALL}))>",
}


@dataclass
class Edition:
    schema: str
    shapes: dict[str, str]
    in_millimetres_and_degrees: bool


def flattened(text: str) -> str:
    """The records of `text`, with each nested one as a record of its own."""
    records: list[str] = []

    def add(match: re.Match[str]) -> str:
        kind, _, rest = match[1].partition(" ")
        if kind == "AT":
            is_flat = rest.count(",") == 1
            return f"<IFCAXIS2PLACEMENT2D(<P {rest}>,$)>" if is_flat else f"<IFCAXIS2PLACEMENT3D(<P {rest}>,$,$)>"
        if kind == "PATH":
            return "<IFCPOLYLINE((" + ",".join(f"<P {point}>" for point in rest.split()) + "))>"
        record = {"P": f"IFCCARTESIANPOINT(({rest}))", "D": f"IFCDIRECTION(({rest}))"}.get(kind, match[1])
        records.append(f"#{100 + len(records)}={record};")
        return f"#{99 + len(records)}"

    while "<" in text:
        text = re.sub(r"<([^<>]*)>", add, text)
    return "\n".join([text, *records])


def product(number: int, name: str, item: str, chance: random.Random) -> str:
    angle, radius = chance.uniform(0.5, 1.1), RADIUS + chance.uniform(-15, 15)
    origin = f"<P {radius * math.sin(angle):.3f}m,{RADIUS - radius * math.cos(angle):.3f}m,2m>"
    axes = ",".join("<D " + ",".join(f"{chance.gauss(0, 1):.4f}" for _ in range(3)) + ">" for _ in range(2))
    placement = f"<IFCLOCALPLACEMENT($,<IFCAXIS2PLACEMENT3D({origin},{axes})>)>"
    shape = f"<IFCPRODUCTDEFINITIONSHAPE($,$,(<IFCSHAPEREPRESENTATION(#5,'Body','SolidModel',({item}))>))>"
    return f"#{100_000 + number}=IFCBUILDINGELEMENTPROXY('{number + 1:022}',$,'{name}',$,$,{placement},{shape},$,$);"


def file_text(edition: Edition) -> str:
    length, angle = "<IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)>", "<IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)>"
    sizes = {"m": 1.0, "d": math.radians(1)}
    if edition.in_millimetres_and_degrees:
        factor = f"<IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE({math.radians(1)}),{angle})>"
        angle = f"<IFCCONVERSIONBASEDUNIT(<IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)>,.PLANEANGLEUNIT.,'DEGREE',{factor})>"
        length, sizes = length.replace("$", ".MILLI."), {"m": 1000.0, "d": 1.0}
    is_4x3, chance = edition.schema.startswith("IFC4X3"), random.Random(edition.schema)
    # Each shape stands three ways, as one tilt hides some of its corners.
    shapes = list(edition.shapes.items()) * 3
    records = [
        "#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,<AT 0m,0m,0m>,$);",
        f"#6=IFCPROJECT('{0:022}',$,'Shapes',$,$,$,$,(#5),<IFCUNITASSIGNMENT(({length},{angle}))>);",
        DIRECTRIX if is_4x3 else "",
        *(product(number, name, item, chance) for number, (name, item) in enumerate(shapes)),
    ]
    data = flattened("\n".join(records)).replace("NO_TAGS", ",$" if is_4x3 else "")
    data = re.sub(r"([\d.]+)([md])\b", lambda size: f"{float(size[1]) * sizes[size[2]]:.12f}", data)
    header = f"FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{edition.schema}'));"
    return f"ISO-10303-21;\nHEADER;{header}ENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"


def table(binary: str, *arguments: str | Path, given: str = "") -> list[Row]:
    command = [binary, *map(str, arguments), "--format", "csv", "--units", "m"]
    done = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    return list(csv.DictReader(io.StringIO(done.stdout)))


def surface_points(model: ifcopenshell.file, global_id: str) -> Points | None:
    """Points along the edges of IfcOpenShell's triangles, or None if it makes none."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    settings.set("mesher-linear-deflection", 0.002)
    try:
        shape: Any = ifcopenshell.geom.create_shape(settings, model.by_guid(global_id))
    except RuntimeError:
        return None
    vertices = np.array(shape.geometry.verts).reshape(-1, 3)
    triangles = np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)
    if not len(triangles):
        return None
    starts, ends = vertices[triangles.ravel()], vertices[np.roll(triangles, 1, axis=1).ravel()]
    counts = np.linalg.norm(ends - starts, axis=1) // SPACING + 1
    between = [np.linspace(starts[at], ends[at], int(counts[at]) + 1) for at in np.flatnonzero(counts > 1)]
    return np.vstack([vertices[np.unique(triangles)], *between])


def along_arc(points: Points, _: Row) -> Points:
    """The distance and the offset to the right of each point."""
    east, south = points[:, 0], RADIUS - points[:, 1]
    return np.column_stack([RADIUS * np.arctan2(east, south), np.hypot(east, south) - RADIUS])


def opened(path: Path) -> ifcopenshell.file:
    """IfcOpenShell knows IFC4X3 only by the name of its second addendum, which has much the same shapes."""
    if path.suffix != ".ifc":
        return ifcopenshell.open(path)
    return ifcopenshell.file.from_string(path.read_text(errors="replace").replace("'IFC4X3'", "'IFC4X3_ADD2'", 1))


def compare(path: Path, rows: list[Row], project: Callable[[Points, Row], Points]) -> tuple[int, list[str]]:
    """How many rows IfcOpenShell has triangles for, and a line for each that differs."""
    model, compared, faults = opened(path), 0, []
    for row in rows:
        points = surface_points(model, row["global_id"])
        if points is None:
            continue
        places = np.column_stack([project(points, row), points[:, 2]])
        expected = np.column_stack([places.min(axis=0), places.max(axis=0)]).ravel()
        misses = np.array([float(row[column]) for column in COLUMNS]) - expected
        compared += 1
        if np.abs(misses).max() > TOLERANCE:
            faults.append(f"{path.name}: {row['name']} ({row['global_id']}) is off by {misses.round(4)}")
    return compared, faults


def compare_own(binary: str, edition: Edition, folder: Path) -> tuple[int, list[str]]:
    path, line = folder / f"{edition.schema}.ifc", folder / "arc.xml"
    path.write_text(file_text(edition))
    line.write_text(LANDXML)
    compared, faults = compare(path, table(binary, "extents", path, "--along", line), along_arc)
    if compared != 3 * len(edition.shapes):
        faults.append(f"{path.name}: only {compared} of {3 * len(edition.shapes)} products were compared")
    return compared, faults


def compare_other(binary: str, path: Path) -> tuple[int, list[str]]:
    def located(points: Points, row: Row) -> Points:
        given = "x,y\n" + "".join(f"{x},{y}\n" for x, y, _ in points)
        rows = table(binary, "locate", path, "-", "--plumb", "--alignment", row["alignment"], given=given)
        return np.array(
            [[float(row["distance"]) + float(row["beyond_end"] or 0), float(row["offset_right"])] for row in rows]
        )

    rows = table(binary, "extents", path)
    try:
        return compare(path, rows[:: len(rows) // PRODUCTS_PER_FILE + 1], located) if rows else (0, [])
    except (ifcopenshell.Error, RuntimeError):
        print(f"{path.name}: IfcOpenShell cannot read it", file=sys.stderr)
        return 0, []


def main() -> None:
    binary, *folders = sys.argv[1:]
    # IfcOpenShell prints each loft that it makes.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    editions = [
        Edition("IFC2X3", EVERY_EDITION, in_millimetres_and_degrees=True),
        Edition("IFC4", EVERY_EDITION | SINCE_IFC4, in_millimetres_and_degrees=True),
        Edition("IFC4X3_ADD2", EVERY_EDITION | SINCE_IFC4 | SINCE_IFC4X3, in_millimetres_and_degrees=False),
    ]
    with tempfile.TemporaryDirectory() as scratch:
        results = [compare_own(binary, edition, Path(scratch)) for edition in editions]
    results += [compare_other(binary, path) for folder in folders for path in sorted(Path(folder).rglob("*.ifc*"))]
    faults = [fault for _, faults in results for fault in faults]
    summary = f"{sum(count for count, _ in results)} products compared, {len(faults)} differ"
    print(*faults, summary, sep="\n", file=sys.stderr)
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
