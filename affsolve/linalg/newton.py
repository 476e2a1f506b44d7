"""The linear system of an interior-point step: analysed once, factored every iteration."""

from typing import NamedTuple

import numpy as np

from affsolve.linalg.arrays import Floats, Indices, Poll, never_stop
from affsolve.linalg.assembly import Assembler
from affsolve.linalg.cholesky.factor import Factor
from affsolve.linalg.refinement import Refiner
from affsolve.linalg.sparse import Matrix
from affsolve.linalg.structure import Structure
from affsolve.system.memory import require_memory

# A row that leans on kept columns may have next to no pivot of its own. It is lent a share of
# theirs, which bounds the growth in the factor; refinement takes the loan back. The larger loan,
# for a row with no other column, would drown the pivots of an ill-conditioned fit.
KEPT_COLUMN_LOAN, BARE_ROW_LOAN = 1e-22, 1e-14
# When plain refinement stalls, this many Krylov steps try to cut the error to this share of r.
KRYLOV_STEPS, KRYLOV_GOAL = 12, 1e-2
# Flops of a factorization for each entry that a solve reads. Past each, one more solve costs
# under a tenth of an iteration.
SPARE_SOLVE_LEVELS = (30, 100, 400)
# A solve that reads this many takes long enough for a look at the clock before each.
SLOW_SOLVE_ENTRIES = 1e7


class Solution(NamedTuple):
    dx: Floats
    dy: Floats
    residual: Floats  # of the second equation


class NewtonSystem:
    """With `D = diag(weights)`, finds dx and dy from

    dx = D (A' dy - g)
    A dx + shift * dy = r
    """

    def __init__(self, A: Matrix, poll: Poll = never_stop, known: Structure | None = None) -> None:
        """`known` spares the ordering and the analysis, if it is of the same pattern."""
        by_row = A.transposed()
        structure = known if known and known.fits(A) else Structure(A, by_row, poll)
        self.structure, layout = structure, structure.layout
        require_memory(8 * layout.entries)
        self.kept, self.solves_per_factor = structure.kept, structure.solves_per_factor
        self.factor_nonzeros, self.factor_flops = structure.nonzeros, structure.flops
        flops_per_entry = self.factor_flops / (1 + self.factor_nonzeros + A.data.size + A.columns)
        self.spare_solves = sum(flops_per_entry > level for level in SPARE_SOLVE_LEVELS)

        node = np.empty(layout.size, np.int32)
        node[layout.order] = np.arange(layout.size)
        node_of_column = np.full(A.columns, -1, np.int32)
        self._kept_nodes = node_of_column[self.kept] = node[A.rows :]
        ordered = by_row.transposed(np.where(layout.order < A.rows, layout.order, np.int32(-1)))
        self._loans = _loans(ordered, self.kept) if self.kept.size else None

        self.threads = 1
        self._poll = poll
        self.has_slow_solves = self.factor_nonzeros + A.data.size > SLOW_SOLVE_ENTRIES
        self._factor = Factor(layout)
        self._assembler = Assembler(self._factor, ordered, node_of_column)
        self.refiner = Refiner(self._factor, ordered, node_of_column, node[: A.rows])
        self._diagonal = np.empty(layout.size)
        self._is_factored = False

    @property
    def weak_pivots(self) -> int:
        """The rows that the last factorization found to depend on others, or nearly."""
        return self._factor.weak_pivots

    def poll_if_slow(self) -> None:
        if self.has_slow_solves:
            self._poll()

    def factor(self, weights: Floats, shift: float = 0.0) -> None:
        """`weights` are positive, and must stay unchanged until the next call."""
        self._is_factored = False
        self._diagonal.fill(shift)
        if self._loans is not None:
            kept_weights = weights[self.kept]
            self._diagonal += self._loans.transposed_times(kept_weights)
            self._diagonal[self._kept_nodes] = -1 / kept_weights
        self._assembler.assemble(weights, self._diagonal, self._poll)
        self._factor.factorize(self._poll, self.threads)
        self.refiner.use(weights, shift)
        self._is_factored = True

    def solve(
        self, g: Floats, r: Floats, accuracy: float = 1e-10, harmless: float = 0.0
    ) -> Solution:
        """Solves for each of up to three rows of `g` and `r`.

        Refinement goes on until the second equation is met to `accuracy` times the largest entry
        of dx, or to `harmless`.
        """
        if not self._is_factored:
            raise RuntimeError("solve needs a finished factorization")
        self.poll_if_slow()
        dx, dy, residual, accurate = self.refiner.solve(g, r, accuracy, harmless)
        if not accurate and len(g) == 1 and r.any():
            goal = max(KRYLOV_GOAL * np.abs(r).max(), harmless)
            self._minimise_residual(Solution(dx[0], dy[0], residual[0]), goal)
        return Solution(dx, dy, residual)

    def _minimise_residual(self, found: Solution, goal: float) -> None:
        """Conjugate residuals, in place: finds the few directions that the factor lost."""
        dx, dy, residual = found
        no_g = np.zeros((1, dx.size))
        earlier: list[tuple[Floats, Floats, Floats]] = []
        while len(earlier) < KRYLOV_STEPS and np.abs(residual).max() > goal:
            self.poll_if_slow()
            (x,), (y,), (left,), _ = self.refiner.solve(no_g, residual[None], 0.0, np.inf)
            image = residual - left
            for old_x, old_y, old_image in earlier:
                overlap = image @ old_image
                x, y, image = x - overlap * old_x, y - overlap * old_y, image - overlap * old_image
            norm = np.linalg.norm(image)
            if not 0 < norm < np.inf:
                return
            x, y, image = x / norm, y / norm, image / norm
            length = residual @ image
            dx += length * x
            dy += length * y
            residual -= length * image
            earlier.append((x, y, image))


def _loans(A: Matrix, kept: Indices) -> Matrix:
    """What each kept column lends each row, for a unit of its weight."""
    part = A.transposed(kept)
    lengths = np.diff(part.indptr)
    is_bare = lengths == np.bincount(A.indices, minlength=A.rows)
    shares = np.repeat(np.where(is_bare, BARE_ROW_LOAN, KEPT_COLUMN_LOAN), lengths)
    return Matrix(part.rows, part.indptr, part.indices, shares * np.square(part.data))
