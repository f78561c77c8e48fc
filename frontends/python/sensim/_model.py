"""A diagram, and all that can be done with it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._errors import InputError
from ._operations import OPERATIONS, Perform, function_for, keys_of
from ._request import Progress, Request, result_of
from ._results import Linear, Path, Picture, Result
from ._simulation import Simulation
from ._spread import Executor, sweep_on
from ._values import Files, plain

if TYPE_CHECKING:
    from ._methods import Methods
else:
    Methods = object

Values = Mapping[str, Any]


def load(diagram: Path) -> Model:
    """Reads a file, or a shipped diagram by its name, with its imports and recordings."""
    model = Model.__new__(Model)
    model._open(os.fspath(diagram), _core.FileCache({}))
    return model


class Model(Methods):
    """A diagram as it was when it was loaded. It never changes, and needs its files no longer.

    It has a method for each command, whose arguments are that command's keys. If the arguments define a whole study,
    the diagram's studies are not used. Otherwise they amend its first of that type, or the one named `study`.
    Values are numbers, texts such as "1.5 mm", or tuples such as (1.5, "mm").
    """

    title: str
    parameters: dict[str, str]
    """As they are written in the diagram."""

    def __init__(self, diagram: Values | str) -> None:
        """From a dict with the keys of a file, or from YAML text. Paths in it start at the current folder."""
        if not isinstance(diagram, Mapping) and ":" not in (diagram if isinstance(diagram, str) else ""):
            raise TypeError("Model takes a dict or YAML text; sensim.load takes a file or a shipped name")
        name = "<text>" if isinstance(diagram, str) else "<dict>"
        text = diagram if isinstance(diagram, str) else _yaml_of(diagram)
        self._open(name, _core.cache_with_diagram(name, text))

    def _open(self, diagram: str, cache: _core.FileCache, files: Files = frozenset()) -> None:
        answer = Request("load", {"diagram": diagram}, files=files).answer(cache)
        table = Result(answer)
        self._diagram = diagram
        self._cache: _core.FileCache = answer["cache"]
        self._files: Files = answer["files"]
        self.title = answer["text"]
        self.parameters = dict(zip(table["parameter"].tolist(), table["value"].tolist(), strict=True))

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": _core.version,
            "diagram": self._diagram,
            "contents": self._cache.contents(),
            "files": self._files,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _core.version:
            raise InputError(
                f"sensim: error: this model was pickled by sensim {state['version']}, not {_core.version}\n"
                "  Load it again from its files."
            )
        self._open(state["diagram"], _core.FileCache(state["contents"]), state["files"])

    def __repr__(self) -> str:
        return f"<sensim.Model {self.title or self._diagram!r}>"

    def _repr_svg_(self) -> str:
        return self.draw().svg

    def _request(self, operation: str, arguments: dict[str, Any]) -> Request:
        return Request(operation, {"diagram": self._diagram, **keys_of(operation, arguments)}, files=self._files)

    def linearize(self, input: str, output: str, **setup: Any) -> Linear:
        """The state-space matrices at the operating point."""
        table = self.bode(input, output, matrices=True, **setup).details["matrices"]
        whole = np.column_stack([table[name] for name in table])
        return Linear(whole[:-1, :-1], whole[:-1, -1:], whole[-1:, :-1], whole[-1:, -1:], table.remarks)


def _method(operation: str) -> Perform:
    def perform(
        self: Model, progress: Progress | None = None, executor: Executor | None = None, **arguments: Any
    ) -> Result | Picture | Simulation | str | None:
        request = self._request(operation, arguments)
        if operation == "start":
            return Simulation(_core.Simulation(vars(request), self._cache))
        if executor is None:
            answer = request.answer(self._cache, progress)
        elif operation == "sweep":
            answer = sweep_on(executor, request, self._cache, progress)
        else:
            raise TypeError(f"{operation}() has no argument 'executor'")
        result, documents = result_of(answer), answer["documents"]
        if "svg" in documents:
            return Picture(documents["svg"], documents.get("dot", ""), _files=answer["files"])
        return result.text or None if OPERATIONS[operation]["makes_document"] else result

    has_threads = any(key["name"] == "jobs" for key in OPERATIONS[operation]["keys"])
    return function_for(operation, perform, ("executor",) * (operation == "sweep") + ("progress",) * has_threads)


for _name, _operation in OPERATIONS.items():
    if _operation["setup_keys"]:
        setattr(Model, _name, _method(_name))


def _yaml_of(diagram: Values) -> str:
    def spelt(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {plain(key): spelt(item) for key, item in value.items()}
        return (
            [spelt(item) for item in value] if isinstance(value, list) else None if value is None else plain(value)
        )

    # JSON is YAML. With a line for each value, a message can show the one at fault.
    def refuse(_: object) -> None:
        raise TypeError("a diagram cannot hold samples; give them to run() under inputs")

    return json.dumps(spelt(diagram), indent=1, ensure_ascii=False, default=refuse)
