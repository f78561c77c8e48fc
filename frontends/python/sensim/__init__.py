"""A simulator for pressure, pulse and blood-oxygen sensors.

>>> model = sensim.load("pneumatic_sensor")
>>> result = model.run(set={"d3": "1.5 mm"})
>>> result["p2"], result.t, result.measures
"""

from typing import TYPE_CHECKING

from ._core import version as __version__
from ._errors import Error, InputError, ModelWarning, RunError
from ._functions import FUNCTIONS as _FUNCTIONS
from ._functions import measure, read
from ._model import Model, load
from ._results import Linear, Picture, Result
from ._simulation import Simulation
from ._values import Reading, Wave, Word

if TYPE_CHECKING:
    from ._methods import *  # noqa: F403

__all__ = [
    "Error",
    "InputError",
    "Linear",
    "Model",
    "ModelWarning",
    "Picture",
    "Reading",
    "Result",
    "RunError",
    "Simulation",
    "Wave",
    "Word",
    "__version__",
    "load",
    "measure",
    "read",
]

globals().update(_FUNCTIONS)
__all__ += list(_FUNCTIONS)

# Pickles and tracebacks name these by their public places, which are the ones that last.
for _name in __all__:
    if _name != "__version__":
        globals()[_name].__module__ = __name__
