"""Other programs' ways in. Each translates its caller's model, calls `solver`, and translates back.

`linprog/` is SciPy's. `cvxpy.py`, `pulp.py` and `pyomo/` each have one public name, `Solver`, and
are loaded on first use, since each needs its host. `shared/` has what they have in common.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from affsolve.interfaces import cvxpy as cvxpy
    from affsolve.interfaces import pulp as pulp
    from affsolve.interfaces import pyomo as pyomo


def __getattr__(name: str) -> ModuleType:
    if name not in ("cvxpy", "pulp", "pyomo"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.{name}")
