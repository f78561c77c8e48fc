"""How the cost of a run grows with a diagram that is written out in full, as a script would generate it.

usage: growth.py [WAY...]

It needs no peers. Alone, it prints its table, and fails if ten times the size costs more than 15 times as much.
"""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import SENSIM, duration, figure, table

SMALL, LARGE = 2_000, 20_000
MOST_GROWTH = 15
MOST_TURNS = 5

Sections = dict[str, list[str]]
SOURCE = "b0: {type: sine, frequency: 1 Hz}"
LAG: Sections = {"variables": ["x: {initial: 1}"], "equations": ["- der(x) = -x"]}


def each(n: int, line: str, first: int = 1) -> list[str]:
    """The line for each `@` from `first` to `n`, with `@-` for the number before."""
    return [line.replace("@-", str(i - 1)).replace("@", str(i)) for i in range(first, n + 1)]


def output(path: str) -> Sections:
    return {"outputs": [f"out: {{from: {path}}}"]}


def states(n: int) -> Sections:
    """A chain of lags."""
    return output(f"x{n}") | {
        "variables": each(n, "x@: {initial: 1}"),
        "equations": ["- der(x1) = -x1", *each(n, "- der(x@) = x@- - x@", 2)],
    }


def unknowns(n: int) -> Sections:
    """A chain of algebraic equations, the last first, and all of them written."""
    return {
        "variables": ["x0: {initial: 1}", *each(n, "x@: {}")],
        "equations": [*reversed(each(n, "- 2*x@ = x@- + 1")), "- der(x0) = -x0"],
    }


def aliases(n: int) -> Sections:
    return output(f"x{n}") | {
        "variables": ["x0: {initial: 1}", *each(n, "x@: {}")],
        "equations": ["- der(x0) = -x0", *each(n, "- x@ = x@-")],
    }


def loops(n: int) -> Sections:
    """Lags, each behind a nonlinear equation of its own."""
    return output("y1") | {
        "variables": each(n, "x@: {initial: 1}") + each(n, "y@: {}"),
        "equations": each(n, "- der(x@) = -y@") + each(n, "- y@ + exp(y@) = 1 + x@"),
    }


def parameters(n: int) -> Sections:
    """Each is made from the one before."""
    return LAG | output(f"p{n}*x") | {"parameters": ["p0: 1", *each(n, "p@: {value: p@- + 1, min: 0}")]}


def inputs(n: int) -> Sections:
    return LAG | output(f"u{n}*x") | {"inputs": each(n, "u@: {default: @*t}")}


def outputs(n: int) -> Sections:
    return LAG | {"outputs": each(n, "y@: {from: x + @}")}


def blocks(n: int) -> Sections:
    """A chain of lags, with a wire between each two."""
    return output(f"b{n}") | {
        "blocks": [SOURCE, *each(n, "b@: {type: first_order, time_constant: 1 s, initial: 1}")],
        "connections": each(n, "- b@- -> b@"),
    }


def types(n: int) -> Sections:
    """Each block has a type of its own."""
    return output(f"b{n}") | {
        "types": each(n, "t@: {inputs: {u: {}}, outputs: {y: {from: u + @}}}"),
        "blocks": [SOURCE, *each(n, "b@: {type: t@}")],
        "connections": each(n, "- b@- -> b@"),
    }


def signal_wires(n: int) -> Sections:
    """They run between two subsystems with that many outputs and inputs."""
    return output("b.y") | {
        "types": [
            "many:",
            "  outputs:",
            *each(n, "    y@: {from: t + @}"),
            "few:",
            "  outputs: {y: {from: u1}}",
            "  inputs:",
            *each(n, "    u@: {}"),
        ],
        "blocks": ["a: {type: many}", "b: {type: few}"],
        "connections": each(n, "- a.y@ -> b.u@"),
    }


def arguments(n: int) -> Sections:
    """One sum is given that many inputs."""
    given = ["total:", "  type: sum", f"  signs: {'+' * n}", *each(n, "  in@: x + @")]
    return LAG | output("total") | {"blocks": given}


