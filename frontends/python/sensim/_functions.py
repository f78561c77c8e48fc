"""The operations that need no model."""

from __future__ import annotations

from functools import partial
from typing import Any

from ._operations import OPERATIONS, function_for, keys_of
from ._request import Request, result_of
from ._results import Path, Result
from ._values import Wave, plain, stated


def read(recording: Path, *, path: Path | None = None) -> dict[str, Wave]:
    """The channels of `FILE[:CHANNEL][,KEY=VALUE...]`, by name. With `path` they are also written as a table."""
    answer = Request("read", keys_of("read", {"recording": recording, "path": path})).answer()
    result_of(answer)
    waves: dict[str, Wave] = {}
    for channel in answer["details"]:
        name, table = channel["name"], Result({**channel, "files": answer["files"]})
        while name in waves:
            name += "'"
        waves[name] = table.wave("value")
    return waves


def measure(type: str, /, **keys: Any) -> Result:
    """Takes a measure with the keys that it has in a diagram. A wave is a `Wave` or a recording.

    Where the waves allow no value it is NaN, and a warning says why.
    """
    return result_of(Request("measure", {"type": type, "keys": plain(stated(keys), waves=True)}).answer())


def _perform(operation: str, /, **arguments: Any) -> Result | str:
    result = result_of(Request(operation, keys_of(operation, arguments)).answer())
    return result.text if OPERATIONS[operation]["makes_document"] else result


FUNCTIONS = {
    name: function_for(name, partial(_perform, name))
    for name, operation in OPERATIONS.items()
    if not operation["setup_keys"] and name not in ("read", "measure")
}
