#!/usr/bin/env python3
"""Times chainage beside its peers and prints the tables of docs/performance.md.

It builds what it needs under target/bench, and makes its own inputs unless it is given some. Linux only.
"""

import argparse
import csv
import io
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
# PROFILE=dev tries this script without waiting for optimised builds. Its figures mean nothing.
PROFILE = os.environ.get("PROFILE", "release")
BUILT = "debug" if PROFILE == "dev" else PROFILE
CHAINAGE = ROOT / "target" / BUILT / "chainage"
PEERS = WORK / BUILT / "peers"
PYTHON = WORK / "venv" / "bin" / "python"
PYTHON_JOBS = ROOT / "benches" / "python_jobs.py"

Command = list[str | Path]


@dataclass
class Inputs:
    track: Path
    big: Path
    huge: Path | None
    runs: int


@dataclass
class Measure:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.mebibytes:.0f} MiB"


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, cwd=ROOT, stdout=subprocess.PIPE, text=True).stdout


def build(tables: list[str]) -> None:
    profile = f"--profile={PROFILE}"
    if {"files", "jobs", "extents"} & set(tables):
        run("cargo", "build", profile)
    run("cargo", "build", profile, "--manifest-path=benches/peers/Cargo.toml", f"--target-dir={WORK}")
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", WORK / "venv")
    install: Command = [PYTHON, "-m", "pip", "install", "--quiet"]
    run(*install, "ifcopenshell==0.9.0.post1", "pyclothoids")
    if "python" in tables:
        run(*install, f"--config-settings=build-args={profile} --target-dir={WORK}", ROOT)


@contextmanager
def one_core() -> Iterator[None]:
    """Holds the processes that start within to one core. Each of them starts a thread for each core that it has."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    yield
    os.sched_setaffinity(0, cores)


def once(command: Command) -> Measure:
    # Replacing a large file waits for the disk, which is not what is measured.
    for old in WORK.glob("out.*"):
        old.unlink()
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=WORK, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0, 1) if {"check", "diff"} & set(command) else (0,)):
        sys.exit(f"{command} failed")
    return Measure(seconds, usage.ru_maxrss / 1024)


def measure(commands: list[Command], runs: int) -> list[Measure]:
    """Each command's median time and greatest memory. They take turns, so that a slow minute falls on all alike."""
    rounds = [[once(command) for command in commands] for _ in range(runs + 1)][1:]
    return [Measure(statistics.median(m.seconds for m in own), max(m.mebibytes for m in own)) for own in zip(*rounds)]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def rate(command: Command, runs: int) -> float:
    """The median of the rates that a command prints, in millions a second."""
    return statistics.median(float(run(*command)) for _ in range(runs)) / 1e6


def file_jobs(file: Path, name: str) -> dict[str, Command]:
    """The work that has to grow in step with the file."""
    model, edited = WORK / f"{name}.json", WORK / f"{name}-edited.json"
    subprocess.run([CHAINAGE, "convert", file, model], check=True, stderr=subprocess.DEVNULL)
    run(PEERS, "edit", model, edited)
    return {
        "index": [PEERS, "index", file],
        "`check --level syntax`": [CHAINAGE, "check", "--level=syntax", file],
        "`fmt`": [CHAINAGE, "fmt", file, "out.ifc"],
        "`convert` to JSON": [CHAINAGE, "convert", file, "out.json"],
        "`check`": [CHAINAGE, "check", file],
        "export from JSON": [CHAINAGE, "convert", model, "out.ifc"],
        "`--base`, a tenth moved": [CHAINAGE, "convert", edited, "out.ifc", "--base", file],
    }


