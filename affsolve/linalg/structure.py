"""All that a Newton system knows from the pattern of its matrix, to keep while that is the same."""

import numpy as np

from affsolve.linalg.analysis import Analysis, analyse
from affsolve.linalg.arrays import Poll
from affsolve.linalg.cholesky.supernodes import Layout
from affsolve.linalg.sparse import Matrix
from affsolve.system.memory import require_memory


class Structure:
    """It is never changed, so solves may share it."""

    def __init__(self, A: Matrix, by_row: Matrix, poll: Poll) -> None:
        analysis = analyse(A, by_row, poll)
        require_memory(8 * analysis.tree.nonzeros)
        self.layout = Layout(analysis.graph, analysis.tree, A.rows)
        self.kept = analysis.kept
        self.nonzeros, self.flops = analysis.tree.nonzeros, analysis.tree.flops
        self.solves_per_factor = _solves_per_factor(A, analysis)
        self._rows, self._pattern = A.rows, (A.indptr, A.indices)

    def fits(self, A: Matrix) -> bool:
        pattern = A.indptr, A.indices
        return A.rows == self._rows and all(map(np.array_equal, pattern, self._pattern))


def _solves_per_factor(A: Matrix, analysis: Analysis) -> float:
    """How many unrefined solves take as long as a factorization and the calls around it.

    The coefficients are rough nanoseconds.
    """
    eliminated = A.data.size - int(np.diff(A.indptr)[analysis.kept].sum())
    solve = 1.2 * eliminated + 0.7 * analysis.tree.nonzeros + 4 * A.columns
    solve += 8 * analysis.tree.order.size + 300
    return float(analysis.cost / 30 + 2 * A.data.size + 50_000) / solve
