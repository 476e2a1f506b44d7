"""`affsolve.linprog` against SciPy's promises, on small models whose data carry rounding.

    python benchmarks/rounding.py [COUNT]

It must succeed wherever both of SciPy's HiGHS engines do, and each success must be within 1e-7.
"""

import sys
from collections import Counter
from typing import Any

import numpy as np
from scipy import optimize

import affsolve

TOLERANCE = 1e-7


def rounded_lp(seed: int) -> dict[str, Any]:
    """Exact data with a tight, degenerate optimum, and then rounding in each part."""
    rng = np.random.default_rng(seed)

    def rounded(values: Any) -> Any:
        noise = rng.integers(1, 10, np.shape(values)) / 10
        ways = (
            values,
            values.astype(np.float32),
            values.round(8),
            values + noise + 0.2 - noise - 0.2,
        )
        return ways[rng.integers(len(ways))].astype(float)

    if seed % 4 == 0:
        m, n = rng.integers(2, 7, 2)
        masses = [(each := rng.random(k, np.float32)) / each.sum() for k in (m, n)]
        A = np.vstack([np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))])
        return {"c": rng.random(m * n), "A_eq": A, "b_eq": np.concatenate(masses).astype(float)}
    m, k, n = rng.integers(1, 6), rng.integers(0, 4), rng.integers(2, 7)
    A = rng.integers(-3, 4, (m + k, n)) * (rng.random((m + k, n)) < 0.7) / rng.choice([1, 3, 10])
    x = rng.integers(0, 4, n) / 3
    y = np.r_[-rng.integers(0, 3, m), rng.integers(-2, 3, k)] / 3
    b = A @ x + np.r_[(y[:m] == 0) * rng.integers(0, 2, m), np.zeros(k)]
    c = A.T @ y + (x == 0) * rng.integers(0, 2, n)
    lower = np.where((x > 0) & (rng.random(n) < 0.3), -np.inf, x * (rng.random(n) < 0.2))
    upper = np.where(rng.random(n) < 0.3, rounded(x), np.inf)
    A, b = rounded(A), rounded(b)
    arguments = {"c": rounded(c), "bounds": np.c_[lower, upper]}
    return arguments | {"A_ub": A[:m], "b_ub": b[:m], "A_eq": A[m:], "b_eq": b[m:]}


def outcome(seed: int) -> str:
    arguments = rounded_lp(seed)
    ours = affsolve.linprog(**arguments)
    theirs = [optimize.linprog(**arguments, method=name) for name in ("highs-ds", "highs-ipm")]
    is_due = all(each.success for each in theirs)
    if not ours.success:
        return "FAILS where both succeed" if is_due else "fails, as one of them does"
    misses = np.r_[-ours.slack, abs(ours.con), -ours.lower.residual, -ours.upper.residual]
    if misses.max() > TOLERANCE:
        return "FAILS to keep the tolerance"
    return "succeeds, as both do" if is_due else "succeeds, where one of them does not"


if __name__ == "__main__":
    outcomes = list(map(outcome, range(int(sys.argv[1]) if sys.argv[1:] else 5000)))
    for words, count in Counter(outcomes).most_common():
        seeds = [seed for seed, each in enumerate(outcomes) if each == words]
        print(count, words, *(["at seeds", *seeds[:10]] if words.startswith("FAILS") else []))
