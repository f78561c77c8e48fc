"""One call into the engine."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._errors import InputError, ModelWarning, RunError
from ._results import Result
from ._values import Files, files_of

Progress = Callable[[int, int], object]


@dataclass(frozen=True)
class Request:
    """`keys` are as `plain` gives them."""

    operation: str
    keys: dict[str, Any]
    parts: list[str] = field(default_factory=list)
    files: Files = frozenset()
    """Those that were read before, to fill the cache. The answer has them too."""

    def answer(self, cache: _core.FileCache | None = None, progress: Progress | None = None) -> dict[str, Any]:
        asked = {**vars(self), "files": self.files | files_of(self.keys)}
        answer = _core.perform(asked, cache or _core.FileCache({}), progress)
        answer["files"] = frozenset(answer["files"])
        return answer


def _frames_of_ours() -> int:
    frame, count = sys._getframe(1), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, count = frame.f_back, count + 1
    return count


def warn(texts: list[str]) -> None:
    """Issues them from the line of the user's script."""
    for text in texts:
        warnings.warn(text, ModelWarning, stacklevel=_frames_of_ours())


def result_of(answer: dict[str, Any]) -> Result:
    """Gives its warnings, and raises its failure."""
    result = Result(answer)
    warn(result.warnings)
    if answer["is_refused"]:
        raise InputError(answer["failure"])
    if answer["failure"]:
        error = RunError(answer["failure"])
        error.result = result
        raise error
    return result
