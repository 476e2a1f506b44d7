"""Decides a model's status: which programs to solve, in which order, until one gives a proof."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from affsolve import judge
from affsolve.engine.attempts import Search
from affsolve.engine.certificates.auxiliary import (
    least_violation,
    narrowest_conflict,
    steepest_ray,
    without_objective,
)
from affsolve.engine.certificates.polish import exact_farkas
from affsolve.engine.certificates.wording import conflict_message, crossing_message, ray_message
from affsolve.engine.huge_numbers import Outliers
from affsolve.judge.answer import Answer, checked_answer
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import Options
from affsolve.problem import Problem, Vector
from affsolve.result import Ranging, Status
from affsolve.simplex.method import Simplex

# A conflict of more rows than this is worth one more program to narrow it down.
SHORT_CONFLICT = 3
# The optimum of an auxiliary program is the margin of the proof, which may be this small.
AUXILIARY_TOL = 1e-11


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    finished_by: str
    answer: Answer | None = None
    certificate: Vector | None = None
    penalized_objective: float | None = None
    simplex: Simplex | None = None  # at the answer, if that is a vertex of the model as read
    ranging: Ranging | None = None
    warning: str | None = None


class Inquiry:
    """`problem` is a minimisation."""

    def __init__(self, problem: Problem, options: Options, monitor: Monitor) -> None:
        self._problem, self._options, self._monitor = problem, options, monitor
        self.main = Search(problem, options, monitor)

    def decide(self) -> Verdict:
        if crossing := crossing_message(self._problem):
            return Verdict("infeasible", crossing, "presolve")
        try:
            return self._verdict()
        except LimitReached as limit:
            return self._unfinished(limit.status, str(limit))
        except KeyboardInterrupt:
            return self._unfinished("interrupted", "The solve was interrupted.")

    def _unfinished(self, status: Status, message: str) -> Verdict:
        return Verdict(status, message, self.main.method, self.main.last_answer())

    def _verdict(self) -> Verdict:
        main = self.main
        self._settle(main, seek_ray=True)
        if main.farkas is not None:
            return self._infeasible(main.farkas, main.method)
        if main.ray is not None:
            return self._unbounded_or_infeasible(main.ray)
        if main.best and judge.is_optimal(main.best.audit.residuals, self._options.tol):
            message = "The answer passed the check for optimality."
            optimal = Verdict("optimal", message, main.best.method, main.best, simplex=main.vertex)
            return self._if_feasible(optimal)
        message = "Progress ended with neither an optimal answer nor a certificate."
        return Verdict("stalled", message, main.method, main.best or main.last_answer())

    def _settle(self, search: Search, *, seek_ray: bool) -> None:
        """The methods first; then, one by one, the ways out of a stall."""
        search.run(self._options.presolve)
        # Undoing a reduction can cost digits, which shows as an answer that just fails its check.
        retry_first = search.best is not None or search.method == "presolve"
        if self._options.presolve and retry_first and not search.is_settled:
            search.run(False)
        if not search.is_settled:
            self._seek_conflict(search)
        if seek_ray and not search.is_settled:
            self._seek_ray(search)
        if self._options.presolve and not retry_first and not search.is_settled:
            search.run(False)
        if self._options.handover and not search.is_settled:
            search.pivot_on()

    def _seek_conflict(self, search: Search) -> None:
        if found := self._auxiliary(
            least_violation(self._problem, self.main.scales[0]), "conflict"
        ):
            search.offer_certificates(found.y, None)
            search.method = found.method

    def _seek_ray(self, search: Search) -> None:
        if found := self._auxiliary(steepest_ray(self._problem, self.main.scales[1]), "ray"):
            search.offer_certificates(None, found.x)
            search.method = found.method

    def _auxiliary(self, program: Problem, phase: str, *, needed: bool = True) -> Answer | None:
        """Any answer will do, even a poor one: what is made of it is verified."""
        options = self._options
        options = (
            replace(options, tol=AUXILIARY_TOL) if needed else replace(options, handover=False)
        )
        search = Search(program, options, self._monitor, phase)
        search.run(self._options.presolve)
        return search.best or search.last_answer()

    def _infeasible(self, y: Vector, method: str) -> Verdict:
        if np.count_nonzero(y) > SHORT_CONFLICT and method != "presolve":
            # The verdict is already proved, so a limit only ends the narrowing.
            with suppress(LimitReached):
                y = self._narrowed(y)
        return Verdict("infeasible", conflict_message(y), method, certificate=y)

    def _narrowed(self, y: Vector) -> Vector:
        problem, scales = self._problem, self.main.scales
        proof = judge.infeasibility_proof(problem, y, scales)
        if proof.margin < self._options.tol * proof.size:
            return y  # a conflict this slight would not show in the program's answer
        found = self._auxiliary(narrowest_conflict(problem, y, scales[0]), "conflict", needed=False)
        narrow = exact_farkas(problem, found.y, self._monitor.poll, scales) if found else None
        return y if narrow is None else min(y, narrow, key=lambda each: int(np.sum(each != 0)))

    def _unbounded_or_infeasible(self, ray: Vector) -> Verdict:
        # The iterates that showed the ray are far out on it, where a broken row would not show.
        found = self._feasibility()
        if found.status == "infeasible":
            return found
        method = found.finished_by if self.main.method == "presolve" else self.main.method
        if found.answer:
            return Verdict("unbounded", ray_message(ray), method, found.answer, ray)
        message = "There is no optimum, but the model was proved neither feasible nor infeasible."
        return replace(self._unfinished("stalled", message), finished_by=method)

    def _if_feasible(self, optimal: Verdict) -> Verdict:
        """An answer that is within tolerance, but visibly short, needs a point that is not."""
        assert optimal.answer is not None
        if not optimal.answer.audit.falls_short:
            return optimal
        found = self._feasibility()
        if found.status == "infeasible":
            return found
        message = "The rows miss by a little, and the model was not proved feasible or infeasible."
        return optimal if found.answer else replace(optimal, status="stalled", message=message)

    def _feasibility(self) -> Verdict:
        """`infeasible`, or else with an answer if a feasible point was found."""
        program = without_objective(self._problem)
        search = Search(program, self._options, self._monitor, "feasibility")
        self._settle(search, seek_ray=False)
        if search.farkas is not None:
            return self._infeasible(search.farkas, search.method)
        best, answer = search.best, None
        if best and best.is_feasible(self._options.tol):
            answer = checked_answer(self._problem, best.x, best.y, search.method)
        return Verdict("stalled", "", search.method, answer)


def decide(problem: Problem, options: Options, monitor: Monitor) -> Verdict:
    """Without the model's outliers first. Every verdict is judged on the model with them."""
    if not crossing_message(problem):
        outliers = Outliers(problem)
        while outliers.any():
            verdict = Inquiry(outliers.relaxed(), options, monitor).decide()
            answer = verdict.answer
            if answer:
                answer = checked_answer(problem, answer.x, answer.y, answer.method)
            verdict = replace(verdict, answer=answer, simplex=None)
            if stands(problem, verdict, options.tol):
                return verdict
            is_inside = answer is None or answer.is_feasible(options.tol)
            outliers.put_back(costs_first=is_inside and verdict.status != "unbounded")
    return Inquiry(problem, options, monitor).decide()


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
    return bool(answer and answer.is_feasible(tol) and judge.ray_proof(problem, certificate).holds)
