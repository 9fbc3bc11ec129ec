"""What the tests share: the samples, and small files made from a few lines."""

import subprocess
import sys
from pathlib import Path

import pytest

import chainage

SAMPLES = Path(__file__).resolve().parents[2] / "samples"

HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{}'));
ENDSEC;
DATA;
"""
TAIL = "\nENDSEC;\nEND-ISO-10303-21;\n"


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture
def railway():
    return chainage.open(SAMPLES / "railway.ifc")


@pytest.fixture(scope="session")
def step_text():
    """Makes a whole file's text from its instances."""
    return lambda instances, schema="IFC4": HEAD.format(schema) + instances + TAIL


@pytest.fixture(scope="session")
def large(tmp_path_factory, step_text):
    """A file of 60,000 points, large enough for the work on it to go to other threads."""
    path = tmp_path_factory.mktemp("large") / "large.ifc"
    points = (f"#{n}=IFCCARTESIANPOINT(({n}.,0.,0.));" for n in range(1, 60_001))
    path.write_text(step_text("\n".join(points)))
    return path


@pytest.fixture(scope="session")
def python():
    """Runs a script in an interpreter of its own, and gives what it prints."""

    def run(script, *arguments):
        command = [sys.executable, "-c", script, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run
