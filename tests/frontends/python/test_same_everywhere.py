"""One request gives the same numbers and the same warnings through the command line, Python and C++."""

import csv
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
import sensim

pytestmark = pytest.mark.filterwarnings("ignore::sensim.ModelWarning")

# Every operation has something to warn of: the check, or the recording that has no unit.
DIAGRAM = """
parameters: {tau: {value: 0.5 s, min: 0.1 s, max: 2 s}, k: {value: 1, min: 0.5, max: 2}}
inputs: {u: {unit: V, default: 1 V}}
variables: {x: {unit: V, initial: 0}}
blocks: {spare: {type: hose_volume, diameter: 1 mm}}
equations: [tau*der(x) = k*u - x]
outputs: {y: {from: x, unit: V}}
checks: [{require: x < 0.8 V, warn: x is large}]
simulation: {stop: 2 s, interval: 0.25 s}
measures: {last: {type: final, of: y, min: 0.9 V}}
validation: {rises: {expect: [{of: last, min: 0.9 V}]}}
studies: {lags: {type: sweep, vary: {tau: [0.2 s, 1 s], k: [1, 2]}}}
"""

# The operation, its keys as the command line and C++ write them, and its arguments in Python.
REQUESTS = [
    (
        "run",
        [("set", "k=1.5"), ("at", "0.3,1"), ("log", "der(x)"), ("method", "radau")],
        dict(set={"k": 1.5}, at=[0.3, 1], log="der(x)", method="radau"),
    ),
    ("check", [], {}),
    ("sweep", [("vary", "k=0.5..2:20"), ("shard", "2/2")], dict(vary={"k": "0.5..2:20"}, shard="2/2")),
    ("sweep", [("study", "lags"), ("vary", "k=1.2,1.4")], dict(study="lags", vary={"k": [1.2, 1.4]})),
    ("steady", [("vary", "u=0.5V,2V")], dict(vary={"u": ([0.5, 2], "V")})),
    ("bode", [("from", "u"), ("to", "y"), ("at", "1Hz,2Hz")], dict(input="u", output="y", at=([1, 2], "Hz"))),
    (
        "map",
        [("vary", "tau=0.5s..1s:3"), ("vary", "k=0.5..2:4"), ("refine", "3")],
        dict(vary={"tau": "0.5s..1s:3", "k": "0.5..2:4"}, refine=3),
    ),
    ("tolerance", [("vary", "k=normal:5%"), ("runs", "32")], dict(vary={"k": {"normal": "5 %"}}, runs=32)),
    ("optimize", [("free", "k=0.6..1.5"), ("minimize", "last")], dict(free={"k": (0.6, 1.5)}, minimize="last")),
    (
        "compare",
        [("against", "y=y.csv"), ("align", "gain,offset")],
        dict(against={"y": "y.csv"}, align=["gain", "offset"]),
    ),
    (
        "fit",
        [("against", "y=y.csv"), ("free", "tau,k"), ("loss", "huber")],
        dict(against={"y": "y.csv"}, free=["tau", "k"], loss="huber"),
    ),
    ("validate", [("set", "k=1.1")], dict(set={"k": 1.1})),
]


def flat(stats):
    groups = {name: value for name, value in stats.items() if isinstance(value, dict)}
    inner = {f"{group}.{name}": value for group, each in groups.items() for name, value in each.items()}
    return {**{name: value for name, value in stats.items() if name not in [*groups, "seconds"]}, **inner}


def warning(line):
    """Each front end spells the place of a key in its own way, so that is left out."""
    return re.sub(r"^(--)?against.*?: warning", "against: warning", line)


def by_command(command, operation, options):
    words = [word for key, value in options for word in (f"--{key}", value)]
    ran = command(operation, "lag.yaml", *words, "--json", *([] if operation == "check" else ["-o", "out.csv"]))
    assert ran.returncode == 0, ran.stderr
    found = json.loads(ran.stdout)
    table = {}
    for heading, *cells in zip(*csv.reader(Path("out.csv").read_text().splitlines()), strict=True):
        if cells[0].lstrip("-")[:1].isdigit():
            table[heading.split(" [")[0]] = [float(cell) for cell in cells]
    return {
        **{
            part: {name: each["value"] for name, each in found.get(part, {}).items()}
            for part in ("measures", "parameters")
        },
        "stats": flat(found.get("stats", {})),
        "table": table,
        "warning": [warning(line) for line in ran.stderr.splitlines() if ": warning: " in line],
    }


def by_cpp(operation, options):
    words = [word for option in options for word in option]
    printed = subprocess.check_output([os.environ["PERFORM_IN_CPP"], operation, "lag.yaml", *words], text=True)
    found = {"measures": {}, "parameters": {}, "stats": {}, "table": {}, "warning": []}
    for part, name, *value in (line.split("\t") for line in printed.splitlines()):
        if part == "warning":
            found[part].append(name)
        elif part == "table":
            found[part].setdefault(name, []).append(float(*value))
        else:
            found[part][name] = float(*value)
    return found


def by_python(operation, arguments):
    result = getattr(sensim.load("lag.yaml"), operation)(**arguments)
    return {
        "measures": result.measures,
        "parameters": result.parameters,
        "stats": flat(result.stats),
        "table": {name: result[name].tolist() for name in result if result[name].dtype.kind == "f"},
        "warning": [warning(text.splitlines()[0]) for text in result.warnings],
    }


@pytest.mark.parametrize(("operation", "options", "arguments"), REQUESTS)
def test_a_request_gives_the_same_everywhere(command, operation, options, arguments):
    Path("lag.yaml").write_text(DIAGRAM)
    Path("y.csv").write_text("t [s],y\n0,0\n0.4,0.62\n0.8,0.97\n1.2,1.08\n1.6,1.17\n2,1.18\n")
    Path("out.csv").touch()
    python = by_python(operation, arguments)
    assert python["warning"] and (python["table"] or operation == "check")
    assert by_cpp(operation, options) == python
    # A table in a file has twelve digits.
    printed = by_command(command, operation, options)
    assert printed.pop("table") == {
        name: pytest.approx(each, rel=1e-9) for name, each in python.pop("table").items()
    }
    assert printed == python


def test_python_has_what_the_command_line_has(command, lag):
    assert sensim.blocks("gain") == command("blocks", "gain").stdout
    assert sensim.diagrams("pneumatic_sensor") == command("diagrams", "pneumatic_sensor").stdout
    assert json.loads(sensim.schema())["title"] == "sensim diagram"
    assert "der(x) = " in lag.check(equations=True).text
    assert "type: state_space" in lag.bode("u", "y", matrices=True).text
    assert len(lag.run(path="long.csv", plot="long.svg")) == 0
    assert len(sensim.read("long.csv")["y"].t) == 201 and Path("long.svg").exists()


def test_a_sweep_from_python_resumes(lag):
    def give_up(done, total):
        raise KeyboardInterrupt

    vary = {"tau": "0.1s..2s:400"}
    with pytest.raises(KeyboardInterrupt):
        lag.sweep(vary, path="rows.csv", progress=give_up, jobs=1, max_step="0.1 ms")
    assert Path("rows.csv.resume").exists()
    assert "going on" in lag.sweep(vary, path="rows.csv", resume=True, max_step="0.1 ms").remarks[0]
    assert len(Path("rows.csv").read_text().splitlines()) == 401
