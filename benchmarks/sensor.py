"""The pneumatic sensor: its 384-run study, and one run."""

import csv
import subprocess
import tempfile
import time
from pathlib import Path

from timing import (
    BY_HAND,
    HAND,
    PYTHON,
    ROOT,
    SENSIM,
    Command,
    best_of,
    duration,
    figure,
    numbers_in,
    required,
    small,
    table,
    timed,
    worst,
)

SETTLED_SPREAD = 0.0005  # kPa; rows with more are irregular, and no two solvers agree on them
# Slow peers run every so-manyth design. None of these divides an axis, so each samples all of them.
STRIDES = dict.fromkeys(PYTHON, 13) | {"SciPy Radau": 131, "PathSim": 131}


def rows_of(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def worst_error(criteria: list[float], stride: int = 1) -> str:
    pairs = zip(criteria, rows_of(ROOT / "tests/reference/pneumatic_study.csv")[::stride], strict=True)
    settled = ((value, row) for value, row in pairs if float(row["spread [kPa]"]) <= SETTLED_SPREAD)
    return small(worst(abs(value - float(row["criterion [kPa]"])) for value, row in settled))


def study() -> str:
    sweep: Command = [SENSIM, "sweep", "pneumatic_sensor", "--jobs"]
    ours: dict[str, Command] = {
        "**sensim**": [*sweep, "1"],
        "**sensim**, two cores": [*sweep, "2"],
        "sensim, SSE4 alone": ["env", "SENSIM_INSTRUCTIONS=sse4", *sweep, "1"],
        "sensim, no vector instructions": ["env", "SENSIM_INSTRUCTIONS=scalar", *sweep, "1"],
    }
    peers = {name: [*command, "study", str(STRIDES.get(name, 1))] for name, command in (HAND | PYTHON).items()}
    timings = {name: required(timing) for name, timing in best_of(ours | peers, worth=10).items()}
    baseline = timings["by hand on IDA"]
    rows = []
    for name, timing in timings.items():
        whole, stride = timing.seconds, STRIDES.get(name, 1)
        if name in ours:
            solving, criteria = (
                whole,
                [float(row["criterion [kPa]"]) for row in csv.DictReader(timing.output.splitlines())],
            )
        else:
            solving, *criteria = numbers_in(timing.output.splitlines()[-1])
        if stride > 1:
            share = (
                numbers_in(required(timed([*HAND["by hand on IDA"], "study", str(stride)])).output)[0]
                / baseline.seconds
            )
            whole, solving, name = (
                whole + solving / share - solving,
                solving / share,
                f"{name}, scaled from {len(criteria)} runs",
            )
        rows.append(
            [
                name,
                duration(whole),
                duration(solving),
                figure(baseline.seconds / whole),
                worst_error(criteria, stride),
            ]
        )
    return table(["Program", "Whole process", "Solving", "Speed against IDA by hand", "Worst error, kPa"], rows)


def one_run() -> str:
    reference = rows_of(ROOT / "tests/reference/pneumatic_pulse.csv")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "waves.csv")
        programs: dict[str, Command] = {
            "**sensim**": [SENSIM, "run", ROOT / "diagrams/pneumatic_sensor.yaml", "-o", path],
            "by hand on IDA": [BY_HAND, "waves", path],
        }
        turns: dict[str, list[float]] = {name: [] for name in programs}
        errors = {}
        for _ in range(40):
            for name, command in programs.items():
                path.unlink(missing_ok=True)
                begun = time.perf_counter()
                subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
                turns[name].append(time.perf_counter() - begun)
                wave = {round(float(row["t [s]"]), 6): float(row["p2 [kPa]"]) for row in rows_of(path)}
                errors[name] = worst(
                    abs(wave[round(float(row["t [s]"]), 6)] - float(row["p2 [kPa]"])) for row in reference
                )
    base = min(turns["by hand on IDA"])
    rows = [
        [name, duration(min(each)), figure(base / min(each)), small(errors[name])] for name, each in turns.items()
    ]
    return table(["Program", "Whole process", "Speed against IDA by hand", "Worst error, kPa"], rows)
