"""Four stiff problems, each solved to the same accuracy by every program."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from timing import (
    BUILD,
    HAND,
    HERE,
    PYTHON,
    ROOT,
    Command,
    duration,
    figure,
    numbers_in,
    small,
    started,
    table,
    worst,
)

ACCURACY = 1e-5
LIMIT = 10  # seconds for all the tolerances that a program tries
# The end values of the Test Set for IVP Solvers (Mazzia and Magherini).
PROBLEMS: dict[str, tuple[str, Path, list[float]]] = {
    "Robertson": ("robertson", HERE / "diagrams/robertson.yaml", [2.08334015e-08, 8.33336077e-14, 0.9999999792]),
    "HIRES": (
        "hires",
        ROOT / "tests/cases/stiff_hires.yaml",
        [
            7.371312573e-4,
            1.442485726e-4,
            5.888729741e-5,
            1.175651343e-3,
            2.386356199e-3,
            6.238968253e-3,
            2.849998395e-3,
            2.850001605e-3,
        ],
    ),
    "Van der Pol": ("van_der_pol", ROOT / "tests/cases/stiff_van_der_pol.yaml", [1.706167732, -8.92809701e-4]),
    "Amplifier": (
        "amplifier",
        ROOT / "tests/cases/stiff_transistor_amplifier.yaml",
        [
            -0.005562145012,
            3.006522472,
            2.849958789,
            2.926422536,
            2.704617865,
            2.761837778,
            4.770927632,
            1.236995868,
        ],
    ),
}


@dataclass
class Found:
    rtol: float
    seconds: float
    error: float


def answers(command: Command, tolerances: list[float]) -> Iterator[tuple[float, float, list[float]]]:
    """Each tolerance with its time and its end values, as far as they come within the limit."""
    with started(command, LIMIT) as process:
        assert process.stdin and process.stdout
        for rtol in tolerances:
            print(rtol, file=process.stdin, flush=True)
            if not (line := process.stdout.readline()):
                return
            seconds, *values = numbers_in(line)
            yield rtol, seconds, values


def at_accuracy(command: Command, reference: list[float], least_size: float) -> Found | None:
    """At the loosest tolerance that is accurate enough, if the next is too."""
    earlier = None
    for rtol, seconds, values in answers(command, [10 ** (-step / 3) for step in range(6, 37)]):
        pairs = zip(values, reference, strict=False)
        error = worst(abs(value - true) / max(abs(true), least_size) for value, true in pairs)
        if error <= ACCURACY and earlier:
            return earlier
        earlier = Found(rtol, seconds, error) if error <= ACCURACY else None
    return None


def time_in_turns(commands: list[Command], found: list[Found | None]) -> None:
    """The machine's speed drifts, so those that come close are timed again and again."""
    fastest = min(each.seconds for each in found if each)
    for _ in range(12):
        for command, each in zip(commands, found, strict=True):
            if each and each.seconds < 2.5 * fastest:
                each.seconds = min(each.seconds, *(seconds for _, seconds, _ in answers(command, [each.rtol] * 2)))


def stiff() -> str:
    peers = {name: command for name, command in (HAND | PYTHON).items() if "ERK" not in name}
    rows = [[name] for name in ["**sensim**", *peers, "**sensim's speed against the fastest peer**"]]
    for name, diagram, reference in PROBLEMS.values():
        commands: list[Command] = [
            [BUILD / "benchmarks/solving_only", diagram],
            *([*each, name] for each in peers.values()),
        ]
        found = [at_accuracy(command, reference, 1 if name == "amplifier" else 0) for command in commands]
        time_in_turns(commands, found)
        for row, each in zip(rows, found, strict=False):
            row.append(f"{duration(each.seconds)} ({small(each.error)})" if each else "not reached")
        rows[-1].append(
            f"**{figure(min(each.seconds for each in found[1:] if each) / found[0].seconds)}**" if found[0] else ""
        )
    return table(["Program", *PROBLEMS], rows)
