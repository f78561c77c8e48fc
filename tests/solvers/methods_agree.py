#!/usr/bin/env python3
"""Check that the implicit methods agree on seeded random networks with diodes, switches and valves.

usage: methods_agree.py PROGRAM [FIRST_SEED COUNT]

Every run must finish. Each is compared with a run by SDIRK at a finer tolerance, which shares neither its
formulas nor its Newton iteration. That checks the solvers, and not the blocks.
"""

import csv
import random
import subprocess
import sys
import tempfile
from pathlib import Path

METHODS = ("auto", "cvode", "ida", "radau")
TOLERANCE = 5e-4  # of the source's amplitude
SECONDS = 120

ONE_WAY = """
types:
  one_way:
    ports: {a: electrical, b: electrical}
    variables: {v: {unit: V}}
    equations: [v = a.v - b.v, a.i + b.i = 0, a.i = if v < 0 then 1 uS*v else v/(10 mohm)]
"""


class Network:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.blocks, self.wires, self.outputs = [], [], []

    def between(self, low, high):
        return float(f"{low * (high / low) ** self.random.random():.3g}")

    def add(self, text):
        self.blocks.append(f"  b{len(self.blocks)}: {{type: {text}}}")
        return f"b{len(self.blocks) - 1}"

    def chain(self, start, parts, end):
        self.wires.append(" -- ".join([start, *parts, end]))

    def text(self, stop):
        wires = [f"  - {wire}" for wire in self.wires]
        outputs = [f"  y{k}: {{from: {output}}}" for k, output in enumerate(self.outputs)]
        lines = [ONE_WAY, "blocks:", *self.blocks, "connections:", *wires, "outputs:", *outputs]
        return "\n".join([*lines, f"simulation: {{stop: {stop}, interval: {stop / 10}}}\n"])


def circuit(net):
    """A source behind a choke or a resistor feeds one or two stages, each a rectifier with its store and load."""
    amplitude = net.between(3, 300)
    earth = net.add("ground")
    source = net.add(f"voltage_source, voltage: {amplitude} V*sin(2*pi*50 Hz*t + {net.random.choice([0, 0.5, 2])})")
    feed = net.add(
        net.random.choice(
            [f"inductor, inductance: {net.between(1e-5, 1e-2)} H"] * 2 + ["resistor, resistance: 2 ohm"]
        )
    )
    net.wires.append(f"{earth} -- {source} -- {feed}")
    kind = net.random.choice(["diode", "diode", "one_way"])
    for _ in range(net.random.choice([1, 1, 2])):
        store = net.add(f"capacitor, capacitance: {net.between(1e-5, 3e-3)} F")
        load = [net.add(f"resistor, resistance: {net.between(5, 2000)} ohm")]
        if net.random.random() < 0.4:
            load.append(net.add("electrical_switch, closed: 0.1 ohm, open: 1 Gohm"))
            net.wires.append(
                f"{net.add(f'pulse_train, period: {net.between(4, 15)} ms, width: 3 ms')} -> {load[-1]}"
            )
        net.chain(f"{store}.a", load, f"{store}.b")
        shape = net.random.choice(["half", "series", "bridge", "bridge"])
        upper = [net.add(kind) for _ in range(2 if shape == "series" else 1)]
        net.chain(f"{feed}.b", [*upper, store, *([net.add(kind)] if shape == "bridge" else [])], earth)
        if shape == "bridge":
            net.chain(earth, [net.add(kind)], f"{store}.a")
            net.chain(f"{store}.b", [net.add(kind)], f"{feed}.b")
        net.outputs.append(f"{store}.v")
    return net.text(0.05), amplitude


def pump(net):
    """A pulsing pressure fills a row of chambers through orifices and check valves."""
    amplitude = net.between(5e3, 5e4)
    last = net.add(f"pressure_source, pressure: {amplitude} Pa*sin(2*pi*1 Hz*t)^2")
    for _ in range(net.random.choice([1, 2])):
        parts = [net.add(f"orifice, diameter: {net.between(0.3, 1)} mm")]
        for _ in range(net.random.choice([1, 2])):
            parts.append(
                net.add(f"check_valve, diameter: 2 mm, cracking: {net.between(0.02, 0.2) * amplitude:.3g} Pa")
            )
        net.random.shuffle(parts)
        chamber = net.add(f"chamber, volume: {net.between(5, 200)} mL")
        net.chain(last, parts, chamber)
        if net.random.random() < 0.5:
            net.chain(chamber, [net.add(f"orifice, diameter: {net.between(0.05, 0.3)} mm")], net.add("atmosphere"))
        net.outputs.append(f"{chamber}.p")
        last = chamber
    return net.text(2), amplitude


def solve(program, diagram, *options):
    output = diagram.with_suffix(".csv")
    ran = subprocess.run(
        [program, "run", diagram, "-o", output, *options], capture_output=True, text=True, timeout=SECONDS
    )
    if ran.returncode != 0:
        raise RuntimeError(f"{' '.join(options)}: {ran.stderr}")
    return [float(cell) for row in list(csv.reader(output.open()))[1:] for cell in row[1:]]


def faults(program, seed, folder):
    text, amplitude = (pump if seed % 3 == 0 else circuit)(Network(seed))
    diagram = folder / f"seed_{seed}.yaml"
    diagram.write_text(text)
    try:
        reference = solve(program, diagram, "--method", "sdirk", "--rtol", "1e-7")
        for method in METHODS:
            error = max(
                abs(a - b) for a, b in zip(solve(program, diagram, "--method", method), reference, strict=True)
            )
            if not error <= TOLERANCE * amplitude:
                yield f"{diagram.name}: {method} is off by {error / amplitude:.2g} of the amplitude\n{text}"
    except (RuntimeError, subprocess.TimeoutExpired) as failure:
        yield f"{diagram.name}: {failure}\n{text}"


def main():
    first, count = map(int, sys.argv[2:] or (0, 18))
    with tempfile.TemporaryDirectory() as folder:
        found = [fault for seed in range(first, first + count) for fault in faults(sys.argv[1], seed, Path(folder))]
    print(*found, f"{len(found)} faults in {count} networks", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
