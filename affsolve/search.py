"""Runs the methods on one linear program, and keeps what they find once it is verified."""

from collections.abc import Callable
from functools import partial

import numpy as np

from affsolve import verify
from affsolve.answer import Answer, checked_answer
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.threads import limited_threads
from affsolve.methods.dual import DualAffineScaling
from affsolve.methods.loop import Method, Progress, iterates
from affsolve.methods.point import Point
from affsolve.methods.predictor_corrector import PredictorCorrector
from affsolve.methods.primal import PrimalAffineScaling
from affsolve.methods.primal_dual import PrimalDualAffineScaling
from affsolve.monitor import Monitor
from affsolve.options import SIMPLEX, Options
from affsolve.pipeline import Pipeline
from affsolve.presolve import Presolved, presolve, unreduced
from affsolve.problem import Problem, Vector
from affsolve.proofs.divergence import Divergence
from affsolve.proofs.polish import exact_farkas, exact_ray
from affsolve.result import Setup
from affsolve.simplex.engine import Simplex
from affsolve.simplex.run import SimplexRun
from affsolve.standard_form import StandardForm

METHODS: dict[str, Callable[[StandardForm, NewtonSystem], Method]] = {
    PrimalAffineScaling.name: PrimalAffineScaling,
    DualAffineScaling.name: DualAffineScaling,
    PrimalDualAffineScaling.name: PrimalDualAffineScaling,
    PredictorCorrector.name: PredictorCorrector,
}

# A method that stalls with a gap within this many times the tolerance leaves nothing worth handing
# over. An infeasibility that small still does: the model may have no optimum.
CLOSE_ENOUGH = 10
# A start that is too near the bounds is a common cause of stalls, so the rescue starts further in.
RESCUE_DISTANCE = 300.0


class Search:
    """`phase`, if given, labels every iteration: the program is then an auxiliary one."""

    def __init__(
        self, problem: Problem, options: Options, monitor: Monitor, phase: str | None = None
    ) -> None:
        self.problem = problem
        self._options, self._monitor, self._phase = options, monitor, phase
        self.best: Answer | None = None
        self.farkas: Vector | None = None
        self.ray: Vector | None = None
        self.method = options.method  # the last to work on the program
        self.vertex: Simplex | None = None  # if `best` came from a basis of the program itself
        self._last: Callable[[str], Answer] | None = None

    @property
    def is_settled(self) -> bool:
        if self.farkas is not None or self.ray is not None:
            return True
        if self.best is None:
            return False
        found = self.best.audit.residuals
        return self.is_within(CLOSE_ENOUGH) and max(found.primal, found.dual) <= self._options.tol

    def is_within(self, factor: float) -> bool:
        return self.best is not None and self.best.error <= factor * self._options.tol

    def last_answer(self) -> Answer | None:
        return self._last(self.method) if self._last else None

    def run(self, with_presolve: bool) -> None:
        if not with_presolve:
            self._run_methods(unreduced(self.problem))
            return
        presolved = presolve(self.problem, self._monitor.poll)
        if presolved.farkas is not None or presolved.ray is not None:
            self.method = "presolve"
            self.offer_certificates(presolved.farkas, presolved.ray)
        elif presolved.problem.c.size:
            self._run_methods(presolved)
        else:
            self.method = "presolve"
            x, y = presolved.restore(np.zeros(0), np.zeros(0))
            self._offer(checked_answer(self.problem, x, y, self.method))

    def offer_certificates(self, farkas: Vector | None, ray: Vector | None) -> None:
        if farkas is not None and self.farkas is None:
            self.farkas = exact_farkas(self.problem, farkas, self._monitor.poll)
        if ray is not None and self.ray is None:
            self.ray = exact_ray(self.problem, ray, self._monitor.poll)

    def _run_methods(self, presolved: Presolved) -> None:
        runs = [(PredictorCorrector.name, RESCUE_DISTANCE)] if self._options.handover else []
        if self._options.method == SIMPLEX:
            self._pivot(presolved)
            if self.is_settled or not runs:
                return
        else:
            runs.insert(0, (self._options.method, 1.0))
        pipeline = Pipeline(presolved, self._monitor)
        with limited_threads(pipeline.system, pipeline.form.A.columns, self._options.threads):
            for name, distance in runs:
                self._follow(METHODS[name](pipeline.form, pipeline.system), distance, pipeline)
                if self.is_settled:
                    return

    def _pivot(self, presolved: Presolved) -> None:
        monitor, phase = self._monitor, self._phase
        monitor.before_step()
        monitor.poll()
        run = SimplexRun(presolved, monitor, SIMPLEX, phase, auxiliary=bool(phase))
        reduced = run.simplex.problem.A
        monitor.report_setup(Setup(*reduced.shape, reduced.nnz))
        run.simplex.start_from_slacks()
        self._last, self.method = run.answer, SIMPLEX
        for outcome in run.outcomes():
            self.offer_certificates(*run.certificates(outcome))
            if outcome == "optimal":
                self._offer(run.answer(SIMPLEX))
            if self.is_settled:
                is_own = outcome == "optimal" and presolved.problem is self.problem
                self.vertex = run.simplex if is_own and run.simplex.is_vertex else None
                return

    def _follow(self, method: Method, distance: float, pipeline: Pipeline) -> None:
        tol = self._options.tol
        divergence = Divergence(pipeline.form, tol)
        closest: Point | None = None
        progress = Progress(method.patience, tol)
        for point in iterates(method, distance, self._monitor.before_step, progress.has_ended):
            self._last, self.method = partial(pipeline.answer, point), method.name
            self._monitor.report(method.name, point, self._phase, pipeline.model_x)
            if point.error <= tol:
                self._offer(pipeline.answer(point, method.name))
                if self.is_within(1):
                    return
                continue
            if closest is None or point.error < closest.error:
                closest = point
            self.offer_certificates(*pipeline.certificates(*divergence.hints(point)))
            if self.farkas is not None or self.ray is not None:
                return
        if closest and closest.error <= verify.ACCEPTANCE_FACTOR * tol:
            self._offer(pipeline.answer(closest, method.name))

    def _offer(self, answer: Answer) -> None:
        if self.best is None or answer.error < self.best.error:
            self.best = answer
