"""How late a time limit and Ctrl-C take effect, on a model whose ordering takes a minute.

    python benchmarks/patience.py [ROWS [LIMIT...]]

The model has three columns for each row, with 6 random entries each. With 100,000 rows the limits
fall in the ordering, and with 25,000 the later ones fall in the factorization. Unix only.
"""

import signal
import sys
from time import perf_counter

import numpy as np
from scipy import sparse

from affsolve import Problem, solve


def random_model(rows: int) -> Problem:
    rng, columns = np.random.default_rng(0), 3 * rows
    places = rng.integers(0, rows, 6 * columns), np.repeat(np.arange(columns), 6)
    A = sparse.csc_array((rng.random(6 * columns), places), shape=(rows, columns))
    b = A @ rng.random(columns)
    return Problem(rng.random(columns), A, b, b)


def main(rows: str = "100000", *limits: str) -> None:
    problem = random_model(int(rows))
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    print("| After, s | Time limit, s late | Ctrl-C, s late |\n|---|---|---|")
    for limit in map(float, limits or (0.5, 2, 10)):
        late = []
        for is_signalled in (False, True):
            started = perf_counter()
            signal.setitimer(signal.ITIMER_REAL, limit * is_signalled)
            result = solve(problem, time_limit=None if is_signalled else limit)
            assert result.status == ("interrupted" if is_signalled else "time_limit")
            late.append(perf_counter() - started - limit)
        print(f"| {limit:g} | {late[0]:.2f} | {late[1]:.2f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
