"""`solve --exact` against `glpsol --xcheck`, as whole commands, and `check --exact` on each answer.

    python benchmarks/exact_answers.py FOLDER [LIMIT]

Both read the same plain MPS file, and write their answer. GLPK does not take the numbers as the
decimals that were written, so only the times are compared. A miss counts as the limit.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from affsolve.bench.finding import find_models, model_name
from affsolve.bench.summary import shifted_geometric_mean

AFFSOLVE = [sys.executable, "-m", "affsolve"]
# GLPK's exact simplex prints these in capitals, after its "glp_exact" line.
GLPK_VERDICT = r"glp_exact.*(OPTIMAL SOLUTION FOUND|PROBLEM HAS (NO FEASIBLE|UNBOUNDED))"


def with_a_digit_changed(document: dict, seed: int) -> dict:
    """In the objective, or in one nonzero value, dual or entry of the certificate."""
    rng, exact = random.Random(seed), json.loads(json.dumps(document["exact"]))
    places = [
        [(part, name) for name, text in part.items() if text != "0"]
        for part in exact.values()
        if isinstance(part, dict)
    ]
    places += [[(exact, "objective")]] * (exact["objective"] is not None)
    holder, key = rng.choice(rng.choice([each for each in places if each]))
    text = holder[key]
    at = rng.choice([k for k, letter in enumerate(text) if letter.isdigit()])
    holder[key] = text[:at] + rng.choice("123456789".replace(text[at], "")) + text[at + 1 :]
    return document | {"exact": exact}


def timed(command: list[object], limit: float | None = None) -> tuple[float, int | None, str]:
    started = perf_counter()
    try:
        done = subprocess.run(
            list(map(str, command)), capture_output=True, text=True, timeout=limit
        )
    except subprocess.TimeoutExpired:
        return perf_counter() - started, None, ""
    return perf_counter() - started, done.returncode, done.stdout


def compare(path: Path, scratch: Path, limit: float) -> tuple[float, float, float, bool]:
    model, answer, spoilt = scratch / "model.mps", scratch / "answer.json", scratch / "spoilt.json"
    timed([*AFFSOLVE, "convert", path, model])
    flags = ["--exact", "--quiet", "--threads", 1, "--time-limit", limit, "--output", answer]
    ours, *_ = timed([*AFFSOLVE, "solve", model, *flags])
    for layout in ("--freemps", "--mps"):  # names with blanks need the second
        glpk, _, log = timed(["glpsol", layout, model, "--xcheck", "-w", scratch / "glpk"], limit)
        if "processing error" not in log:
            break
    glpk = glpk if re.search(GLPK_VERDICT, log, re.DOTALL) else limit
    document = json.loads(answer.read_text())
    if not document["exact"]:
        return limit, glpk, 0.0, False
    checking, accepted, _ = timed([*AFFSOLVE, "check", model, answer, "--exact"])
    spoilt.write_text(json.dumps(with_a_digit_changed(document, len(path.name))))
    _, rejected, _ = timed([*AFFSOLVE, "check", model, spoilt, "--exact"])
    return min(ours, limit), glpk, checking, (accepted, rejected) == (0, 1)


def main(folder: str, time_limit: str = "60") -> None:
    limit, runs = float(time_limit), []
    print("model        affsolve   glpsol    check  accepts it, and rejects a changed digit")
    for path in find_models([Path(folder)]):
        with tempfile.TemporaryDirectory() as scratch:
            runs.append(run := compare(path, Path(scratch), limit))
        print(f"{model_name(path):12}", *(f"{t:8.3f}" for t in run[:3]), "", run[3], flush=True)
    for k, name in enumerate(("affsolve", "glpsol")):
        times = [run[k] for run in runs]
        proved, faster = sum(t < limit for t in times), sum(r[k] < r[1 - k] for r in runs)
        mean = shifted_geometric_mean(times)
        print(f"{name:9} {proved} proved, faster on {faster}, SGM {mean:.3f} s, {sum(times):.0f} s")
    print(f"check --exact is right on {sum(run[3] for run in runs)} of {len(runs)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
