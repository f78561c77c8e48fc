import subprocess
import sys
from pathlib import Path

import pytest
import sensim

# A lag with unit gain: from rest under u = 1 V, y = 1 - exp(-t/tau).
LAG = {
    "title": "Lag",
    "parameters": {"tau": {"value": "0.5 s", "min": "1 ms", "max": "10 s"}, "k": 1},
    "inputs": {"u": {"unit": "V", "default": "1 V"}},
    "variables": {"x": {"unit": "V", "initial": 0}},
    "equations": ["tau*der(x) = k*u - x"],
    "outputs": {"y": {"from": "x", "unit": "V"}},
    "simulation": {"stop": "2 s", "interval": "10 ms", "rtol": 1e-9},
    "measures": {"last": {"type": "final", "of": "y", "min": "0.9 V"}},
}


@pytest.fixture
def lag():
    return sensim.Model(LAG)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    program = Path(sys.executable).with_name("sensim")
    return lambda *arguments: subprocess.run([program, *arguments], capture_output=True, text=True)
