"""A sweep on an executor. The engine forms the groups of runs, so the rows are those of a local sweep."""

from __future__ import annotations

import pickle
import uuid
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from typing import Any, Protocol

from . import _core
from ._errors import InputError
from ._request import Progress, Request

# Enough to keep a large cluster busy, and few enough for any scheduler.
MOST_TASKS = 2000


class Executor(Protocol):
    """A `dask.distributed.Client`, or anything like a `concurrent.futures.Executor`."""

    @property
    def submit(self) -> Any: ...


def _work(version: str, parcel: bytes, operation: str, parts: list[str]) -> list[str]:
    if version != _core.version:
        raise InputError(f"sensim: error: a worker has sensim {_core.version}, and the sweep needs {version}")
    _, request, contents = pickle.loads(parcel)
    step = replace(request, operation=operation, keys={"jobs": "1", **request.keys}, parts=parts)
    answer = step.answer(_core.FileCache(contents))
    return list(answer["parts"])


def _share_out(executor: Executor, parcel: Any, operation: str, parts: list[str]) -> Generator[str, None, None]:
    size = -(-len(parts) // MOST_TASKS)
    futures = []
    try:
        for first in range(0, len(parts), size):
            futures.append(executor.submit(_work, _core.version, parcel, operation, parts[first : first + size]))
        for future in futures:
            yield from future.result()
    finally:
        for future in futures:
            if not future.done():
                future.cancel()


def sweep_on(
    executor: Executor, request: Request, cache: _core.FileCache, progress: Progress | None
) -> dict[str, Any]:
    # The workers write no files, so they get none of the keys that name one.
    bare = replace(request, keys={key: value for key, value in request.keys.items() if key not in ("path", "plot")})
    # This first step also reads every file that the workers will need.
    planned = replace(request, operation="sweep.batches").answer(cache)
    cache, total = planned["cache"], int(dict(planned["stats"])["runs"])
    # Dask merges tasks that are alike, and one sweep must not cancel another's.
    parcel: Any = pickle.dumps((uuid.uuid4(), bare, cache.contents()))
    if hasattr(executor, "scatter"):
        # As a task's result it is sent once, and unlike scattered data it outlives its worker.
        parcel = executor.submit(bytes, parcel)
    groups = list(_share_out(executor, parcel, "sweep.groups", planned["parts"]))
    rows: list[str] = []
    done = 0
    with closing(_share_out(executor, parcel, "sweep.rows", groups)) as finished:
        for group, text in zip(groups, finished, strict=True):
            rows.append(text)
            done += len(group.split())
            if progress is not None:
                progress(done, total)
    return replace(request, parts=rows, files=planned["files"]).answer(cache)
