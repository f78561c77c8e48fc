"""The engine's operations as Python functions. Their arguments and their help come from its table of keys."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

from . import _core
from ._values import plain

OPERATIONS = {each["name"]: each for each in _core.operations()}

Perform = Callable[..., Any]


def _keys(operation: dict[str, Any], group: str) -> list[dict[str, Any]]:
    # A key such as `test.against` is given within its section.
    return [key for key in operation[group] if "." not in key["name"]]


def keys_of(operation: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """The request's keys, from arguments by their names in Python. Those that are None are left out."""
    table = OPERATIONS[operation]
    declared = {key["argument"]: key for key in _keys(table, "keys") + _keys(table, "setup_keys")}
    declared.setdefault("jobs", {"name": "jobs", "is_flag": False})
    keys = {}
    for name, value in arguments.items():
        if value is None:
            continue
        if name not in declared:
            raise TypeError(f"{operation}() has no argument {name!r}")
        if name == "set" and hasattr(value, "to_dict"):
            value = value.to_dict()
        keys[declared[name]["name"]] = bool(value) if declared[name]["is_flag"] else value
    return dict(plain(keys))


def function_for(name: str, perform: Perform, extras: tuple[str, ...] = ()) -> Perform:
    """A function with the signature of an operation. It calls `perform` with its arguments by name.

    `extras` are further keywords, which `perform` takes for itself.
    """
    operation = OPERATIONS[name]
    keys = _keys(operation, "keys")
    arguments = {key["name"]: key["argument"] for key in keys}
    leading = [arguments.pop(key) for key in operation["leading_keys"]]
    is_method = bool(operation["setup_keys"])
    new = inspect.Parameter
    signature = inspect.Signature(
        [new("self", new.POSITIONAL_OR_KEYWORD)] * is_method
        + [new(each, new.POSITIONAL_OR_KEYWORD, default=None) for each in leading]
        + [new(each, new.KEYWORD_ONLY, default=None) for each in [*arguments.values(), *extras]]
        + [new("setup", new.VAR_KEYWORD)] * is_method
    )

    def function(*by_place: Any, **by_name: Any) -> Any:
        given = dict(signature.bind(*by_place, **by_name).arguments)
        setup = given.pop("setup", {})
        return perform(**given, **setup)

    lines = [f"{key['argument']}: {key['help']}." for key in keys]
    if is_method:
        lines.append("setup: " + ", ".join(key["argument"] for key in operation["setup_keys"]) + ".")
    function.__name__ = name
    function.__qualname__ = f"Model.{name}" if is_method else name
    function.__doc__ = "\n".join([operation["help"] + ".", "", *lines])
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function
