"""Holds LandXML against its schema with lxml, and DXF against ezdxf.

    exchange_formats.py BINARY LANDXML_XSD [FOLDER ...]

The inputs are the samples, some odd models that are made here, and every file in the folders that chainage reads.
"""

import csv
import io
import json
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import ezdxf
import ezdxf.path
import numpy
from ezdxf.filemanagement import readfile
from lxml import etree

ROOT = Path(__file__).resolve().parent.parent
BINARY, SCHEMA, *FOLDERS = sys.argv[1:]
READABLE = {".ifc", ".ifczip", ".xml", ".json"}

# The default tolerance in metres, and what ezdxf's own chords of an arc may add to it.
TOLERANCE = 1e-3
FLATTENING = 1e-4

# The points of each alignment that are looked for in its drawing, and the alignments of a file that are.
PROBES = 23
PROBED_ALIGNMENTS = 3

Json = dict[str, Any]


def chainage(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([BINARY, *arguments], capture_output=True, text=True, check=False)


def segment(kind: str, length: float, radii: tuple[float, float] = (0, 0)) -> Json:
    start = {"type": kind, "startPoint": [10, 20], "startDirection": 0.5, "length": length}
    return start | {"startRadius": radii[0], "endRadius": radii[1]}


def profile(start: float, length: float, **more: str) -> Json:
    rising = {"type": "constantGradient", "startDistance": start, "length": length, "startHeight": 5}
    return {"segments": [rising | {"startGradient": 0.01}], **more}


def alignment(name: str | None, part: Json | None = None, **more: Any) -> Json:
    return {"name": name, "horizontal": {"segments": [part or segment("circularArc", 200, (-300, -300))]}, **more}


def odd_models() -> Iterator[tuple[str, Json]]:
    """Models that a careless writer gets wrong."""
    names = ["A", "A", "a", None, None, "", " ", "A\x01", "A\x02", "<&\"'>/\\:;?*|,=`^", "%%d\r\n{\\P}\\U+0041"]
    names += ["Gleis Süd", "本線", "Путь", "🚆", "x" * 400, "x" * 401, "線" * 400]
    yield "names", {"alignments": [alignment(name) for name in names]}
    yield "empty", {"alignments": []}
    yield "no plan", {"alignments": [{"name": "Group"}]}
    yield "no length", {"alignments": [alignment("Dot", segment("line", 1e-7))]}
    shapes = [segment("circularArc", 700, (50, 50)), segment("circularArc", 100, (1e11, 1e11))]
    shapes += [segment(kind, 80, (-400, 250)) for kind in ("clothoid", "bloss", "cosine", "sine", "helmert")]
    for number, shape in enumerate(shapes):
        yield f"shape {number}", {"alignments": [alignment("Shape", shape, mainVertical=profile(0, shape["length"]))]}
    others = [profile(0, 1e-7, role="ground"), profile(0, 1e-7), profile(-50, 500, role="ground")]
    yield "profiles", {"alignments": [alignment("Part", mainVertical=profile(50, 100), otherVerticals=others)]}
    for name, axis in ("tilted", [0.6, 0, 0.8]), ("upside down", [0, 0, -1]), ("level", [0, 0, 1]):
        placement = {"origin": [100, 200, 30], "orientation": {"axis": axis, "refDirection": [0, 1, 0]}}
        line = alignment(name, placement=placement, mainVertical=profile(0, 200))
        for scale in [0.9996, 0.9996, 1], [1.2, 0.9, 2]:
            conversion = {"crs": {"name": "EPSG:25832"}, "origin": [5e5, 56e5, 9], "rotation": 1, "scale": scale}
            yield f"{name} at {scale}", {"alignments": [line], "mapConversion": conversion}
    for unit, factor in ("inch", 0.0254), ("kilometre", 1000), ("chain", 20.1168), ("US survey foot", 1200 / 3937):
        units = {"length": {"name": unit, "factor": factor}, "angle": {"name": "grad", "factor": math.pi / 200}}
        yield unit, {"alignments": [alignment("Line")], "units": units}


def write_odd_models(folder: Path) -> list[Path]:
    for name, model in odd_models():
        for number, line in enumerate(model["alignments"], 1):
            line["globalId"] = f"{number:022}"
        (folder / f"{name}.json").write_text(json.dumps({"format": "chainage", "version": 1} | model))
    return sorted(folder.iterdir())


@cache
def schema() -> Any:
    return etree.XMLSchema(file=SCHEMA)


def landxml_faults(path: Path) -> Iterator[str]:
    if not schema().validate(etree.parse(path)):
        yield str(schema().error_log.last_error)


def structure_faults(path: Path, drawing: Any) -> Iterator[str]:
    """ezdxf mends much as it reads, so the handles and the layers are taken from the text."""
    audit = drawing.audit()
    yield from (finding.message for finding in audit.errors + audit.fixes)
    lines = path.read_bytes().split(b"\r\n")
    groups = [(int(code), value) for code, value in zip(lines[::2], lines[1::2])]
    seed, *handles = (int(value, 16) for code, value in groups if code in (5, 105))
    if len(set(handles)) < len(handles) or max(handles) >= seed:
        yield "the handles repeat, or reach $HANDSEED"
    if {int(value, 16) for code, value in groups if code in (330, 340, 350, 390)} - {0, *handles}:
        yield "a handle refers to nothing"
    if any(len(value) > 255 for _, value in groups):
        yield "a value is over 255 bytes long"
    if sum(group == (0, b"LAYER") for group in groups) != sum(
        layer.dxf.name != "Defpoints" for layer in drawing.layers
    ):
        yield "two layers have one name"
    if any(entity.dxf.layer not in drawing.layers for entity in drawing.modelspace()):
        yield "an entity's layer is not in the table"


def chords(drawing: Any, layers: tuple[str, ...]) -> Any:
    """The two ends of each chord on the layers with these endings."""
    found: list[Any] = []
    for entity in drawing.modelspace():
        if entity.dxf.layer.endswith(layers):
            is_arc = entity.dxftype() == "ARC"
            points = list(entity.flattening(FLATTENING) if is_arc else ezdxf.path.make_path(entity).flattening(1))
            found += [(a.xyz, b.xyz) for a, b in pairwise(points)]
    return numpy.array(found).reshape(-1, 2, 3)


def gap(point: list[float], ends: Any) -> float:
    """The distance to the nearest chord, in as many dimensions as the point has."""
    start, way = ends[:, 0, : len(point)], (ends[:, 1] - ends[:, 0])[:, : len(point)]
    share = ((point - start) * way).sum(axis=1) / numpy.maximum((way * way).sum(axis=1), 1e-30)
    misses = numpy.linalg.norm(start + way * share.clip(0, 1)[:, None] - point, axis=1)
    return float(misses.min(initial=math.inf))


def geometry_faults(drawing: Any, source: Path, model: Json, flags: list[str]) -> Iterator[str]:
    plan, spatial = chords(drawing, ("-Plan",)), chords(drawing, ("-3D",))
    for line in [line for line in model["alignments"] if "horizontal" in line][:PROBED_ALIGNMENTS]:
        length = sum(part["length"] for part in line["horizontal"]["segments"])
        if length < TOLERANCE:
            continue
        step = f"--every={length / PROBES}"
        table = chainage("points", source, f"--alignment={line['globalId']}", step, "--format=csv", *flags)
        for row in csv.DictReader(io.StringIO(table.stdout)):
            point = [float(row[axis]) for axis in "xyz" if row[axis]]
            miss = max(gap(point[:2], plan), gap(point, spatial) if row["z"] else 0)
            if miss > TOLERANCE + FLATTENING:
                yield f"the drawing is {miss:.4f} m from the point at {row['distance']}"
                break


def faults(source: Path) -> list[str] | None:
    """What is wrong with the outputs of one file, or None if chainage does not read it."""
    read = chainage("convert", source, "-", "--to=json")
    if read.returncode != 0:
        return None
    model, found = json.loads(read.stdout), []
    with tempfile.TemporaryDirectory() as folder:
        xml, dxf = Path(folder, "out.xml"), Path(folder, "out.dxf")
        for flags in [[], ["--map"]] if "mapConversion" in model else [[]]:
            in_metres = [*flags, "--units=m"]
            runs = chainage("convert", source, xml, *flags), chainage("convert", source, dxf, *in_metres)
            if refusals := [run.stderr for run in runs if run.returncode != 0]:
                return refusals
            drawing = readfile(dxf)
            found += [*landxml_faults(xml), *structure_faults(dxf, drawing)]
            found += geometry_faults(drawing, source, model, in_metres)
    return found


def main() -> int:
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(os.cpu_count()) as pool:
        odd = write_odd_models(Path(folder))
        files = [path for place in [ROOT / "samples", *map(Path, FOLDERS)] for path in sorted(place.rglob("*"))]
        sources = odd + [path for path in files if path.suffix.lower() in READABLE]
        results = dict(zip(sources, pool.map(faults, sources)))
    failures = [f"{source.name}: it is not read" for source in odd if results[source] is None]
    failures += [f"{source}: {fault}" for source, found in results.items() for fault in found or []]
    print(*failures, f"{sum(found is not None for found in results.values())} files, {len(failures)} faults", sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
