"""Four stiff problems, each solved to the same accuracy by every program."""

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
LIMIT = 20  # seconds for all the tolerances that a program tries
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


def at_accuracy(command: Command, reference: list[float], least_size: float) -> tuple[float, float] | None:
    """The time and the error at the loosest tolerance that is accurate enough, if the next is too."""
    earlier = None
    with started(command, LIMIT) as process:
        assert process.stdin and process.stdout
        for step in range(9, 37):
            print(f"{10 ** (-step / 3):.3g}", file=process.stdin, flush=True)
            if not (line := process.stdout.readline()):
                break
            seconds, *values = numbers_in(line)
            error = worst(
                abs(value - true) / max(abs(true), least_size)
                for value, true in zip(values, reference, strict=False)
            )
            if error <= ACCURACY and earlier:
                return earlier
            earlier = (seconds, error) if error <= ACCURACY else None
    return None


def stiff() -> str:
    peers = {name: command for name, command in (HAND | PYTHON).items() if "ERK" not in name}
    rows = [[name] for name in ["**sensim**", *peers, "**sensim's speed against the fastest peer**"]]
    for name, diagram, reference in PROBLEMS.values():
        commands: list[Command] = [
            [BUILD / "benchmarks/solving_only", diagram],
            *([*each, name] for each in peers.values()),
        ]
        found = [at_accuracy(command, reference, 1 if name == "amplifier" else 0) for command in commands]
        for row, each in zip(rows, found, strict=False):
            row.append(f"{duration(each[0])} ({small(each[1])})" if each else "not reached")
        rows[-1].append(
            f"**{figure(min(each[0] for each in found[1:] if each) / found[0][0])}**" if found[0] else ""
        )
    return table(["Program", *PROBLEMS], rows)
