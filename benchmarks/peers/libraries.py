"""Each peer, as a function that prepares a problem and returns its solver: parameters to the states at each row."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from problems import Problem, sensor

Solver = Callable[[Any], Any]


def times_of(problem: Problem) -> Any:
    return np.linspace(0, problem.stop, problem.rows + 1)


def rates_of(problem: Problem, parameters: Any) -> Callable[[float, Any], Any]:
    # Python's own floats are quicker than NumPy's.
    if problem.banded:
        return lambda t, x: problem.rates(math, t, x, parameters)
    return lambda t, x: problem.rates(math, t, x.tolist(), parameters)


def casadi_solver(problem: Problem, rtol: float, plugin: str, compiled: bool) -> Solver:
    import casadi

    symbol = casadi.MX.sym if problem.banded else casadi.SX.sym
    t, x, p = symbol("t"), symbol("x", len(problem.start)), symbol("p", 5)
    sizes = casadi.DM(problem.sizes)  # it takes one absolute tolerance, so the states are scaled
    if problem.banded:
        rates = problem.rates(casadi, t, x * sizes, None)
    else:
        rates = casadi.vertcat(*problem.rates(casadi, t, casadi.vertsplit(x * sizes), casadi.vertsplit(p)))
    options: dict[str, Any] = {
        "reltol": rtol,
        "abstol": rtol,
        "max_num_steps": 10**7,
        "disable_internal_warnings": True,
    }
    options["linear_solver"] = "qr" if problem.banded else "lapacklu"
    if problem.rates is sensor and plugin == "cvodes":
        options["linear_multistep_method"] = "adams"
    if problem.rows == 1:
        options["step0"] = 1e-8
    if compiled:
        options |= {"jit": True, "compiler": "shell", "jit_options": {"flags": ["-O3", "-march=native"]}}
    dae = {"t": t, "x": x, "p": p, "ode": rates / sizes}
    integrator = casadi.integrator("solver", plugin, dae, 0, times_of(problem)[1:], options)
    start = casadi.DM(problem.start) / sizes
    return lambda parameters: integrator(x0=start, p=parameters or 0)["xf"].full().T * problem.sizes


def lsoda_solver(problem: Problem, rtol: float) -> Solver:
    from scipy.integrate import odeint  # several times as quick as solve_ivp on the same method

    options: dict[str, Any] = {
        "rtol": rtol,
        "atol": rtol * np.array(problem.sizes),
        "mxstep": 10**7,
        "tfirst": True,
    }
    if problem.banded:
        options.update(ml=1, mu=1)
    else:
        options.update(h0=1e-8)
    return lambda parameters: odeint(rates_of(problem, parameters), problem.start, times_of(problem), **options)[1:]


def radau_solver(problem: Problem, rtol: float) -> Solver:
    from scipy.integrate import solve_ivp
    from scipy.sparse import diags

    options = {"rtol": rtol, "atol": rtol * np.array(problem.sizes), "t_eval": times_of(problem)[1:]}
    if problem.banded:
        options["jac_sparsity"] = diags([1.0] * 3, [-1, 0, 1], (len(problem.start),) * 2)
    span = (0, problem.stop)
    return lambda parameters: solve_ivp(rates_of(problem, parameters), span, problem.start, "Radau", **options).y.T


def pathsim_solver(problem: Problem, rtol: float, method: str) -> Solver:
    from pathsim import Connection, Simulation, solvers
    from pathsim.blocks import ODE, Scope
    from scipy.interpolate import CubicSpline

    def solve(parameters: Any) -> Any:
        rates, sizes = rates_of(problem, parameters), np.array(problem.sizes)
        block = ODE(lambda x, _, t: np.array(rates(t, x * sizes)) / sizes, problem.start / sizes)
        shown, scope = problem.shown, Scope()
        settings = {"Solver": getattr(solvers, method), "tolerance_lte_rel": rtol, "tolerance_lte_abs": rtol}
        simulation = Simulation([block, scope], [Connection(block[shown], scope)], dt=1e-8, log=False, **settings)
        simulation.run(problem.stop)
        if problem.rows == 1:
            return [block.engine.state * sizes]
        times, (values,) = scope.read()
        wave = CubicSpline(times, values * sizes[shown])(times_of(problem)[1:])
        return np.broadcast_to(wave[:, None], (problem.rows, len(sizes)))

    return solve


PEERS: dict[str, Callable[[Problem, float], Solver]] = {
    "cvodes": lambda problem, rtol: casadi_solver(problem, rtol, "cvodes", False),
    "cvodes_compiled": lambda problem, rtol: casadi_solver(problem, rtol, "cvodes", True),
    "idas": lambda problem, rtol: casadi_solver(problem, rtol, "idas", False),
    "idas_compiled": lambda problem, rtol: casadi_solver(problem, rtol, "idas", True),
    "lsoda": lsoda_solver,
    "radau": radau_solver,
    "pathsim": lambda problem, rtol: pathsim_solver(
        problem, rtol, "RKDP54" if problem.rates is sensor else "GEAR52A"
    ),
}
