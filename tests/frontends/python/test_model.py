import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import sensim
from conftest import LAG
from numpy.testing import assert_allclose, assert_array_equal

ENDLESS = {"variables": {"x": {"initial": 1}}, "equations": ["der(der(x)) = -1e6*x"], "simulation": {"stop": 1e5}}


def test_a_run_matches_its_closed_form(lag):
    result = lag.run(set={"tau": (250, "ms"), "k": np.float64(2)}, log="k*u - x")
    assert_allclose(result["y"], 2 * (1 - np.exp(-result.t / 0.25)), atol=1e-7)
    assert_allclose(result["k*u - x"], 2 * np.exp(-result.t / 0.25), atol=1e-7)
    last = result.measures["last"]
    assert (last, last.unit, last.passed) == (pytest.approx(2 - 2 * np.exp(-8)), "V", True)
    assert len(result) == 201 and result.to_pandas().attrs["units"]["y"] == "V"
    assert lag.run(at=["500 ms", 1]).t.tolist() == [0.5, 1]
    assert not lag.run(stop="0.1 s").passed
    assert lag.run(stop=np.timedelta64(500, "ns"), interval="1 ns").t[-1] == pytest.approx(5e-7)


def test_the_module_and_the_command_write_the_same_table(command):
    sensim.load("pneumatic_sensor").run(set={"d3": "2.5 mm"}).save("module.csv")
    assert command("run", "pneumatic_sensor", "--set", "d3=2.5mm", "-o", "command.csv").returncode == 0
    assert Path("module.csv").read_text() == Path("command.csv").read_text()


def test_errors_have_the_text_of_the_command(command):
    Path("bad.yaml").write_text("blocks:\n  a: {type: gian}\n")
    with pytest.raises(sensim.InputError, match="Did you mean 'gain'") as raised:
        sensim.load("bad.yaml").run()
    assert str(raised.value) == command("run", "bad.yaml").stderr.rstrip("\n")
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


@pytest.mark.parametrize(
    ("arguments", "error", "text"),
    [
        ({"set": {"tua": 1}}, sensim.InputError, "Did you mean 'tau'"),
        ({"set": {"tau": "1 kg"}}, sensim.InputError, r"set\['tau'\]"),
        ({"set": {"tau": float("nan")}}, sensim.InputError, "nan"),
        ({"set": {"tau": None}}, TypeError, "None"),
        ({"set": {"tau": 1j}}, TypeError, "cannot take"),
        ({"stpo": 1}, TypeError, "stpo"),
        ({"jobs": 0}, sensim.InputError, "from 1"),
        ({"inputs": {"u": np.ones(3)}}, TypeError, "need their times"),
        ({"inputs": {"u": ([0, 1], [1, 2, 3], "V")}}, sensim.InputError, "2 times but 3 values"),
        ({"inputs": {"u": ([0, 2, 1], [1, 2, 3], "V")}}, sensim.InputError, "time falls at index 2"),
        ({"inputs": {"u": ([0, 1], [1, np.inf], "V")}}, sensim.InputError, "infinite"),
        ({"inputs": {"u": ([], [], "V")}}, sensim.InputError, "no samples"),
        ({"inputs": {"u": ([0, 1], [1, 2])}}, sensim.InputError, "no unit"),
        ({"inputs": {"u": ([0, 1], [1, 2], "kPa")}}, sensim.InputError, "V"),
    ],
)
def test_bad_arguments_are_refused(lag, arguments, error, text):
    with pytest.raises(error, match=text):
        lag.run(**arguments)


def test_a_failed_run_keeps_its_rows():
    model = sensim.Model("variables: {x: {initial: 1}}\nequations: [der(x) = x^2]\nsimulation: {stop: 2}")
    with pytest.raises(sensim.RunError) as raised:
        model.run()
    partial = raised.value.result
    assert 0.99 < partial.t[-1] <= 1.001
    assert_allclose(partial["x"][:400], 1 / (1 - partial.t[:400]), rtol=1e-4)


