"""What `repair` shows: the changes, as things to do."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from affsolve.cli.display.report import LEADING_LINES, WHOLE_LIST
from affsolve.cli.display.screen import Screen
from affsolve.cli.display.text import DIGITS, ordinary
from affsolve.problem import Problem
from affsolve.result import Change, Repair
from affsolve.words.phrasing import escaped

# Of the move itself, so that a small one on a large bound shows.
MOVE_DIGITS = 4


def show_changes(
    screen: Screen, problem: Problem, found: Repair, *, relative: bool, whole: bool
) -> None:
    if not found.changes:
        if found.result:
            screen.fact("Repair", "None is needed: the model is feasible as it is.")
        return
    assert found.total is not None
    total = f"{ordinary(found.total)}{' per cent' * relative}"
    screen.fact("Repair", f"The least total change is {total}:")
    changes = list(found.changes)
    if len(changes) > WHOLE_LIST and not whole:
        changes.sort(
            key=lambda each: -abs((each.to - each.from_) / (each.from_ if relative else 1))
        )
        del changes[LEADING_LINES:]
    # A rounded number would not do as an equation's new value, but does as the end of a range.
    equations = {
        (kind, names[k])
        for kind, names, is_fixed in (
            ("row", problem.row_names, problem.row_lower == problem.row_upper),
            ("column", problem.col_names, problem.col_lower == problem.col_upper),
        )
        for k in is_fixed.nonzero()[0].tolist()
    }
    for change in changes:
        verb = "raise" if change.side == "upper" else "lower"
        old, new = ordinary(change.from_, 15), ordinary(_rounded_outwards(change), 15)
        task = screen.paint(f"{verb} {escaped(change.name)} from {old} to {new}", "strong")
        place = f"({change.kind}, {change.side} bound)"
        if (change.kind, change.name) in equations:
            place = f"({change.kind}, now a range between the two)"
        place = screen.paint(place, "faint")
        screen.line(f"{screen.margin}{task}  {place}")
    if len(changes) < len(found.changes):
        more = f"the {len(changes)} largest of {len(found.changes):,}: --all lists the rest"
        screen.fact("", more, "faint")


def _rounded_outwards(change: Change) -> float:
    """So that the number as shown is enough."""
    hidden = math.log10(max(abs(change.to / (change.to - change.from_)), 1))
    digits = min(max(DIGITS, MOVE_DIGITS + math.ceil(hidden)), 15)
    way = ROUND_CEILING if change.side == "upper" else ROUND_FLOOR
    return float(
        Context(digits, way).plus(Decimal(f"{change.to:.14g}" if digits < 14 else change.to))
    )
