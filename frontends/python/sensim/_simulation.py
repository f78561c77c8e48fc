"""A run that a script advances, reads and changes from one time to the next."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from typing import Any

from . import _core
from ._request import warn
from ._values import Reading, plain


class Simulation:
    """`Model.start` begins one. `simulation[name]` is the present value of an output, a tunable or a state."""

    def __init__(self, running: _core.Simulation) -> None:
        self._running = running
        self._lock = threading.RLock()
        self._warned = 0
        self._give_warnings()

    @property
    def t(self) -> float:
        """The present time, in seconds."""
        with self._lock:
            return self._running.time()

    @property
    def finished(self) -> bool:
        """Whether it has reached its stop, or an event has stopped it."""
        with self._lock:
            return self._running.is_finished()

    def advance_to(self, time: Any) -> None:
        """Runs to exactly this time, and deals with the events there."""
        with self._lock:
            self._running.advance_to(plain(time))
            self._give_warnings()

    def set(self, values: Mapping[str, Any]) -> None:
        """Changes inputs, tunables and states together, as an event at the present time would."""
        with self._lock:
            self._running.set({name: plain(value) for name, value in values.items()})
            self._give_warnings()

    def keys(self) -> list[str]:
        """The names that can be read."""
        with self._lock:
            return self._running.names()

    def __getitem__(self, name: str) -> Reading:
        with self._lock:
            _, value, unit, _ = self._running.read(name)
        return Reading(value, unit)

    def __repr__(self) -> str:
        return f"<sensim.Simulation at t = {self.t:.6g} s>"

    def _give_warnings(self) -> None:
        new = self._running.warnings()[self._warned :]
        self._warned += len(new)
        warn(new)
