"""A basis, with its exact values, prices and edges."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from affsolve.exact.integer_form import IntegerForm
from affsolve.exact.integers import Ratios


class Vertex:
    """A variable outside the basis is on its lower bound, unless it is `raised` or has none.

    With no bound at all it is 0. Rows take the place of dependent columns in `basic`.
    """

    def __init__(self, form: IntegerForm, basic: Sequence[int], raised: frozenset[int]) -> None:
        self.form, self.basic, self._system = form, list(basic), form.system(basic)
        if (lu := self._system.lu).rank < form.rows:
            kept = [basic[k] for k in np.asarray(lu.pivot_columns)[: lu.rank]]
            bare = np.setdiff1d(np.arange(form.rows), np.asarray(lu.pivot_rows)[: lu.rank])
            self.basic = kept + (bare + len(form.columns) - form.rows).tolist()
            self._system = form.system(self.basic)
        self.is_basic = frozenset(self.basic)
        self.raised = raised - self.is_basic

    @cached_property
    def values(self) -> Ratios:
        return self._completed([self.rest(k) for k in range(len(self.form.columns))])

    @cached_property
    def misses(self) -> dict[int, int]:
        """How far each basic variable that breaks a bound is above it, over the denominator."""
        (values, unit), misses = self.values, {}
        for k in self.basic:
            low, high = self.form.lower[k], self.form.upper[k]
            if low is not None and values[k] < low * unit:
                misses[k] = values[k] - low * unit
            elif high is not None and values[k] > high * unit:
                misses[k] = values[k] - high * unit
        return misses

    @cached_property
    def prices(self) -> Ratios:
        """The reduced costs. Those of the rows are the duals."""
        return self._reduced(self.form.costs)

    def prices_of_miss(self, culprit: int) -> Ratios:
        """Its row of the tableau, signed so that each price favours the bound that helps."""
        way = 1 if self.misses[culprit] > 0 else -1
        prices = self._reduced([way * (k == culprit) for k in range(len(self.form.columns))])
        prices.numerators[culprit] = -way * prices.denominator
        return prices

    def gains(self, prices: Ratios) -> list[int]:
        """The variables that can move the way that their prices favour."""
        return [
            k
            for k, price in enumerate(prices.numerators)
            if price
            and k not in self.is_basic
            and self.rest(k) != (self.form.lower if price > 0 else self.form.upper)[k]
        ]

    def edge(self, entering: int, direction: int) -> Ratios:
        return self._completed([direction * (k == entering) for k in range(len(self.form.columns))])

    def rest(self, variable: int) -> int:
        if variable in self.is_basic:
            return 0
        low, high = self.form.lower[variable], self.form.upper[variable]
        return high if high is not None and (low is None or variable in self.raised) else low or 0

    def _completed(self, outside: list[int]) -> Ratios:
        inside, unit = self._system.solve([-each for each in self.form.times(outside)])
        values = [each * unit for each in outside]
        for k, value in zip(self.basic, inside, strict=True):
            values[k] = value
        return Ratios(values, unit)

    def _reduced(self, costs: Sequence[int]) -> Ratios:
        y, unit = self._system.solve([costs[k] for k in self.basic], transposed=True)
        reduced = [
            0 if k in self.is_basic else cost * unit - self.form.price(k, y)
            for k, cost in enumerate(costs)
        ]
        return Ratios(reduced, unit)
