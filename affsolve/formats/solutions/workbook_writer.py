"""A Result as a workbook: a summary, the plan, the limits, and any conflict."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from affsolve.formats.solutions.json_writer import FORMAT_VERSION, sense_of
from affsolve.formats.solutions.standing import standing_of
from affsolve.formats.workbook.writer import Rows, workbook_bytes
from affsolve.judge.answer import without_rounding
from affsolve.problem import Problem, Vector
from affsolve.result import Conflict, Result

SUMMARY, PLAN, LIMITS = "Summary", "Plan", "Limits"
# The headings that `check` reads: of the names, and of each vector of a Claim.
READ_BACK = {
    PLAN: ("column", {"x": "value", "reduced_costs": "reduced cost", "certificate": "ray"}),
    LIMITS: (
        "row",
        {"activities": "activity", "duals": "shadow price", "certificate": "multiplier"},
    ),
}
_WORDS = {True: "yes", False: "no", None: "not known"}


def solution_workbook(problem: Problem, result: Result) -> bytes:
    """The columns in the plan, and the rows that bind, come first."""
    n, is_unbounded = problem.c.size, result.status == "unbounded"
    is_leading, binds = np.ones(sum(problem.A.shape), bool), None
    activities, reduced_costs = result.activities, result.reduced_costs
    if result.status == "optimal":
        activities, reduced_costs = _sums(problem, result)
        standing = standing_of(problem, result)
        is_leading = np.concatenate([standing.values[:n] != 0, standing.binds[n:]])
        binds = np.where(standing.binds[n:], "yes", "no")
    basis, ranges = result.basis, result.ranging
    plan = {
        "value": result.x,
        "reduced cost": reduced_costs,
        "ray": result.certificate if is_unbounded else None,
        "lower": problem.col_lower,
        "upper": problem.col_upper,
        "basis": basis.columns if basis else None,
        **(dict(zip(("cost from", "cost to"), ranges.costs.T, strict=True)) if ranges else {}),
    }
    limits = {
        "binding": binds,
        "activity": activities,
        "slack": result.slacks,
        "shadow price": result.duals,
        "multiplier": None if is_unbounded else result.certificate,
        "lower": problem.row_lower,
        "upper": problem.row_upper,
        "basis": basis.rows if basis else None,
        **(dict(zip(("rhs from", "rhs to"), ranges.rhs.T, strict=True)) if ranges else {}),
    }
    sheets: dict[str, Rows] = {SUMMARY: list(_summary(problem, result))}
    if result.conflict:
        sheets["Conflict"] = _conflict(problem, result.conflict)
    sheets[PLAN] = _table("column", problem.col_names, plan, is_leading[:n])
    sheets[LIMITS] = _table("row", problem.row_names, limits, is_leading[n:])
    return workbook_bytes(sheets, is_report=True)


def _sums(problem: Problem, result: Result) -> list[Vector]:
    """The activities and the reduced costs, so that a cell shows 0 and not -5.55E-17."""
    x, y, sizes = result.x, result.duals, abs(problem.A)
    assert x is not None
    assert y is not None
    return [
        without_rounding(np.asarray(problem.A @ x), sizes @ np.abs(x)),
        without_rounding(problem.c - problem.A.T @ y, np.abs(problem.c) + sizes.T @ np.abs(y)),
    ]


def _summary(problem: Problem, result: Result) -> Iterator[Sequence[str | float]]:
    yield ["status", result.status]
    if result.objective is not None:
        yield ["objective", result.objective]
    if result.status == "optimal":
        yield ["only best plan", _WORDS[result.unique]]
    yield from (["one tie moves", name] for name in result.movable)
    if result.conflict:
        yield ["irreducible conflict", _WORDS[result.conflict.irreducible]]
    yield ["model", problem.name]
    yield ["sense", sense_of(problem)]
    yield ["message", result.message]
    yield from (["warning", warning] for warning in result.warnings)
    yield ["format_version", FORMAT_VERSION]


def _conflict(problem: Problem, conflict: Conflict) -> Rows:
    values = {
        ("row", "lower"): dict(zip(problem.row_names, problem.row_lower.tolist(), strict=True)),
        ("row", "upper"): dict(zip(problem.row_names, problem.row_upper.tolist(), strict=True)),
        ("column", "lower"): dict(zip(problem.col_names, problem.col_lower.tolist(), strict=True)),
        ("column", "upper"): dict(zip(problem.col_names, problem.col_upper.tolist(), strict=True)),
    }
    lines = ([b.name, b.kind, b.side, values[b.kind, b.side][b.name]] for b in conflict.bounds)
    return [["name", "kind", "side", "bound"], *lines]


def _table(title: str, names: Sequence[str], vectors: dict[str, Any], is_leading: Any) -> Rows:
    """What is infinite is left empty."""
    given = {
        label: vector if vector.dtype.kind == "U" else _finite(vector)
        for label, vector in vectors.items()
        if vector is not None
    }
    lines = list(zip(names, *(vector.tolist() for vector in given.values()), strict=True))
    return [[title, *given], *(lines[k] for k in np.argsort(~is_leading, kind="stable"))]


def _finite(vector: Any) -> Any:
    return np.where(np.isfinite(vector), vector.astype(object), "")
