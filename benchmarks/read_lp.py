"""Reading LP format, against HiGHS on the same file, and against size.

    python benchmarks/read_lp.py FILE...

Each model is first converted to LP format. Each time is the least of several, in turns.
"""

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import timeit

from growth import COLUMNS_A_PERIOD, production_plan

import affsolve
from affsolve.bench.finding import model_name
from affsolve.bench.highs import new_highs
from affsolve.jobs.convert import converted

RUNS = 7


def seconds_for(problem: affsolve.Problem) -> tuple[float, float]:
    with TemporaryDirectory() as folder:
        file = Path(folder, "model.lp")
        file.write_text("".join(*converted(problem, "lp").files), encoding="utf-8")
        highs = new_highs("simplex", 1, 60)
        readers = partial(affsolve.read, file), partial(highs.readModel, str(file))
        runs = [[timeit(read, number=1) for read in readers] for _ in range(RUNS)]
        assert highs.getNumCol() == problem.c.size
    return min(run[0] for run in runs), min(run[1] for run in runs)


def main(files: list[str]) -> None:
    print("| LP format | Ours, s | HiGHS, s | Ratio |\n|---|---|---|---|")
    models = {model_name(Path(file)): affsolve.read(file) for file in files}
    for columns in (100_000, 1_000_000):
        models[f"{columns:,} columns"] = production_plan(columns // COLUMNS_A_PERIOD)
    for name, problem in models.items():
        ours, theirs = seconds_for(problem)
        print(f"| {name} | {ours:.3f} | {theirs:.3f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