def compare_files(inputs: Inputs) -> None:
    """The commands on a large file, and the library's geometry."""
    track, big, huge, runs = inputs.track, inputs.big, inputs.huge, inputs.runs
    decoders: dict[str, Command] = {
        "ifc-lite-core": [PEERS, "lite-decode", big],
        "openbim-step": [PEERS, "openbim-decode", big],
    }
    peers: dict[str, dict[str, Command]] = {
        "index": {"ifc-lite-core": [PEERS, "lite-index", big]},
        "`check --level syntax`": decoders,
        "`fmt`": {"openbim-step": [PEERS, "openbim-fmt", big, "out.ifc"]},
        "`convert` to JSON": decoders,
        "`check`": {"IfcOpenShell opening it": [PYTHON, PYTHON_JOBS, "open", big]},
        "`placements` of the track": {"IfcOpenShell": [PYTHON, PYTHON_JOBS, "placements", track]},
    }
    ours = file_jobs(big, "big")
    ours |= {
        "`placements` of the track": [CHAINAGE, "placements", track, "--format=csv"],
        "`convert` of the sample": [CHAINAGE, "convert", ROOT / "samples" / "railway.ifc", "out.json"],
    }
    larger = file_jobs(huge, "huge") if huge else {}
    heading("work", "chainage", "fastest peer", "times as fast", "ten times the size")
    for work, command in ours.items():
        rivals = peers.get(work, {})
        own, *theirs = measure([command, *rivals.values()], runs)
        peer = min(zip(rivals, theirs), key=lambda named: named[1].seconds, default=None)
        grown = measure([larger[work]], 3)[0] if work in larger else None
        growth = (
            f"{grown.seconds / own.seconds:.1f}× time, {grown.mebibytes / own.mebibytes:.1f}× memory" if grown else ""
        )
        row(
            work,
            own,
            f"{peer[0]}: {peer[1]}" if peer else "",
            f"{peer[1].seconds / own.seconds:.1f}" if peer else "",
            growth,
        )
    kernels = {
        "frames": "points with frames on clothoids, in order",
        "scattered-frames": "the same in scattered order",
        "locate": "`locate` on 100 km",
    }
    for job, work in kernels.items():
        own_rate = rate([PEERS, job], runs)
        peer_rate = rate([PYTHON, PYTHON_JOBS, job], 1)
        row(
            work,
            f"{own_rate:.1f} million/s",
            f"pyclothoids: {peer_rate:.2f} million/s",
            f"{own_rate / peer_rate:.1f}",
            "",
        )


def compare_graph(inputs: Inputs) -> None:
    """Every attribute of every instance, through the public API."""
    walks = {"walk": "visit every value (`for_each_value`)", "walk-trees": "build every value (`values`)"}
    commands: list[Command] = [[PEERS, job, inputs.big] for job in [*walks, "lite-decode"]]

    def rows() -> None:
        *ours, peer = measure(commands, inputs.runs)
        for work, own in zip(walks.values(), ours):
            row(work, len(os.sched_getaffinity(0)), own, peer, f"{peer.seconds / own.seconds:.1f}")

    heading("work", "threads of each", "chainage", "ifc-lite-core's decoding", "times as fast")
    rows()
    with one_core():
        rows()


def compare_python(inputs: Inputs) -> None:
    """The wheel against IfcOpenShell, and against the library that it binds."""
    heading("work", "chainage", "held against", "ratio")
    peers = {"names": "IfcOpenShell", "lazy-names": "IfcOpenShell with `lazy=True`"}
    names: list[Command] = [[PYTHON, PYTHON_JOBS, job, inputs.big] for job in ["own-names", *peers]]
    if len({run(*command) for command in names}) > 1:
        sys.exit("chainage and IfcOpenShell read different names")
    own, *theirs = measure(names, inputs.runs)
    for name, peer in zip(peers.values(), theirs):
        ratio = f"{peer.seconds / own.seconds:.1f} times as fast, in {own.mebibytes / peer.mebibytes:.2f} of the memory"
        row("open, and read every product's name", own, f"{name}: {peer}", ratio)

    for job, work in {"points": "`points` of an array, in order", "locate": "`locate` of arrays"}.items():
        line = WORK / f"{job}-line.json"
        run(PEERS, "line", job, line)
        arrays: Command = [PYTHON, PYTHON_JOBS, f"own-{job}", line]
        with one_core():
            rust_rate, own_rate = rate([PEERS, job], inputs.runs), rate(arrays, inputs.runs)
        for cores, found in {"one core": own_rate, "all cores": rate(arrays, inputs.runs)}.items():
            rust = f"Rust on one core: {rust_rate:.1f} million/s"
            row(f"{work}, on {cores}", f"{found:.1f} million/s", rust, f"{found / rust_rate:.2f} of the rate")

    imports: list[Command] = [[PYTHON, "-c", code] for code in ("import numpy, chainage", "import numpy")]
    own, bare = measure(imports, 3 * inputs.runs)
    row(
        "`import numpy, chainage`", own, f"`import numpy`: {bare}", f"{1000 * (own.seconds - bare.seconds):.0f} ms more"
    )


