"""A solve by HiGHS, in a process of its own.

HiGHS keeps one thread pool for a whole process, does not answer Ctrl-C, and may crash or overrun
its time limit. A process can be ended, and takes nothing else with it.
"""

import math
import os
from functools import partial
from time import monotonic

from affsolve.bench.cores import blas_threads
from affsolve.bench.highs import PeerAnswer, highs_model, new_highs, timed_run
from affsolve.options import Options, maximizes
from affsolve.problem import Problem, variant
from affsolve.system.child import Child

# Past the time limit, for starting the process and for HiGHS's next look at its clock.
GRACE_SECONDS = 30.0


def solve_with_highs(problem: Problem, engine: str, options: Options) -> PeerAnswer:
    """Raises ChildProcessError if the process ends without an answer."""
    maximize = maximizes(options, problem.maximize)
    model = variant(problem, maximize=maximize, row_names=(), col_names=())
    # Left to itself, HiGHS would choose another number of threads than we do.
    threads = min(options.threads or blas_threads(), os.cpu_count() or 1)
    limit = math.inf if options.time_limit is None else options.time_limit
    deadline = monotonic() + limit + GRACE_SECONDS
    child = Child(f"highs-{engine}")
    try:
        solving = partial(_solve, model, engine, threads, options.time_limit)
        return child.call(solving, give_up=lambda: monotonic() > deadline)
    except TimeoutError:
        return PeerAnswer("time_limit", "Ended for overrunning the time limit", None, 0, limit)
    finally:
        child.close()


def _solve(problem: Problem, engine: str, threads: int, time_limit: float | None) -> PeerAnswer:
    # A first solve pays for starting the threads. Ours, all in one process, pay only once.
    for model in (Problem([1, 2], [[1, 1]], row_lower=1), problem):
        highs = new_highs(engine, threads, time_limit)
        highs.passModel(highs_model(model))
        answer = timed_run(highs)
    return answer
