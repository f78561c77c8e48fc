"""Writes the stub that tells editors and type checkers of the methods that are made from the table of keys.

usage: write_stub.py FILE
"""

import inspect
import sys
from pathlib import Path
from typing import Any

import sensim
from sensim._operations import OPERATIONS

HEAD = """# `./dev reference` writes this file from the table of keys.
# fmt: off
from typing import Any

from ._results import Picture, Result
from ._simulation import Simulation

"""
RETURNS = {"draw": "Picture", "report": "str | None", "start": "Simulation"}


def declaration(function):
    typed = [
        each if each.name == "self" else each.replace(annotation=Any)
        for each in inspect.signature(function).parameters.values()
    ]
    name = function.__name__
    returns = RETURNS.get(name, "str" if OPERATIONS[name]["makes_document"] else "Result")
    return f"def {name}{str(inspect.Signature(typed)).replace('= None', '= ...')} -> {returns}: ...\n"


def stub():
    methods = [declaration(getattr(sensim.Model, name)) for name, each in OPERATIONS.items() if each["setup_keys"]]
    functions = [declaration(each) for each in sensim._functions.FUNCTIONS.values()]
    return HEAD + "class Methods:\n" + "".join("    " + each for each in methods) + "\n" + "".join(functions)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(stub())
