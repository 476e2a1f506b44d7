"""The simplex method on one minimisation: scaled on the way in, unscaled on the way out."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from affsolve.forms.scaling import largest_ordinary, typical_size
from affsolve.forms.variables import all_bounds, variables_of, with_activities
from affsolve.linalg.arrays import Poll
from affsolve.linalg.compensated import reduced_costs, row_sums
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector
from affsolve.result import Basis
from affsolve.simplex.dual import DualSimplex
from affsolve.simplex.primal import PrimalSimplex
from affsolve.simplex.push import push_duals, push_values
from affsolve.simplex.tableau import Tableau

Outcome = Literal["optimal", "feasible", "infeasible", "unbounded", "stalled"]

# In scaled units, as are the distances below.
TOLERANCE = 1e-9
# An interior point's value this near to the bound that its reduced cost favours is put on it.
SNAP_DISTANCE = 1e-6
# So is any value this near to either bound.
ROUNDING = 1e-12
# A bound this many times the largest value, or a cost this many times the largest dual, is idle.
IDLE = 1e4
# Each gains the digits that the basis's conditioning leaves.
REFINEMENT_STEPS = 3

STATUSES = np.array(["basic", "lower", "upper", "free"])


class ScaledMatrix:
    """`[A, -I]` in balanced units. It is never changed, so solves with the same A may share it."""

    def __init__(self, problem: Problem) -> None:
        self._A = problem.A
        *_, self.row_scale, self.scale = variables_of(problem)
        every = np.arange(self.scale.size, dtype=np.int32)
        M = with_activities(matrix_of(problem.A))
        self.M = M.scaled_columns(every, self.row_scale, self.scale)

    def fits(self, problem: Problem) -> bool:
        old, new = self._A, problem.A
        parts = ("shape", "indptr", "indices", "data")
        return old is new or all(np.array_equal(getattr(old, k), getattr(new, k)) for k in parts)


class Simplex:
    tableau: Tableau
    method: PrimalSimplex | DualSimplex

    def __init__(
        self,
        problem: Problem,
        near: tuple[Vector, Vector] | None = None,
        known: ScaledMatrix | None = None,
    ) -> None:
        """`near` is x and y at about the optimum. Numbers far beyond them do not set the units."""
        self.problem = problem
        self.rows, self.columns = problem.A.shape
        self.scaled = known if known and known.fits(problem) else ScaledMatrix(problem)
        self.M, row_scale, scale = self.scaled.M, self.scaled.row_scale, self.scaled.scale
        (lower, upper), costs = all_bounds(problem), np.append(problem.c, np.zeros(self.rows))

        lower, upper, costs = lower / scale, upper / scale, costs * scale
        nearest = np.where(np.abs(lower) < np.abs(upper), lower, upper)
        bounds = np.concatenate([lower, upper])
        far, dear = largest_ordinary(np.concatenate([-lower, upper])), np.inf
        if near is not None:
            dear = IDLE * np.abs(near[1] / row_scale).max(initial=0) or np.inf
        primal_size = typical_size(nearest[np.abs(nearest) <= far], bounds[np.abs(bounds) <= far])
        dual_size = typical_size(costs[np.abs(costs) < dear], costs)
        self.lower, self.upper, self.costs = (
            lower / primal_size,
            upper / primal_size,
            costs / dual_size,
        )
        self._rest = np.where(np.isfinite(nearest), nearest, 0) / primal_size
        self.x_unit, self.cost_unit = scale * primal_size, dual_size / scale
        self._y_unit = row_scale * dual_size

    def start_from_slacks(self, is_dual: bool) -> None:
        slacks = np.arange(self.columns, self.M.columns, dtype=np.int32)
        self.tableau = Tableau(self.M, self.lower, self.upper, self._rest, slacks)
        if is_dual:
            self.method = DualSimplex(self.tableau, self.costs, TOLERANCE, True)
        else:
            self.turn_primal()

    def start_from_basis(self, statuses: NDArray[np.str_]) -> int:
        """Counts the wrong values and prices, and the dependent columns. A new row is basic."""
        # The first letters tell them apart, and compare several times as fast.
        letters = np.ascontiguousarray(statuses).view(np.uint32)[:: statuses.itemsize // 4]
        is_basic = letters == ord("b")
        is_basic[self.columns :] |= letters[self.columns :] == 0
        x = np.where(letters == ord("u"), self.upper, self.lower)
        x = np.where(np.isfinite(x) & (letters != 0), x, self._rest)
        basic = np.flatnonzero(is_basic).astype(np.int32)
        self.tableau = Tableau(self.M, self.lower, self.upper, x, basic, False)
        self.method = DualSimplex(self.tableau, self.costs, TOLERANCE, False)
        violations, wrong_signs = self.tableau.faults(self.costs, TOLERANCE)
        if not violations:
            self.turn_primal()
        return violations + wrong_signs + int(np.sum(np.asarray(self.tableau.place)[basic] < 0))

    def turn_primal(self) -> None:
        self.method = PrimalSimplex(self.tableau, self.costs, TOLERANCE)

    def cross_over(self, x: Vector, y: Vector, poll: Poll) -> None:
        """Start from an optimal pair, and push it to a basis."""
        values = np.concatenate([x, matrix_of(self.problem.A).times(x)]) / self.x_unit
        values = np.clip(values, self.lower, self.upper)
        z = self.costs - self.M.transposed_times(y / self._y_unit)
        # The optimal partition: of a slack and its dual, the smaller is on its way to zero.
        favoured = np.where(z > 0, self.lower, self.upper)
        distance = np.abs(values - favoured)
        pressed = distance <= np.abs(z)
        values = np.where(pressed & (distance < SNAP_DISTANCE), favoured, values)
        for bound in (self.lower, self.upper):
            values = np.where(np.abs(values - bound) < ROUNDING, bound, values)
        z[~pressed] = 0
        candidates = np.flatnonzero(~pressed & (self.lower < self.upper))
        # Of two columns for one row, the factor takes the first.
        room = np.minimum(values - self.lower, self.upper - values)[candidates]
        by_room = candidates[np.argsort(-room, kind="stable")].astype(np.int32)

        self.tableau = Tableau(self.M, self.lower, self.upper, values, by_room)
        push_duals(self.tableau, z, TOLERANCE, poll)
        push_values(self.tableau, z, TOLERANCE, poll)
        # The primal method would remove the small violations too, but lose the optimum on the way.
        self.method = DualSimplex(self.tableau, self.costs, TOLERANCE, False)

    def run(self, most_pivots: int, poll: Poll) -> Outcome | None:
        outcome = self.method.run(most_pivots)
        if outcome == "optimal" and not self.is_vertex:
            # A singular basis was mended on the way, and left a column between its bounds.
            push_values(self.tableau, np.zeros(self.costs.size), self.method.tolerance, poll)
            return self.method.run(0)
        return outcome

    @property
    def is_vertex(self) -> bool:
        x = np.asarray(self.tableau.x)
        resting = (x == self.lower) | (x == self.upper) | (x == self._rest)
        return bool(np.all(resting | (np.asarray(self.tableau.place) >= 0)))

    @property
    def x(self) -> Vector:
        return (self.method.values() * self.x_unit)[: self.columns]

    @property
    def y(self) -> Vector:
        """The duals; while any bound is violated, those of the sum of the violations."""
        return np.asarray(self.tableau.y)[: self.rows] * self._y_unit

    def refined(self) -> tuple[Vector, Vector]:
        """x and y of the basis, after iterative refinement with compensated residuals."""
        tableau = self.tableau
        basic = np.asarray(tableau.basic)[:-1]
        x, y = np.array(self.method.values()), np.zeros(self.rows)
        for _ in range(REFINEMENT_STEPS):
            x[basic] -= tableau.solve(row_sums(self.M, x)[0])
            y += tableau.solve(reduced_costs(self.M, self.costs, y)[0][basic], True)
        y[basic[basic >= self.columns] - self.columns] = 0
        return (x * self.x_unit)[: self.columns], y * self._y_unit

    def standing(self) -> tuple[float, float, float]:
        """The objective, the largest violation, and the reduced cost with the worst sign."""
        x, d = self.method.values(), np.asarray(self.tableau.d)
        violation = (np.maximum(self.lower - x, x - self.upper) / (1 + np.abs(x))).max(initial=0)
        gain = np.maximum(-d * (x < self.upper), d * (x > self.lower)).max(initial=0)
        objective = float((self.problem.c * (x * self.x_unit)[: self.columns]).sum())
        violation, gain = (float(each) if each > TOLERANCE else 0.0 for each in (violation, gain))
        return objective + self.problem.constant, violation, gain

    def ray(self) -> Vector:
        assert isinstance(self.method, PrimalSimplex)
        return (ray_of(self.tableau, self.method) * self.x_unit)[: self.columns]

    def basis(self) -> Basis:
        """A fixed variable is at the bound that it presses on."""
        x, d = np.asarray(self.tableau.x), np.asarray(self.tableau.d)
        at_lower = (x == self.lower) & ((x != self.upper) | (d >= 0))
        codes = np.where(at_lower, 1, 3 - (x == self.upper)) * (np.asarray(self.tableau.place) < 0)
        statuses = STATUSES.take(codes)
        return Basis(statuses[: self.columns], statuses[self.columns :])


def ray_of(tableau: Tableau, method: PrimalSimplex) -> Vector:
    """Of a method that has ended as unbounded: scaled, and for all variables."""
    ray = np.zeros(len(tableau.x))
    ray[np.asarray(tableau.basic)[:-1]] = -tableau.column_of(method.runaway)
    ray[method.runaway] = 1
    return method.direction * ray
