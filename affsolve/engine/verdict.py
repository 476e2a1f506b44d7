"""How a solve of a minimisation ended."""

from dataclasses import dataclass, replace

from affsolve.judge import ACCEPTANCE_FACTOR
from affsolve.judge.answer import Answer
from affsolve.options import USUAL_TOL
from affsolve.problem import Vector
from affsolve.result import Basis, Conflict, Exact, ProofKind, Ranging, Status
from affsolve.simplex.method import Simplex

PASSED = "The answer passed the check for optimality."
INTERRUPTED = "The solve was interrupted."


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    finished_by: str
    answer: Answer | None = None
    certificate: Vector | None = None
    proof: ProofKind | None = None
    basis: Basis | None = None
    simplex: Simplex | None = None  # at that basis, unless it is singular in doubles
    interior: Answer | None = None  # the optimum from which crossover led to the answer
    penalized_objective: float | None = None
    ranging: Ranging | None = None
    warnings: tuple[str, ...] = ()
    conflict: Conflict | None = None
    exact: Exact | None = None

    def warned(self, *warnings: str) -> "Verdict":
        return replace(self, warnings=(*self.warnings, *warnings))

    def agrees_with(self, answer: Answer) -> bool:
        """Whether that answer's objective is the optimum, as nearly as its residuals claim."""
        if self.status != "optimal" or self.answer is None:
            return False
        size = max(self.answer.audit.objective_size, answer.audit.objective_size)
        miss = abs(self.answer.audit.objective - answer.audit.objective)
        return miss <= ACCEPTANCE_FACTOR * max(USUAL_TOL, answer.error) * size
