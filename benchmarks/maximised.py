"""Maximises each model's objective, and compares the answer with that of HiGHS's simplex method.

    python benchmarks/maximised.py FOLDER [--skip NAME...]

Many models become unbounded. Each verdict's proof is judged, whatever HiGHS says.
"""

import argparse
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

from highs_peer import simplex_answer
from referee import VERDICTS, answer_fault, proof_fault

import affsolve
from affsolve.bench.finding import find_models, model_name

OUTCOMES = ("agree", "disagree", "proof fails", "no verdict", "no verdict from HiGHS")


def compare(path: Path, time_limit: float) -> tuple[str, str]:
    """One of the outcomes, and our status if both agree or else the cause."""
    problem = replace(affsolve.read(path), maximize=True)
    result = affsolve.solve(problem, time_limit=time_limit)
    status, objective = simplex_answer(problem, time_limit)
    if result.status not in VERDICTS:
        return "no verdict", f"{result.status}; HiGHS says {status}"
    if fault := proof_fault(problem, result):
        return "proof fails", f"{result.status}, but {fault}; HiGHS says {status}"
    if status not in VERDICTS:
        return "no verdict from HiGHS", f"{status}; we prove {result.status}"
    if fault := answer_fault(problem, result, status, objective):
        return "disagree", fault
    return "agree", status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="or model files")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for each solve")
    arguments = parser.parse_args()
    outcomes, agreed = Counter[str](), Counter[str]()
    for path in find_models(arguments.paths):
        if model_name(path) in arguments.skip:
            continue
        outcome, detail = compare(path, arguments.time_limit)
        outcomes[outcome] += 1
        if outcome == "agree":
            agreed[detail] += 1
        else:
            print(f"{model_name(path)}: {outcome}: {detail}", flush=True)
    print(f"{outcomes.total()} models.", ", ".join(f"{key}: {outcomes[key]}" for key in OUTCOMES))
    print("Agreed on", ", ".join(f"{agreed[status]} {status}" for status in VERDICTS))
    return 0 if agreed.total() == outcomes.total() else 1


if __name__ == "__main__":
    sys.exit(main())
