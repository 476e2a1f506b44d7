"""Puts what a solution file claims to the judge, and says where it goes wrong."""

from dataclasses import dataclass, field, replace

import numpy as np

from affsolve import judge
from affsolve.engine.certificates.auxiliary import without_objective
from affsolve.engine.certificates.wording import crossing_message
from affsolve.engine.strategy import Strategy, decide
from affsolve.engine.tiny_numbers import without_dust_bounds_and_costs, without_dust_entries
from affsolve.formats.solutions.claim import Claim
from affsolve.formats.solutions.json_writer import sense_of
from affsolve.judge.answer import checked_answer
from affsolve.judge.sizes import Sizes, with_floors
from affsolve.linalg.sparse import matrix_of
from affsolve.methods.monitor import Monitor
from affsolve.options import USUAL_TOL, Options
from affsolve.problem import Problem, Vector, variant
from affsolve.solver import solve
from affsolve.words.phrasing import quoted

# An error beyond this is no near miss, whatever a solve finds.
ROUGH = 1e-3


@dataclass(frozen=True)
class Finding:
    """One test. `error` is relative; `row` or `column` is where it is largest."""

    name: str
    passed: bool
    message: str
    error: float | None = None
    row: str | None = None
    column: str | None = None


@dataclass(frozen=True)
class Report:
    """`proved` is optimal, infeasible, unbounded or feasible; None unless all is right."""

    proved: str | None
    message: str
    findings: list[Finding] = field(default_factory=list)
    objective: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return self.proved is not None


def check(problem: Problem, claim: Claim, tol: float) -> Report:
    """Judge the claim in the problem's sense. The file's own sense would change the question."""
    # A file may hold numbers whose products overflow. They fail the tests as inf or NaN.
    with np.errstate(all="ignore"):
        report, clean = _Judge(problem, claim, tol).report(), problem
        # As `solve` does, take rounding for zero where the model as written gives no proof.
        for without_dust in (without_dust_entries, without_dust_bounds_and_costs):
            if not report.ok and (cleaner := without_dust(clean)) is not clean:
                clean, again = cleaner, _Judge(cleaner, claim, tol).report()
                if again.ok:
                    report = replace(again, warnings=clean.warnings[len(problem.warnings) :])
    if not report.ok and claim.has_fractions:
        report = replace(report, message=f"{report.message} --exact checks the file's fractions.")
    return with_sense_warning(problem, claim, report)


def with_sense_warning(problem: Problem, claim: Claim, report: Report) -> Report:
    if claim.sense in (None, sense_of(problem)) or claim.status == "infeasible":
        return report
    warning = (
        f"The file was solved to {claim.sense}, but is checked to {sense_of(problem)}. "
        f"If that is not what you mean, give --{claim.sense}."
    )
    return replace(report, warnings=(*report.warnings, warning))


