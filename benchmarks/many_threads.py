"""Many small solves on four threads: the serial answers, no growth in memory, BLAS as it was.

python benchmarks/many_threads.py [COUNT]
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

from growth import production_plan
from one_solve import memory_mib
from threadpoolctl import threadpool_info

from affsolve import Problem, solve


def answer(problem: Problem) -> bytes:
    x = solve(problem).x
    assert x is not None
    return x.tobytes()


def main(count: str = "10000") -> None:
    # One in twenty is large enough to hold BLAS to one thread.
    models = [production_plan(periods) for periods in (*range(1, 5), 1, 2) * 3 + (3, 120)]
    expected, blas = list(map(answer, models)), threadpool_info()
    with ThreadPoolExecutor(4) as pool:
        for part in range(1, 5):
            batch = models * (int(count) // 4 // len(models))
            answers = pool.map(answer, batch)
            assert all(each == expected[k % len(models)] for k, each in enumerate(answers))
            print(f"{part * len(batch):,} solves: {memory_mib('VmRSS'):.0f} MiB")
        assert threadpool_info() == blas
        seconds, larger = [], [production_plan(1000)] * 8
        for each_of in (map, pool.map):
            started = perf_counter()
            list(each_of(answer, larger))
            seconds.append(perf_counter() - started)
    print(f"Speed-up from threads on 40,000 columns: {seconds[0] / seconds[1]:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
