"""The way from a model down to its standard form and Newton system, and back."""

import numpy as np

from affsolve.forms.standard_form import standard_form
from affsolve.judge.answer import Answer, checked_answer
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.sparse import matrix_of
from affsolve.linalg.structure import Structure
from affsolve.methods.monitor import Monitor
from affsolve.methods.point import Point
from affsolve.methods.restart import restart
from affsolve.methods.start import Start, least_squares_start
from affsolve.presolve import Presolved
from affsolve.problem import Vector
from affsolve.result import Setup


class RoundTrip:
    def __init__(self, presolved: Presolved, monitor: Monitor, known: Structure | None) -> None:
        self._presolved, reduced = presolved, presolved.problem
        self.form = standard_form(reduced)
        monitor.poll()
        self.system = NewtonSystem(self.form.A, monitor.poll, known)
        monitor.report_setup(setup_of(*reduced.A.shape, reduced.A.nnz, self.system))

    def cold_start(self, distance: float) -> Start:
        return least_squares_start(self.form, self.system, distance)

    def start_near(self, x: Vector, y: Vector) -> Start:
        """From values and duals of the given model."""
        x, y = self._presolved.reduce(x, y)
        variables = np.concatenate([x, matrix_of(self._presolved.problem.A).times(x)])
        return restart(self.form, self.form.own_x(variables), y / self.form.y_unit)

    def model_x(self, point: Point) -> Vector:
        return self._restored(point)[0]

    def answer(self, point: Point, method: str) -> Answer:
        return checked_answer(self._presolved.given, *self._restored(point), method)

    def certificates(
        self, farkas: Vector | None, ray: Vector | None
    ) -> tuple[Vector | None, Vector | None]:
        if farkas is not None:
            farkas = self._presolved.restore_farkas(self.form.model_y(farkas))
        if ray is not None:
            ray = self._presolved.restore_ray(self.form.model_direction(ray))
        return farkas, ray

    def _restored(self, point: Point) -> tuple[Vector, Vector]:
        return self._presolved.restore(self.form.model_x(point.x), self.form.model_y(point.y))


def setup_of(rows: int, columns: int, nonzeros: int, system: NewtonSystem) -> Setup:
    return Setup(
        rows,
        columns,
        nonzeros,
        system="augmented system" if system.kept.size else "normal equations",
        factor_nonzeros=system.factor_nonzeros,
        factor_flops=system.factor_flops,
    )
