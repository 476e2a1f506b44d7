"""A minimisation as `M v = 0` in integers. The variables are the columns, and then the rows."""

from collections.abc import Sequence
from math import lcm

import numpy as np

from affsolve.exact.lifting import IntegerSystem, digits_of
from affsolve.forms.rational_form import RationalForm
from affsolve.linalg.arrays import Poll


class IntegerForm:
    """Each row is scaled to whole numbers, the bounds by `value_unit`, the costs by `cost_unit`.

    An infinite bound is None.
    """

    def __init__(self, model: RationalForm, poll: Poll) -> None:
        self.poll, self.rows = poll, len(model.lower) - len(model.costs)
        units = [1] * self.rows
        for column in model.columns:
            poll()
            for row, entry in column:
                units[row] = lcm(units[row], entry.denominator)
        self.columns = []
        for column in model.columns:
            poll()
            self.columns.append([(i, a.numerator * units[i] // a.denominator) for i, a in column])
        self.columns += [[(row, -unit)] for row, unit in enumerate(units)]

        finite = (b for b in (*model.lower, *model.upper) if not isinstance(b, float))
        self.value_unit = unit = lcm(*{bound.denominator for bound in finite})
        self.lower, self.upper = (
            [None if isinstance(b, float) else b.numerator * unit // b.denominator for b in side]
            for side in (model.lower, model.upper)
        )
        self.cost_unit = unit = lcm(*{cost.denominator for cost in model.costs})
        self.costs = [c.numerator * unit // c.denominator for c in model.costs] + [0] * self.rows

        rows = np.array([row for column in self.columns for row, _ in column], np.int32)
        owners = np.repeat(np.arange(len(self.columns)), list(map(len, self.columns)))
        digits = digits_of([entry for column in self.columns for _, entry in column])
        powers, which = digits.nonzero()
        self._digits = np.array([rows[which], owners[which], powers, digits[powers, which]], "i4")

    def system(self, basic: Sequence[int]) -> IntegerSystem:
        places = np.full(len(self.columns), -1, np.int32)
        places[list(basic)] = np.arange(len(basic))
        entries = self._digits[:, places[self._digits[1]] >= 0]
        entries[1] = places[entries[1]]
        return IntegerSystem(self.rows, entries, self.poll)

    def times(self, values: Sequence[int]) -> list[int]:
        sums = [0] * self.rows
        for value, column in zip(values, self.columns, strict=True):
            if value:
                self.poll()
                for row, entry in column:
                    sums[row] += entry * value
        return sums

    def price(self, variable: int, y: Sequence[int]) -> int:
        self.poll()
        return sum(entry * y[row] for row, entry in self.columns[variable])