def test_arrays_drive_an_input(lag):
    t = np.linspace(0, 1, 22)[::3]
    ramp = lag.run(inputs={"u": (t, 1000 * t, "mV")})
    assert ramp.t[-1] == 1
    assert_allclose(ramp["y"], ramp.t - 0.5 * (1 - np.exp(-2 * ramp.t)), atol=1e-7)
    held = lag.run(inputs={"u": sensim.Wave([0, 1, 2], [0, 1, 1], "V", hold=True)}, at=[1, 2])
    assert_allclose(held["y"], [0, 1 - np.exp(-2)], atol=1e-7)
    with pytest.warns(sensim.ModelWarning, match="missing 1 of its 3") as caught:
        masked = lag.run(inputs={"u": ([0, 1, 2], np.ma.masked_equal([1, 9, 1], 9), "V")})
    assert caught[0].filename == __file__
    assert_allclose(masked["y"][-1], 1 - np.exp(-4))


def test_a_file_given_to_a_run_is_read_each_time(lag):
    for volts in (1, 3):
        Path("u.csv").write_text(f"t [s],u [V]\n0,{volts}\n2,{volts}\n")
        assert lag.run(inputs={"u": Path("u.csv")})["y"][-1] == pytest.approx(volts * (1 - np.exp(-4)))


def test_a_pickled_model_needs_no_files():
    files = {
        "twice.yaml": "inputs: {u: {unit: V}}\noutputs: {y: {from: 2*u}}",
        "top.yaml": "import: twice\nblocks: {a: {type: recording, file: u.csv}, b: {type: twice}}\n"
        "connections: [a -> b]\noutputs: {y: {from: b, unit: V}}\n"
        "studies: {c: {type: compare, against: {y: u.csv}}}",
        "u.csv": "t [s],u [V]\n0,3\n1,3\n2,3\n",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    pickled = pickle.dumps(sensim.load("top.yaml"))
    for name in files:
        os.remove(name)
    model = pickle.loads(pickled)
    result = pickle.loads(pickle.dumps(model.run()))
    assert_array_equal(result["y"], 6)
    assert model.compare().measures["y.rms"] == pytest.approx(3)


def test_a_model_pickled_by_another_version_is_refused(lag, monkeypatch):
    pickled = pickle.dumps(lag)
    monkeypatch.setattr(sensim._core, "version", "9999.0.0")
    with pytest.raises(sensim.InputError, match="Load it again"):
        pickle.loads(pickled)


def test_a_reading_keeps_its_unit(lag):
    reading = pickle.loads(pickle.dumps(sensim.Reading(250, "ms", True)))
    assert (reading.unit, reading.passed, str(reading)) == ("ms", True, "250 ms")
    assert lag.run(set={"tau": reading})["y"][25] == pytest.approx(1 - np.exp(-1))


def test_drawings_and_reports_are_made(lag):
    sensor = sensim.load("pneumatic_sensor")
    assert sensor.parameters["l"] == "15 mm" and len(sensor.check()["state"]) == 3
    assert "capillary" in sensor._repr_svg_() and "17 mm" in sensor.draw(set={"l": "17 mm"})._repr_svg_()
    sensor.draw().save("sensor.dot")
    assert "digraph" in Path("sensor.dot").read_text()
    lag.run().plot().save("lag.png")
    assert Path("lag.png").read_bytes().startswith(b"\x89PNG")
    lag.report("lag.html")
    assert LAG["title"] in Path("lag.html").read_text()


def test_ctrl_c_ends_a_run_and_no_other(lag):
    # The thread that sends it can run only because the lock is released.
    others = []

    def meanwhile():
        others.append(lag.run()["y"][-1])
        os.kill(os.getpid(), signal.SIGINT)

    timer = threading.Timer(0.2, meanwhile)
    with pytest.raises(KeyboardInterrupt):
        try:
            timer.start()
            sensim.Model(ENDLESS).run()
        finally:
            timer.cancel()
    assert others == [lag.run()["y"][-1]]


def test_the_example_runs():
    example = Path(__file__).parents[3] / "examples/python/choose_and_fit.py"
    printed = subprocess.run([sys.executable, example], capture_output=True, text=True, check=True).stdout
    assert float(printed.split("The capillary is ")[1].split()[0]) == pytest.approx(12, abs=0.2)
    assert Path("fit.svg").exists()
