"""Fits the Cascaded Tanks with SciPy, from the starts and within the bounds of the diagram. Prints the RMS error.

usage: tanks.py dataBenchmark.csv
"""

import math
import sys
import time
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares


def rates(_: float, x: Any, u: float, p: list[float]) -> list[float]:
    pump, drain1, feed, drain2, spill, dead, empty = p
    upper, lower = x.tolist()
    root = math.sqrt(max(upper, 0))
    rise1 = pump * max(u - dead, 0) - drain1 * root
    kept = min(rise1, 10 - upper)
    return [kept, min(feed * root + spill * (rise1 - kept) - drain2 * math.sqrt(max(lower - empty, 0)), 10 - lower)]


def errors(free: Any, u: list[float], y: Any) -> Any:
    # A call for each held sample is both quicker and smoother than one that steps across the jumps.
    p, x = free[:7].tolist(), free[7:]
    levels = [x[1]]
    for held in u[:-1]:
        x = solve_ivp(rates, (0, 4), x, args=(held, p), rtol=1e-8, atol=1e-8, first_step=4).y[:, -1]
        levels.append(x[1])
    return levels - y


def main() -> None:
    u, y = np.genfromtxt(sys.argv[1], delimiter=",", skip_header=1, usecols=(0, 2), unpack=True)
    begun = time.perf_counter()
    bounds = ([0] * 5 + [-np.inf] * 2 + [0] * 2, [np.inf] * 7 + [10] * 2)
    start = [0.05] * 4 + [0.5, 0, 0, 5, 5]
    found = least_squares(errors, start, bounds=bounds, x_scale="jac", args=(u.tolist(), y))
    print(time.perf_counter() - begun, math.sqrt(np.mean(found.fun**2)))


if __name__ == "__main__":
    main()
