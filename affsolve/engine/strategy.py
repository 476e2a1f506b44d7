"""Decides a model's status: which programs to solve, in which order, until one gives a proof."""

from collections.abc import Callable
from dataclasses import replace

from affsolve import judge
from affsolve.engine.attempts import Attempts
from affsolve.engine.certificates.auxiliary import least_violation, steepest_ray, without_objective
from affsolve.engine.certificates.wording import crossing_message
from affsolve.engine.huge_numbers import Outliers
from affsolve.engine.ladder import climb
from affsolve.engine.verdict import INTERRUPTED, Verdict
from affsolve.engine.warm_start import WarmStart
from affsolve.judge.answer import Answer, checked_answer
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import Options, wants_vertex
from affsolve.problem import Problem
from affsolve.result import Status

# The optimum of an auxiliary program is the margin of the proof, which may be this small.
AUXILIARY_TOL = 1e-11


class Strategy:
    """`problem` is a minimisation whose bounds do not cross."""

    def __init__(
        self, problem: Problem, options: Options, monitor: Monitor, start: WarmStart | None = None
    ) -> None:
        self._problem, self._options, self._monitor = problem, options, monitor
        self.main = Attempts(problem, options, monitor, start=start)

    def decide(self, near: Answer | None = None, *, vertex: bool = False) -> Verdict:
        """An answer that is `near`, within the tolerance, spares the methods their run."""
        if near:
            self.main.offer(near)
        return self._within_limits(lambda: self._with_point(self._settled(self.main, vertex)))

    def resumed(self, start: WarmStart) -> Verdict:
        """It is `stalled` if the pivots from the start's basis settle nothing."""

        def attempt() -> Verdict:
            self.main.resume(start)
            vertex = wants_vertex(self._options)
            return self.decide(vertex=vertex) if self.main.is_settled else self.main.verdict()

        return self._within_limits(attempt)

    def _within_limits(self, work: Callable[[], Verdict]) -> Verdict:
        try:
            return work()
        except LimitReached as limit:
            return self._unfinished(limit.status, str(limit))
        except KeyboardInterrupt:
            return self._unfinished("interrupted", INTERRUPTED)

    def _unfinished(self, status: Status, message: str) -> Verdict:
        main = self.main
        answer = main.best if main.is_near else main.last_answer()
        return Verdict(status, message, main.method, answer)

    def _settled(self, attempts: Attempts, vertex: bool) -> Verdict:
        if not (attempts.has_certificate or attempts.is_near):
            attempts.run()
        if not (attempts.has_certificate or attempts.is_near):
            self._seek_certificates(attempts, conflict=True, ray=bool(attempts.problem.c.any()))
        return climb(attempts, self._options, self._monitor, vertex=vertex)

    def _seek_certificates(self, attempts: Attempts, *, conflict: bool, ray: bool) -> None:
        found = None
        if conflict and not attempts.has_certificate:
            found = self._auxiliary(least_violation(self._problem), "conflict")
            attempts.offer_certificates(found.y if found else None, None)
        if ray and not attempts.has_certificate:
            found = self._auxiliary(steepest_ray(self._problem), "ray")
            attempts.offer_certificates(None, found.x if found else None)
        if found and attempts.has_certificate:
            attempts.method = found.method

    def _auxiliary(self, program: Problem, phase: str) -> Answer | None:
        """Any answer will do, even a poor one: what is made of it is verified."""
        options = replace(self._options, tol=AUXILIARY_TOL)
        attempts = Attempts(program, options, self._monitor, phase)
        attempts.run()
        return attempts.best or attempts.last_answer()

    def _with_point(self, verdict: Verdict) -> Verdict:
        """The iterates that showed a ray are far out on it, where a broken row would not show."""
        if verdict.status != "unbounded" or verdict.answer:
            return verdict
        program = without_objective(self._problem)
        found = self._settled(Attempts(program, self._options, self._monitor, "feasibility"), False)
        if found.status == "infeasible":
            return found
        method = found.finished_by if verdict.finished_by == "presolve" else verdict.finished_by
        if found.status == "optimal" and found.answer:
            answer = checked_answer(self._problem, found.answer.x, found.answer.y, method)
            proof = "tolerance" if found.proof == "tolerance" else verdict.proof
            return replace(verdict, finished_by=method, answer=answer, proof=proof)
        message = "There is no optimum, but the model was proved neither feasible nor infeasible."
        return replace(self._unfinished("stalled", message), finished_by=method)


def decide(
    problem: Problem, options: Options, monitor: Monitor, start: WarmStart | None
) -> Verdict:
    """Without the model's outliers first. Every verdict is judged on the model with them."""
    if crossing := crossing_message(problem):
        return Verdict("infeasible", crossing, "presolve", proof="exact")
    if start and start.statuses is not None:
        verdict = Strategy(problem, options, monitor).resumed(start)
        if verdict.status != "stalled":
            return verdict
        monitor.reused.clear()
    outliers, near = Outliers(problem), None
    while outliers.any() and not near:
        verdict = Strategy(outliers.relaxed(), options, monitor, start).decide()
        if answer := verdict.answer:
            answer = checked_answer(problem, answer.x, answer.y, verdict.finished_by)
        verdict = replace(verdict, answer=answer, conflict=None)
        if not stands(problem, verdict, options.tol):
            is_inside = not answer or judge.is_within(answer.audit.residuals.primal, options.tol)
            outliers.put_back(costs_first=is_inside and verdict.status != "unbounded")
        elif verdict.status == "optimal":
            near = answer
        else:
            return verdict
    return Strategy(problem, options, monitor, start).decide(near, vertex=wants_vertex(options))


def stands(problem: Problem, verdict: Verdict, tol: float) -> bool:
    """Whether the verdict on a like model, with its answer, holds for this one."""
    answer, certificate = verdict.answer, verdict.certificate
    if verdict.status == "optimal":
        return bool(answer and answer.is_optimal(tol))
    if certificate is None and verdict.status == "infeasible":
        return bool(crossing_message(problem))
    if certificate is None:
        return verdict.status != "stalled"
    if verdict.status == "infeasible":
        return judge.infeasibility_proof(problem, certificate).holds
    allowed = judge.ACCEPTANCE_FACTOR * tol if verdict.proof == "tolerance" else judge.ROUNDING
    is_feasible = bool(answer and answer.audit.residuals.primal <= allowed)
    return is_feasible and judge.ray_proof(problem, certificate).holds
