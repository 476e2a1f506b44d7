"""Proves a verdict in rational arithmetic, or corrects it. Where that fails, the verdict stands."""

import math
import operator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.typing import NDArray

from affsolve import judge
from affsolve.engine.certificates.auxiliary import without_objective
from affsolve.engine.certificates.wording import conflict_message, crossing_message, ray_message
from affsolve.engine.conflict import bound_of, conflict_of, crossing_conflict, proof_of, with_only
from affsolve.engine.easing import without_conflict, without_ray
from affsolve.engine.verdict import PASSED, Verdict
from affsolve.exact.integer_form import IntegerForm
from affsolve.exact.search import Finding, search
from affsolve.forms.rational_form import Limit, RationalForm, doubts_on_decimals, rational_form
from affsolve.judge.answer import Answer, checked_answer
from affsolve.judge.exact import ExactJudge, Flaw
from affsolve.linalg.arrays import Poll
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.options import SIMPLEX
from affsolve.problem import Problem, Vector
from affsolve.result import Basis, Conflict, Exact
from affsolve.simplex.method import Simplex
from affsolve.words.long_numbers import nearest_double
from affsolve.words.phrasing import quoted

# Whole numbers up to this are easier to read than their shares of the largest.
SHORT_CERTIFICATE = 10**5


def proved(problem: Problem, verdict: Verdict, monitor: Monitor) -> Verdict:
    """`problem` is the minimisation as read, with any dust."""
    try:
        exact = _proved(problem, verdict, partial(monitor.progress, "exact", math.nan))
    except LimitReached as limit:
        cause = str(limit)
    except KeyboardInterrupt:
        cause = "Interrupted."
    except MemoryError:
        cause = "The fractions do not fit in memory."
    except Flaw:
        cause = "The fractions failed their check."
    else:
        doubts = doubts_on_decimals(problem)
        if exact.status == verdict.status:
            return exact.warned(*doubts)
        change = f"In floating point the status is {verdict.status}. Exactly, it is {exact.status}."
        return replace(exact, finished_by=SIMPLEX).warned(*doubts, change)
    return verdict.warned(f"{cause} There is no exact proof, and the ordinary answer stands.")


def despite_rounding(
    problem: Problem, simplex: Simplex, near: Answer | None, poll: Poll
) -> Verdict | None:
    """The exact verdict, once each conflict or ray that is rounding in the data has been eased."""
    eased: Problem | None = problem
    try:
        while eased:
            solved, model = eased, rational_form(eased, poll)
            found = search(IntegerForm(model, poll), scaled := _started(solved, simplex))
            eased = None
            if found.status == "infeasible":
                eased = without_conflict(solved, _direction(found.prices), near)
            elif found.status == "unbounded":
                eased = without_ray(solved, _direction(found.ray))
        last = _checked(solved, model, found, scaled, SIMPLEX, poll)
    except (MemoryError, Flaw):
        return None
    if solved is problem or last.answer is None:
        return replace(last, exact=None)
    answer = checked_answer(problem, last.answer.x, last.answer.y, SIMPLEX)
    message = last.message if last.status == "unbounded" else PASSED
    return replace(last, message=message, answer=answer, proof="rounding", exact=None).warned(
        "Exactly as written the model has no optimum, but only by the rounding of its numbers."
    )


def _proved(problem: Problem, verdict: Verdict, poll: Poll) -> Verdict:
    model, by = rational_form(problem, poll), verdict.finished_by
    if ExactJudge(model).has_crossing_bounds():
        message, conflict = _crossing(problem, model)
        return Verdict("infeasible", message, by, proof="exact", conflict=conflict, exact=Exact())
    return _checked(problem, model, *_found(problem, model, verdict, poll), by, poll)


