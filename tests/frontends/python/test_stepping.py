import numpy as np
import pytest
import sensim
from conftest import LAG


def test_a_controller_in_python_closes_the_loop(lag):
    # With u held over each step, x goes to k*u by the factor a.
    run = lag.start("k")
    run.set({"k": 2})
    a, x = np.exp(-0.1 / 0.5), 0
    for step in range(1, 21):
        u = 3 * (1 - run["y"])
        run.set({"u": (u, "V")})
        run.advance_to(step * 0.1)
        x = a * x + (1 - a) * 2 * u
        assert run["y"] == pytest.approx(x, abs=1e-7)
    assert run.finished and run["y"].unit == "V" and dict(run).keys() == {"y", "k", "u", "x"}


def test_stepping_warns_once_and_advises_in_python():
    run = sensim.Model({**LAG, "checks": [{"require": "x < 0.5 V", "warn": "x is large"}]}).start()
    with pytest.warns(sensim.ModelWarning, match="x is large"):
        run.advance_to("1 s")
    run.advance_to(1.5)
    with pytest.raises(sensim.InputError, match="with tunable= at the start"):
        run.set({"tau": 1})
