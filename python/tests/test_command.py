"""The wheel's `chainage` command behaves as the binary does."""

import os
import signal
import subprocess
import sys

import pytest

import chainage

COMMAND = [sys.executable, "-m", "chainage"]

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and named pipes")


def run(*arguments, **options):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, timeout=120, **options)


def test_version_and_help():
    assert run("--version").stdout.split() == [b"chainage", chainage.__version__.encode()]
    shown = run("convert", "--help")
    assert shown.returncode == 0 and b"Usage: chainage convert" in shown.stdout


def test_exit_status(samples, tmp_path):
    railway = samples / "railway.ifc"
    assert run("convert", railway, tmp_path / "a.json").returncode == 0
    assert run("diff", railway, samples / "road.ifc").returncode == 1
    for failed in (run("info", tmp_path / "none.ifc"), run("--nonsense"), run()):
        assert failed.returncode == 2 and failed.stderr and b"Traceback" not in failed.stderr


def test_standard_input(samples):
    assert b"Main line" in run("info", "-", input=(samples / "railway.ifc").read_bytes()).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_name_that_is_not_utf_8(samples, tmp_path):
    name = os.fsencode(tmp_path) + b"/s\xfcd.ifc"
    assert run("fmt", samples / "railway.ifc", name).returncode == 0
    assert chainage.open(os.fsdecode(name)).schema == "IFC4X3"


@needs_posix
def test_a_closed_pipe_is_no_failure(samples):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "placements", samples / "railway.ifc"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@needs_posix
def test_ctrl_c_ends_the_process_by_its_signal(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    process = subprocess.Popen(
        [*COMMAND, "info", pipe],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with pipe.open("wb"):
        process.send_signal(signal.SIGINT)
        _, messages = process.communicate(timeout=60)
    assert (process.returncode, messages) == (-signal.SIGINT, b"")
