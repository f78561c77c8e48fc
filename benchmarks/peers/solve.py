"""Answers as the hand-written program does.

usage: solve.py PEER study STRIDE | PEER ladder|hose STATES RTOL | PEER STIFF_PROBLEM
"""

import math
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from libraries import PEERS, Solver, times_of
from problems import DESIGNS, artery, problem_of


def print_timed(work: Callable[[], Any], at_least: float = 0) -> None:
    turns: list[float] = []
    while sum(turns) <= at_least:
        begun = time.perf_counter()
        try:
            results = work()
        except (RuntimeError, ValueError, OverflowError, IndexError):
            results = [math.nan]
        turns.append(time.perf_counter() - begun)
    print(min(turns), *results, flush=True)


def criteria(solve: Solver, stride: int) -> list[float]:
    def amplitudes(wave: Any) -> Any:
        return abs(np.fft.rfft(wave[999:1999])[1:7]) / 500e3

    def criterion(design: Any) -> float:
        try:
            return float(max(abs(amplitudes(solve(design)[:, 0]) - wanted)))
        except (RuntimeError, ValueError):
            return math.nan

    wanted = amplitudes(artery(np, times_of(problem_of("study"))[1:]))
    return [criterion(design) for design in DESIGNS[::stride]]


def last_row(solve: Solver) -> Any:
    return solve(None)[-1]


def main(peer: str, name: str, *numbers: str) -> None:
    if name == "study":
        solve = PEERS[peer](problem_of(name), 1e-6)
        print_timed(lambda: criteria(solve, int(numbers[0])))
    elif numbers:
        problem = problem_of(name, int(numbers[0]))
        solve = PEERS[peer](problem, float(numbers[1]))
        print_timed(lambda: solve(None)[:, problem.shown])
    else:
        for line in sys.stdin:
            print_timed(partial(last_row, PEERS[peer](problem_of(name), float(line))), 0.03)


if __name__ == "__main__":
    main(*sys.argv[1:])
