"""Work on recordings: a fit, and long runs."""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import HERE, ROOT, SENSIM, Command, best_of, duration, figure, numbers_in, required, table


def fit() -> str:
    data = Path(
        os.environ.get("SENSIM_RECORDINGS", ROOT / "../shared/recordings"), "sysid/cascaded_tanks/dataBenchmark.csv"
    ).resolve()
    if not data.exists():
        raise FileNotFoundError("set SENSIM_RECORDINGS to the folder of recordings")
    keys = "rate=0.25Hz,unit=V,hold"
    programs: dict[str, Command] = {
        "ours": [
            SENSIM,
            "fit",
            ROOT / "examples/fitting/cascaded_tanks.yaml",
            "--json",
            "--jobs",
            "1",
            "--input",
            f"u={data}:uEst,{keys}",
            "--against",
            f"y={data}:yEst,{keys}",
        ],
        "theirs": [sys.executable, HERE / "peers/tanks.py", data],
    }
    ours, theirs = map(required, best_of(programs).values())
    rms = json.loads(ours.output)["measures"]["y.rms"]["value"]
    rows = [
        ["**sensim**", duration(ours.seconds), figure(theirs.seconds / ours.seconds), f"{rms:.4f}"],
        [
            "SciPy `least_squares` over `solve_ivp`",
            duration(theirs.seconds),
            "1",
            f"{numbers_in(theirs.output)[1]:.4f}",
        ],
    ]
    return table(["Program", "Whole process", "Speed against SciPy", "RMS error reached, V"], rows)


def long_runs() -> str:
    rows = [["The pneumatic sensor, on pressure recorded at 1 kHz"], ["The flashing oximeter"]]
    with tempfile.TemporaryDirectory() as folder:
        for seconds in (6, 60, 600):
            t = np.arange(1000 * seconds + 1) / 1000
            pressure = (
                14 + 3 * np.sin(7.5 * t) + np.sin(15 * t + 1) + np.random.default_rng(1).normal(0, 0.01, t.size)
            )
            np.savetxt(
                path := Path(folder, "p.csv"), np.c_[t, pressure], "%.4f", ",", header="t [s],p [kPa]", comments=""
            )
            streamed: Command = ["--interval", "1ms", "-o", "out.csv"]
            programs: dict[str, Command] = {
                "sensor": [SENSIM, "run", HERE / "diagrams/sensor.yaml", "--input", f"it.artery={path}", *streamed],
                "oximeter": [SENSIM, "run", HERE / "diagrams/oximeter.yaml", "--stop", str(seconds), *streamed],
            }
            for row, timing in zip(rows, map(required, best_of(programs).values()), strict=True):
                row.append(f"{duration(timing.seconds)}, {timing.megabytes:.0f} MB")
    return table(["Simulated", "6 s", "60 s", "600 s"], rows)
