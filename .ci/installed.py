"""Tries an installed affsolve from an empty folder: solve, bench, a pipe, and the library."""

import json
import subprocess
import sys
import sysconfig
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import affsolve

COMMAND = str(Path(sysconfig.get_path("scripts"), "affsolve"))
EXAMPLES = Path(str(files("affsolve.data")))
TABLE = "obj,x,1\nobj,y,2\ncap,x,1\ncap,y,1\ncap,sense,<=\ncap,rhs,8\n"


def printed(*command: object, given: str = "") -> str:
    with TemporaryDirectory() as folder:
        return subprocess.check_output(list(map(str, command)), input=given, text=True, cwd=folder)


assert Path(affsolve.__file__).is_relative_to(sysconfig.get_path("platlib")), affsolve.__file__
assert files("affsolve").joinpath("py.typed").is_file()
assert printed(sys.executable, "-m", "affsolve", "--version").split()[-1] == affsolve.__version__
assert "-167666.67" in printed(COMMAND, "solve", EXAMPLES / "farmer.mps")
for flags in ([], ["--jobs", "2"]):
    rows = json.loads(printed(COMMAND, "bench", EXAMPLES, "--json", *flags))["problems"]
    assert [row["solved"] for row in rows] == [True] * 5
    assert rows[0]["reference"] == 552
piped = json.loads(printed(COMMAND, "solve", "--maximize", "--json", given=TABLE))
assert round(piped["objective"], 6) == 16
assert affsolve.linprog([-6, -8], [[1, 2], [1, 1]], [12, 10]).x.round(9).tolist() == [8, 2]
print(f"affsolve {affsolve.__version__} works from {Path(affsolve.__file__).parent}")
