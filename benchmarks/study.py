"""Time the pneumatic sensor's 384-run study beside the same study written by hand on IDA.

usage: study.py BUILD_FOLDER
"""

import csv
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 3
SETTLED_SPREAD = 0.0005  # kPa; rows with more are irregular, and no two solvers agree on them


@dataclass
class Timing:
    seconds: float
    megabytes: float
    criteria: list[float]


def measure(command: list[str]) -> Timing:
    # GNU time reports the program's own peak memory; a child of Python would be charged with Python's.
    with tempfile.NamedTemporaryFile("r") as usage:
        begun = time.perf_counter()
        run = subprocess.run(
            ["time", "-f", "%M", "-o", usage.name, *command], capture_output=True, text=True, check=True
        )
        seconds = time.perf_counter() - begun
        megabytes = int(usage.read()) / 1024
    lines = run.stdout.splitlines()
    if "," in lines[0]:
        return Timing(seconds, megabytes, [float(row["criterion [kPa]"]) for row in csv.DictReader(lines)])
    return Timing(seconds, megabytes, [float(line) for line in lines])


def worst_error(criteria: list[float]) -> float:
    with (ROOT / "tests/reference/pneumatic_study.csv").open() as file:
        reference = list(csv.DictReader(file))
    errors = [
        abs(value - float(row["criterion [kPa]"]))
        for value, row in zip(criteria, reference, strict=True)
        if float(row["spread [kPa]"]) <= SETTLED_SPREAD
    ]
    return max(errors) if all(error >= 0 for error in errors) else float("nan")


def main() -> None:
    build = Path(sys.argv[1])
    sweep = [str(build / "sensim"), "sweep", str(ROOT / "diagrams/pneumatic_sensor.yaml")]
    programs = {
        "by hand on IDA, one core": [str(build / "benchmarks/study_by_hand")],
        "sensim, one core": [*sweep, "--jobs", "1"],
        "sensim, two cores": [*sweep, "--jobs", "2"],
    }
    # Taking turns spreads the machine's noise over all of them.
    rounds = [{name: measure(command) for name, command in programs.items()} for _ in range(ROUNDS)]
    seconds = {name: statistics.median(each[name].seconds for each in rounds) for name in programs}
    print("| Program | Time | Against the first | Memory | Worst error |\n|---|---|---|---|---|")
    for name, last in rounds[-1].items():
        ratio = next(iter(seconds.values())) / seconds[name]
        error = worst_error(last.criteria)
        print(f"| {name} | {seconds[name]:.2f} s | {ratio:.1f} | {last.megabytes:.0f} MB | {error:.4f} kPa |")


if __name__ == "__main__":
    main()
