from pathlib import Path

import numpy as np
import pytest
import sensim
from conftest import LAG
from numpy.testing import assert_allclose


def test_a_sweep_matches_its_closed_form(lag):
    seen = []
    rows = lag.sweep({"tau": (np.linspace(0.2, 2, 10), "s"), "k": [1, 2]}, progress=lambda *at: seen.append(at))
    assert rows["k"].tolist() == [1, 2] * 10 and seen[-1] == (20, 20)
    assert_allclose(rows["last"], rows["k"] * (1 - np.exp(-2 / rows["tau"])), rtol=1e-7)
    assert rows["pass"].tolist() == (rows["last"] >= 0.9).tolist() and set(rows["status"]) == {"ok"}
    assert "tau" in rows.plot().svg
    assert not rows.passed and lag.sweep({"k": [1, 2]}).passed


def test_a_sweep_is_saved_as_the_command_saves_it(command):
    sensim.load("pneumatic_sensor").sweep({"d3": "2mm..3mm:5"}).save("module.csv")
    command("sweep", "pneumatic_sensor", "--vary", "d3=2mm..3mm:5", "-o", "command.csv")
    assert Path("module.csv").read_text() == Path("command.csv").read_text()


def test_a_parameter_is_not_both_set_and_varied(lag, command):
    with pytest.raises(sensim.InputError, match="both set and varied"):
        lag.sweep({"k": [1, 2]}, set={"k": 5})
    assert (
        "both set and varied"
        in command("sweep", "pneumatic_sensor", "--vary", "l=5mm,9mm", "--set", "l=7mm").stderr
    )
    fixed = sensim.Model({**LAG, "studies": {"s": {"type": "sweep", "vary": {"k": [1, 2]}}}}).sweep(set={"k": 5})
    assert fixed["last"].tolist() == [pytest.approx(5 * (1 - np.exp(-4)))]


def test_an_exception_in_progress_ends_the_sweep(lag):
    with pytest.raises(ZeroDivisionError):
        lag.sweep({"tau": "1s..2s:1000", "k": "1..2:10000"}, progress=lambda done, total: 1 / 0)


def test_a_fit_finds_the_values_of_its_data(lag):
    t = np.linspace(0, 2, 50)
    noise = np.random.default_rng(0).normal(0, 1, t.size)
    recorded = (t, 3000 * (1 - np.exp(-t / 0.3)) + noise, "mV")
    fit = lag.fit({"y": recorded}, ["tau", "k"])
    assert fit.parameters == pytest.approx({"tau": 0.3, "k": 3}, rel=1e-3)
    assert all(fit["low"] < fit["value"]) and len(fit.details["y"]) == 50
    fit.save_parameters("fit.yaml")
    for found in ({"set": fit.parameters}, {"load": "fit.yaml"}):
        scores = lag.compare({"y": recorded}, limits={"rms": "2 mV"}, **found)
        assert scores.passed and scores.measures["y.rms"] == pytest.approx(noise.std() / 1000, rel=0.1)
    assert not lag.compare({"y": recorded}, limits={"rms": "2 mV"}).passed


def test_bounds_are_pairs_wherever_parameters_are_freed(lag):
    t = np.linspace(0, 2, 50)
    experiment = {"against": {"y": (t, 3 * (1 - np.exp(-2 * t)), "V")}, "free": {"k": (None, 2)}}
    with pytest.warns(sensim.ModelWarning):
        assert lag.fit(experiments={"only": experiment})["value"].tolist() == [pytest.approx(2)]
    with pytest.raises(TypeError, match="bounds are"):
        lag.optimize({"tau": (1, 2, "s")}, minimize="last")


def test_small_signal_studies_match_their_closed_forms(lag):
    linear = lag.linearize("u", "y", set={"k": 3})
    assert linear.states == ["x"]
    assert_allclose([linear.A[0, 0], (linear.C @ linear.B)[0, 0], linear.D[0, 0]], [-2, 6, 0])
    response = lag.bode("u", "y", at=(1 / np.pi, "Hz"))
    assert_allclose([response["gain"][0], response["phase"][0]], [-10 * np.log10(2), -45])
    assert_allclose(lag.steady({"u": ([1, 2], "V")}, set={"k": 3})["y"], [3, 6])


def test_design_studies_find_the_limit_of_the_measure(lag):
    # k*(1 - exp(-2/tau)) = 0.9
    best = lag.optimize({"k": (0.5, 2)}, minimize="last")
    assert best.parameters["k"] == pytest.approx(0.9 / (1 - np.exp(-4)), rel=1e-3)
    assert best.passed and not best["pass"].all()
    edge = lag.map({"tau": "0.5s..1s:3", "k": "0.5..2:4"}, refine=12)
    assert_allclose(edge["k"] * (1 - np.exp(-2 / edge["tau"])), 0.9, rtol=1e-3)
    scatter = lag.tolerance({"k": {"uniform": 0.1}}, set=best.parameters, runs=256)
    assert scatter["pass"].mean() == pytest.approx(0.5, abs=0.02)
    assert not scatter.passed and lag.tolerance({"k": {"uniform": 0.01}}, runs=8).passed


@pytest.mark.filterwarnings("ignore::sensim.ModelWarning")
def test_validation_gives_its_verdict():
    model = sensim.load("pneumatic_sensor")
    assert model.validate().passed
    narrow = model.validate(set={"capillary.diameter": "0.15 mm"})
    assert not narrow.passed and {"pass", "fail"} <= set(narrow["verdict"])


def test_measures_take_arrays_and_files_alike():
    t = np.arange(0, 4, 0.001)
    early, late = (sensim.Wave(t, 5 * np.sin(2 * np.pi * (t - lag)), "kPa") for lag in (0, 0.1))
    assert sensim.measure("lag", of=late, against=early).measures["lag"] == pytest.approx(0.1, abs=1e-3)
    np.savetxt("p.csv", np.c_[t, early.values], delimiter=",", header="t [s],p [kPa]", comments="")
    for wave in ("p.csv:p", sensim.read("p.csv")["p"], (t, early.values, "kPa")):
        rms = sensim.measure("rms", of=wave, after="1 s", before=3).measures["rms"]
        assert (rms, rms.unit) == (pytest.approx(5 / np.sqrt(2)), "kPa")
