"""An RC ladder and a segmented hose, from 100 to 100,000 states."""

import math
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
from timing import (
    HAND,
    HERE,
    PYTHON,
    SENSIM,
    Command,
    Timing,
    best_of,
    duration,
    numbers_in,
    required,
    small,
    table,
    timed,
    worst,
)

SIZES = [100, 1000, 10_000, 100_000]
ACCURACY = 1e-5  # of the peak
LIMIT = 20  # seconds
PEERS = HAND | PYTHON


def ladder_end(n: int) -> list[float]:
    """The sum of its modes, each of which is a first-order lag."""
    angles = (2 * np.arange(1, n + 1) - 1) * math.pi / (2 * n + 1)
    rates = 4 * n * n * np.sin(angles / 2) ** 2
    shares = 4 / (2 * n + 1) * n * n * np.sin(angles) * np.sin(n * angles)
    w = 2 * math.pi
    lags = (
        (rates * math.sin(w * t) - w * math.cos(w * t) + w * np.exp(-rates * t)) / (rates**2 + w**2)
        for t in np.arange(1, 101) / 100
    )
    return [float(shares @ each) for each in lags]


@cache
def hose_end(n: int) -> list[float]:
    """No echo comes back from beyond 2000 states."""
    return numbers_in(required(timed([*HAND["by hand on ERKStep"], "hose", str(min(n, 2000)), "1e-10"])).output)[1:]


def netlist(n: int, rtol: float, path: Path) -> Path:
    parts = "".join(f"r{i} n{i - 1} n{i} {1e6 / n}\nc{i} n{i} 0 {1e-6 / n}\n" for i in range(1, n + 1))
    control = f"save v(n{n})\ntran 10m 1 0 {1 / math.ceil(rtol**-0.5 / 100) / 100}\nlinearize\nwrdata /dev/stdout v(n{n})\nquit\n"
    path.write_text(f"ladder\nv1 n0 0 sin(0 1 1)\n{parts}.options reltol={rtol}\n.control\n{control}.endc\n.end\n")
    return path


def ends_in(name: str, output: str) -> list[float]:
    if name == "**sensim**":
        return [float(line.split(",")[1]) for line in output.splitlines()[2:]]
    if name == "ngspice":
        rows = [words for line in output.splitlines() if len(words := line.split()) == 2 and words[0][0].isdigit()]
        return [float(words[1]) for words in rows[1:]]
    return numbers_in(output.splitlines()[-1])[1:]


def command_of(name: str, line: str, n: int, rtol: float, folder: Path) -> Command:
    if name == "ngspice":
        return ["ngspice", "-b", netlist(n, rtol, folder / "ladder.cir")]
    if name in PEERS:
        return [*PEERS[name], line, str(n), str(rtol)]
    return [SENSIM, "run", HERE / f"diagrams/{line}.yaml", "--set", f"states={n}", "--rtol", str(rtol), "-o", "-"]


def error_of(name: str, timing: Timing, reference: list[float]) -> float:
    pairs = zip(ends_in(name, timing.output), reference, strict=False)
    return worst(abs(value - true) for value, true in pairs) / max(map(abs, reference))


def tolerance_of(name: str, line: str, exact: Callable[[int], list[float]], folder: Path) -> float | None:
    """The loosest that is accurate enough at 1000 states, or for the slowest programs at 100."""
    n = 100 if name in ("SciPy Radau", "PathSim") or "IDA" in name else 1000
    for rtol in (1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8):
        timing = timed(command_of(name, line, n, rtol, folder), LIMIT / 4)
        if timing is None:
            break
        if error_of(name, timing, exact(n)) <= ACCURACY:
            return rtol
    return None


def compare(line: str, exact: Callable[[int], list[float]], folder: Path) -> str:
    names = ["**sensim**", *PEERS, *(["ngspice"] if line == "ladder" else [])]
    tolerances = {name: rtol for name in names if (rtol := tolerance_of(name, line, exact, folder))}
    cells = {name: [] if name in tolerances else ["not reached"] for name in names}
    memory = []
    for n in SIZES:
        programs = {name: command_of(name, line, n, rtol, folder) for name, rtol in tolerances.items()}
        timings = best_of(programs, 3 * LIMIT if n == SIZES[-1] else LIMIT, worth=2)
        memory.append(f"{required(timings['**sensim**']).megabytes:.0f} MB")
        reference = exact(n)
        for name, timing in timings.items():
            solving = math.inf if timing is None else timing.seconds
            if timing and name in PEERS:
                solving = numbers_in(timing.output.splitlines()[-1])[0]
            if timing:
                alone = f"; {duration(solving)}" if name in PYTHON else ""
                cells[name].append(
                    f"{duration(timing.seconds)}{alone} ({small(error_of(name, timing, reference))})"
                )
            else:
                cells[name].append("did not finish")
            # Ten times the size would take it past the limit.
            if name != "**sensim**" and solving > LIMIT / 10:
                del tolerances[name]
    rows = [[name, *row, *[""] * (len(SIZES) - len(row))] for name, row in cells.items()]
    return table(["Program", *(f"{n:,} states" for n in SIZES)], [*rows, ["sensim's memory", *memory]])


def ladder() -> str:
    with tempfile.TemporaryDirectory() as folder:
        return compare("ladder", ladder_end, Path(folder))


def hose() -> str:
    with tempfile.TemporaryDirectory() as folder:
        return compare("hose", hose_end, Path(folder))
