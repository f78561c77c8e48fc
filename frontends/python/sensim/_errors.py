"""What sensim raises. Each has the text that the command prints, with advice in Python's spelling."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class Error(Exception):
    """Any fault that sensim reports."""


class InputError(Error, ValueError):
    """A file or an argument is at fault."""


class RunError(Error, RuntimeError):
    """The solver, a fit or a search failed."""

    result: Result | None = None
    """What was found up to then, if anything."""


class ModelWarning(UserWarning):
    """A result may not be what was meant."""
