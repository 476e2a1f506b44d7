"""A certificate as a short list of where to look."""

from collections.abc import Sequence

import numpy as np

from affsolve import judge
from affsolve.cli.display.report import WHOLE_LIST
from affsolve.cli.display.screen import Screen
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import ordinary
from affsolve.jobs.check import Places
from affsolve.problem import Problem, Vector
from affsolve.result import Result

# Few enough lines to take in at a glance.
LIST_LENGTH = 12
# Kept for bounds of 0. They have no part, yet they are the balances that tie the others together.
LINK_LINES = 4
# An interior point leaves dust on every entry. Under this share of the whole, none is listed.
DUST = 1e-6

_NUMBER_WIDTH = 12
_SLIGHT = "an amount above 0 that only the fractions can show"


def show_conflict(screen: Screen, problem: Problem, result: Result, *, whole: bool) -> None:
    y, conflict = result.certificate, result.conflict
    assert y is not None
    proof = judge.infeasibility_proof(problem, y)
    places = Places(problem)
    multipliers = np.concatenate([y, -proof.combined])
    parts = np.concatenate([proof.row_parts, proof.column_parts])
    bounds = places.pressed(multipliers)
    # A column whose terms cancel is not in the conflict, whatever rounding leaves of them.
    sizes = abs(problem.A)
    rounding = np.concatenate([np.zeros_like(y), judge.CERTIFICATE_SLIP * (sizes.T @ np.abs(y))])
    involved = np.isfinite(bounds) & (np.abs(multipliers) > rounding)

    # Times the row's coefficients, a multiplier does not depend on the row's unit.
    weights = np.abs(multipliers) * np.concatenate([sizes.sum(axis=1), np.ones_like(problem.c)])
    large = _ranked(np.abs(parts) * involved, DUST * proof.margin)
    links = _ranked(weights * (involved & (bounds == 0)), DUST * weights.max(initial=0))
    # That a column is not negative is seldom the error, so rows come first.
    links.sort(key=lambda k: k >= places.rows)
    listed = large[: LIST_LENGTH - min(len(links), LINK_LINES)]
    listed += links[: LIST_LENGTH - len(listed)]
    is_irreducible = bool(conflict and conflict.irreducible)
    if whole or (is_irreducible and involved.sum() <= WHOLE_LIST):
        listed = list(dict.fromkeys([*large, *links, *np.flatnonzero(involved).tolist()]))

    margin = ordinary(proof.margin, 6) if proof.holds or not result.exact else _SLIGHT
    screen.fact(
        "Conflict",
        f"These bounds cannot all hold{', but without any one they can' * is_irreducible}. "
        f"Their parts, each a bound times its multiplier, add up to {margin}. "
        "If they could hold, the sum would be 0 or less.",
    )
    lines = [
        [
            places.name(k),
            places.kind(k),
            f"{'>=' if multipliers[k] > 0 else '<='} {ordinary(bounds[k])}",
            ordinary(multipliers[k], 5),
            ordinary(parts[k], 5),
        ]
        for k in listed
    ]
    columns = [
        Column("kind", len("column"), left=True),
        Column("bound", _NUMBER_WIDTH + len(">= "), left=True),
        Column("multiplier", _NUMBER_WIDTH),
        Column("part", _NUMBER_WIDTH),
    ]
    _show_list(screen, "name", columns, lines, int(involved.sum()))
    narrowing = "" if conflict else " --conflict leaves out every bound that is not needed."
    screen.line()
    screen.fact("Next", f"affsolve repair finds the least change that gives a plan.{narrowing}")


def show_ray(screen: Screen, problem: Problem, result: Result, *, whole: bool) -> None:
    ray = result.certificate
    assert ray is not None
    changes = problem.c * ray
    is_slight = result.exact and abs(changes.sum()) <= judge.CERTIFICATE_SLIP * abs(changes).sum()
    gain = _SLIGHT if is_slight else ordinary(abs(changes.sum()), 6)
    moving = _ranked(np.abs(ray), DUST * np.abs(ray).max(initial=0))
    paying = _ranked(np.abs(changes), DUST * abs(changes.sum()))
    listed = list(dict.fromkeys([*paying, *moving, *(np.flatnonzero(ray).tolist() * whole)]))
    listed = listed if whole else listed[:LIST_LENGTH]
    screen.fact(
        "Ray",
        "No row or bound is ever in the way of this step. Each time that it is taken, the "
        f"objective {'rises' if problem.maximize else 'falls'} by {gain}.",
    )
    lines = [
        [
            problem.col_names[j],
            "up" if ray[j] > 0 else "down",
            ordinary(ray[j], 5),
            ordinary(changes[j], 5),
        ]
        for j in listed
    ]
    columns = [
        Column("runs", len("down"), left=True),
        Column("step", _NUMBER_WIDTH),
        Column("objective", _NUMBER_WIDTH),
    ]
    _show_list(screen, "column", columns, lines, int(np.count_nonzero(ray)))


def _ranked(sizes: Vector, floor: float) -> list[int]:
    """The indices of the sizes above the floor, largest first."""
    order = np.argsort(-sizes, kind="stable")
    return [int(k) for k in order[sizes[order] > max(floor, 0)]]


def _show_list(
    screen: Screen, title: str, columns: Sequence[Column], lines: list[list[str]], total: int
) -> None:
    columns = [
        column._replace(width=max([column.width, *(len(line[k]) for line in lines)]))
        for k, column in enumerate(columns, 1)
    ]
    table = Table.with_names(screen, title, [line[0] for line in lines], columns)
    screen.line()
    table.head()
    for line in lines:
        table.row(line)
    if total > len(lines):
        more = f"and {total - len(lines):,} more: --all lists the rest"
        screen.line(screen.paint(more, "faint"))
