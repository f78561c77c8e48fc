import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
import sensim
from distributed import Client, LocalCluster
from numpy.testing import assert_array_equal


def assert_same_rows(spread, local):
    assert list(spread) == list(local)
    for name in local:
        assert_array_equal(spread[name], local[name])


@pytest.fixture
def cluster():
    options = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with LocalCluster(**options) as made, Client(made) as client:
        yield client


@pytest.mark.filterwarnings("ignore::sensim.ModelWarning")
def test_pools_give_the_rows_of_a_local_sweep(lag):
    # There is more than one batch, and the runs with a large negative k fail.
    model = sensim.Model(
        "parameters: {k: 1, a: 1}\nvariables: {x: {initial: a}}\nequations: [der(x) = -k*x^2]\n"
        "simulation: {stop: 1}\nmeasures: {last: {type: final, of: x}}"
    )
    vary = {"k": "-0.55..3:30", "a": "1..2:20"}
    local = model.sweep(vary)
    assert 0 < local.stats["failed"] < 20
    for pool in (ThreadPoolExecutor(2), ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))):
        with pool:
            assert_same_rows(model.sweep(vary, executor=pool), local)


def test_workers_need_none_of_the_files(cluster):
    Path("here").mkdir()
    os.chdir("here")  # the workers stay behind, where these paths lead nowhere
    Path("part.yaml").write_text("inputs: {u: {unit: V}}\nparameters: {k: 1}\noutputs: {y: {from: k*u}}")
    Path("top.yaml").write_text(
        "import: part.yaml\ninputs: {v: {unit: V}, w: {unit: V}}\nparameters: {c: 0 V}\n"
        "blocks: {a: {type: recording, file: u.csv}, b: {type: part}}\nconnections: [a -> b]\n"
        "outputs: {y: {from: b.y + v + w + c, unit: V}}\nmeasures: {last: {type: final, of: y}}"
    )
    Path("u.csv").write_text("t [s],u [V]\n0,0\n1,2\n")
    Path("c.yaml").write_text("set: {c: 100 V}")
    inputs = {"v": "u.csv", "w": ([0, 1], [10, 10], "V")}
    rows = sensim.load("top.yaml").sweep({"b.k": [1, 2, 3]}, inputs=inputs, load="c.yaml", executor=cluster)
    assert rows["last"].tolist() == pytest.approx([114, 116, 118])


@pytest.mark.filterwarnings("ignore:.*in '(nozzle|capillary)'")
def test_a_killed_worker_changes_no_row(cluster):
    model = sensim.load("pneumatic_sensor")
    victims = list(cluster.run(os.getpid).values())[:1]
    unfinished = []

    def kill(done, total):
        if victims:
            unfinished.append(sum(map(len, cluster.processing().values())))
            os.kill(victims.pop(), signal.SIGKILL)

    spread = model.sweep(executor=cluster, progress=kill)
    assert unfinished[0] > 0 and len(spread) == 384
    assert_same_rows(spread, model.sweep())
