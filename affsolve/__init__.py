"""A sparse affine-scaling solver for linear programs that checks every answer.

The names in `__all__` are the public interface, with the `Solver` of `interfaces.cvxpy`,
`interfaces.pulp` and `interfaces.pyomo`. Everything else in submodules is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from affsolve import interfaces as interfaces
    from affsolve.formats import FormatError, read
    from affsolve.interfaces.linprog import linprog
    from affsolve.jobs.repair import repair
    from affsolve.options import Options
    from affsolve.problem import Problem
    from affsolve.result import Result
    from affsolve.solver import solve

__version__ = "0.1.0"
__all__ = ["FormatError", "Options", "Problem", "Result", "linprog", "read", "repair", "solve"]

# Loaded on first use, so that `affsolve --help` does not wait for NumPy and SciPy.
_HOMES = {
    "FormatError": "formats",
    "Options": "options",
    "Problem": "problem",
    "Result": "result",
    "linprog": "interfaces.linprog",
    "read": "formats",
    "repair": "jobs.repair",
    "solve": "solver",
}


def __getattr__(name: str) -> object:
    if name == "interfaces":
        return import_module("affsolve.interfaces")
    if name not in _HOMES:
        raise AttributeError(f"module 'affsolve' has no attribute {name!r}")
    return getattr(import_module(f"affsolve.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__", "interfaces"]
