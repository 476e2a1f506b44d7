"""Puts the fractions of a solution file to the exact judge."""

from dataclasses import replace

import numpy as np

from affsolve.formats.solutions.claim import Claim
from affsolve.forms.rational_form import doubts_on_decimals, rational_form
from affsolve.jobs.check import Finding, Places, Report, finding_at, report_of, with_sense_warning
from affsolve.judge.exact import ExactJudge, Flaw
from affsolve.problem import Problem
from affsolve.result import Exact
from affsolve.words.long_numbers import nearest_double

_PROOFS = {
    "optimal": "every bound holds, and every price is on the bound that it favours",
    "infeasible": "the bounds cannot all hold",
    "unbounded": "every bound holds, and the objective improves without end along the ray",
}


def check_exactly(problem: Problem, claim: Claim) -> Report:
    report = replace(_report(problem, claim), warnings=doubts_on_decimals(problem))
    return with_sense_warning(problem, claim, report)


def _report(problem: Problem, claim: Claim) -> Report:
    exact, status = claim.exact, claim.status
    if exact is None:
        return Report(None, "The file holds no exact answer: solve --exact writes one in JSON.")
    if status not in _PROOFS:
        return Report(None, f"The file says {status or 'nothing'}, which is no verdict.")
    try:
        _prove(ExactJudge(rational_form(problem)), claim, exact)
    except Flaw as flaw:
        findings = [Finding("exact", False, str(flaw))]
        if flaw.variable is not None:
            places = Places(problem)
            index = (flaw.variable + places.rows) % places.lower.size
            findings = [finding_at(places, index, "exact", False, str(flaw))]
    else:
        findings = [Finding("exact", True, _PROOFS[status], 0.0)]
        findings += [_rounding(problem, claim, exact)] if status == "optimal" else []
    subject = "solution" if status == "optimal" else "model"
    report = report_of(status, f"The {subject} is {status}, in rational arithmetic.", findings)
    if report.ok and exact.objective is not None and status == "optimal":
        return replace(report, objective=nearest_double(exact.objective))
    return report


def _prove(judge: ExactJudge, claim: Claim, exact: Exact) -> None:
    if claim.status == "infeasible":
        judge.infeasible(exact.certificate)
    elif claim.status == "unbounded":
        if exact.x is None or exact.certificate is None:
            raise Flaw("the values or the ray are missing")
        judge.unbounded(exact.x, exact.certificate)
    elif exact.objective is None or exact.x is None or exact.duals is None:
        raise Flaw("the objective, the values or the duals are missing")
    else:
        basis = () if claim.statuses is None else claim.statuses.tolist()
        judge.optimal(exact.objective, exact.x, exact.duals, basis)


def _rounding(problem: Problem, claim: Claim, exact: Exact) -> Finding:
    """Most programs read the ordinary numbers, so those must be the proved ones."""
    places = Places(problem)
    for label, first, stated, fractions in (
        ("value", places.rows, claim.x, exact.x),
        ("dual", 0, claim.duals, exact.duals),
    ):
        doubles = np.array(list(map(nearest_double, fractions or ())))
        # JSON has null for a value beyond the doubles.
        if (
            stated is not None
            and (wrong := np.flatnonzero((stated != doubles) & np.isfinite(doubles))).size
        ):
            text = f"has a {label} that is not its fraction, rounded"
            return finding_at(places, first + int(wrong[0]), "rounding", False, text)
    if exact.objective is not None and claim.objective not in (
        None,
        nearest_double(exact.objective),
    ):
        return Finding("rounding", False, "the objective is not its fraction, rounded")
    return Finding("rounding", True, "objective, x and duals are the fractions, rounded", 0.0)
