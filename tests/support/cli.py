"""Ways to run the command line: in this process, as a child, and on a terminal."""

import contextlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from affsolve.cli import main
from affsolve.result import Result

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests" / "samples"
DATA = ROOT / "data"
FARMER = DATA / "farmer.mps"
COMMAND = [sys.executable, "-m", "affsolve"]

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs terminals, pipes or signals")


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return strict_json(self.out)

    def assert_refused(self, *words, code=2):
        assert (self.code, self.out) == (code, "")
        assert self.err.startswith("error: ")
        assert self.err.count("\n") == 1
        assert [word for word in map(str, words) if word not in self.err] == []


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def affsolve(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([str(argument) for argument in arguments])
    return Run(code, out.getvalue(), err.getvalue())


def child(*arguments, env=None, **keywords):
    if "input" not in keywords:
        keywords.setdefault("stdin", subprocess.DEVNULL)
    keywords.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        stderr=subprocess.PIPE,
        env=os.environ | (env or {}),
        timeout=120,
        **keywords,
    )
    return Run(done.returncode, (done.stdout or b"").decode(), done.stderr.decode())


def on_terminal(*arguments, **env):
    """The exit code, and all that reached an 80-column terminal."""
    ours, theirs = os.openpty()
    env = os.environ | {"TERM": "xterm", "COLUMNS": "80", "NO_COLOR": "", "PYTHONUTF8": "1"} | env
    command = [*COMMAND, *map(str, arguments)]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=env) as process:
        os.close(theirs)
        shown = b""
        # Linux reports the end of a terminal as an error.
        with os.fdopen(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while chunk := terminal.read(4096):
                shown += chunk
    return process.returncode, shown.decode().replace("\r\n", "\n")


@contextlib.contextmanager
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        yield pipe


def made_up_result(status, **changes):
    """For outcomes that a small model cannot be made to give on demand."""
    vectors = ("x", "reduced_costs", "duals", "activities", "certificate")
    values = dict.fromkeys(("objective", "residuals", *vectors)) | {
        "message": "This is why.",
        "method": "primal",
        "finished_by": "primal",
        "iterations": 1,
        "solve_seconds": 0.5,
        "history": [],
        "warnings": [],
    }
    return Result(status=status, **values | changes)
