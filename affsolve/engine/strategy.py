"""Decides a model's status: which programs to solve, in which order, until one gives a proof."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np

from affsolve import judge
from affsolve.engine.attempts import Attempts
from affsolve.engine.certificates.auxiliary import (
    least_violation,
    narrowest_conflict,
    steepest_ray,
    without_objective,
)
from affsolve.engine.certificates.polish import exact_farkas
from affsolve.engine.certificates.wording import conflict_message, crossing_message, ray_message
from affsolve.engine.huge_numbers import Outliers
from affsolve.engine.verdict import Verdict, stands
from affsolve.engine.warm_start import WarmStart
from affsolve.judge.answer import Answer, checked_answer
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import Options
from affsolve.problem import Problem, Vector
from affsolve.result import Status

# A conflict of more rows than this is worth one more program to narrow it down.
SHORT_CONFLICT = 3
# The optimum of an auxiliary program is the margin of the proof, which may be this small.
AUXILIARY_TOL = 1e-11

Outcome = TypeVar("Outcome")


class Strategy:
    """`problem` is a minimisation."""

    def __init__(
        self, problem: Problem, options: Options, monitor: Monitor, start: WarmStart | None = None
    ) -> None:
        self._problem, self._options, self._monitor = problem, options, monitor
        self.main = Attempts(problem, options, monitor, start=start)

    def decide(self) -> Verdict:
        if crossing := crossing_message(self._problem):
            return Verdict("infeasible", crossing, "presolve")
        return self._within_limits(self._verdict)

    def resumed(self, start: WarmStart) -> Verdict | None:
        """None if the pivots from its basis settle nothing."""

        def attempt() -> Verdict | None:
            self.main.resume(start)
            return self._verdict() if self.main.is_settled else None

        return self._within_limits(attempt)

    def _within_limits(self, work: Callable[[], Outcome]) -> Outcome | Verdict:
        try:
            return work()
        except LimitReached as limit:
            return self._unfinished(limit.status, str(limit))
        except KeyboardInterrupt:
            return self._unfinished("interrupted", "The solve was interrupted.")

    def _unfinished(self, status: Status, message: str) -> Verdict:
        return Verdict(status, message, self.main.method, self.main.last_answer())

    def _verdict(self) -> Verdict:
        main = self.main
        if not main.is_settled:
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

    def _settle(self, attempts: Attempts, *, seek_ray: bool) -> None:
        """The methods first; then, one by one, the ways out of a stall."""
        attempts.run(self._options.presolve)
        # Undoing a reduction can cost digits, which shows as an answer that just fails its check.
        retry_first = attempts.best is not None or attempts.method == "presolve"
        if self._options.presolve and retry_first and not attempts.is_settled:
            attempts.run(False)
        if not attempts.is_settled:
            self._seek_conflict(attempts)
        if seek_ray and not attempts.is_settled:
            self._seek_ray(attempts)
        if self._options.presolve and not retry_first and not attempts.is_settled:
            attempts.run(False)
        if self._options.handover and not attempts.is_settled:
            attempts.pivot_on()

    def _seek_conflict(self, attempts: Attempts) -> None:
        if found := self._auxiliary(
            least_violation(self._problem, self.main.scales[0]), "conflict"
        ):
            attempts.offer_certificates(found.y, None)
            attempts.method = found.method

    def _seek_ray(self, attempts: Attempts) -> None:
        if found := self._auxiliary(steepest_ray(self._problem, self.main.scales[1]), "ray"):
            attempts.offer_certificates(None, found.x)
            attempts.method = found.method

    def _auxiliary(self, program: Problem, phase: str, *, needed: bool = True) -> Answer | None:
        """Any answer will do, even a poor one: what is made of it is verified."""
        options = self._options
        options = (
            replace(options, tol=AUXILIARY_TOL) if needed else replace(options, handover=False)
        )
        attempts = Attempts(program, options, self._monitor, phase)
        attempts.run(self._options.presolve)
        return attempts.best or attempts.last_answer()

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
        attempts = Attempts(program, self._options, self._monitor, "feasibility")
        self._settle(attempts, seek_ray=False)
        if attempts.farkas is not None:
            return self._infeasible(attempts.farkas, attempts.method)
        best, answer = attempts.best, None
        if best and best.is_feasible(self._options.tol):
            answer = checked_answer(self._problem, best.x, best.y, attempts.method)
        return Verdict("stalled", "", attempts.method, answer)


def decide(
    problem: Problem, options: Options, monitor: Monitor, start: WarmStart | None
) -> Verdict:
    """Without the model's outliers first. Every verdict is judged on the model with them."""
    if not crossing_message(problem):
        if start and start.statuses is not None:
            verdict = Strategy(problem, options, monitor).resumed(start)
            if verdict and verdict.status != "stalled":
                return verdict
            monitor.reused.clear()
        outliers = Outliers(problem)
        while outliers.any():
            verdict = Strategy(outliers.relaxed(), options, monitor, start).decide()
            answer = verdict.answer
            if answer:
                answer = checked_answer(problem, answer.x, answer.y, answer.method)
            verdict = replace(verdict, answer=answer, simplex=None)
            if stands(problem, verdict, options.tol):
                return verdict
            is_inside = answer is None or answer.is_feasible(options.tol)
            outliers.put_back(costs_first=is_inside and verdict.status != "unbounded")
    return Strategy(problem, options, monitor, start).decide()
