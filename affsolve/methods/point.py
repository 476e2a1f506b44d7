"""An iterate, measured: what the loop tests and what the next step starts from."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from affsolve.forms.standard_form import StandardForm
from affsolve.methods.vector_passes import measure_point
from affsolve.problem import Vector


class Heading(NamedTuple):
    """Where x and y are being pulled. With no optimum, these tend to a ray and to multipliers."""

    x: Vector
    y: Vector


@dataclass(slots=True)
class Point:
    """`r = b - A x`, `z = c - A'y` and `cost = c @ x`, in the method's own form.

    The objectives are the model's.
    """

    x: Vector
    y: Vector
    r: Vector
    z: Vector
    residual_norm: float
    cost: float
    primal_objective: float
    dual_objective: float
    primal_infeasibility: float
    dual_infeasibility: float
    gap: float
    phase: str
    step: float
    heading: Heading | None
    potential: float | None = None
    # With no optimum, a self-dual point grows as a whole. This factor takes that growth out.
    scale: float = 1.0

    @property
    def error(self) -> float:
        return max(self.gap, self.primal_infeasibility, self.dual_infeasibility)

    @property
    def absolute_gap(self) -> float:
        return self.gap * (1 + abs(self.cost))

    @property
    def is_finite(self) -> bool:
        return math.isfinite(self.primal_objective + self.dual_objective + self.gap)


def measure(
    form: StandardForm,
    x: Vector,
    y: Vector,
    phase: str,
    step: float,
    heading: Heading | None = None,
) -> Point:
    r, z, norm, primal, dual, primal_error, dual_error, gap = measure_point(form, x, y)
    return Point(
        x,
        y,
        r,
        z,
        norm,
        primal,
        primal * form.objective_unit + form.objective_origin,
        dual * form.objective_unit + form.objective_origin,
        primal_error,
        dual_error,
        gap / (1 + abs(primal)),
        phase,
        step,
        heading,
    )
