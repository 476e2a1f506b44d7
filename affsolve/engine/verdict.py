"""How a solve of a minimisation ended, and whether that holds for a like model too."""

from dataclasses import dataclass, replace

from affsolve import judge
from affsolve.engine.certificates.wording import crossing_message
from affsolve.judge.answer import Answer
from affsolve.problem import Problem, Vector
from affsolve.result import Basis, Conflict, Exact, Ranging, Status
from affsolve.simplex.method import Simplex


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
    warnings: tuple[str, ...] = ()
    conflict: Conflict | None = None
    exact: Exact | None = None
    exact_basis: Basis | None = None

    def warned(self, *warnings: str) -> "Verdict":
        return replace(self, warnings=(*self.warnings, *warnings))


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
