"""Whole commands against the bare import of what they need. Medians of interleaved runs.

python benchmarks/startup.py MODEL
"""

import compileall
import subprocess
import sys
import sysconfig
from pathlib import Path
from statistics import median
from time import perf_counter

import affsolve

IMPORTS = "import numpy, scipy.sparse, scipy.linalg, click, rich.console"
ROUNDS = 15


def main(model: str) -> None:
    # As pip does for the libraries. An editable install may have no bytecode yet.
    compileall.compile_dir(affsolve.__path__[0], quiet=1)
    program = str(Path(sysconfig.get_path("scripts"), "affsolve"))
    commands = {
        "imports": [sys.executable, "-c", IMPORTS],
        "solve": [program, "solve", model],
        "--help": [program, "--help"],
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(ROUNDS):
        for name, command in commands.items():
            start = perf_counter()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            times[name].append(perf_counter() - start)
    for name, seconds in times.items():
        print(f"{name:8} {median(seconds):.3f} s  {median(seconds) / median(times['imports']):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