class Places:
    """The rows and then the columns, as one sequence: both have a name and two bounds."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.rows = problem.A.shape[0]
        self.lower = np.concatenate([problem.row_lower, problem.col_lower])
        self.upper = np.concatenate([problem.row_upper, problem.col_upper])

    def kind(self, index: int) -> str:
        return "row" if index < self.rows else "column"

    def name(self, index: int) -> str:
        if index < self.rows:
            return self._problem.row_names[index]
        return self._problem.col_names[index - self.rows]

    def pressed(self, multipliers: Vector) -> Vector:
        """The bound that each multiplier takes: the lower one if it is positive."""
        return np.where(multipliers > 0, self.lower, self.upper)


class _Judge:
    def __init__(self, problem: Problem, claim: Claim, tol: float) -> None:
        self._problem, self._claim, self._tol = problem, claim, tol
        self._places = Places(problem)

    def report(self) -> Report:
        return self._infeasible() if self._claim.status == "infeasible" else self._point()

    def _infeasible(self) -> Report:
        places, y = self._places, self._claim.certificate
        rows, columns = judge.crossing_bounds(self._problem)
        if crossing := [*rows.tolist(), *(columns + places.rows).tolist()]:
            k = crossing[0]
            bounds = f"{places.lower[k]:.12g} and {places.upper[k]:.12g}"
            findings = [self._at(k, "bounds", True, f"has bounds {bounds}, which admit no value")]
        elif y is None:
            return Report(None, "The file says infeasible, but holds no certificate.")
        else:
            proof = judge.infeasibility_proof(self._problem, y)
            text = "has a multiplier that takes an infinite bound"
            findings = [self._proof(proof, "infeasible", text)]
        return report_of("infeasible", "The model is infeasible.", findings)

    def _point(self) -> Report:
        problem, claim = self._problem, self._claim
        rows, columns = problem.A.shape
        # CSV cannot tell a vector of no entries from one that is left out.
        x = claim.x if columns else np.zeros(0)
        y = claim.duals if rows or claim.status is None else np.zeros(0)
        if x is None:
            return Report(None, f"The file says {claim.status}, and holds no values.")
        duals = np.zeros(rows) if y is None else y
        audit = judge.audit(problem, x, duals, is_vertex=True)
        sizes = with_floors(problem, matrix_of(problem.A), x, duals)
        findings, stated = [self._primal(audit, x)], self._stated(audit, sizes, y)
        if y is not None and claim.status != "unbounded":
            findings += [self._dual(audit, y), self._gap(audit)]
        if claim.status in (None, "optimal", "unbounded") and all(each.passed for each in stated):
            findings = self._settled(findings, audit, x, duals)
        is_feasible = all(each.passed for each in findings if each.name in ("primal", "solve"))
        findings += stated
        if claim.status == "unbounded":
            return self._unbounded(findings)
        feasibility = f"The values are {'feasible' if is_feasible else 'not feasible'}."
        if claim.status not in (None, "optimal"):
            message = f"The file says {claim.status}, which is no verdict. {feasibility}"
            report = Report(None, message, findings)
        elif y is None:
            message = f"{feasibility} Optimality was not checked: the file has no duals."
            report = report_of("feasible", message, findings)
            if not report.ok:
                report = replace(report, message=f"{report.message} {message}")
        else:
            report = report_of("optimal", "The solution is optimal.", findings)
        return replace(report, objective=audit.objective)

    def _settled(
        self, findings: list[Finding], audit: judge.Audit, x: Vector, y: Vector
    ) -> list[Finding]:
        """The findings on the residuals, with what a solve makes of any doubt about them.

        Most solvers measure an error against 1 plus its terms, so their right answers may miss our
        test. Those are in doubt too, and so is an answer whose errors are only rounding.
        """
        failed = [each.name for each in findings if not each.passed]
        if failed and not audit.backward_error <= judge.ROUNDING:
            customary = judge.audit(self._problem, x, y, floor=1.0).residuals
            if not all(
                self._is_small(customary[k]) and audit.residuals[k] <= ROUGH for k in failed
            ):
                return findings
        passes = "nearly passes" if failed else "is within the tolerance"
        if doubt := self._doubt(x, y if len(findings) > 1 else None, is_near=not failed):
            return [*findings, Finding("solve", False, f"the file {passes}, but {doubt}")]
        agreed = Finding("solve", True, f"the file {passes}, and a solve bears it out")
        return [*(replace(each, passed=True) for each in findings), agreed] if failed else findings

    def _doubt(self, x: Vector, y: Vector | None, *, is_near: bool) -> str | None:
        """What speaks against the answer as an optimum or, with no duals, as a feasible point."""
        given, sense = self._problem, -1.0 if self._problem.maximize else 1.0
        problem = variant(given, c=sense * given.c, constant=0.0, maximize=False)
        if y is None:
            problem, y = without_objective(problem), np.zeros(problem.A.shape[0])
        answer = checked_answer(problem, x, sense * y, "")
        options = Options(tol=self._tol if is_near else min(self._tol, USUAL_TOL))
        monitor = Monitor(options, 1.0, None, None, None)
        if is_near and not crossing_message(problem):
            verdict = Strategy(problem, options, monitor).decide(answer)
        else:
            verdict = decide(problem, options, monitor, None)
        if verdict.status != "optimal" or verdict.answer is None:
            return f"a solve ends {verdict.status}"
        best = verdict.answer.audit
        size = max(best.objective_size, answer.audit.objective_size)
        # However exact its digits, c'x is no better than the rounding of its terms.
        miss = abs(best.objective - problem.c @ x) - judge.ROUNDING * np.abs(problem.c * x).sum()
        if self._is_small(miss / size):
            return None
        return f"a solve finds the optimum at {sense * best.objective + given.constant:z.10g}"

    def _unbounded(self, findings: list[Finding]) -> Report:
        ray = self._claim.certificate
        if ray is None:
            return Report(None, "The file says unbounded, but holds no ray.", findings)
        text = "runs into a bound along the ray"
        proof = self._proof(judge.ray_proof(self._problem, ray), "unbounded", text)
        return report_of("unbounded", "The model is unbounded.", [*findings, proof])

    def _primal(self, audit: judge.Audit, x: Vector) -> Finding:
        error = audit.residuals.primal
        if not error:
            return Finding("primal", True, "every row and bound holds", error)
        k = _worst(self._rows_first(audit.primal_errors))
        value, lower = np.concatenate([audit.activities, x])[k], self._places.lower[k]
        side, bound = ("below", lower) if value < lower else ("above", self._places.upper[k])
        text = f"is {value:.10g}, {abs(value - bound):.3g} {side} its bound of {bound:.10g}"
        return self._at(k, "primal", self._is_small(error), text, error)

    def _dual(self, audit: judge.Audit, y: Vector) -> Finding:
        error = audit.residuals.dual
        if not error:
            return Finding("dual", True, "every dual and reduced cost has a right sign", error)
        k = _worst(self._rows_first(audit.dual_errors))
        label = "dual" if k < len(y) else "reduced cost"
        value = np.concatenate([y, audit.reduced_costs])[k]
        text = f"has a {label} of the wrong sign, {value:.3g}"
        return self._at(k, "dual", self._is_small(error), text, error)

    def _gap(self, audit: judge.Audit) -> Finding:
        error = audit.residuals.gap
        text = f"the duals give an objective of {audit.dual_objective:z.10g}"
        if self._is_small(error):
            return Finding("gap", True, text, error)
        k = _worst(self._rows_first(audit.gap_parts))
        return self._at(k, "gap", False, f"adds most to it: {text}", error)

    def _stated(self, audit: judge.Audit, sizes: Sizes, y: Vector | None) -> list[Finding]:
        """What the file derives from x and the duals, each on the scale of its residual."""
        claim, columns = self._claim, self._problem.c.size
        findings = []
        if claim.objective is not None:
            scale = max(sizes.objective, abs(audit.objective))
            error = abs(claim.objective - audit.objective) / scale
            text = _comparison(claim.objective, audit.objective) if error else "as stated"
            findings.append(Finding("objective", self._is_small(error), text, error))
        if claim.activities is not None:
            stated, true = claim.activities, audit.activities
            findings.append(self._same("activities", 0, stated, true, sizes.amounts[columns:]))
        if claim.reduced_costs is not None and y is not None:
            stated, true, prices = claim.reduced_costs, audit.reduced_costs, sizes.prices[:columns]
            findings.append(self._same("reduced_costs", len(y), stated, true, prices))
        return findings

    def _same(self, name: str, first: int, stated: Vector, true: Vector, scale: Vector) -> Finding:
        errors = np.where(stated == true, 0, np.abs(stated - true) / scale)
        if not errors.any():
            return Finding(name, True, "as stated", 0.0)
        k = _worst(errors)
        text, error = _comparison(stated[k], true[k]), float(errors[k])
        return self._at(first + k, name, self._is_small(error), f"is {text}", error)

    def _proof(self, proof: judge.Proof, status: str, slip_text: str) -> Finding:
        """A solve settles one whose errors are small, but more than rounding."""
        slips = np.concatenate([proof.row_slips, proof.column_slips])
        error = float(slips.max(initial=0))
        text = f"its margin is {proof.margin:z.6g}"
        if proof.holds:
            return Finding("certificate", True, text, error)
        if not error <= USUAL_TOL:
            return self._at(_worst(slips), "certificate", False, slip_text, error)
        is_in_doubt = proof.margin > -judge.ROUNDING * proof.size
        if is_in_doubt and solve(self._problem).status == status:
            return Finding("certificate", True, f"{text}, and a solve bears it out", error)
        need = "is too small to rule out rounding" if proof.margin > 0 else "must be positive"
        return Finding("certificate", False, f"{text}, which {need}", error)

    def _rows_first(self, vector: Vector) -> Vector:
        return np.roll(vector, self._places.rows)

    def _is_small(self, error: float) -> bool:
        return judge.is_within(error, self._tol)

    def _at(
        self, index: int, name: str, passed: bool, text: str, error: float | None = None
    ) -> Finding:
        return finding_at(self._places, index, name, passed, text, error)


def finding_at(
    places: Places, index: int, name: str, passed: bool, text: str, error: float | None = None
) -> Finding:
    kind, place = places.kind(index), places.name(index)
    row, column = (place, None) if kind == "row" else (None, place)
    return Finding(name, passed, f"{kind} '{quoted(place)}' {text}", error, row, column)


def report_of(claimed: str, message: str, findings: list[Finding]) -> Report:
    for finding in findings:
        if not finding.passed:
            test = finding.name.replace("_", " ")
            return Report(None, f"The {test} check fails: {finding.message}.", findings)
    return Report(claimed, message, findings)


def _worst(errors: Vector) -> int:
    """NaN counts as the worst."""
    return int(np.argmax(errors))


def _comparison(stated: float, true: float) -> str:
    return f"stated as {stated:z.10g}, and recomputed as {true:z.10g}"
