"""The Python peers' share of compare.py: python_peers.py JOB [FILE]."""

import csv
import sys
import time
from collections.abc import Callable
from typing import Any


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


def main(job: str, path: str = "") -> None:
    if job == "placements":
        placements(path)
    elif job == "open":
        import ifcopenshell

        ifcopenshell.open(path)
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
