"""Values with units, and how Python's values are spelt for the engine."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Files = frozenset[bytes]
"""The absolute paths of the files that something was made from, and must not be saved over."""


class Reading(float):
    """A number in `unit`. `passed` is None where it has no limits. It can be given back in `set`."""

    unit: str
    passed: bool | None

    def __new__(cls, value: float, unit: str = "", passed: bool | None = None) -> Reading:
        reading = super().__new__(cls, value)
        reading.unit, reading.passed = unit, passed
        return reading

    @property
    def value(self) -> float:
        return float(self)

    def __repr__(self) -> str:
        return f"{float(self):.6g} {self.unit}".rstrip()


class Word(str):
    """The result of a measure that is a class, such as "normal"."""

    unit = ""
    passed: bool | None = None

    @property
    def value(self) -> str:
        return str(self)


class Wave:
    """Samples at times `t` in seconds, to use wherever a recording is taken. NaN is a missing sample.

    Values are joined by straight lines, or with `hold` each lasts until the next.
    """

    _files: Files = frozenset()

    def __init__(self, t: ArrayLike, values: ArrayLike, unit: str = "", *, hold: bool = False) -> None:
        self.t = _samples(t, "times")
        self.values = _samples(values, "values")
        self.unit = unit
        self.hold = hold

    def __repr__(self) -> str:
        return f"<Wave of {len(self.t)} samples{' in ' + self.unit if self.unit else ''}>"


def _samples(given: ArrayLike, noun: str) -> NDArray[np.float64]:
    array = np.asanyarray(given)
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    if array.ndim != 1 or array.dtype.kind in "Mc":
        raise TypeError(f"the {noun} of a wave must be one row of real numbers, not {array.dtype} {array.shape}")
    return np.ascontiguousarray(np.where(getattr(array, "mask", False), np.nan, array.astype(np.float64)))


def _is_row(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _with_unit(value: object, unit: str) -> str:
    # In brackets a unit cannot be taken for a name of the diagram.
    return f"{plain(value)} ({unit})" if "*" in unit or "/" in unit else f"{plain(value)} {unit}".rstrip()


def stated(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Without those that are None."""
    return {key: value for key, value in arguments.items() if value is not None}


def _bounded(free: Any) -> Any:
    """Bounds may be (min, max), either of which may be None."""

    def bounds(given: Any) -> Any:
        if not isinstance(given, tuple | list):
            return given
        if len(given) != 2:
            raise TypeError(f'bounds are (min, max), as in ("5 mm", "20 mm"), not {given!r}')
        return stated({"min": given[0], "max": given[1]})

    return {name: bounds(each) for name, each in free.items()} if isinstance(free, Mapping) else free


def files_of(value: Any) -> Files:
    """Those of the waves in what `plain` gave."""
    if isinstance(value, dict):
        return frozenset().union(*map(files_of, value.values()))
    return value._files if isinstance(value, Wave) else frozenset()


def plain(value: Any, waves: bool = False) -> Any:
    """As texts, lists, dicts and waves.

    A tuple (number or numbers, unit) is in that unit, and with `waves` a tuple (t, values[, unit]) is a wave.
    """
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind == "m":
        return plain((np.asarray(value) / np.timedelta64(1, "s"), "s"))
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind != "M":
        value = value.tolist()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Wave):
        # Anew, as its fields may have been assigned to.
        checked = Wave(value.t, value.values, value.unit, hold=value.hold)
        checked._files = value._files
        return checked
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Reading):
        return _with_unit(float(value), value.unit)
    if isinstance(value, numbers.Real):
        if not math.isfinite(value):
            raise InputError(f"sensim: error: {value} is no finite number")
        return str(value) if isinstance(value, int) else repr(float(value))
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {
            plain(key): plain(_bounded(item) if key == "free" else item, waves or key in ("inputs", "against"))
            for key, item in value.items()
        }
    if isinstance(value, tuple) and waves and len(value) in (2, 3) and _is_row(value[0]):
        return Wave(*value)
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str) and not isinstance(value[0], str):
        amount, unit = value
        return [_with_unit(each, unit) for each in amount] if _is_row(amount) else _with_unit(amount, unit)
    if _is_row(value) and waves:
        raise TypeError("samples need their times: give a sensim.Wave, or a tuple (t, values, unit)")
    if _is_row(value) and not isinstance(value, set | frozenset) and not hasattr(value, "units"):
        return [plain(item) for item in value]
    raise TypeError(f"sensim cannot take {value!r}; give a number, or a text such as '1.5 mm'")
