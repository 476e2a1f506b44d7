"""Puts a model in other units, and brings its answer back to be judged in the first ones."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from affsolve.problem import Problem, Vector, variant
from affsolve.result import Result


@dataclass(frozen=True)
class Units:
    """What each row, each column and the objective are multiplied by."""

    rows: Vector | float = 1.0
    columns: Vector | float = 1.0
    objective: float = 1.0

    @classmethod
    def drawn(cls, problem: Problem, rng: np.random.Generator, widest: int) -> "Units":
        """Powers of ten up to `widest`, either way, for the rows and the columns."""
        return cls(*(10.0 ** rng.integers(-widest, widest + 1, size) for size in problem.A.shape))

    def applied(self, problem: Problem) -> Problem:
        rows, columns = (
            sparse.diags_array(np.broadcast_to(factors, size).copy())
            for factors, size in zip((self.rows, self.columns), problem.A.shape, strict=True)
        )
        return replace(
            problem,
            c=problem.c * self.columns * self.objective,
            A=rows @ problem.A @ columns,
            row_lower=problem.row_lower * self.rows,
            row_upper=problem.row_upper * self.rows,
            col_lower=problem.col_lower / self.columns,
            col_upper=problem.col_upper / self.columns,
            constant=problem.constant * self.objective,
        )

    def undone(self, plain: Problem, solved: Problem, result: Result) -> tuple[Problem, Result]:
        """`plain` with any column bounds that `solved` has gained, and the result in its units."""
        lower, upper = (
            np.where(np.isfinite(own), own, gained * self.columns)
            for own, gained in (
                (plain.col_lower, solved.col_lower),
                (plain.col_upper, solved.col_upper),
            )
        )
        factors = {
            "objective": 1 / self.objective,
            "x": self.columns,
            "activities": 1 / self.rows,
            "duals": self.rows / self.objective,
            "reduced_costs": 1 / (self.columns * self.objective),
            "certificate": self.rows if result.status == "infeasible" else self.columns,
        }
        changes = {
            name: getattr(result, name) * factor
            for name, factor in factors.items()
            if getattr(result, name) is not None
        }
        if result.x is not None and np.all(
            (solved.col_lower <= result.x) & (result.x <= solved.col_upper)
        ):
            changes["x"] = np.clip(changes["x"], lower, upper)  # converting rounds
        return variant(plain, col_lower=lower, col_upper=upper), replace(result, **changes)


def boxed(problem: Problem, size: Vector | float) -> Problem:
    """With `size` for each column bound that is infinite."""
    return replace(
        problem,
        col_lower=np.where(np.isinf(problem.col_lower), -size, problem.col_lower),
        col_upper=np.where(np.isinf(problem.col_upper), size, problem.col_upper),
    )