def physical_wires(n: int) -> Sections:
    """An RC ladder, whose capacitors all meet at the ground."""
    return output(f"c{n // 2}.v") | {
        "blocks": [
            "ground: {type: ground}",
            "r0: {type: voltage_source, voltage: 1 V}",
            *each(n // 2, "r@: {type: resistor, resistance: 1 Mohm}"),
            *each(n // 2, "c@: {type: capacitor, capacitance: 1 uF, initial: 2 V}"),
        ],
        "connections": ["- ground -- r0", *each(n // 2, "- r@- -- r@ -- c@ -- ground")],
    }


def network(n: int) -> Sections:
    """A ladder of resistors, which is one algebraic loop."""
    return output("r1.v") | {
        "blocks": [
            "ground: {type: ground}",
            "r0: {type: voltage_source, voltage: 1 V * sin(t)}",
            *each(n // 2, "r@: {type: resistor, resistance: 1 ohm}"),
            *each(n // 2, "s@: {type: resistor, resistance: 1 Mohm}"),
        ],
        "connections": ["- ground -- r0", *each(n // 2, "- r@- -- r@ -- s@ -- ground")],
    }


def clocks(n: int) -> Sections:
    """They tick together, and each samples into a variable of its own."""
    return output(f"h{n}") | {
        "variables": LAG["variables"] + each(n, "h@: {initial: 0}"),
        "equations": LAG["equations"],
        "events": each(n, "- {every: 0.25 s, then: [h@ = x + @]}"),
    }


def conditions(n: int) -> Sections:
    """Each resets a state of its own, and all fire together."""
    return output(f"x{n}") | {
        "variables": each(n, "x@: {initial: 1}"),
        "equations": each(n, "- der(x@) = -x@"),
        "events": each(n, "- {when: x@ < 0.5, then: [x@ = 1]}"),
    }


def checks(n: int) -> Sections:
    return LAG | output("x") | {"checks": each(n, "- {require: x < 1 + @, warn: too high}")}


def measures(n: int) -> Sections:
    """Each is of an output of its own."""
    return outputs(n) | {"measures": each(n, "m@: {type: mean, of: y@}")}


def measured_expressions(n: int) -> Sections:
    return LAG | output("x") | {"measures": each(n, "m@: {type: maximum, of: x + @, max: 1 + 2*@}")}


WAYS: dict[str, Callable[[int], Sections]] = {
    way.__name__: way
    for way in (
        states,
        unknowns,
        aliases,
        loops,
        parameters,
        inputs,
        outputs,
        blocks,
        types,
        signal_wires,
        arguments,
        physical_wires,
        network,
        clocks,
        conditions,
        checks,
        measures,
        measured_expressions,
    )
}


def diagram(way: str, size: int) -> str:
    sections = WAYS[way](size) | {"simulation": ["stop: 1 s", "interval: 0.1 s"]}
    return "".join(f"{key}:\n" + "".join(f"  {line}\n" for line in lines) for key, lines in sections.items())


def processor_time(path: Path) -> float:
    """Of a whole run, from YAML to CSV. Unlike the time on the clock, it changes little with the machine's load."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([SENSIM, "run", path, "-o", path.with_suffix(".csv")], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def costs(way: str) -> tuple[float, float]:
    """The least times of the small and the large diagram, which take turns. A high ratio is tried again."""
    with tempfile.TemporaryDirectory() as folder:
        paths = {size: Path(folder, f"{way}_{size}.yaml") for size in (SMALL, LARGE)}
        for size, path in paths.items():
            path.write_text(diagram(way, size))
        small: list[float] = []
        large: list[float] = []
        while len(large) < 2 or (len(large) < MOST_TURNS and min(large) > MOST_GROWTH * min(small)):
            small.append(processor_time(paths[SMALL]))
            large.append(processor_time(paths[LARGE]))
    return min(small), min(large)


def table_of(found: dict[str, tuple[float, float]]) -> str:
    rows = [
        [way.replace("_", " "), duration(small), duration(large), figure(large / small)]
        for way, (small, large) in found.items()
    ]
    return table(["Growing in", f"{SMALL:,}", f"{LARGE:,}", "Ratio"], rows)


def growth() -> str:
    return table_of({way: costs(way) for way in WAYS})


def main(ways: list[str]) -> None:
    if not set(ways) <= set(WAYS):
        sys.exit(f"Choose from {', '.join(WAYS)}.")
    found = {way: costs(way) for way in ways or WAYS}
    print(table_of(found), end="")
    if steep := [way for way, (small, large) in found.items() if large > MOST_GROWTH * small]:
        sys.exit(f"These grow more than {MOST_GROWTH} times: {', '.join(steep)}.")


if __name__ == "__main__":
    main(sys.argv[1:])