def _checked(
    problem: Problem, model: RationalForm, found: Finding, scaled: Simplex, by: str, poll: Poll
) -> Verdict:
    exact_judge, n = ExactJudge(model, poll), problem.c.size
    x, y = found.values[:n], found.prices[n:]
    if found.status == "infeasible":
        exact_judge.infeasible(y)
        signs = np.array([(each > 0) - (each < 0) for each in found.prices], float)
        verdict = Verdict("infeasible", conflict_message(signs[n:]), by, None, _direction(y))
        conflict = conflict_of(problem, signs, is_irreducible=True)
        return replace(verdict, proof="exact", conflict=conflict, exact=Exact(certificate=y))
    if found.status == "unbounded":
        exact_judge.unbounded(x, found.ray)
        ray, exact = _direction(found.ray), Exact(x=x, certificate=found.ray)
        answer = _rounded(problem, model, found, by)
        return Verdict("unbounded", ray_message(ray), by, answer, ray, "exact", exact=exact)
    objective = found.objective + model.constant
    exact_judge.optimal(objective, x, y)
    statuses = _statuses(model, found)
    answer, basis = _rounded(problem, model, found, by, objective), Basis(*np.split(statuses, [n]))
    message, exact = "The answer is proved optimal in rational arithmetic.", Exact(objective, x, y)
    simplex = scaled if _follows(scaled, statuses) else None
    return Verdict("optimal", message, by, answer, None, "exact", basis, simplex, exact=exact)


def _crossing(problem: Problem, model: RationalForm) -> tuple[str, Conflict]:
    if message := crossing_message(problem):
        return message, crossing_conflict(problem)
    k = list(map(operator.gt, model.lower, model.upper)).index(True)
    lower, upper = bound_of(problem, k, False), bound_of(problem, k, True)
    message = (
        f"No value fits the bounds of {lower.kind} {quoted(lower.name)}, by their last digits."
    )
    return message, Conflict(True, (lower, upper))


def _found(
    problem: Problem, model: RationalForm, verdict: Verdict, poll: Poll
) -> tuple[Finding, Simplex]:
    if verdict.status == "infeasible" and verdict.certificate is not None:
        # The bounds of the ordinary proof are fewer, and nearly always enough.
        used = with_only(problem, proof_of(problem, verdict.certificate).multipliers)
        used = without_objective(used)
        scaled = _started(used, None)
        found = search(IntegerForm(rational_form(used, poll), poll), scaled)
        if found.status == "infeasible":
            return found, scaled
    scaled = _started(problem, verdict.simplex)
    return search(IntegerForm(model, poll), scaled), scaled


def _started(problem: Problem, known: Simplex | None) -> Simplex:
    if known and known.problem is problem:
        return known
    scaled = Simplex(problem)
    if known:
        scaled.start_from_basis(np.concatenate([*known.basis().values()]))
    else:
        scaled.start_from_slacks(is_dual=False)
    return scaled


def _statuses(model: RationalForm, found: Finding) -> NDArray[np.str_]:
    """A fixed variable is at the bound that it presses on."""

    def status(k: int) -> str:
        if k in found.vertex.is_basic:
            return "basic"
        if found.values[k] == model.lower[k] and found.prices[k] >= 0:
            return "lower"
        return "upper" if found.values[k] == model.upper[k] else "free"

    return np.array(list(map(status, range(len(found.values)))), "U5")


def _follows(scaled: Simplex, statuses: NDArray[np.str_]) -> bool:
    """Moves floating point to the exact basis, if it can factor that."""
    scaled.start_from_basis(statuses)
    scaled.turn_primal()
    scaled.method.run(0)
    return np.array_equal(np.asarray(scaled.tableau.place) >= 0, statuses == "basic")


def _rounded(
    problem: Problem,
    model: RationalForm,
    found: Finding,
    method: str,
    objective: Fraction | None = None,
) -> Answer:
    values, prices = (
        np.array(list(map(nearest_double, each))) for each in (found.values, found.prices)
    )
    n = problem.c.size
    audit = judge.audit(problem, values[:n], prices[n:], is_vertex=True)
    audit = replace(audit, activities=values[n:], reduced_costs=prices[:n])
    if objective is not None:
        audit = replace(audit, objective=nearest_double(objective))
    rows = list(zip(found.values, model.lower, model.upper, strict=True))[n:]
    slacks = np.array([_slack(*row) for row in rows])
    return Answer(values[:n], prices[n:], audit, method, slacks, objective)


def _slack(value: Fraction, lower: Limit, upper: Limit) -> float:
    gaps = (abs(value - bound) for bound in (lower, upper) if isinstance(bound, Fraction))
    return min(map(nearest_double, gaps), default=math.inf)


def _direction(whole: tuple[Fraction, ...]) -> Vector:
    largest = max(map(abs, whole))
    unit = largest if largest > SHORT_CERTIFICATE else 1
    return np.array([nearest_double(each / unit) for each in whole])
