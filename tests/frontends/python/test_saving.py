import os
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import sensim

FILES = {
    "part.yaml": "inputs: {u: {unit: V}}\nparameters: {k: 1}\noutputs: {y: {from: k*u}}",
    "top.yaml": "import: part\nblocks: {a: {type: recording, file: u.csv}, b: {type: part}}\n"
    "connections: [a -> b]\noutputs: {y: {from: b, unit: V}}\nmeasures: {last: {type: final, of: y}}",
    "u.csv": "t [s],u [V]\n0,1\n1,2\n2,4\n",
    "y.csv": "t [s],y [V]\n0,3\n1,6\n2,12\n",
    "k.yaml": "set: {b.k: 2}",
}

pytestmark = pytest.mark.filterwarnings("ignore::sensim.ModelWarning")


@pytest.fixture
def model():
    for name, text in FILES.items():
        Path(name).write_text(text)
    yield sensim.load("top.yaml")
    for name, text in FILES.items():
        assert Path(name).read_text() == text


def refuses(save, path):
    with pytest.raises(sensim.InputError, match="is an input"):
        save(path)


def test_nothing_is_saved_over_a_file_that_it_was_made_from(model):
    fit = model.fit({"y": "y.csv"}, "b.k", load="k.yaml")
    for name in FILES:
        for save in (fit.save, fit.save_parameters, fit.details["y"].save, pickle.loads(pickle.dumps(fit)).save):
            refuses(save, name)
    for link in ("link.svg", "link.dot", "link.html"):
        os.symlink("top.yaml", link)
    refuses(fit.plot().save, "link.svg")
    refuses(model.draw().save, "link.dot")
    refuses(model.report, "link.html")
    refuses(pickle.loads(pickle.dumps(model)).run().save, "u.csv")
    with ThreadPoolExecutor(1) as pool:
        refuses(model.sweep({"b.k": [1, 2]}, inputs={"a": "y.csv"}, executor=pool).save, "y.csv")


def test_a_wave_remembers_its_file_from_any_folder(model, monkeypatch):
    wave = sensim.read("y.csv")["y"]
    Path("below").mkdir()
    with monkeypatch.context() as patch:
        patch.chdir("below")
        refuses(model.compare({"y": wave}).details["y"].save, "../y.csv")
        refuses(sensim.measure("difference", of=wave, against=wave).save, "../y.csv")
        model.run().save("u.csv")


def test_an_earlier_result_can_be_replaced(model):
    model.run().save("out.csv")
    sensim.read("out.csv")
    model.run(set={"b.k": 5}).save("out.csv")
    assert sensim.read("out.csv")["y"].values[-1] == 20


def test_only_a_fit_or_a_search_has_parameters_to_save(lag):
    for result in (lag.run(), lag.bode("u", "y"), lag.tolerance({"k": {"normal": 0.1}}, runs=2)):
        with pytest.raises(sensim.InputError, match="only a fit or a search"):
            result.save_parameters("k.yaml")
    lag.optimize({"k": (1, 2)}, maximize="last").save_parameters("k.yaml")
    assert lag.run(load="k.yaml")["y"][-1] == pytest.approx(2 * (1 - np.exp(-4)))
