"""What the end of a textbook run proves. A stop rule by itself proves nothing."""

from dataclasses import replace

import numpy as np

from affsolve import judge
from affsolve.engine.certificates.wording import ray_message
from affsolve.engine.strategy import Strategy
from affsolve.engine.verdict import Verdict
from affsolve.judge.answer import Answer
from affsolve.methods.monitor import Monitor
from affsolve.methods.point import Point
from affsolve.options import TEXTBOOK, TEXTBOOK_TOL, USUAL_TOL, Options, textbook_settings
from affsolve.problem import Problem
from affsolve.result import Residuals, Status
from affsolve.textbook.method import ARTIFICIAL_GONE
from affsolve.textbook.reasons import reason_for
from affsolve.textbook.run import Run
from affsolve.textbook.scaled_residuals import scaled_residuals
from affsolve.textbook.stopping import End

# A model that barely has no optimum can pass this method's loose check. So an infeasibility that
# the other methods would not accept is a reason to look for a certificate first.
DOUBTFUL = judge.ACCEPTANCE_FACTOR * USUAL_TOL

_RESIDUALS = {"primal": "primal residual", "dual": "dual residual", "gap": "gap"}


class TextbookStrategy(Strategy):
    """The default method may look for a certificate, but never for the optimum."""

    def __init__(self, problem: Problem, options: Options, monitor: Monitor) -> None:
        for_proofs = Options(tol=min(options.tol, USUAL_TOL), threads=options.threads)
        super().__init__(problem, for_proofs, monitor)
        self.main.method = TEXTBOOK
        self._asked = options
        # However loose the stop rule, the check is no looser than at the default.
        self._tol = min(options.tol, TEXTBOOK_TOL)
        self._run: Run | None = None

    def _verdict(self) -> Verdict:
        try:
            run = self._run = Run(self._problem, self._asked, self._monitor)
        except OverflowError as error:
            return self._unfinished("stalled", f"The method cannot start: {error}.")
        end = run.follow()
        if run.last is None:
            return self._unfinished("stalled", "The method cannot start: its numbers overflow.")
        answer, artificial = run.answer(run.last), run.program.artificial(run.last.x)
        found = self._residuals(answer)
        # What is left of the artificial column does no harm if the rows hold without it.
        is_inside = found.primal <= DOUBTFUL and not answer.audit.falls_short
        needs_artificial = artificial > ARTIFICIAL_GONE and not is_inside
        has_arrived = end.claims_optimum and not needs_artificial
        passes = has_arrived and judge.is_optimal(found, self._tol)

        seek_conflict = not (has_arrived and found.primal <= DOUBTFUL) or run.is_far_out(run.last)
        seek_ray = end in (End.RAY, End.RUNAWAY) or (passes and found.dual > DOUBTFUL)
        if proved := self._proved(run, run.last, seek_conflict=seek_conflict, seek_ray=seek_ray):
            return proved
        if passes:
            message = f"{end.value}, and the answer passed the check for optimality."
            # The count of a run that reaches the optimum stays that of the books.
            self._monitor = self._monitor.unlogged()
            return self._if_feasible(self._at_last_iterate(Verdict("optimal", message, TEXTBOOK)))
        if needs_artificial:
            fault = (
                f"the artificial column is still {artificial:.3g}, at a cost of "
                f"M = {run.program.penalty:.6g}, and no conflict was found"
            )
        else:
            fault = self._faults(answer) if end.claims_optimum else "no certificate was found"
        return self._unfinished("stalled", f"{end.value}, but {fault}.", end)

    def _unfinished(self, status: Status, message: str, end: End | None = None) -> Verdict:
        run = self._run
        is_own_limit = status.endswith("_limit") and self._monitor.method == TEXTBOOK
        if run and run.last and (end or is_own_limit):
            reason = reason_for(run, run.last, textbook_settings(self._asked), end)
            message = f"{message} {reason.sentence}"
        return self._at_last_iterate(Verdict(status, message, TEXTBOOK))

    def _proved(
        self, run: Run, last: Point, *, seek_conflict: bool, seek_ray: bool
    ) -> Verdict | None:
        """From the run's own certificates if they hold, and else from the auxiliary programs."""
        if not (seek_conflict or seek_ray):
            return None
        main, feasible = self.main, self._feasible_answer(run)
        seek_conflict = seek_conflict and feasible is None
        farkas, ray = run.rough_certificates(last)
        main.offer_certificates(farkas if seek_conflict else None, ray if seek_ray else None)
        if seek_conflict and not main.is_settled:
            self._seek_conflict(main)
        if seek_ray and not main.is_settled:
            self._seek_ray(main)
        if main.farkas is not None:
            return self._infeasible(main.farkas, main.method)
        if main.ray is None:
            return None
        if feasible:
            return Verdict("unbounded", ray_message(main.ray), main.method, feasible, main.ray)
        return self._unbounded_or_infeasible(main.ray)

    def _feasible_answer(self, run: Run) -> Answer | None:
        if run.first_feasible is None:
            return None
        answer = run.answer(run.first_feasible)
        return answer if self._residuals(answer).primal <= self._options.tol else None

    def _at_last_iterate(self, verdict: Verdict) -> Verdict:
        run = self._run
        if run is None or run.last is None:
            return verdict
        penalized = None if run.program.penalty is None else run.last.primal_objective
        return replace(verdict, answer=run.answer(run.last), penalized_objective=penalized)

    def _residuals(self, answer: Answer) -> Residuals:
        """Each the worse of its two measures. NaN is the worst."""
        both = answer.audit.residuals, scaled_residuals(self._problem, answer)
        return Residuals(*np.max([list(each.values()) for each in both], axis=0).tolist())

    def _faults(self, answer: Answer) -> str:
        found, where = answer.audit.residuals, ""
        if judge.is_optimal(found, self._tol):
            found, where = scaled_residuals(self._problem, answer), "on the equilibrated model "
        limit = judge.ACCEPTANCE_FACTOR * self._tol
        off = (
            f"the {_RESIDUALS[name]} is {size:.2g}"
            for name, size in found.items()
            if not size <= limit
        )
        return f"{where}{' and '.join(off)}, where the check allows {limit:.2g}"
