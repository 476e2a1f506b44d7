"""What the end of a textbook run proves. A stop rule by itself proves nothing."""

from dataclasses import replace

from affsolve import judge
from affsolve.engine.certificates.auxiliary import without_objective
from affsolve.engine.strategy import Strategy
from affsolve.engine.verdict import Verdict
from affsolve.judge.answer import Answer, checked_answer
from affsolve.methods.monitor import Monitor
from affsolve.methods.point import Point
from affsolve.options import (
    TEXTBOOK,
    TEXTBOOK_TOL,
    USUAL_TOL,
    Options,
    textbook_settings,
    wants_vertex,
)
from affsolve.problem import Problem
from affsolve.result import ProofKind, Status
from affsolve.textbook.method import ARTIFICIAL_GONE
from affsolve.textbook.reasons import reason_for
from affsolve.textbook.run import Run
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

    def follow(self) -> Verdict:
        return self._within_limits(self._verdict)

    def _verdict(self) -> Verdict:
        try:
            run = self._run = Run(self._problem, self._asked, self._monitor)
        except OverflowError as error:
            return self._unfinished("stalled", f"The method cannot start: {error}.")
        end = run.follow()
        if run.last is None:
            return self._unfinished("stalled", "The method cannot start: its numbers overflow.")
        answer, artificial = run.answer(run.last), run.program.artificial(run.last.x)
        found = answer.audit.residuals
        # What is left of the artificial column does no harm if the rows hold without it.
        needs_artificial = artificial > ARTIFICIAL_GONE and not found.primal <= DOUBTFUL
        has_arrived = end.claims_optimum and not needs_artificial
        passes = has_arrived and answer.is_optimal(self._tol)

        seek_conflict = not (has_arrived and found.primal <= DOUBTFUL) or run.is_far_out(run.last)
        seek_ray = end in (End.RAY, End.RUNAWAY) or (passes and found.dual > DOUBTFUL)
        if proved := self._proved(run, run.last, seek_conflict=seek_conflict, seek_ray=seek_ray):
            return proved
        if passes:
            return self._confirmed(answer, end)
        if needs_artificial:
            fault = (
                f"the artificial column is still {artificial:.3g}, at a cost of "
                f"M = {run.program.penalty:.6g}, and no conflict was found"
            )
        else:
            fault = self._faults(answer) if end.claims_optimum else "no certificate was found"
        return self._unfinished("stalled", f"{end.value}, but {fault}.", end)

    def _confirmed(self, answer: Answer, end: End) -> Verdict:
        """An iterate is only within the tolerance, so it goes up the ladder like any in doubt."""
        vertex = wants_vertex(self._asked)
        # The count of a run that reaches the optimum stays that of the books.
        monitor = self._monitor if vertex else self._monitor.unlogged()
        options = replace(self._options, tol=self._tol)
        verdict = Strategy(self._problem, options, monitor).decide(answer, vertex=vertex)
        if verdict.agrees_with(answer):
            message = f"{end.value}, and the answer passed the check for optimality."
            own = self._at_last_iterate(Verdict("optimal", message, TEXTBOOK, proof="tolerance"))
            penalized = own.penalized_objective
            return (
                replace(verdict, message=message, penalized_objective=penalized) if vertex else own
            )
        if verdict.status != "optimal":
            return verdict
        message = f"{end.value}, but the answer, though within the tolerance, is not optimal."
        return self._at_last_iterate(Verdict("stalled", message, TEXTBOOK))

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
        self._seek_certificates(main, conflict=seek_conflict, ray=seek_ray)
        if main.farkas is None and main.ray is not None and feasible:
            is_proved = feasible.audit.residuals.primal <= judge.ROUNDING
            if is_proved or self._is_feasible(feasible):
                proof: ProofKind = "rounding" if is_proved else "tolerance"
                return replace(main.verdict(), answer=feasible, proof=proof)
        return self._with_point(main.verdict()) if main.has_certificate else None

    def _is_feasible(self, near: Answer) -> bool:
        program = without_objective(self._problem)
        near = checked_answer(program, near.x, near.y, TEXTBOOK)
        ladder = Strategy(program, self._options, self._monitor.unlogged())
        return ladder.decide(near).status == "optimal"

    def _feasible_answer(self, run: Run) -> Answer | None:
        if run.first_feasible is None:
            return None
        answer = run.answer(run.first_feasible)
        return answer if answer.audit.residuals.primal <= self._options.tol else None

    def _at_last_iterate(self, verdict: Verdict) -> Verdict:
        run = self._run
        if run is None or run.last is None:
            return verdict
        penalized = None if run.program.penalty is None else run.last.primal_objective
        return replace(verdict, answer=run.answer(run.last), penalized_objective=penalized)

    def _faults(self, answer: Answer) -> str:
        limit = judge.ACCEPTANCE_FACTOR * self._tol
        off = (
            f"the {_RESIDUALS[name]} is {size:.2g}"
            for name, size in answer.audit.residuals.items()
            if not size <= limit
        )
        return f"{' and '.join(off)}, where the check allows {limit:.2g}"
