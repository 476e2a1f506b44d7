"""Runs the methods on one linear program, and keeps what they find once it is verified."""

from collections.abc import Callable
from functools import partial

import numpy as np

from affsolve import judge
from affsolve.engine.certificates.divergence import Divergence
from affsolve.engine.certificates.polish import polished
from affsolve.engine.certificates.wording import conflict_message, ray_message
from affsolve.engine.round_trip import RoundTrip
from affsolve.engine.verdict import PASSED, Verdict
from affsolve.engine.warm_start import WarmStart
from affsolve.forms.standard_form import StandardForm
from affsolve.judge.answer import Answer, checked_answer
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.threads import limited_threads
from affsolve.methods.dual import DualAffineScaling
from affsolve.methods.face import FaceFinder, tidied
from affsolve.methods.loop import Method, Progress, iterates
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.methods.point import Point
from affsolve.methods.potential_reduction import PotentialReduction
from affsolve.methods.predictor_corrector import PredictorCorrector
from affsolve.methods.primal import PrimalAffineScaling
from affsolve.methods.primal_dual import PrimalDualAffineScaling
from affsolve.methods.self_dual import SelfDual
from affsolve.methods.start import Start
from affsolve.options import SIMPLEX, SIMPLEX_METHODS, USUAL_TOL, Options
from affsolve.presolve import Presolved, presolve, unreduced
from affsolve.problem import Problem, Vector
from affsolve.result import ProofKind, Setup
from affsolve.simplex.method import Simplex
from affsolve.simplex.run import SimplexRun

INTERIOR_METHODS: dict[str, Callable[[StandardForm, NewtonSystem], Method]] = {
    PrimalAffineScaling.name: PrimalAffineScaling,
    DualAffineScaling.name: DualAffineScaling,
    PrimalDualAffineScaling.name: PrimalDualAffineScaling,
    PredictorCorrector.name: PredictorCorrector,
    PotentialReduction.name: PotentialReduction,
    SelfDual.name: SelfDual,
}

# A method that stalls with a gap within this many times the tolerance leaves nothing worth handing
# over. An infeasibility that small still does: the model may have no optimum.
CLOSE_ENOUGH = 10
# A start that is too near the bounds is a common cause of stalls, so a rescue starts further in.
RESCUE_DISTANCE = 300.0
# Steps past the tolerance in search of the optimal face. A loose tolerance asks for speed instead.
SPARE_STEPS = 4
# An iterate with so small an error has clean digits without the face.
CLEAN_ERROR = 1e-11
# The answers of these programs only start a certificate, so they need no clean digits.
POLISHED_LATER = ("conflict", "ray")
# So many pivots from an old basis take less time than a cold solve.
WARM_PIVOTS, WARM_PIVOTS_PER_ROW = 100, 0.3


