"""Turns a rough certificate into an exact one: small entries go, and sums that slip become zero."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from affsolve import judge
from affsolve.forms.scaling import Scales, matrix_scales
from affsolve.linalg.arrays import Poll
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.sparse import Matrix, matrix_of
from affsolve.problem import Problem, Vector

# Entries under such a share of the largest are dropped. The sparsest attempt comes first.
CUTS = (1e-2, 1e-5, 1e-8, 1e-12, 0.0)
ROUNDS = 8
# An entry that one projection shrinks to this share was meant to be zero.
VANISHED = 1e-7


class Judged(NamedTuple):
    proof: judge.Proof
    entry_slips: Vector
    sum_slips: Vector


def exact_farkas(
    problem: Problem, y: Vector, poll: Poll, scales: Scales | None = None
) -> Vector | None:
    A = matrix_of(problem.A)
    scales = scales or matrix_scales(A)

    def assess(candidate: Vector) -> Judged:
        proof = judge.infeasibility_proof(problem, candidate, scales)
        return Judged(proof, proof.row_slips, proof.column_slips)

    return _polished(y, scales[0], assess, partial(_projected, A, poll))


def exact_ray(
    problem: Problem, ray: Vector, poll: Poll, scales: Scales | None = None
) -> Vector | None:
    A = matrix_of(problem.A)
    scales = scales or matrix_scales(A)

    def assess(candidate: Vector) -> Judged:
        proof = judge.ray_proof(problem, candidate, scales)
        return Judged(proof, proof.column_slips, proof.row_slips)

    return _polished(ray, scales[1], assess, partial(_projected, A.transposed(), poll))


def _polished(
    rough: Vector,
    units: Vector,
    assess: Callable[[Vector], Judged],
    project: Callable[[Vector, np.ndarray], Vector],
) -> Vector | None:
    rough = np.where(assess(rough).entry_slips > 0, 0, rough)
    sizes = np.abs(rough) / units
    last_count = 0
    for cut in CUTS:
        kept = sizes > cut * sizes.max(initial=0)
        if kept.sum() == last_count:
            continue
        last_count = int(kept.sum())
        vector: Vector = rough * kept
        held = np.zeros(0, np.intp)
        for _ in range(ROUNDS):
            vector /= np.abs(vector).max()
            judged = assess(vector)
            if judged.proof.holds:
                vector[vector == 0] = 0  # no negative zeros
                return vector
            if not judged.proof.margin > 0:
                break
            if judged.entry_slips.any():
                vector[judged.entry_slips > 0] = 0
            elif judged.sum_slips.any():
                held = np.union1d(held, np.flatnonzero(judged.sum_slips))
                vector = project(vector, held)
            else:
                break
    return None


def _projected(sums: Matrix, poll: Poll, vector: Vector, held: np.ndarray) -> Vector:
    """The least relative change that makes `vector @ sums[:, held]` zero."""
    support = np.flatnonzero(vector).astype(np.int32)
    by_entry = sums.transposed(held.astype(np.int32))
    sizes = by_entry.times(vector, True)
    terms = by_entry.scaled_columns(support, 1 / np.where(sizes > 0, sizes, 1), vector[support])
    ones = np.ones(support.size)
    system = NewtonSystem(terms, poll)
    system.factor(ones)
    shares = system.solve(-ones[None], np.zeros((1, held.size)), 0.0).dx[0]
    projected = np.zeros(vector.size)
    projected[support] = vector[support] * shares * (np.abs(shares) > VANISHED)
    return projected
