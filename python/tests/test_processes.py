"""Threads, forks, Ctrl-C and what an import costs."""

import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import chainage

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals and named pipes")


def test_the_graph_needs_no_numpy(python, samples):
    script = """
import sys, chainage
chainage.open(sys.argv[1]).by_type("IfcProduct")[0].Name
print("numpy" in sys.modules)"""
    assert python(script, samples / "railway.ifc") == "False"


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_children_read_after_their_parent_has(large, method):
    count = len(chainage.open(large))
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert len(pool.submit(chainage.open, large).result(timeout=100)) == count
        error = pool.submit(chainage.open, "none.ifc").exception(timeout=100)
    assert isinstance(error, FileNotFoundError) and error.code == "io"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_a_small_file_starts_no_thread_and_a_fork_ends_the_idle_ones(python, samples, large):
    script = """
import os, sys, time, chainage
threads = lambda: len(os.listdir("/proc/self/task"))
chainage.open(sys.argv[1])
assert threads() == 1
file = chainage.open(sys.argv[2])
assert threads() > 1
if os.fork() == 0:
    os._exit(file.get_total_inverses(file[1]) + len(file) - len(chainage.open(sys.argv[2])))
assert os.wait()[1] == 0
while threads() > 1:
    time.sleep(0.01)"""
    python(script, samples / "railway.ifc", large)


@needs_posix
def test_other_threads_run_during_a_read(python, samples, tmp_path):
    # The read can end only if the thread that feeds the pipe gets the GIL.
    script = """
import os, pathlib, sys, threading, chainage
pipe, content = pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]).read_bytes()
os.mkfifo(pipe)
threading.Thread(target=lambda: pipe.write_bytes(content)).start()
print(chainage.open(pipe).schema)"""
    assert python(script, tmp_path / "pipe", samples / "railway.ifc") == "IFC4X3"


@needs_posix
def test_ctrl_c_is_heard_during_a_read_that_never_ends(python, large, tmp_path):
    script = """
import os, signal, sys, threading, chainage
signal.signal(signal.SIGINT, signal.default_int_handler)
os.mkfifo(sys.argv[1])
held = []
def interrupt():
    held.append(open(sys.argv[1], "wb"))
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    chainage.open(sys.argv[1])
except KeyboardInterrupt:
    print(len(chainage.open(sys.argv[2])))"""
    assert python(script, tmp_path / "pipe", large) == "60000"


@needs_posix
def test_an_interrupted_write_leaves_a_whole_file_and_nothing_else(python, large, tmp_path):
    script = """
import os, signal, sys, threading, chainage
signal.signal(signal.SIGINT, signal.default_int_handler)
file = chainage.open(sys.argv[1])
for point in file:
    point.Coordinates = (1.0, 2.0)
def interrupt():
    while len(os.listdir(sys.argv[2])) < 2:
        pass
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt, daemon=True).start()
try:
    while True:
        file.write(os.path.join(sys.argv[2], "out.ifczip"))
except KeyboardInterrupt:
    os._exit(0)"""
    target = tmp_path / "out.ifczip"
    target.write_text("old")
    python(script, large, tmp_path)
    assert list(tmp_path.iterdir()) == [target]
    assert target.read_bytes() == b"old" or len(chainage.open(target)) == 60_000


def test_threads_share_a_file(railway):
    signal, count = railway.by_type("IfcSignal")[0], len(railway)

    def work(worker):
        for turn in range(25):
            signal.Name = f"{worker} {turn}"
            point = railway.createIfcCartesianPoint((float(turn), 0.0))
            line = railway.createIfcPolyline([point, point])
            assert railway.get_inverse(point) == {line}
            assert line.to_string() in railway.to_string()
            railway.remove(line)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert len(railway) == count + 100


def test_code_that_runs_during_an_edit_may_use_the_file(railway):
    doomed = railway.createIfcCartesianPoint((0.0, 0.0))

    def points():
        yield doomed
        railway.remove(doomed)
        yield railway.createIfcCartesianPoint((1.0, 0.0))

    with pytest.raises(chainage.Error, match="not in the file"):
        railway.createIfcPolyline(points())


def test_every_name_of_the_alignments_is_exported_and_loads_at_first_use(python):
    script = """
import sys, chainage
assert "chainage._alignments" not in sys.modules and "read" in dir(chainage)
from chainage import *
assert set(chainage._alignments.__all__) <= set(globals())"""
    python(script)
