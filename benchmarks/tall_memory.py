"""Peak memory and time of `linprog` on 40,000 dense equations in 10 unknowns. Linux only.

python benchmarks/tall_memory.py
"""

import subprocess
import sys
from importlib import import_module
from time import perf_counter

import numpy as np
from one_solve import memory_mib

ROWS, COLUMNS = 40_000, 10


def measure(module: str) -> None:
    linprog = import_module(module).linprog
    rng = np.random.default_rng(0)
    A, x = rng.normal(size=(ROWS, COLUMNS)), rng.random(COLUMNS)
    started = perf_counter()
    result = linprog(np.ones(COLUMNS), A_eq=A, b_eq=A @ x)
    seconds = perf_counter() - started
    np.testing.assert_allclose(result.x, x, rtol=1e-6)
    print(f"| `{module}.linprog` | {seconds:.2f} | {memory_mib('VmHWM'):.0f} |")


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(sys.argv[1])
    else:
        print("| Call | Time, s | Peak of the whole process, MiB |\n|---|---|---|", flush=True)
        for module in ("affsolve", "scipy.optimize"):
            subprocess.run([sys.executable, __file__, module], check=True)
