"""Turns a rough certificate into an exact one: small entries go, and sums that slip become zero."""

import numpy as np

from affsolve import judge
from affsolve.forms.variables import variables_of
from affsolve.linalg.arrays import Poll
from affsolve.linalg.compensated import reduced_costs
from affsolve.linalg.projection import relative_change
from affsolve.linalg.sparse import matrix_of
from affsolve.problem import Problem, Vector

# Entries under such a share of the largest are dropped. The sparsest attempt comes first.
CUTS = (1e-2, 1e-5, 1e-8, 1e-12, 0.0)
ROUNDS = 8
# An entry that one projection shrinks to this share was meant to be zero.
VANISHED = 1e-7


def polished(problem: Problem, rough: Vector, poll: Poll, *, is_ray: bool) -> Vector | None:
    """`rough` is Farkas multipliers, or a ray. None unless the judge accepts what is made of it."""
    A, (*_, row_scale, scale) = matrix_of(problem.A), variables_of(problem)
    sums, units = (A.transposed(), scale[: A.columns]) if is_ray else (A, row_scale)

    def assess(vector: Vector) -> tuple[judge.Proof, Vector, Vector]:
        """With the slips of the entries, and those of their sums."""
        proof = (judge.ray_proof if is_ray else judge.infeasibility_proof)(problem, vector)
        rows, columns = proof.row_slips, proof.column_slips
        return (proof, columns, rows) if is_ray else (proof, rows, columns)

    rough = np.where(assess(rough)[1] > 0, 0, rough)
    sizes, last_count = np.abs(rough) / units, 0
    for cut in CUTS:
        kept = sizes > cut * sizes.max(initial=0)
        if kept.sum() == last_count:
            continue
        vector, last_count, held = rough * kept, int(kept.sum()), np.zeros(sums.columns, bool)
        for _ in range(ROUNDS):
            vector /= np.abs(vector).max()
            proof, entry_slips, sum_slips = assess(vector)
            if proof.holds:
                return np.where(vector == 0, 0, vector)  # no negative zeros
            if not (proof.margin > 0 and (entry_slips.any() or sum_slips.any())):
                break
            if entry_slips.any():
                vector[entry_slips > 0] = 0
                continue
            held |= sum_slips > 0
            lack, terms = reduced_costs(sums, np.zeros(sums.columns), vector)
            shares = relative_change(sums, held, vector, lack, terms, poll)
            vector = np.where(np.abs(1 + shares) > VANISHED, vector + vector * shares, 0)
    return None
