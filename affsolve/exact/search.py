"""From any basis to an exact verdict: magnified pivots, and then the simplex method in integers.

It mends one broken bound at a time. So a proof of infeasibility is a row of the tableau, and none
of its bounds can be dropped.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import NamedTuple

from affsolve.exact.integer_form import IntegerForm
from affsolve.exact.integers import Ratios, fraction, gcd
from affsolve.exact.magnifier import Proposal, proposal, scaled_bits, vertex_at
from affsolve.exact.vertex import Vertex
from affsolve.result import Status
from affsolve.simplex.method import Simplex

# Each round gains nine digits or more. Where these do not help, the doubles are another model.
MOST_ROUNDS = 12
# After this many pivots that went nowhere, Bland's rule makes sure of an end.
MOST_STANDSTILLS = 10

Fractions = tuple[Fraction, ...]


class Finding(NamedTuple):
    """`values` and `prices` are of all variables. If infeasible, the prices are the proof."""

    status: Status
    vertex: Vertex
    prices: Fractions
    values: Fractions = ()
    objective: Fraction = Fraction(0)
    ray: Fractions = ()


def search(form: IntegerForm, scaled: Simplex) -> Finding:
    """`scaled` is the model in floating point, at the basis to start from. No bounds may cross."""
    vertex, culprit, runaway = Proposal(vertex_at(form, scaled.tableau))
    rounds = standstills = 0
    while True:
        is_suspected = culprit in vertex.misses
        culprit = culprit if is_suspected else min(vertex.misses, default=None)
        prices = vertex.prices if culprit is None else vertex.prices_of_miss(culprit)
        gains = vertex.gains(prices)
        if culprit is not None and _has_margin(form, prices):
            return Finding("infeasible", vertex, _least(prices.numerators, scaled.columns))
        if not gains:
            return _at_point("optimal", vertex)
        if rounds < MOST_ROUNDS and not is_suspected and runaway not in gains:
            is_far = min(vertex.basic, default=scaled.columns) >= scaled.columns
            better, culprit, runaway = proposal(vertex, scaled, is_far=is_far)
            is_new = (better.is_basic, better.raised) != (vertex.is_basic, vertex.raised)
            vertex, rounds = (better, rounds + 1) if is_new else (vertex, MOST_ROUNDS)
            continue
        if runaway in gains:
            entering, runaway = runaway, None
        elif standstills > MOST_STANDSTILLS:
            entering = gains[0]
        else:
            entering = max(gains, key=lambda k: scaled_bits(prices.numerators, scaled.cost_unit, k))
        edge = vertex.edge(entering, -1 if prices.numerators[entering] > 0 else 1).numerators
        if not (block := _first_block(vertex, edge)):
            return _at_point("unbounded", vertex)._replace(ray=_least(edge[: scaled.columns]))
        standstills = 0 if block.distance else standstills + 1
        basic = [k for k in [*vertex.basic, entering] if k != block.variable]
        leaving = {block.variable}
        raised = vertex.raised | leaving if block.is_upper else vertex.raised - leaving
        vertex = Vertex(form, basic, raised)


class _Block(NamedTuple):
    variable: int
    is_upper: bool
    distance: int
    speed: int


def _first_block(vertex: Vertex, edge: Sequence[int]) -> _Block | None:
    """A variable that breaks a bound stops at it, or else runs free. The first wins a tie."""
    (values, unit), first = vertex.values, None
    for k, step in enumerate(edge):
        miss = vertex.misses.get(k, 0)
        if not step or (miss and (miss > 0) == (step > 0)):
            continue
        vertex.form.poll()
        is_upper = (miss or step) > 0
        if (bound := (vertex.form.upper if is_upper else vertex.form.lower)[k]) is not None:
            block = _Block(k, is_upper, abs(bound * unit - values[k]), abs(step))
            if first is None or block.distance * first.speed < first.distance * block.speed:
                first = block
    return first


def _has_margin(form: IntegerForm, multipliers: Ratios) -> bool:
    margin = 0
    for multiplier, low, high in zip(multipliers.numerators, form.lower, form.upper, strict=True):
        bound = low if multiplier > 0 else high
        if multiplier and bound is None:
            return False
        margin += multiplier * (bound or 0)
    return margin > 0


def _at_point(status: Status, vertex: Vertex) -> Finding:
    form, values = vertex.form, vertex.values
    cost = sum(map(mul, form.costs, values.numerators))
    return Finding(
        status,
        vertex,
        _fractions(form, vertex.prices, form.cost_unit),
        _fractions(form, values, form.value_unit),
        fraction(cost, values.denominator * form.value_unit * form.cost_unit),
    )


def _least(direction: Sequence[int], first: int = 0) -> Fractions:
    """A certificate has no scale, so its entries, from `first` on, are the least whole numbers."""
    common = reduce(gcd, direction[first:], 0)
    return tuple(fraction(each, common) for each in direction)


def _fractions(form: IntegerForm, ratios: Ratios, unit: int) -> Fractions:
    fractions, denominator = [], ratios.denominator * unit
    for numerator in ratios.numerators:
        form.poll()
        fractions.append(fraction(numerator, denominator))
    return tuple(fractions)
