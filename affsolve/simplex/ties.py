"""Whether an optimal plan is the only one.

A variable with a price stays on its bound in every optimum. One on a bound with no price may leave
it, and the others may go either way. The plan is unique just if the rows then allow no direction,
which a few pivots on that cone of directions decide.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from affsolve.judge.answer import Answer
from affsolve.linalg.arrays import Poll
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector
from affsolve.simplex.method import TOLERANCE, Simplex, ray_of
from affsolve.simplex.primal import PrimalSimplex
from affsolve.simplex.run import PIVOTS_BETWEEN_POLLS
from affsolve.simplex.tableau import Tableau

# In scaled units, a distance or a price is rounding under the first of these, and real over the
# second. One in between is taken both ways, and the two answers must agree.
ROUNDING, REAL = 1e-12, 1e-8
# A rough answer makes both at least this many times its error. Past the last, it shows no face.
DOUBT, ROUGHEST = 100, 1e-7
# On an interior point, a price counts only if it is this many times its distance, and vice versa.
CLEAR = 1e3
# A direction's sums must vanish to this share of their terms, once its own rounding is dropped.
FLAT, DUST = 1e-11, 1e-11
# Keeps the question cheap beside the solve.
MOST_PIVOTS = 2000
NAMED = 5


class Ties(NamedTuple):
    unique: bool | None
    movable: tuple[int, ...] = ()  # the columns that move most in one tie


UNKNOWN = Ties(None)


class _Cone(NamedTuple):
    may_fall: NDArray[np.bool_]
    may_rise: NDArray[np.bool_]


def find_ties(problem: Problem, answer: Answer, poll: Poll) -> Ties:
    """`answer` is an optimum of the minimisation."""
    if answer.error > ROUGHEST:
        return UNKNOWN
    simplex = Simplex(problem, (answer.x, answer.y))
    wide, narrow = _cones(simplex, answer)
    direction = _direction(simplex, wide, poll)
    if direction is not None and not direction.any():
        return Ties(True)
    if not all(map(np.array_equal, wide, narrow)):
        direction = _direction(simplex, narrow, poll)
    if direction is None or not _is_tie(simplex, direction):
        return UNKNOWN
    sizes = np.abs(direction[: simplex.columns])
    moving = np.flatnonzero(sizes)
    return Ties(False, tuple(moving[np.argsort(-sizes[moving], kind="stable")[:NAMED]].tolist()))


def _cones(simplex: Simplex, answer: Answer) -> tuple[_Cone, _Cone]:
    """One that holds every direction in which the plan can move, and one that holds no other."""
    problem, audit, n = simplex.problem, answer.audit, simplex.columns
    A = matrix_of(problem.A)
    values = np.concatenate([answer.x, audit.activities]) / simplex.x_unit
    amounts = 1 + np.concatenate([np.abs(answer.x), A.times(answer.x, True)]) / simplex.x_unit
    prices = np.abs(np.concatenate([audit.reduced_costs, answer.y])) / simplex.cost_unit
    terms = np.abs(problem.c) + A.transposed_times(answer.y, True)
    prices[:n] /= 1 + terms / simplex.cost_unit[:n]
    room = np.array([values - simplex.lower, simplex.upper - values]) / amounts
    nearest = room.min(axis=0)
    real = max(REAL, DOUBT * answer.error)
    is_priced = prices > np.maximum(real, CLEAR * nearest)
    is_unpriced = prices <= np.maximum(ROUNDING, np.minimum(nearest / CLEAR, real))
    # Where both bounds are near, the plan may be on either.
    is_on = (room <= ROUNDING) & (room <= room[::-1])
    wide = ~is_on & ~is_priced & (simplex.lower < simplex.upper)
    return _Cone(*wide), _Cone(*(wide & (room > real) & is_unpriced))


def _direction(simplex: Simplex, cone: _Cone, poll: Poll) -> Vector | None:
    """One in the cone. It is zero if there is no other, and None if that is not known."""
    is_free = cone.may_fall & cone.may_rise
    lower, upper = np.where(cone.may_fall, -np.inf, 0.0), np.where(cone.may_rise, np.inf, 0.0)
    zeros = np.zeros(lower.size)
    tableau = Tableau(simplex.M, lower, upper, zeros, np.flatnonzero(is_free).astype(np.int32))
    # A line in the cone moves a free variable that the basis left out, and uneven costs see it.
    # Any other direction takes a variable off its bound.
    left_out = np.flatnonzero(is_free & (np.asarray(tableau.place) < 0))
    on_lines = zeros.copy()
    on_lines[left_out] = 1 + np.sin(left_out + 1.0) ** 2
    for costs in filter(np.any, (on_lines, 1.0 * cone.may_fall - cone.may_rise)):
        method = PrimalSimplex(tableau, costs, TOLERANCE)
        while (outcome := method.run(PIVOTS_BETWEEN_POLLS)) is None and method.pivots < MOST_PIVOTS:
            poll()
        if outcome == "unbounded":
            ray = ray_of(tableau, method)
            ray[np.abs(ray) < DUST * np.abs(ray).max()] = 0
            return ray if np.all((lower <= ray) & (ray <= upper)) else None
        if outcome != "optimal":
            return None
    return zeros


def _is_tie(simplex: Simplex, direction: Vector) -> bool:
    """Whether it keeps the rows and the objective, whatever the duals say."""
    M, costs = simplex.M, simplex.costs
    return bool(
        direction[: simplex.columns].any()
        and np.all(np.abs(M.times(direction)) <= TOLERANCE * M.times(direction, True))
        and abs(costs @ direction) <= FLAT * (np.abs(costs) @ np.abs(direction))
    )
