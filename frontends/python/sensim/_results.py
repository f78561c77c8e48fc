"""What operations give."""

from __future__ import annotations

import os
from collections.abc import Iterator, KeysView
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError
from ._values import Files, Reading, Wave, Word

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Picture:
    """A drawing or a plot. Jupyter shows it."""

    svg: str = field(repr=False)
    dot: str = field(default="", repr=False)
    _files: Files = field(default=frozenset(), repr=False, compare=False, kw_only=True)

    def save(self, path: Path) -> None:
        """As .svg, .pdf or .png; a block diagram also as .dot."""
        formats = {"svg": self.svg, "dot": self.dot} if self.dot else {"svg": self.svg}
        _core.save_document(formats, os.fspath(path), self._files)

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True, eq=False)
class Linear:
    """x' = A x + B u, y = C x + D u, for changes about the operating point, in SI."""

    A: NDArray[np.float64]
    B: NDArray[np.float64]
    C: NDArray[np.float64]
    D: NDArray[np.float64]
    states: list[str]

    @property
    def poles(self) -> NDArray[np.complex128]:
        """In 1/s."""
        return np.linalg.eigvals(self.A).astype(np.complex128)


def _column(name: str, words: list[str], numbers: Any) -> NDArray[Any]:
    values = np.asarray(numbers, dtype=np.float64)
    if not words:
        return values
    texts: NDArray[Any] = np.array([*words, "nan"])[np.nan_to_num(values, nan=len(words)).astype(int)]
    return np.asarray(texts == "true") if name == "pass" and set(words) <= {"true", "false"} else texts


def _readings(rows: list[tuple[str, Any, str, bool | None]]) -> dict[str, Any]:
    return {
        name: Word(value) if isinstance(value, str) else Reading(value, unit, passed)
        for name, value, unit, passed in rows
    }


def _stats(rows: list[tuple[str, float]]) -> dict[str, Any]:
    stats: dict[str, Any] = {}
    for path, value in rows:
        group, _, name = path.rpartition(".")
        (stats.setdefault(group, {}) if group else stats)[name] = int(value) if value.is_integer() else value
    return stats


class Result:
    """A table of NumPy arrays, `result[name]`, with what else was found. `len` counts its rows."""

    units: dict[str, str]
    """Of the columns."""
    measures: dict[str, Any]
    """Each is a `Reading`, or a `Word` for a class."""
    parameters: dict[str, Reading]
    """What a fit or a search chose, or the values about which a study was made."""
    details: dict[str, Result]
    """Further tables, such as each measure's own."""
    stats: dict[str, Any]
    """Counts of the work. Those of a run have `methods`: the steps that each integrator took."""
    remarks: list[str]
    warnings: list[str]
    text: str
    """What the command prints."""
    passed: bool
    """Whether every limit is kept."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self._columns = {name: _column(name, words, numbers) for name, _, words, numbers in answer["table"]}
        if len(self._columns) < len(answer["table"]):
            names = ", ".join(column[0] for column in answer["table"])
            raise InputError(f"sensim: error: two of the columns {names} have one name\n  Rename one of them.")
        self._plot: _core.Plot | None = answer["plot"]
        self._saved_values: str = answer.get("saved_values", "")
        self._files: Files = answer["files"]
        self.units = {name: unit for name, unit, _, _ in answer["table"]}
        self.measures = _readings(answer.get("measures", []))
        self.parameters = _readings(answer.get("parameters", []))
        self.details = {each["name"]: Result({**each, "files": self._files}) for each in answer.get("details", [])}
        self.stats = _stats(answer.get("stats", []))
        self.remarks = answer["remarks"]
        self.warnings = answer.get("warnings", [])
        self.text = answer.get("text", "")
        self.passed = answer.get("passed", True)

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._columns:
            raise KeyError(f"there is no column {name!r}; there are {', '.join(self._columns) or 'none'}")
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(next(iter(self._columns.values()), ()))

    def __bool__(self) -> bool:
        return True

    def keys(self) -> KeysView[str]:
        return self._columns.keys()

    @property
    def t(self) -> NDArray[np.float64]:
        """The times of the rows, in seconds."""
        if "t" not in self._columns:
            raise AttributeError("this table has no times")
        return self["t"]

    def wave(self, name: str) -> Wave:
        """A column with its times and unit, for `measure` or as an input."""
        wave = Wave(self.t, self[name], self.units[name])
        wave._files = self._files
        return wave

    def to_pandas(self) -> Any:
        """A DataFrame, with the units in `attrs["units"]`."""
        import pandas  # type: ignore[import-untyped, import-not-found, unused-ignore]

        frame = pandas.DataFrame(self._columns)
        frame.attrs["units"] = dict(self.units)
        return frame

    def plot(self) -> Picture:
        """The plot that the command makes. A result that was pickled has none."""
        if self._plot is None:
            raise InputError("sensim: error: this result has no plot")
        return Picture(self._plot.svg(), _files=self._files)

    def save(self, path: Path) -> None:
        """Writes the table as .csv or .mat, as the command does."""
        columns = []
        for name, values in self._columns.items():
            words: list[str] = []
            if values.dtype.kind != "f":
                texts = np.where(values, "true", "false") if values.dtype.kind == "b" else values
                unique, values = np.unique(texts, return_inverse=True)
                words = unique.tolist()
            columns.append((name, self.units[name], words, np.ascontiguousarray(values, dtype=np.float64)))
        _core.save_table(columns, os.fspath(path), self._files)

    def save_parameters(self, path: Path) -> None:
        """Writes what a fit or a search chose, for `load=` and `--load`."""
        if not self._saved_values:
            raise InputError("sensim: error: only a fit or a search has parameters to save")
        _core.save_text(self._saved_values, os.fspath(path), self._files)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_plot": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A result that release 1.0 pickled has no text, and its saved values under another name.
        self.__dict__.update({"text": "", "_saved_values": state.get("_listing", ""), **state})

    def __repr__(self) -> str:
        headings = [f"{name} [{unit}]" if unit else name for name, unit in self.units.items()]
        lines = [f"{len(self)} row{'' if len(self) == 1 else 's'} of {', '.join(headings)}"] if headings else []
        for name, each in [*self.parameters.items(), *self.measures.items()]:
            lines.append(f"{name} = {each!s}" + {None: "", True: "  pass", False: "  FAIL"}[each.passed])
        return "\n".join([*lines, *self.remarks]) or "an empty result"
