"""Runs programs and times them."""

import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from threading import Timer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD = ROOT / "build"
SENSIM = BUILD / "sensim"
BY_HAND = BUILD / "benchmarks/hand_written"

Command = Sequence[str | Path]

HAND: dict[str, Command] = {
    "by hand on IDA": [BY_HAND, "ida"],
    "by hand on CVODE": [BY_HAND, "cvode"],
    "by hand on ERKStep": [BY_HAND, "erk"],
}
PYTHON: dict[str, Command] = {
    name: [sys.executable, HERE / "peers/solve.py", peer]
    for name, peer in {
        "CasADi CVODES, compiled": "cvodes_compiled",
        "CasADi CVODES": "cvodes",
        "CasADi IDAS, compiled": "idas_compiled",
        "CasADi IDAS": "idas",
        "SciPy LSODA": "lsoda",
        "SciPy Radau": "radau",
        "PathSim": "pathsim",
    }.items()
}


@dataclass
class Timing:
    seconds: float  # of the whole process
    megabytes: float
    output: str


@contextmanager
def started(command: Command, limit: float) -> Iterator["subprocess.Popen[str]"]:
    """In a scratch folder, on one thread unless it asks for more, and ended with its children after `limit` seconds."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS")}
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            cwd=folder,
            env=environment | {"OMP_NUM_THREADS": "1"},
            start_new_session=True,
        ) as process,
    ):
        timer = Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            yield process
            if process.stdin and not process.stdin.closed:
                process.stdin.close()
            process.wait()
        finally:
            timer.cancel()
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def timed(command: Command, limit: float = 600) -> Timing | None:
    """None if it fails or takes too long."""
    # GNU time reports the program's own peak memory; a child of Python would be charged with Python's.
    with tempfile.NamedTemporaryFile("r") as usage:
        begun = time.perf_counter()
        with started(["time", "-f", "%M", "-o", usage.name, *command], limit) as process:
            output = process.communicate()[0]
            seconds = time.perf_counter() - begun
        return Timing(seconds, int(usage.read()) / 1024, output) if process.returncode == 0 else None


def required(timing: Timing | None) -> Timing:
    if timing is None:
        raise RuntimeError("a program that must finish has failed")
    return timing


def best_of(programs: dict[str, Command], limit: float = 600, worth: float = 3) -> dict[str, Timing | None]:
    """They take turns, which spreads the machine's noise. Each is repeated up to 12 times, for `worth` seconds."""
    best = {name: timed(command, limit) for name, command in programs.items()}
    for turn in range(1, 12):
        for name, earlier in best.items():
            later = timed(programs[name], limit) if earlier and earlier.seconds * turn < worth else None
            if earlier and later and later.seconds < earlier.seconds:
                best[name] = later
    return best


def numbers_in(line: str) -> list[float]:
    return [float(word) for word in line.split()]


def worst(errors: Iterator[float]) -> float:
    return max(errors, key=lambda error: math.inf if math.isnan(error) else error)


def duration(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(1000 * seconds)} ms"


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.10g}"


def small(value: float) -> str:
    return "failed" if math.isnan(value) else f"{value:.0e}".replace("e-0", "e-")


def table(headings: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [headings, ["---"] * len(headings), *rows])
