"""The share of compare.py that runs in Python: python_jobs.py JOB [FILE]. Jobs named own-… are chainage's."""

import csv
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

# As in peers/src/kernels.rs.
LENGTH = 100_000.0
POINTS = 2_000_000


def print_rate(count: int, work: Callable[[float], object]) -> None:
    start = time.perf_counter()
    for number in range(count):
        work(number * 0.618033988749895 % 1)
    print(count / (time.perf_counter() - start))


def placements(path: str) -> None:
    """A row for each linearly placed product, with one evaluator kept for each curve."""
    import ifcopenshell
    import ifcopenshell.geom

    native = ifcopenshell.ifcopenshell_wrapper
    file, settings, out = ifcopenshell.open(path), ifcopenshell.geom.settings(), csv.writer(sys.stdout)
    evaluators: dict[int, Any] = {}
    for placement in file.by_type("IfcLinearPlacement"):
        point = placement.RelativePlacement.Location
        curve, distance = point.BasisCurve, point.DistanceAlong.wrappedValue
        if curve.id() not in evaluators:
            evaluators[curve.id()] = native.function_item_evaluator(settings, native.map_shape(settings, curve))
        matrix = evaluators[curve.id()].evaluate(distance)
        left, up = point.OffsetLateral or 0.0, point.OffsetVertical or 0.0
        origin = [row[3] + row[1] * left + row[2] * up for row in matrix[:3]]
        out.writerows([product.GlobalId, product.Name, distance, *origin] for product in placement.PlacesObject)


def triangles(path: str) -> None:
    """Triangulates every product on all cores, and does nothing with the triangles."""
    import ifcopenshell
    import ifcopenshell.geom

    file, cores = ifcopenshell.open(path), len(os.sched_getaffinity(0))
    shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), file, cores)
    more = shapes.initialize()
    while more:
        more = bool(shapes.next())


def names(file: Any, by_position: bool) -> None:
    """Prints the total length of the products' names. IfcOpenShell reads an attribute faster by its position."""
    products = file.by_type("IfcProduct")
    found = [product[2] for product in products] if by_position else [product.Name for product in products]
    print(len(found), sum(len(name) for name in found if name), flush=True)
    # Neither library is made to free its memory.
    os._exit(0)


def arrays(job: str, path: str) -> None:
    """Prints the rate of one call, with the points that the Rust kernel of the same name takes."""
    import chainage
    import numpy as np

    model = chainage.read(path)
    line = model.alignment("Line")
    along, across = (np.arange(POINTS) * step % 1 for step in (0.618033988749895, 0.414213562373095))
    work: Callable[[], object]
    if job == "own-points":
        work = partial(line.points, np.sort(along * LENGTH))
    else:
        centre, left = line.points(along * LENGTH), across * 100 - 50
        turn = centre["direction"]
        work = partial(model.locate, centre["x"] - left * np.sin(turn), centre["y"] + left * np.cos(turn))
    start = time.perf_counter()
    work()
    print(POINTS / (time.perf_counter() - start))


def main(job: str, path: str = "") -> None:
    if job == "placements":
        placements(path)
    elif job == "triangles":
        triangles(path)
    elif job == "open":
        import ifcopenshell

        ifcopenshell.open(path)
    elif job in ("names", "lazy-names"):
        import ifcopenshell

        # IfcOpenShell's type hints lack `lazy`.
        options: dict[str, Any] = {"lazy": job == "lazy-names"}
        names(ifcopenshell.open(path, **options), by_position=True)
    elif job == "own-names":
        import chainage

        names(chainage.open(path), by_position=False)
    elif job.startswith("own-"):
        arrays(job, path)
    else:
        from pyclothoids import Clothoid

        curve = Clothoid.StandardParams(0, 0, 0.3, 0, 1 / 600 / 120, 120)
        x, y, theta, project = curve.X, curve.Y, curve.Theta, curve._ClothoidCurve._project_point_to_clothoid
        if job.endswith("frames"):
            print_rate(300_000, lambda share: (x(share * 120), y(share * 120), theta(share * 120)))
        else:
            print_rate(100_000, lambda share: project(share * 110, share * 70))


if __name__ == "__main__":
    main(*sys.argv[1:])
