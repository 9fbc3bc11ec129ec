#!/usr/bin/env python3
"""Times chainage beside its peers and prints the table of docs/performance.md.

It builds what it needs under target/bench, and makes its own inputs unless it is given some. Linux only.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
CHAINAGE = ROOT / "target" / "release" / "chainage"
PEERS = WORK / "release" / "peers"
PYTHON = WORK / "venv" / "bin" / "python"
PYTHON_PEERS = ROOT / "benches" / "python_peers.py"

Command = list[str | Path]


@dataclass
class Measure:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.mebibytes:.0f} MiB"


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, cwd=ROOT, stdout=subprocess.PIPE, text=True).stdout


def build() -> None:
    run("cargo", "build", "--release")
    run("cargo", "build", "--release", "--manifest-path=benches/peers/Cargo.toml", f"--target-dir={WORK}")
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", WORK / "venv")
    run(PYTHON, "-m", "pip", "install", "--quiet", "ifcopenshell==0.9.0.post1", "pyclothoids")


def once(command: Command) -> Measure:
    # Replacing a large file waits for the disk, which is not what is measured.
    for old in WORK.glob("out.*"):
        old.unlink()
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=WORK, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ((0, 1) if "check" in command else (0,)):
        sys.exit(f"{command} failed")
    return Measure(seconds, usage.ru_maxrss / 1024)


def measure(commands: list[Command], runs: int) -> list[Measure]:
    """Each command's median time and greatest memory. They take turns, so that a slow minute falls on all alike."""
    rounds = [[once(command) for command in commands] for _ in range(runs + 1)][1:]
    return [Measure(statistics.median(m.seconds for m in own), max(m.mebibytes for m in own)) for own in zip(*rounds)]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def jobs(file: Path, name: str) -> dict[str, Command]:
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


def compare(track: Path, big: Path, huge: Path | None, runs: int) -> None:
    decoders: dict[str, Command] = {
        "ifc-lite-core": [PEERS, "lite-decode", big],
        "openbim-step": [PEERS, "openbim-decode", big],
    }
    peers: dict[str, dict[str, Command]] = {
        "index": {"ifc-lite-core": [PEERS, "lite-index", big]},
        "`check --level syntax`": decoders,
        "`fmt`": {"openbim-step": [PEERS, "openbim-fmt", big, "out.ifc"]},
        "`convert` to JSON": decoders,
        "`check`": {"IfcOpenShell opening it": [PYTHON, PYTHON_PEERS, "open", big]},
        "`placements` of the track": {"IfcOpenShell": [PYTHON, PYTHON_PEERS, "placements", track]},
    }
    ours = jobs(big, "big")
    ours |= {
        "`placements` of the track": [CHAINAGE, "placements", track, "--format=csv"],
        "`convert` of the sample": [CHAINAGE, "convert", ROOT / "samples" / "railway.ifc", "out.json"],
    }
    larger = jobs(huge, "huge") if huge else {}
    row("work", "chainage", "fastest peer", "times as fast", "ten times the size")
    row(*["---"] * 5)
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
        own_rate = statistics.median(float(run(PEERS, job)) for _ in range(runs)) / 1e6
        peer_rate = float(run(PYTHON, PYTHON_PEERS, job)) / 1e6
        row(
            work,
            f"{own_rate:.1f} million/s",
            f"pyclothoids: {peer_rate:.2f} million/s",
            f"{own_rate / peer_rate:.1f}",
            "",
        )


def made(name: str, tracks: int) -> Path:
    run(PEERS, "make", str(tracks), WORK / name)
    return WORK / name


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--track", type=Path, help="an IFC file with many linear placements")
    parser.add_argument("--big", type=Path, help="an IFC file of about 100 MB")
    parser.add_argument("--huge", type=Path, help="one ten times as large, to measure growth")
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()
    build()
    track = arguments.track.resolve() if arguments.track else made("track.ifc", 1)
    big = arguments.big.resolve() if arguments.big else made("big.ifc", 5)
    compare(track, big, arguments.huge and arguments.huge.resolve(), arguments.runs)


if __name__ == "__main__":
    main()
