"""The step that primal and dual affine scaling share.

One side's slacks are kept positive, and their squares are the weights; the other side is only
estimated. One factorization gives three directions: Dikin's, centring and feasibility. The step is
a mix of the three, corrected where it would crowd a bound. docs/methods.md has the formulas.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods.corrector import Corrector, barrier_correction
from affsolve.methods.vector_passes import dikin_summary, reach
from affsolve.methods.weights import Damping
from affsolve.problem import Vector


class Mix(NamedTuple):
    """How much of each direction to take, with Dikin's in units of 1 / mu."""

    phase: str
    dikin: float
    centring: float
    product: float  # what the corrector aims at for each slack times its dual, in the step's units


# Both mixes overshoot on purpose: the corrector pulls back just the slacks that need it.
DESCENT = Mix("descent", dikin=2.1, centring=0.29, product=0.06)
FEASIBILITY = Mix("feasibility", dikin=0.6, centring=1.0, product=0.9)
MOST_FEASIBILITY_REACH = 3.5
MOST_CENTRING_REACH = 0.55
BOUNDARY_SHARE = 0.98
# The corrector's rounds get this share of the time of a factorization. Each overshoots its cut.
ROUNDS_SHARE, LEAST_ROUNDS, MOST_ROUNDS, RELAXATION = 0.38, 3.8, 16, 1.44
# A step that would be cut to less than one over this reach is worth further correctors.
BLOCKED_REACH, EXTRA_CORRECTORS = 2.7, 3

# If the feasibility direction reaches less than this, there is room inside: take all of it.
ROOMY_REACH = 0.5
# Otherwise the model may have no interior. The residual then keeps pace with mu, since removing
# it early would pin slacks at zero and send their duals to infinity.
RESIDUAL_PER_MU = 1e-2
# While a step removes less of the residual than this, the objective waits: running ahead of
# feasibility jams the iterates against bounds that they must later leave.
BRISK_SHARE = 0.35
# Where Dikin's direction vanishes, as it does without an objective, these keep mu meaningful.
FASTEST_MU_FALL = 1e-3
LEAST_MU_PER_RESIDUAL = 1e-4

# The corrector's solve also refines the three directions, so they can be rough.
ROUGH = 1e-6


class Move(NamedTuple):
    """One direction, or three in rows: Dikin's, centring and feasibility."""

    x: Vector
    y: Vector
    error: Vector  # what rounding left of the change in A x that was asked for
    rates: Vector  # the relative change of each slack


class Step(NamedTuple):
    phase: str
    move: Move
    length: float
    estimate: Vector  # the change in the side that does not step


class AffineScaling(ABC):
    patience = 20
    is_dual: bool
    _mu: float
    _factors: Vector  # what turns a change in x into a rate, for each slack

    def __init__(self, form: StandardForm, system: NewtonSystem) -> None:
        self._form, self._system = form, system
        self._damping = Damping()
        self._corrector = Corrector(form, system.refiner, self.is_dual)
        self._rounds = min(int(LEAST_ROUNDS + ROUNDS_SHARE * system.solves_per_factor), MOST_ROUNDS)

    @abstractmethod
    def _less_centring(self, move: Move, cut: Vector) -> Move:
        """The move with each slack's centring reduced by `cut`."""

    def _mixed(self, directions: Move, residual: float) -> Step:
        """`residual` is the largest infeasibility on the side that steps."""
        typical, largest, least_centring = dikin_summary(directions.rates)
        mu = self._mu = max(
            np.cbrt(typical) * np.cbrt(largest) ** 2,
            FASTEST_MU_FALL * self._mu,
            min(self._mu, LEAST_MU_PER_RESIDUAL * residual),
        )
        mix, share = _plan(reach(directions.rates[2]), residual / mu)
        room = 1 / max(1.0, mix.centring * reach(directions.rates[1]) / MOST_CENTRING_REACH)
        amounts = np.array([mix.dikin / mu, room * mix.centring, share])
        move = Move(*map(amounts.dot, directions))
        move = self._corrected(move, room * mix.centring, room * mix.product)
        length = BOUNDARY_SHARE / max(reach(move.rates), BOUNDARY_SHARE)
        # Dikin's estimate has some signs wrong. A little centring mends them, or else the corrector
        # has, slack by slack.
        if (mending := 1.1 * least_centring) <= mu:
            others = directions.x if self.is_dual else directions.y
            return Step(mix.phase, move, length, others[0] + mending * others[1])
        return Step(mix.phase, move, length, (move.x if self.is_dual else move.y) / amounts[0])

    def _corrected(self, move: Move, centring: float, product: float) -> Move:
        """Reweight the centring, slack by slack, towards `slack * dual = product` after the move.

        The rounds are a rehearsal, on the rates alone. One exact solve then makes all their cuts.
        """
        by_slack = np.full(move.rates.size, centring)
        rates = move.rates.copy()
        for rounds in [1] * self._rounds if self._system.has_slow_solves else [self._rounds]:
            self._system.poll_if_slow()
            self._corrector.rehearse(self._factors, rates, by_slack, product, rounds, RELAXATION)
        barrier_correction(rates, by_slack, product)
        move = self._less_centring(move, centring - by_slack)
        for _ in range(EXTRA_CORRECTORS):
            if reach(move.rates) < BLOCKED_REACH:
                break
            move = self._less_centring(move, barrier_correction(move.rates, by_slack, product))
        return move


def _plan(feasibility_reach: float, residual_per_mu: float) -> tuple[Mix, float]:
    """The mix, and the share of the residual to remove."""
    if not feasibility_reach > ROOMY_REACH:
        return DESCENT, 1.0
    share = max(0.0, 1 - RESIDUAL_PER_MU / np.float64(residual_per_mu))
    if share * feasibility_reach < MOST_FEASIBILITY_REACH:
        return DESCENT, share
    share = MOST_FEASIBILITY_REACH / feasibility_reach
    pace = min(1.0, share / BRISK_SHARE) ** 0.5
    return FEASIBILITY._replace(dikin=pace * FEASIBILITY.dikin), share