class Attempts:
    """`phase`, if given, labels every iteration: the program is then an auxiliary one."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        monitor: Monitor,
        phase: str | None = None,
        start: WarmStart | None = None,
    ) -> None:
        self.problem, self.phase, self._start = problem, phase, start
        self._options, self._monitor = options, monitor
        self.best: Answer | None = None
        self.farkas: Vector | None = None
        self.ray: Vector | None = None
        self.method = options.method  # the last to work on the program
        self.vertex: Simplex | None = None  # if `best` came from a basis of the program itself
        self._closest: Point | None = None  # of the method that is running
        self._last: Callable[[str], Answer] | None = None

    @property
    def has_certificate(self) -> bool:
        return self.farkas is not None or self.ray is not None

    @property
    def is_near(self) -> bool:
        return self.is_within(judge.ACCEPTANCE_FACTOR)

    @property
    def is_decided(self) -> bool:
        is_accepted = self.best is not None and self.best.audit.is_accepted
        return self.has_certificate or (is_accepted and self.is_near)

    @property
    def is_settled(self) -> bool:
        """Whether another run of a method has nothing to add."""
        if self.is_decided or self.best is None:
            return self.is_decided
        found = self.best.audit.residuals
        return self.is_within(CLOSE_ENOUGH) and max(found.primal, found.dual) <= self._options.tol

    def is_within(self, factor: float) -> bool:
        return bool(self.best and self.best.error <= factor * self._options.tol)

    def last_answer(self) -> Answer | None:
        return self._last(self.method) if self._last else None

    def verdict(self) -> Verdict:
        """With a ray, it still needs a feasible point."""
        best, y, ray = self.best, self.farkas, self.ray
        if y is not None:
            return Verdict("infeasible", conflict_message(y), self.method, None, y, "rounding")
        if ray is not None:
            return Verdict("unbounded", ray_message(ray), self.method, None, ray, "rounding")
        if not (best and self.is_near):
            message = "Progress ended with neither an optimal answer nor a certificate."
            return Verdict("stalled", message, self.method, best or self.last_answer())
        proof: ProofKind = "rounding" if self.is_decided else "tolerance"
        basis = self.vertex.basis() if self.vertex else None
        return Verdict("optimal", PASSED, best.method, best, None, proof, basis, self.vertex)

    def run(self) -> None:
        problem, is_needed = self.problem, True
        if self._options.presolve:
            self._run_presolved(presolve(problem, self._monitor.poll))
            # Undoing a reduction can cost digits, which shows as a claim that fails its check.
            has_claim = self.best is not None or self.method == "presolve"
            is_needed = has_claim and not (self.is_near or self.has_certificate)
        if is_needed:
            self._run_methods(unreduced(problem))

    def _run_presolved(self, presolved: Presolved) -> None:
        if presolved.farkas is not None or presolved.ray is not None:
            self.method = "presolve"
            self.offer_certificates(presolved.farkas, presolved.ray)
        elif presolved.problem.c.size:
            self._run_methods(presolved)
        else:
            self.method = "presolve"
            x, y = presolved.restore(np.zeros(0), np.zeros(0))
            self.offer(checked_answer(self.problem, x, y, self.method))

    def rank(self, answer: Answer) -> tuple[bool, bool, float]:
        return not answer.is_optimal(self._options.tol), not answer.audit.is_accepted, answer.error

    def offer(self, answer: Answer) -> None:
        if self.best is None or self.rank(answer) < self.rank(self.best):
            self.best = answer

    def offer_vertex(self, answer: Answer, simplex: Simplex) -> None:
        """A refined vertex is better evidence than any interior point."""
        is_exact = answer.audit.backward_error <= judge.ROUNDING
        if simplex.is_vertex and (is_exact or answer.is_optimal(self._options.tol)):
            self.best, self.vertex = answer, simplex

    def offer_certificates(self, farkas: Vector | None, ray: Vector | None) -> None:
        if farkas is not None and self.farkas is None:
            self.farkas = polished(self.problem, farkas, self._monitor.poll, is_ray=False)
        if ray is not None and self.ray is None:
            self.ray = polished(self.problem, ray, self._monitor.poll, is_ray=True)

    def _run_methods(self, presolved: Presolved) -> None:
        options, monitor = self._options, self._monitor
        if options.method in SIMPLEX_METHODS:
            monitor.before_step()
            monitor.poll()
            run = SimplexRun(presolved, monitor, options.method, self.phase, bool(self.phase))
            reduced = run.simplex.problem.A
            monitor.report_setup(Setup(*reduced.shape, reduced.nnz))
            self._follow_pivots(run)
            if self.is_settled or not options.handover:
                return
        warm, self._start = self._start, None  # it gets one try
        trip = RoundTrip(presolved, monitor, warm.structure if warm else None)
        if self.phase is None:
            monitor.structure = trip.system.structure
        runs: list[tuple[str, Callable[[], Start]]] = []
        if options.method not in SIMPLEX_METHODS:
            if warm and trip.system.structure is warm.structure:
                monitor.reused.append("ordering")
            if warm:
                monitor.reused.append("point")
                runs.append((options.method, partial(trip.start_near, *warm.point(self.problem))))
            runs.append((options.method, partial(trip.cold_start, 1.0)))
        if options.handover:
            if options.method != PredictorCorrector.name:
                runs.append((PredictorCorrector.name, partial(trip.cold_start, 1.0)))
            runs.append((PredictorCorrector.name, partial(trip.cold_start, RESCUE_DISTANCE)))
        with limited_threads(trip.system, trip.form.A.columns, options.threads):
            for name, start in runs:
                self._follow(INTERIOR_METHODS[name](trip.form, trip.system), start, trip)
                if self.is_settled:
                    return

    def resume(self, start: WarmStart) -> None:
        """Pivots on from a basis, but for less time than a cold solve would take."""
        problem, monitor = self.problem, self._monitor
        monitor.poll()
        run = SimplexRun(unreduced(problem), monitor, SIMPLEX, known=start.scaled)
        budget = WARM_PIVOTS + int(WARM_PIVOTS_PER_ROW * problem.A.shape[0])
        assert start.statuses is not None
        if run.resume(start.statuses, budget):
            monitor.reused.append("basis")
            self._follow_pivots(run)

    def _follow_pivots(self, run: SimplexRun) -> None:
        self._last, self.method = run.answer, run.method
        for outcome in run.outcomes():
            self.offer_certificates(*run.certificates(outcome))
            if outcome == "optimal":
                self.offer(run.answer(run.method))
            if self.is_settled:
                is_own = run.simplex.problem is self.problem and outcome == "optimal"
                self.vertex = run.simplex if is_own and run.simplex.is_vertex else None
                return

    def _follow(self, method: Method, start: Callable[[], Start], trip: RoundTrip) -> None:
        self._closest = None
        try:
            self._iterate(method, start, trip)
        except LimitReached:
            # Once an iterate has met the tolerance, a limit only ends the search for clean digits.
            self._offer_closest(trip, 1)
            if not self.is_within(1):
                raise
        self._offer_closest(trip, judge.ACCEPTANCE_FACTOR)

    def _iterate(self, method: Method, start: Callable[[], Start], trip: RoundTrip) -> None:
        tol = self._options.tol
        divergence, progress = Divergence(trip.form, tol), Progress(method.patience, tol)
        faces, spare_steps = FaceFinder(trip.form, trip.system, tol), SPARE_STEPS
        first, before_step = lambda: method.start(start()), self._monitor.before_step
        for point in iterates(first, method.step, before_step, progress.has_ended):
            self._last, self.method = partial(trip.answer, point), method.name
            self._monitor.report(method.name, point, self.phase, trip.model_x)
            if self._closest is None or point.error < self._closest.error:
                self._closest = point
            if self._monitor.iterations_left > 0 and self._ends_on(faces.near(point), trip):
                return
            self.offer_certificates(*trip.certificates(*divergence.hints(point)))
            if self.has_certificate:
                return
            if point.error > tol:
                continue
            if self.phase in POLISHED_LATER:
                return
            # Beside a huge term in the objective, the rest of the plan may not have settled yet.
            if point.absolute_gap <= tol * point.x.size:
                spare_steps = spare_steps - 1 if point.error > CLEAN_ERROR else -1
            if spare_steps < 0 or tol > USUAL_TOL:
                self._offer_iterate(point, trip)
                if self.is_within(1):
                    return

    def _offer_closest(self, trip: RoundTrip, factor: float) -> None:
        point = self._closest
        if point and point.error <= factor * self._options.tol and not self.is_within(1):
            self._offer_iterate(point, trip)

    def _offer_iterate(self, point: Point, trip: RoundTrip) -> None:
        self.offer(trip.answer(tidied(trip.form, point), self.method))
        if not self.is_within(1):
            self.offer(trip.answer(point, self.method))

    def _ends_on(self, face: Point | None, trip: RoundTrip) -> bool:
        if face is None:
            return False
        self.offer(trip.answer(face, self.method))
        if self.is_within(1):
            self._monitor.report(self.method, face, self.phase, trip.model_x)
        return self.is_within(1)
