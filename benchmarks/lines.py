"""An RC ladder and a segmented hose, from 100 to 100,000 states."""

import math
import tempfile
from pathlib import Path

import numpy as np
from timing import (
    HAND,
    HERE,
    PYTHON,
    SENSIM,
    Command,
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
LIMIT = 20  # seconds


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


def hose_end(n: int) -> list[float]:
    """No echo comes back from beyond 2000 states."""
    return numbers_in(required(timed([*HAND["by hand on ERKStep"], "hose", str(min(n, 2000)), "1e-10"])).output)[1:]


def netlist(n: int, path: Path) -> Path:
    parts = "".join(f"r{i} n{i - 1} n{i} {1e6 / n}\nc{i} n{i} 0 {1e-6 / n}\n" for i in range(1, n + 1))
    control = f"save v(n{n})\ntran 10m 1 0 1m\nlinearize\nwrdata /dev/stdout v(n{n})\nquit\n"
    path.write_text(f"ladder\nv1 n0 0 sin(0 1 1)\n{parts}.options reltol=1e-6\n.control\n{control}.endc\n.end\n")
    return path


def ends_in(name: str, output: str) -> list[float]:
    if name == "**sensim**":
        return [float(line.split(",")[1]) for line in output.splitlines()[2:]]
    if name == "ngspice":
        rows = [words for line in output.splitlines() if len(words := line.split()) == 2 and words[0][0].isdigit()]
        return [float(words[1]) for words in rows[1:]]
    return numbers_in(output.splitlines()[-1])[1:]


def compare(line: str) -> str:
    peers = HAND | PYTHON
    names = ["**sensim**", *peers, *(["ngspice"] if line == "ladder" else [])]
    cells: dict[str, list[str]] = {name: [] for name in [*names, "sensim's memory"]}
    for n in SIZES:
        reference = ladder_end(n) if line == "ladder" else hose_end(n)
        with tempfile.TemporaryDirectory() as folder:
            programs: dict[str, Command] = {
                "**sensim**": [SENSIM, "run", HERE / f"diagrams/{line}.yaml", "--set", f"states={n}", "-o", "-"],
                **{name: [*command, line, str(n), "1e-6"] for name, command in peers.items()},
                "ngspice": ["ngspice", "-b", netlist(n, Path(folder, "ladder.cir"))],
            }
            timings = best_of({name: programs[name] for name in names}, LIMIT, worth=1)
        cells["sensim's memory"].append(f"{required(timings['**sensim**']).megabytes:.0f} MB")
        for name, timing in timings.items():
            if timing is None:
                cells[name].append(f"over {LIMIT} s")
                names.remove(name)
                continue
            pairs = zip(ends_in(name, timing.output), reference, strict=False)
            error = worst(abs(value - true) for value, true in pairs) / max(map(abs, reference))
            solving = (
                f", solving {duration(numbers_in(timing.output.splitlines()[-1])[0])}" if name in PYTHON else ""
            )
            cells[name].append(f"{duration(timing.seconds)}{solving} ({small(error)})")
            # Ten times the size would take it past the limit.
            if (
                name != "**sensim**"
                and numbers_in(timing.output.splitlines()[-1] if name in peers else "0")[0] > LIMIT / 8
            ):
                names.remove(name)
    return table(
        ["Program", *(f"{n:,} states" for n in SIZES)],
        [[name, *row, *[""] * (len(SIZES) - len(row))] for name, row in cells.items()],
    )


def ladder() -> str:
    return compare("ladder")


def hose() -> str:
    return compare("hose")
