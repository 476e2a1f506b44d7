"""Checks a verdict in rational arithmetic, with no tolerance and nothing but Python's fractions.

The variables are the columns and then the rows. A vector is first multiplied by its common
denominator, since sums of long integers are quick, and sums of long fractions are not.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf, lcm

from affsolve.forms.rational_form import Limit, RationalForm

Numbers = Sequence[Fraction]


class Flaw(Exception):
    """Its text continues the name of the `variable`, if there is one."""

    def __init__(self, text: str, variable: int | None = None) -> None:
        super().__init__(text)
        self.variable = variable


class ExactJudge:
    """Each test raises Flaw unless the verdict is proved. `poll` may stop it by raising."""

    def __init__(self, model: RationalForm, poll: Callable[[], None] = lambda: None) -> None:
        self._model, self._poll, self._sense = model, poll, -1 if model.maximize else 1
        self._bounds = list(zip(model.lower, model.upper, strict=True))

    def optimal(
        self, objective: Fraction, x: Numbers, duals: Numbers, basis: Sequence[str] = ()
    ) -> None:
        """x is feasible, and each variable with a price is on the bound that the price favours.

        A `basis` is not needed for the proof. It leaves only one x and one set of duals.
        """
        values, unit = self._feasible(x)
        for k, price in enumerate(self._prices(self._model.costs, duals)):
            if price and values[k] != _times(self._favoured(k, self._sense * price), unit):
                raise Flaw("has a price, but is not on the bound that the price favours", k)
            if basis and not self._fits(basis[k], k, values[k], price, unit):
                raise Flaw(f"is not {basis[k]}, as the basis says", k)
        if self._cost(values) != (objective - self._model.constant) * unit:
            raise Flaw("the objective is not that of the values")

    def infeasible(self, multipliers: Numbers | None) -> None:
        """Prices times values sum to 0 at any point, but to more than 0 within the bounds."""
        if self.has_crossing_bounds():
            return
        if multipliers is None:
            raise Flaw("there are no multipliers, and no two bounds cross")
        least = Fraction(0)
        for k, price in enumerate(self._prices([0] * len(self._model.costs), multipliers)):
            if price:
                if isinstance(bound := self._favoured(k, price), float):
                    raise Flaw("has a multiplier that takes an infinite bound", k)
                least += price * bound
        if least <= 0:
            raise Flaw("the margin of the multipliers is not positive")

    def has_crossing_bounds(self) -> bool:
        return any(low > high or low == inf or high == -inf for low, high in self._bounds)

    def unbounded(self, x: Numbers, ray: Numbers) -> None:
        """x is feasible, no bound blocks the ray, and the objective improves along it."""
        self._feasible(x)
        steps, _ = self._values(ray)
        for k, (low, high) in enumerate(self._bounds):
            if (steps[k] < 0 and low > -inf) or (steps[k] > 0 and high < inf):
                raise Flaw("runs into a bound along the ray", k)
        if self._sense * self._cost(steps) >= 0:
            raise Flaw("the objective does not improve along the ray")

    def _feasible(self, x: Numbers) -> tuple[list[Fraction], int]:
        values, unit = self._values(x)
        for k, (low, high) in enumerate(self._bounds):
            if not _times(low, unit) <= values[k] <= _times(high, unit):
                raise Flaw("is outside its bounds", k)
        return values, unit

    def _fits(self, status: str, k: int, value: Fraction, price: Fraction, unit: int) -> bool:
        low, high = self._bounds[k]
        if status in ("lower", "upper", "free"):
            return value == _times({"lower": low, "upper": high}.get(status, Fraction(0)), unit)
        return status != "basic" or not price

    def _values(self, x: Numbers) -> tuple[list[Fraction], int]:
        """x and A x, both times the unit."""
        whole, unit = self._whole(x)
        activities = [Fraction(0)] * (len(self._bounds) - len(x))
        for value, column in zip(whole, self._model.columns, strict=True):
            self._poll()
            for row, entry in column if value else ():
                activities[row] += entry * value
        return whole + activities, unit

    def _prices(self, costs: Sequence[Fraction | int], y: Numbers) -> list[Fraction]:
        """c - A'y and y, both times one positive number."""
        (whole, unit), reduced = self._whole(y), []
        for cost, column in zip(costs, self._model.columns, strict=True):
            self._poll()
            paid = sum((entry * whole[row] for row, entry in column if whole[row]), Fraction(0))
            reduced.append(cost * unit - paid)
        return reduced + whole

    def _whole(self, numbers: Numbers) -> tuple[list[Fraction], int]:
        unit, whole = 1, []
        for denominator in sorted({each.denominator for each in numbers}, reverse=True):
            self._poll()
            unit = lcm(denominator, unit) if unit % denominator else unit
        for each in numbers:
            self._poll()
            whole.append(Fraction(each.numerator * (unit // each.denominator)))
        return whole, unit

    def _cost(self, values: Numbers) -> Fraction:
        pairs = zip(self._model.costs, values, strict=False)
        return sum((cost * value for cost, value in pairs), Fraction(0))

    def _favoured(self, variable: int, price: Fraction) -> Limit:
        low, high = self._bounds[variable]
        return low if price > 0 else high


def _times(bound: Limit, unit: int) -> Limit:
    return bound if isinstance(bound, float) else bound * unit