def everyday_jobs(track: Path) -> dict[str, Command]:
    """The arguments of an engineer's jobs on the track. The tables and files that they need are made from it."""
    placements = run(CHAINAGE, "placements", "-qq", track, "--format=csv")
    products = list(csv.DictReader(io.StringIO(placements)))
    line = f"--alignment={statistics.mode(product['alignment'] for product in products)}"
    survey, markers, plan, rebuilt, turned = (
        WORK / name for name in ("survey.csv", "markers.csv", "plan.csv", "rebuilt.ifc", "turned.ifc")
    )
    survey.write_text("x,y\n" + "".join(f"{product['x']},{product['y']}\n" for product in products))
    along = [product["distance"] for product in products if line.endswith(f"={product['alignment']}")]
    markers.write_text("name,distance,batch\n" + "".join(f"M{n},{at},{n // 500}\n" for n, at in enumerate(along)))
    plan.write_text(run(CHAINAGE, "segments", "-qq", track, line, "--table=horizontal", "--format=csv"))
    run(CHAINAGE, "new", "-qq", "--force", rebuilt, "--horizontal", plan)
    run(CHAINAGE, "revise", "-qq", "--force", track, turned, line, "--reverse")
    revise: Command = ["revise", track, "out.ifc"]
    return {
        "`stakeout`, every metre at three offsets": [
            "stakeout",
            track,
            "--every=1",
            "--offsets=-5,0,5",
            "--format=csv",
        ],
        "`segments`": ["segments", track, line, "--table=horizontal"],
        "`revise --with`, products follow": [*revise, line, "--with", turned, "--products=follow"],
        "`revise --with`, products stay": [*revise, line, "--with", turned, "--products=stay"],
        "`revise --add`": [*revise, "--add", rebuilt],
        "`revise --start-station`": [*revise, line, "--start-station=5000"],
        "`revise --reverse`": [*revise, line, "--reverse"],
        "`convert --alignment`": ["convert", track, "out.ifc", line],
        "`diff` with the line reversed": ["diff", track, turned],
        "`diff --geometry`": ["diff", track, turned, "--geometry"],
        "`locate` every product": ["locate", track, survey, "--format=csv"],
        "`place --marker` beside each": ["place", track, markers, "out.ifc", line, "--marker", "--property-set=Asset"],
        "`show` every product": ["show", track, "IfcProduct"],
    }


def time_jobs(inputs: Inputs) -> None:
    """The everyday commands, which have no peer."""
    jobs = everyday_jobs(inputs.track)
    heading("on the track", "chainage")
    for work, own in zip(jobs, measure([[CHAINAGE, *arguments] for arguments in jobs.values()], inputs.runs)):
        row(work, own)


def compare_extents(inputs: Inputs) -> None:
    """The reach of every product, against a peer that only triangulates them. That takes minutes, so it runs once."""
    own = measure([[CHAINAGE, "extents", inputs.track, "--format=csv"]], inputs.runs)[0]
    peer = once([PYTHON, PYTHON_JOBS, "triangles", inputs.track])
    heading("work", "chainage", "IfcOpenShell, only triangulating", "times as fast")
    row("`extents` of the track", own, peer, f"{peer.seconds / own.seconds:.1f}")


TABLES: dict[str, Callable[[Inputs], None]] = {
    "files": compare_files,
    "graph": compare_graph,
    "python": compare_python,
    "jobs": time_jobs,
    "extents": compare_extents,
}


def made(name: str, tracks: int) -> Path:
    run(PEERS, "make", str(tracks), WORK / name)
    return WORK / name


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--track", type=Path, help="an IFC file with many linear placements")
    parser.add_argument("--big", type=Path, help="an IFC file of about 100 MB")
    parser.add_argument("--huge", type=Path, help="one ten times as large, to measure growth")
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES), help="the tables to print")
    arguments = parser.parse_args()
    build(arguments.only)
    track = arguments.track.resolve() if arguments.track else made("track.ifc", 1)
    big = arguments.big.resolve() if arguments.big else made("big.ifc", 5)
    for table in arguments.only:
        TABLES[table](Inputs(track, big, arguments.huge and arguments.huge.resolve(), arguments.runs))


if __name__ == "__main__":
    main()
