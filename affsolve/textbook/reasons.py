"""Why a textbook run ended with no verdict, read off its last iterate."""

from enum import Enum

import numpy as np

from affsolve.methods.point import Point
from affsolve.options import TextbookSettings
from affsolve.textbook.method import ARTIFICIAL_GONE
from affsolve.textbook.run import Run
from affsolve.textbook.stopping import End

# Under this share of its largest value so far, a column has a millionth of the weight that it had.
AT_BOUND = 1e-3
# A reduced cost under this share of its terms counts as 0, as it does in the check.
NO_COST = 1e-4
# A slack's reduced cost is its only term. So terms count as at least this share of the top cost.
LEAST_TERMS = 1e-2


class Reason(Enum):
    """A few words for a table, which scripts may rely on, and a sentence for the message."""

    NEVER_MOVED = "never moved", "A step size of 0 never leaves the start."
    EARLY = (
        "stopped early",
        "The run was still on its way. A smaller tolerance or another stop rule lets it go on.",
    )
    AT_LIMIT = "still moving", "The run was still on its way. A higher limit lets it go on."
    JAMMED = (
        "jammed at a bound",
        "A column or slack that should rise is held at 0, or next to it. The steps were too long, "
        "or the model has no interior.",
    )
    UNSCALED = (
        "blocked by a bound",
        "Without scaling the direction never turns, so the first bound in its way holds it.",
    )
    SMALL_M = (
        "M too small",
        "The artificial column is cheaper than meeting the rows, so M may be too small.",
    )
    NO_START = "no interior start", "The model may have no interior. The big-M start needs none."
    ROUNDING = "lost in rounding", "The numbers are too far apart for this method to go on."

    def __init__(self, words: str, sentence: str) -> None:
        self.words, self.sentence = words, sentence

    @classmethod
    def given_in(cls, message: str) -> "Reason | None":
        return next((reason for reason in cls if reason.sentence in message), None)


def reason_for(run: Run, last: Point, settings: TextbookSettings, end: End | None) -> Reason:
    """`end` is None at a limit."""
    assert last.heading is not None
    if settings.step_size == 0:
        return Reason.NEVER_MOVED
    is_low = last.x <= AT_BOUND * run.highest
    if not settings.scaling and np.any(is_low & (last.heading.x < 0)):
        return Reason.UNSCALED
    if end is None:
        return Reason.AT_LIMIT
    if end is End.JAMMED:
        return Reason.JAMMED if settings.step_size == 1 else Reason.NO_START
    program = run.program
    has_artificial = program.artificial(last.x) > ARTIFICIAL_GONE
    if not end.claims_optimum:
        return Reason.SMALL_M if has_artificial else Reason.ROUNDING
    top_cost = np.abs(program.c[: program.own]).max(initial=0)
    negligible = NO_COST * np.maximum(program.cost_terms(last.y), LEAST_TERMS * top_cost)
    should_rise = last.z < -negligible
    if np.any(should_rise & is_low):
        # The gap can be 0 by chance near a bound that the next steps would leave.
        return Reason.EARLY if end is End.GAP and settings.step_size < 1 else Reason.JAMMED
    # A column that is on its way out has a reduced cost. One that is there to stay has none.
    if has_artificial and last.z[-1] <= negligible[-1] and not should_rise.any():
        return Reason.SMALL_M
    return Reason.ROUNDING if end is End.VANISHED else Reason.EARLY
