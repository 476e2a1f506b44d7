"""A certificate as a short list of where to look."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple

import numpy as np

from affsolve import judge
from affsolve.cli.display.exact import decimal_text
from affsolve.cli.display.report import WHOLE_LIST
from affsolve.cli.display.screen import Screen
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import ordinary
from affsolve.engine.conflict import proof_of
from affsolve.forms.rational_form import rational_form
from affsolve.jobs.check import Places
from affsolve.problem import Problem, Vector
from affsolve.result import Result
from affsolve.words.long_numbers import nearest_double

# Few enough lines to take in at a glance.
LIST_LENGTH = 12
# Kept for bounds of 0. They have no part, yet they are the balances that tie the others together.
LINK_LINES = 4
# An interior point leaves dust on every entry. Under this share of the whole, none is listed.
DUST = 1e-6

_NUMBER_WIDTH = 12
_SLIGHT = "an amount above 0 that only the fractions can show"


class _Terms(NamedTuple):
    """Of the rows, and then the columns. `sides` is 1 for a lower bound, -1 for an upper, or 0."""

    multipliers: Vector
    parts: Vector
    sides: Vector
    margin: float
    bound_text: Callable[[int], str]


def _rounded_terms(problem: Problem, y: Vector) -> _Terms:
    proof = judge.infeasibility_proof(problem, y)
    multipliers = np.concatenate([y, -proof.combined])
    parts = np.concatenate([proof.row_parts, proof.column_parts])
    bounds = Places(problem).pressed(multipliers)
    # A column whose terms cancel is not in the conflict, whatever rounding leaves of them.
    sides = np.sign(np.roll(proof_of(problem, y).multipliers, y.size)) * np.isfinite(bounds)
    return _Terms(multipliers, parts, sides, proof.margin, lambda k: ordinary(bounds[k]))


def _exact_terms(problem: Problem, y: Vector, whole: Sequence[Fraction]) -> _Terms:
    """`y` is `whole`, scaled and rounded."""
    model, n = rational_form(problem), problem.c.size
    unit = Fraction(np.abs(y).max()) / max(map(abs, whole))
    multipliers = [*whole, *(-sum(a * whole[i] for i, a in each) for each in model.columns)]
    lower, upper = ([*side[n:], *side[:n]] for side in (model.lower, model.upper))
    bounds = [Fraction(m and (lower[k] if m > 0 else upper[k])) for k, m in enumerate(multipliers)]
    parts = list(map(mul, multipliers, bounds))
    return _Terms(
        np.array([nearest_double(each * unit) for each in multipliers]),
        np.array([nearest_double(each * unit) for each in parts]),
        np.array([(each > 0) - (each < 0) for each in multipliers]),
        nearest_double(sum(parts) * unit),
        lambda k: decimal_text(bounds[k]),
    )


def show_conflict(screen: Screen, problem: Problem, result: Result, *, whole: bool) -> None:
    y, conflict, exact = result.certificate, result.conflict, result.exact
    assert y is not None
    with np.errstate(all="ignore"):
        if exact and exact.certificate:
            terms = _exact_terms(problem, y, exact.certificate)
        else:
            terms = _rounded_terms(problem, y)
    (multipliers, parts, sides, margin, bound_text), places = terms, Places(problem)
    involved, bounds, sizes = sides != 0, places.pressed(sides), abs(problem.A)

    # Times the row's coefficients, a multiplier does not depend on the row's unit.
    weights = np.abs(multipliers) * np.concatenate([sizes.sum(axis=1), np.ones_like(problem.c)])
    large = _ranked(np.abs(parts) * involved, DUST * margin)
    links = _ranked(weights * (involved & (bounds == 0)), DUST * weights.max(initial=0))
    # That a column is not negative is seldom the error, so rows come first.
    links.sort(key=lambda k: k >= places.rows)
    listed = large[: LIST_LENGTH - min(len(links), LINK_LINES)]
    listed += links[: LIST_LENGTH - len(listed)]
    is_irreducible = bool(conflict and conflict.irreducible)
    if whole or (is_irreducible and involved.sum() <= WHOLE_LIST):
        listed = list(dict.fromkeys([*large, *links, *np.flatnonzero(involved).tolist()]))

    total = ordinary(margin, 6) if margin else _SLIGHT
    screen.fact(
        "Conflict",
        f"These bounds cannot all hold{', but without any one they can' * is_irreducible}. "
        f"Their parts, each a bound times its multiplier, add up to {total}. "
        "If they could hold, the sum would be 0 or less.",
    )
    lines = [
        [
            places.name(k),
            places.kind(k),
            f"{'>=' if sides[k] > 0 else '<='} {bound_text(k)}",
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
    if exact and margin <= judge.DATA_TOLERANCE * np.abs(parts).sum():
        screen.fact("Next", "So slight a conflict is usually rounding in the model's numbers.")
    else:
        screen.fact("Next", f"affsolve repair finds the least change that gives a plan.{narrowing}")


def show_ray(screen: Screen, problem: Problem, result: Result, *, whole: bool) -> None:
    ray = result.certificate
    assert ray is not None
    changes = problem.c * ray
    is_slight = result.exact and abs(changes.sum()) <= judge.DATA_TOLERANCE * abs(changes).sum()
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
