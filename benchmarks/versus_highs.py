"""affsolve and the three engines of HiGHS, side by side.

    python benchmarks/versus_highs.py FOLDER... [--plot profile.svg] [--json runs.json]

Each solve has a fresh process and the same threads. Times leave out reading and nothing else.
Memory is the peak above that of the imports, reading included. Every answer is judged against
data/references.csv, or against HiGHS's optimum if the model is not listed there. Linux only.
"""

import argparse
import bz2
import gzip
import json
import math
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import affsolve
from affsolve.bench.finding import find_models, model_name
from affsolve.bench.highs import ENGINES
from affsolve.bench.rows import LARGEST_ERROR
from affsolve.bench.summary import shifted_geometric_mean
from affsolve.jobs.references import Reference, find_reference
from affsolve.plots.profile import draw_profile

PEERS = tuple(f"highs-{engine}" for engine in ENGINES)
SOLVERS = ("primal", "predictor-corrector", *PEERS)
LARGEST = 5

Run = dict[str, Any]


def run_alone(solver: str, file: Path, threads: int, time_limit: float) -> Run:
    command = [sys.executable, str(Path(__file__).with_name("one_solve.py"))]
    command += [solver, str(file), str(threads), str(time_limit)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": str(threads)}
    try:
        printed = subprocess.check_output(command, env=environment, timeout=2 * time_limit + 30)
    except subprocess.SubprocessError:
        return {"status": "error", "seconds": time_limit, "memory": math.nan, "reading": math.nan}
    return dict(json.loads(printed.splitlines()[-1]))  # HiPO prints a banner first


def run_model(path: Path, arguments: argparse.Namespace) -> Run:
    name, problem = model_name(path), affsolve.read(path)
    unpack = {".gz": gzip.decompress, ".bz2": bz2.decompress}.get(path.suffix, bytes)
    with TemporaryDirectory() as folder:
        file = Path(folder, "model.mps")
        size = file.write_bytes(unpack(path.read_bytes()))
        runs = {
            solver: run_alone(solver, file, arguments.threads, arguments.time_limit)
            for solver in arguments.solvers
        }
    reference = find_reference(name, problem) or reference_by_peers(path, runs)
    for run in runs.values():
        run["solved"] = run["status"] == reference.status
        if run["solved"] and reference.objective is not None:
            error = abs(run["objective"] - reference.objective) / (1 + abs(reference.objective))
            run["solved"] = error <= LARGEST_ERROR
    times = (f"{run['seconds']:8.3f}{' ' if run['solved'] else '!'}" for run in runs.values())
    print(f"{name:14}", *times, file=sys.stderr, flush=True)
    return {"name": name, "bytes": size, "nonzeros": problem.A.nnz, "runs": runs}


def reference_by_peers(path: Path, runs: dict[str, Run]) -> Reference:
    for solver in PEERS:
        if solver in runs and runs[solver]["status"] == "optimal":
            return Reference("optimal", runs[solver]["objective"])
    sys.exit(f"{path} has no reference answer, and HiGHS found no optimum")


def print_table(*rows: list[Any]) -> None:
    print()
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("|", " | ".join(map(str, row)), "|")


def report_set(title: str, models: list[Run], time_limit: float) -> None:
    by_solver = {each: [model["runs"][each] for model in models] for each in models[0]["runs"]}
    seconds = {
        solver: [run["seconds"] if run["solved"] else time_limit for run in runs]
        for solver, runs in by_solver.items()
    }
    means = {solver: shifted_geometric_mean(times) for solver, times in seconds.items()}
    best_peer = min((mean for solver, mean in means.items() if solver in PEERS), default=math.nan)
    print_table(
        [title, f"Solved of {len(models)}", "SGM, s", "Ratio", "Total, s", "Peak, MiB"],
        *(
            [
                f"`{solver}`",
                sum(run["solved"] for run in runs),
                f"{means[solver]:.3f}",
                f"{means[solver] / best_peer:.2f}",
                f"{sum(seconds[solver]):.1f}",
                f"{max(run['memory'] for run in runs if run['status'] != 'error'):.0f}",
            ]
            for solver, runs in by_solver.items()
        ),
    )
    if "primal" in seconds and (peers := [seconds[each] for each in seconds if each in PEERS]):
        ratios = np.array(seconds["primal"]) / np.min(peers, axis=0)
        print(f"\n`primal` beats every engine of HiGHS on {np.sum(ratios < 1)}. It loses on:")
        for k in np.argsort(-ratios)[: np.sum(ratios >= 1)]:
            print(
                f"    {models[k]['name']}, {ratios[k]:.2f} times, in {seconds['primal'][k]:.4f} s"
            )


def report_largest(models: list[Run], size: str, measure: str, unit: str, digits: int) -> None:
    rows = []
    for model in sorted(models, key=lambda model: -model[size])[:LARGEST]:
        ours, theirs = (model["runs"][solver][measure] for solver in ("primal", "highs-hipo"))
        figures = f"{ours:.{digits}f}", f"{theirs:.{digits}f}", f"{ours / theirs:.2f}"
        rows.append([model["name"], *figures])
    print_table([measure.title(), f"`primal`, {unit}", f"`highs-hipo`, {unit}", "Ratio"], *rows)


def plot(sets: dict[str, list[Run]], file: Path) -> None:
    figure = Figure(figsize=(4.2 * len(sets), 3.6), layout="constrained")
    panels = figure.subplots(1, len(sets), squeeze=False)[0]
    for axes, (title, models) in zip(panels, sets.items(), strict=True):
        seconds: dict[str, list[float]] = {solver: [] for solver in models[0]["runs"]}
        for model in models:
            for solver, run in model["runs"].items():
                seconds[solver].append(run["seconds"] if run["solved"] else math.inf)
        draw_profile(axes, seconds)
        axes.set_title(title)
    figure.savefig(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--solvers", nargs="+", default=SOLVERS)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=40)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--json", type=Path)
    arguments = parser.parse_args()
    sets = {}
    for folder in arguments.folders:
        sets[folder.name] = [run_model(path, arguments) for path in find_models([folder])]
        report_set(folder.name, sets[folder.name], arguments.time_limit)
        if arguments.json:
            arguments.json.write_text(json.dumps(sets))
    if {"primal", "highs-hipo"} <= set(arguments.solvers):
        models = [model for models in sets.values() for model in models]
        report_largest(models, "bytes", "reading", "s", 3)
        report_largest(models, "nonzeros", "memory", "MiB", 0)
    if arguments.plot:
        plot(sets, arguments.plot)


if __name__ == "__main__":
    main()
