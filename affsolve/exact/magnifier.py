"""Lets floating point do the pivots: on what a basis lacks, found exactly and then magnified.

This is the iterative refinement of Gleixner, Steffy and Wolter (2016). It only proposes a basis.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from affsolve.exact.integer_form import IntegerForm
from affsolve.exact.vertex import Vertex
from affsolve.linalg.arrays import Floats, Poll
from affsolve.simplex.dual import DualSimplex
from affsolve.simplex.method import TOLERANCE, Simplex
from affsolve.simplex.primal import PrimalSimplex
from affsolve.simplex.run import PIVOTS_BETWEEN_POLLS
from affsolve.simplex.tableau import Tableau

# Beside a largest fault of 1, a bound beyond this is out of reach, and a price is cut to it.
FAR_BOUND, FAR_PRICE = 1e12, 1e6
# For each variable. A round that needs more has lost its way.
MOST_PIVOTS = 5
# Of a long integer, for a double.
KEPT_BITS = 64


class Proposal(NamedTuple):
    vertex: Vertex
    culprit: int | None = None  # a variable that seems unable to reach its bounds
    runaway: int | None = None  # one that seems to improve without end


def vertex_at(form: IntegerForm, tableau: Tableau) -> Vertex:
    x, lower, upper = map(np.asarray, (tableau.x, tableau.lower, tableau.upper))
    raised = np.flatnonzero(upper - x < x - lower).tolist()
    return Vertex(form, np.asarray(tableau.basic)[:-1].tolist(), frozenset(raised))


def proposal(vertex: Vertex, scaled: Simplex, *, is_far: bool) -> Proposal:
    """`scaled` is the model in floating point."""
    form, (values, unit), prices = vertex.form, vertex.values, vertex.prices
    misses = [vertex.misses.get(k, 0) for k in range(len(values))]
    size = _largest(misses, vertex.misses, scaled.x_unit, unit * form.value_unit)
    lower, upper = (
        _doubles(
            [(bound or 0) * unit - value for bound, value in zip(side, values, strict=True)],
            scaled.x_unit,
            size,
        )
        for side in (form.lower, form.upper)
    )
    lower[np.isinf(scaled.lower) | (lower < -FAR_BOUND)] = -np.inf
    upper[np.isinf(scaled.upper) | (upper > FAR_BOUND)] = np.inf
    gains, whole = vertex.gains(prices), prices.denominator * form.cost_unit
    size = _largest(prices.numerators, gains, scaled.cost_unit, whole)
    costs = _doubles(prices.numerators, scaled.cost_unit, size).clip(-FAR_PRICE, FAR_PRICE)

    basic = np.array(vertex.basic, np.int32)
    tableau = Tableau(scaled.M, lower, upper, np.zeros(costs.size), basic, False)
    if vertex.misses:
        dual = DualSimplex(tableau, costs, TOLERANCE, is_far)
        if _run(dual, costs.size, form.poll) == "infeasible":
            # The proof is a row of the tableau, so it holds one basic variable.
            basic, y = np.asarray(tableau.basic)[:-1], np.asarray(tableau.y)[:-1]
            culprit = basic[np.abs(scaled.M.transposed_times(y)[basic]).argmax()]
            return Proposal(vertex_at(form, tableau), culprit=int(culprit))
    primal = PrimalSimplex(tableau, costs, TOLERANCE)
    is_unbounded = _run(primal, costs.size, form.poll) == "unbounded"
    return Proposal(vertex_at(form, tableau), runaway=primal.runaway if is_unbounded else None)


def _run(method: PrimalSimplex | DualSimplex, variables: int, poll: Poll) -> str | None:
    outcome: str | None = None
    while outcome is None and method.pivots <= MOST_PIVOTS * variables:
        poll()
        outcome = method.run(PIVOTS_BETWEEN_POLLS)
    return outcome


def _largest(numbers: Sequence[int], faults: Iterable[int], units: Floats, one: int) -> int:
    """The largest fault in its unit, or else the number that stands for 1, as a power of two."""
    return max((scaled_bits(numbers, units, k) for k in faults), default=one.bit_length())


def scaled_bits(numbers: Sequence[int], units: Floats, variable: int) -> int:
    return numbers[variable].bit_length() - math.frexp(units[variable])[1]


def _doubles(numbers: Sequence[int], units: Floats, power: int) -> Floats:
    """In their units, over that power of two."""
    cuts = [max(number.bit_length() - KEPT_BITS, 0) for number in numbers]
    heads = np.array([float(number >> cut) for number, cut in zip(numbers, cuts, strict=True)])
    doubles: Floats = np.ldexp(heads / units, np.array(cuts, np.int32) - power)
    return doubles
