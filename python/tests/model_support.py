"""What the tests of the model share."""

import csv
import io
import subprocess
import sys
from pathlib import Path

import numpy as np

import chainage

SAMPLES = Path(__file__).parents[2] / "samples"
RAILWAY = SAMPLES / "railway.ifc"
ROAD = SAMPLES / "road.ifc"
FOOT = 0.3048


def straight(y=0, **options):
    """1,000 m along the x axis, rising by 1 % from height 10."""
    plan = {"x": [0, 1000], "y": [y, y]}
    start = options.setdefault("start_station", 0)
    profile = {"station": [start, start + 1000], "height": [10, 20]}
    return chainage.build("Line", pi=plan, pvi=profile, **options)


def command(*arguments):
    """What the command line prints."""
    line = [sys.executable, "-m", "chainage", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, check=True).stdout


def assert_same_as_command(table, *arguments):
    """Holds the names, the order and every cell against the command's CSV in metres."""
    printed = command(*arguments, "--format=csv", "--units=m").decode()
    header, *rows = csv.reader(io.StringIO(printed))
    assert list(table) == header
    for name, cells in zip(header, zip(*rows, strict=True), strict=True):
        if table[name].dtype == object:
            assert [cell or "" for cell in table[name]] == list(cells), name
        else:
            numbers = [float(cell or "nan") for cell in cells]
            np.testing.assert_allclose(table[name], numbers, rtol=0, atol=1e-8, err_msg=name)
