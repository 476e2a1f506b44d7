"""Times the numeric factorization of A D A' against splu, CHOLMOD and dense dpotrf, on one thread.

    python benchmarks/factorization.py FILE...

All factor the same matrix, of the model without presolve. Only our time includes forming it. splu
gets its best case: the faster of its own symmetric ordering and ours, with no pivoting. CHOLMOD
needs scikit-sparse, and gets the faster of its own ordering and ours too. The flop rate leaves out
the zeros that amalgamation adds. The contestants take turns, and each one's best time counts.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import perf_counter

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpotrf
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

import affsolve
from affsolve.bench.finding import model_name
from affsolve.forms.standard_form import standard_form
from affsolve.linalg.analysis import analyse
from affsolve.linalg.arrays import never_stop
from affsolve.linalg.newton import NewtonSystem

try:
    from sksparse.cholmod import analyze as cholmod_analyze
except ImportError:
    cholmod_analyze = None

SHIFT = 1e-6  # makes the matrix definite, which splu needs
DENSE_SIZE = 3000
ROUNDS = 7
# A contestant that has had this long in all sits the later rounds out.
ENOUGH_SECONDS = 5

Work = Callable[[], object]


def best_seconds(contestants: list[tuple[str, Work]]) -> dict[str, float]:
    times: list[list[float]] = [[] for _ in contestants]
    for _ in range(ROUNDS):
        for (_, work), own in zip(contestants, times, strict=True):
            if sum(own) < ENOUGH_SECONDS:
                start = perf_counter()
                work()
                own.append(perf_counter() - start)
    best: dict[str, float] = {}
    for (name, _), own in zip(contestants, times, strict=True):
        best[name] = min(best.get(name, np.inf), *own)
    return best


def peers(matrix: sparse.csc_array, *, is_ordered: bool) -> list[tuple[str, Work]]:
    symmetric = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    superlu = partial(splu, matrix, "NATURAL" if is_ordered else "MMD_AT_PLUS_A", **symmetric)
    if cholmod_analyze is None:
        return [("splu", superlu)]
    lower = sparse.csc_matrix(sparse.tril(matrix))
    ordering = "natural" if is_ordered else "default"
    factor = cholmod_analyze(lower, mode="supernodal", ordering_method=ordering)
    return [("cholmod", partial(factor.cholesky_inplace, lower)), ("splu", superlu)]


def compare(path: Path) -> None:
    A = standard_form(affsolve.read(path)).A
    weights = np.random.default_rng(0).uniform(0.1, 10, A.columns)
    system = NewtonSystem(A)
    B = sparse.csc_array((A.data, A.indices, A.indptr), shape=(A.rows, A.columns))
    product = (B @ sparse.diags_array(weights) @ B.T + SHIFT * sparse.eye_array(A.rows)).tocsc()
    order = analyse(A, A.transposed(), never_stop).tree.order
    order = order[order < A.rows]
    dense = np.asfortranarray(np.eye(DENSE_SIZE) + 1e-6)
    best = best_seconds(
        [
            ("dpotrf", partial(dpotrf, dense, lower=True, clean=False, overwrite_a=True)),
            ("ours", partial(system.factor, weights, SHIFT)),
            *peers(product, is_ordered=False),
            *peers(product[order][:, order].tocsc(), is_ordered=True),
        ]
    )
    flops, ours = system.factor_flops, best["ours"]
    share = flops / ours / (DENSE_SIZE**3 / 3 / best["dpotrf"])
    print(
        f"| {model_name(path)} | {flops:.1e} | {ours:.4f} | {share:.0%} "
        f"| {best.get('cholmod', np.nan) / ours:.2f} | {best['splu'] / ours:.1f} |",
        flush=True,
    )


if __name__ == "__main__":
    print("| Problem | Flops | Time, s | Of dpotrf's rate | CHOLMOD / ours | splu / ours |")
    print("|---" * 6 + "|")
    with threadpool_limits(1):
        for argument in sys.argv[1:]:
            compare(Path(argument))
