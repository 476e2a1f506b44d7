"""Shrinks a proof of infeasibility to bounds of which none can be dropped: an IIS.

The multipliers of the bounds, scaled to a sum of 1, form a polytope. Each of its vertices with a
positive margin is such a set (Gleeson and Ryan, 1990), so crossover from any proof finds one.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from affsolve import judge
from affsolve.engine.certificates.polish import polished
from affsolve.engine.certificates.wording import conflict_message
from affsolve.engine.verdict import Verdict
from affsolve.forms.variables import all_bounds, variables_of, with_bounds
from affsolve.judge.answer import checked_answer
from affsolve.linalg.compensated import reduced_costs
from affsolve.linalg.sparse import matrix_of
from affsolve.methods.monitor import LimitReached, Monitor
from affsolve.presolve import unreduced
from affsolve.problem import Problem, Vector
from affsolve.result import Bound, Conflict
from affsolve.simplex.run import SimplexRun

# A round that ends on no clean vertex still leaves fewer bounds, and better scales, for the next.
ROUNDS = 4
# For each multiplier and equation. The pivots only make the set smaller.
MOST_PIVOTS = 5


class _Proof(NamedTuple):
    y: Vector
    multipliers: Vector  # of the columns and then the rows, and 0 for a bound that is not used
    is_irreducible: bool = False


def with_conflict(problem: Problem, infeasible: Verdict, monitor: Monitor) -> Verdict:
    """The verdict is already proved, so a limit only ends the search."""
    if infeasible.certificate is None:
        return replace(infeasible, conflict=crossing_conflict(problem))
    verdict, best = infeasible, proof_of(problem, infeasible.certificate)
    try:
        for attempt in range(ROUNDS):
            best = _at_vertex(problem, best, monitor, attempt)
            if best.is_irreducible:
                break
    except LimitReached as limit:
        verdict = verdict.warned(f"{limit} The conflict may not be irreducible.")
    except KeyboardInterrupt:
        verdict = verdict.warned("Interrupted. The conflict may not be irreducible.")
    return replace(
        verdict,
        message=conflict_message(best.y),
        certificate=best.y,
        conflict=conflict_of(problem, best.multipliers, is_irreducible=best.is_irreducible),
    )


def conflict_of(problem: Problem, multipliers: Vector, *, is_irreducible: bool) -> Conflict:
    order = np.roll(np.arange(multipliers.size), problem.A.shape[0])
    used = order[multipliers[order] != 0].tolist()
    return Conflict(is_irreducible, tuple(bound_of(problem, k, multipliers[k] < 0) for k in used))


def bound_of(problem: Problem, variable: int, is_upper: bool) -> Bound:
    """The variables are the columns, and then the rows."""
    row, side = variable - problem.c.size, "upper" if is_upper else "lower"
    if row < 0:
        return Bound("column", problem.col_names[variable], side)
    return Bound("row", problem.row_names[row], side)


def crossing_conflict(problem: Problem) -> Conflict:
    rows, columns = judge.crossing_bounds(problem)
    k = int(columns[0] if columns.size else rows[0] + problem.c.size)
    lower, upper = (bounds[k] for bounds in all_bounds(problem))
    # One side may be impossible by itself: an infinite one, or one that an empty row cannot reach.
    reach = np.inf if columns.size or rows[0] in problem.A.indices else 0.0
    sides = [False] if lower == np.inf or lower > reach else [False, True]
    if len(sides) > 1 and (upper == -np.inf or upper < -reach):
        sides = [True]
    return Conflict(True, tuple(bound_of(problem, k, is_upper) for is_upper in sides))


def proof_of(problem: Problem, y: Vector) -> _Proof:
    w, terms = reduced_costs(matrix_of(problem.A), np.zeros(problem.c.size), y)
    w[np.abs(w) <= judge.ROUNDING * terms] = 0
    return _Proof(y, np.concatenate([w, y]))


def _at_vertex(problem: Problem, proof: _Proof, monitor: Monitor, attempt: int) -> _Proof:
    used = np.flatnonzero(proof.multipliers)
    balanced = 1 / variables_of(problem).scale[used]
    given = proof.multipliers[used]
    # Balanced units lead to a small set. The proof's own keep its tiny multipliers in sight.
    units = given if attempt % 2 else np.sign(given) * balanced
    program = _polytope(problem, used, units)
    start = given / units * (used.size / (given / units).sum())
    near = checked_answer(program, start, np.zeros(program.A.shape[0]), "")
    monitor.before_step()
    monitor.poll()
    run = SimplexRun(
        unreduced(program), monitor, monitor.method, "conflict", auxiliary=True, near=near
    )
    for _ in run.outcomes(MOST_PIVOTS):
        vertex = np.zeros(proof.multipliers.size)
        vertex[used] = np.maximum(run.simplex.x, 0) * units
        if found := _verified(problem, vertex, monitor):
            # The columns of a basis are independent, so no fewer of them can cancel.
            basic = used[run.simplex.basis().columns == "basic"]
            is_basic = np.isin(np.flatnonzero(found.multipliers), basic).all()
            return found._replace(is_irreducible=bool(is_basic))
    return proof


def _verified(problem: Problem, rough: Vector, monitor: Monitor) -> _Proof | None:
    """Judged with no bound but its own."""
    y = rough[problem.c.size :]
    exact = polished(with_only(problem, rough), y, monitor.poll, is_ray=False)
    if exact is None:
        return None
    found = proof_of(problem, exact)
    own = with_only(problem, found.multipliers)
    return found if judge.infeasibility_proof(own, exact).holds else None


def _polytope(problem: Problem, used: NDArray[np.intp], units: Vector) -> Problem:
    """Maximise the margin, over multipliers of these bounds that cancel and have a mean of 1."""
    n = problem.c.size
    normals: Any = sparse.hstack([sparse.eye_array(n), problem.A.T], format="csc")[:, used]
    normals = (normals @ sparse.diags_array(units)).tocsr()
    normals = normals[np.diff(normals.indptr) > 0]
    lower, upper = all_bounds(problem)
    parts = units * np.where(units > 0, lower[used], upper[used])
    total = sparse.csr_array(np.ones((1, used.size)))
    sums = np.append(np.zeros(normals.shape[0]), used.size)
    return Problem(-parts, sparse.vstack([normals, total]), sums, sums)


def with_only(problem: Problem, multipliers: Vector) -> Problem:
    """The model with just the bounds that these press on."""
    lower, upper = all_bounds(problem)
    lower[multipliers <= 0], upper[multipliers >= 0] = -np.inf, np.inf
    return with_bounds(problem, lower, upper)
