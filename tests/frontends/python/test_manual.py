import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from distributed import LocalCluster, default_client

PAGE = Path(__file__).parents[3] / "docs/python.md"


@pytest.mark.filterwarnings("ignore:.*in 'nozzle'")
def test_the_snippets_of_the_manual_run(monkeypatch):
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        # This machine stands in for Slurm, and takes a smaller grid.
        monkeypatch.setattr(cluster, "scale", lambda n=1, jobs=None: LocalCluster.scale(cluster, n))
        monkeypatch.setitem(sys.modules, "dask_jobqueue", SimpleNamespace(SLURMCluster=lambda **_: cluster))
        names = {}
        for snippet in re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL):
            exec(snippet.replace(':200"', ':3"'), names)
        default_client().close()
    assert names["result"].units["p2"] == "kPa" and len(names["designs"]) == 9
