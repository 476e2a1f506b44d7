"""One textbook run, from the model to its last iterate."""

import numpy as np

from affsolve.engine.round_trip import setup_of
from affsolve.forms.plain_form import plain_form
from affsolve.judge.answer import Answer, checked_answer
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.threads import limited_threads
from affsolve.methods.loop import iterates
from affsolve.methods.monitor import Monitor
from affsolve.methods.point import Point
from affsolve.options import TEXTBOOK, Options, textbook_settings
from affsolve.problem import Problem, Vector
from affsolve.textbook.given_start import interior_start
from affsolve.textbook.method import FEASIBLE, Textbook
from affsolve.textbook.start import starting_program
from affsolve.textbook.stopping import End, StopRule

# This many times beyond the right-hand sides, a broken row could hide in the rounding of its terms.
FAR_OUT = 1e6


class Run:
    def __init__(self, problem: Problem, options: Options, monitor: Monitor) -> None:
        """Raises what `interior_start` and `plain_form` do."""
        self._problem, self._options, self._monitor = problem, options, monitor
        x0 = None if options.x0 is None else interior_start(problem, options.x0)
        self._form = plain_form(problem)
        self.program = starting_program(self._form, textbook_settings(options), x0)
        self.last: Point | None = None
        self.first_feasible: Point | None = None
        self.highest = self.program.x
        """Each column's largest value so far."""

    def follow(self) -> End:
        program, monitor = self.program, self._monitor
        monitor.poll()
        system = NewtonSystem(program.A, monitor.poll)
        monitor.report_setup(setup_of(program.A.rows, program.c.size, program.A.data.size, system))
        method = Textbook(program, system, textbook_settings(self._options))
        rule = StopRule(method, program, self._options)
        with limited_threads(system, program.c.size, self._options.threads):
            for point in iterates(method.start, method.step, monitor.before_step, rule.has_ended):
                self.last, self.highest = point, np.maximum(self.highest, point.x)
                is_feasible = point.primal_infeasibility <= FEASIBLE
                if is_feasible and self.first_feasible is None and not self.is_far_out(point):
                    self.first_feasible = point
                monitor.report(TEXTBOOK, point, None, self._model_x)
        # The loop also ends at a point that is not finite.
        return rule.end or End.RUNAWAY

    def is_far_out(self, point: Point) -> bool:
        return bool(point.x.max(initial=0) > FAR_OUT * (1 + np.abs(self.program.b).max(initial=0)))

    def answer(self, point: Point) -> Answer:
        y = self._form.model_duals(point.y)
        return checked_answer(self._problem, self._model_x(point), y, TEXTBOOK)

    def rough_certificates(self, point: Point) -> tuple[Vector, Vector]:
        """What would tend to Farkas multipliers, and to a ray, on a model that has them."""
        assert point.heading is not None
        dx, y = point.heading
        return self._form.model_duals(y), self._form.model_direction(dx[: self.program.own])

    def _model_x(self, point: Point) -> Vector:
        return self._form.model_x(point.x[: self.program.own])
