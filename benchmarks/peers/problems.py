"""The problems for the peers in Python. `m` is the module whose functions they use: math or casadi."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

GAS = 287.05 * 293.15
VISCOSITY = 1.81e-5
AMBIENT = 101325.0
LAG = 0.23e-3
HARMONICS = [(1, 1, -1.84), (2, 0.516, -2.82), (3, 0.254, 2.5), (4, 0.088, 2.1), (5, 0.094, 2.08), (6, 0.075, 1.22)]
DESIGNS = list(
    product(
        [25e3, 30e3, 40e3, 50e3],
        [5e-3, 10e-3, 15e-3, 20e-3],
        [1e-3, 1.5e-3, 2e-3, 2.5e-3],
        [0.5e-3, 0.7e-3, 0.9e-3],
        [0.05e-3, 0.01e-3],
    )
)


@dataclass
class Problem:
    rates: Callable[[Any, Any, Any, Any], Any]  # of m, time, states and parameters
    start: list[float]
    sizes: list[float]  # the absolute tolerances over rtol
    stop: float
    rows: int = 1
    banded: bool = False
    shown: int = 0  # the state that is compared


def artery(m: Any, t: Any) -> Any:
    shape = 1.031736
    for k, amplitude, phase in HARMONICS:
        shape = shape + amplitude * m.cos(4 * math.pi * k * t + phase)
    return 11e3 + 9e3 / (1.535221 + 1.031736) * shape


def sensor(m: Any, t: Any, x: Any, design: Any) -> Any:
    (pz, length, d3, d2, x0), (p, y, v) = design, x
    supply, hose = pz + AMBIENT, p + AMBIENT
    drive = (math.pi / 4 * 0.22e-3**2) ** 2 / GAS * (supply * supply - hose * hose)
    viscous = 16 * math.pi * VISCOSITY * length
    inflow = (
        2 * drive / (viscous + m.sqrt(viscous * viscous + 4 * (1.6 + 2 * m.log(supply / hose)) * m.fabs(drive)))
    )
    most = max if m is math else m.fmax
    r = most(x0 - y, 1e-20) / d2
    ideal = (1.75 * r + 0.044) * r * (2 * d2 / VISCOSITY) * m.sqrt(2 / GAS * hose * most(p, 1e-20))
    outflow = math.pi / 2 * VISCOSITY * d2 * ideal ** (1 / (0.62 + 1.66 * r))
    load = artery(m, t) - p
    forward = load > 0
    travel = (66e-6 * forward - 11e-6) * m.log10(1 + load * (0.07 * forward - 0.06))
    return [(inflow - outflow) * (GAS / (math.pi / 4 * 0.6) / (d3 * d3)), v, (travel - y - 0.4 * LAG * v) / LAG**2]


def robertson(m: Any, t: Any, y: Any, _: Any) -> Any:
    first, third = 1e4 * y[1] * y[2] - 0.04 * y[0], 3e7 * y[1] * y[1]
    return [first, -first - third, third]


def hires(m: Any, t: Any, y: Any, _: Any) -> Any:
    bound = 280 * y[5] * y[7]
    return [
        -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007,
        1.71 * y[0] - 8.75 * y[1],
        -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4],
        8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3],
        -1.745 * y[4] + 0.43 * (y[5] + y[6]),
        -bound + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6],
        bound - 1.81 * y[6],
        1.81 * y[6] - bound,
    ]


def van_der_pol(m: Any, t: Any, y: Any, _: Any) -> Any:
    return [y[1], 1000 * (1 - y[0] * y[0]) * y[1] - y[0]]


def amplifier(m: Any, t: Any, y: Any, _: Any) -> Any:
    """With its three constraints differentiated."""
    r, omega = 9000, 200 * math.pi
    i1, i2 = 1e-6 * (m.exp((y[1] - y[2]) / 0.026) - 1), 1e-6 * (m.exp((y[4] - y[5]) / 0.026) - 1)
    g1, g2 = (i1 + 1e-6) / 0.026, (i2 + 1e-6) / 0.026
    across1, across2 = ((2 * y[1] - 6) / r + 0.01 * i1) / 1e-6, ((2 * y[4] - 6) / r + 0.01 * i2) / 3e-6
    across3 = y[7] / r / 5e-6
    f2, f5 = (i1 - y[2] / r) / 2e-6, (i2 - y[5] / r) / 4e-6
    f1 = ((0.1 * omega * m.cos(omega * t) - across1) / 1000 + 0.01 * g1 * f2) / (1e-3 + 2 / r + 0.01 * g1)
    f4 = (0.01 * g2 * f5 - across2 / r - 0.99 * g1 * (f1 - f2)) / (3 / r + 0.01 * g2)
    f7 = -(across3 + 0.99 * r * g2 * (f4 - f5)) / 2
    return [f1 + across1, f1, f2, f4 + across2, f4, f5, f7 + across3, f7]


# The two lines work on whole arrays, so that their cost in Python does not grow with their size.
def ladder(m: Any, t: Any, v: Any, _: Any) -> Any:
    n = v.shape[0]
    f = v * 0
    f[0] = m.sin(2 * math.pi * t) - v[0]
    across = v[: n - 1] - v[1:]
    f[1:] = across
    f[: n - 1] = f[: n - 1] - across
    return f * float(n * n)


def hose(m: Any, t: Any, x: Any, _: Any) -> Any:
    """Flows and pressures take turns."""
    n, area = x.shape[0] // 2, math.pi / 4 * 1e-6
    q, p = x[0::2], x[1::2]
    before, gain, f = p * 0, q * 2, x * 0
    before[0] = 500 * (1 - m.cos(40 * math.pi * t))
    before[1:] = p[: n - 1]
    gain[: n - 1] = q[: n - 1] - q[1:]
    f[0::2] = area / 0.01 * (before - p) - 32 * VISCOSITY / 1e-6 * GAS / (AMBIENT + (before + p) / 2) * q
    f[1::2] = GAS / 0.01 / area * gain
    return f


def problem_of(name: str, states: int = 0) -> Problem:
    if name == "ladder":
        return Problem(ladder, [0] * states, [0.1] * states, 1, 100, True, states - 1)
    if name == "hose":
        return Problem(hose, [0] * states, [1e-7, 100] * (states // 2), 0.05, 100, True, 99)
    return {
        "study": Problem(sensor, [0, 0, 0], [1e3, 10e-6, 10e-6 / LAG], 1, 2000),
        "robertson": Problem(robertson, [1, 0, 0], [1e-8, 1e-13, 1], 1e11),
        "hires": Problem(hires, [1, 0, 0, 0, 0, 0, 0, 0.0057], [1e-4] * 8, 321.8122),
        "van_der_pol": Problem(van_der_pol, [2, 0], [1, 1e-3], 2000),
        "amplifier": Problem(amplifier, [0, 3, 3, 6, 3, 3, 6, 0], [1] * 8, 0.2),
    }[name]
