"""The interpreter exits cleanly while a daemon thread is within sensim."""

import subprocess
import sys

import pytest

SCRIPT = """
import atexit, sys, threading, time
{before}
import sensim

model = sensim.Model({{
    "parameters": {{"k": 1}},
    "variables": {{"x": {{"initial": 0}}}},
    "equations": ["der(x) = sin(1000*k*t) - x"],
    "measures": {{"last": {{"type": "final", "of": "x"}}}},
    "simulation": {{"stop": "0.1 s"}},
}})
begun = threading.Event()

def dawdle(done, total):
    begun.set()
    while True:
        time.sleep(0.001)

def work():
    while True:
        {work}

class Lingering:
    # This keeps the interpreter in its finalisation until the thread has asked for the lock.
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

sys.modules["lingering"] = Lingering()
threading.Thread(target=work, daemon=True).start()
begun.wait()
time.sleep(0.1)
sys.exit(7)
"""


def exit_of(work, before=""):
    script = SCRIPT.format(work=work, before=before)
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    return ran.returncode, ran.stdout + ran.stderr


@pytest.mark.parametrize(
    "work",
    [
        "begun.set(); model.run(stop='1e5 s')",
        "begun.set(); model.run().save('rows.csv')",
        "begun.set(); model.sweep({'k': [1, 2, 3]}, stop='1e5 s', jobs=2)",
        "begun.set(); model.start(stop='1e5 s').advance_to(1e5)",
        "model.sweep({'k': [1, 2, 3]}, progress=dawdle)",
    ],
)
def test_a_daemon_thread_does_not_spoil_the_exit(work):
    assert exit_of(work) == (7, "")


def test_an_exit_handler_can_still_run_a_model():
    handler = "atexit.register(lambda: print(model.run().t[-1]))"
    assert exit_of("begun.set(); model.run(stop='1e5 s')", handler) == (7, "0.1\n")
