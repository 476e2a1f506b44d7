"""From linprog's `method` and `options` to ours."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from affsolve.options import LOOSEST_TOL, ROBUST_METHODS, SIMPLEX, USUAL_TOL, Options

# `highs-ds` asks for a vertex, and crossover reaches one sooner than our simplex method does.
_METHODS = {name: name for name in ROBUST_METHODS} | {
    "highs": Options.method,
    "highs-ipm": Options.method,
    "highs-ds": Options.method,
    "interior-point": Options.method,
    "revised simplex": SIMPLEX,
}
_FIELDS = {"maxiter": "max_iter"} | {
    name: name for name in ("time_limit", "presolve", "threads", "handover", "vertex")
}
SCIPY_TOLERANCE = 1e-7
# One tolerance of ours stands for all three, so it is the tightest.
_HIGHS_TOLERANCES = (
    "primal_feasibility_tolerance",
    "dual_feasibility_tolerance",
    "ipm_optimality_tolerance",
)
# These tune the insides of SciPy's solvers, and leave the problem and its optimum as they are.
_TUNING = {
    *("simplex_dual_edge_weight_strategy", "mip_rel_gap", "mip_max_nodes"),
    *("autoscale", "rr", "rr_method", "bland", "maxupdate", "mast", "pivot"),
    *("alpha0", "beta", "sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip", "permc_spec"),
}


@dataclass(frozen=True)
class Settings:
    """`complaints` are about options that were passed over, as SciPy passes them over."""

    options: Options
    disp: bool
    returns_last_iterate: bool
    complaints: list[str]
    primal_tolerance: float
    dual_tolerance: float


def settings_from(method: str, given: Mapping[str, Any]) -> Settings:
    name = str(method).lower()
    if name not in _METHODS:
        raise ValueError(f"Unknown solver {method!r}: choose from {', '.join(_METHODS)}")
    options = Options(method=_METHODS[name], vertex=name != "interior-point")
    tolerances: dict[str, float] = {}
    disp = False
    complaints, unknown = [], {}
    for key, value in given.items():
        if value is None or key in _TUNING:
            continue
        try:
            if key in _FIELDS:
                options = replace(options, **{_FIELDS[key]: _whole_if_it_is(value)})
            elif key in ("tol", *_HIGHS_TOLERANCES):
                tolerances[key] = _tolerance(value)
            elif key == "disp":
                disp = _flag(value)
            else:
                unknown[key] = value
        except ValueError as error:
            complaints.append(f"Option {key} is not used: {error}.")
    if unknown:
        complaints.append(f"Unrecognized options detected: {unknown}. They are not used.")
    usual = tolerances.get("tol", USUAL_TOL)
    tol = min(tolerances.get(key, usual) for key in _HIGHS_TOLERANCES)
    # SciPy holds an answer to a looser `tol` only by ten times its root.
    absolute = 10 * usual**0.5 if usual > USUAL_TOL else SCIPY_TOLERANCE
    primal = tolerances.get("primal_feasibility_tolerance", absolute)
    dual = tolerances.get("dual_feasibility_tolerance", SCIPY_TOLERANCE)
    is_legacy = not name.startswith("highs")
    return Settings(replace(options, tol=tol), disp, is_legacy, complaints, primal, dual)


def _whole_if_it_is(value: Any) -> Any:
    """People write `maxiter=1e4`."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _tolerance(value: Any) -> float:
    if not (isinstance(value, Real) and float(value) > 0):
        raise ValueError(f"it must be a number above 0, not {value!r}")
    return min(float(value), LOOSEST_TOL)


def _flag(value: Any) -> bool:
    if value not in (True, False):
        raise ValueError(f"it must be True or False, not {value!r}")
    return bool(value)
