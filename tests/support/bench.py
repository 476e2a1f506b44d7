"""Models and rigged solver processes for the tests of `bench`."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import textwrap
import time
from pathlib import Path

from affsolve.bench.job import Job, Plan
from affsolve.bench.rows import run_job
from support.cli import COMMAND, DATA, FARMER, Run, affsolve

# Only a test that fails waits this long.
PATIENCE = 60

# A solver process that acts on a model's NAME. `hang_PORT` holds a connection to the test open.
MISCHIEF = """
    import os, socket, time
    import threadpoolctl
    from affsolve.bench import rows
    solve = rows.solve

    def instead(problem, options):
        deed, _, port = problem.name.partition("_")
        if deed == "crash":
            os.kill(os.getpid(), 9)
        if deed == "killparent":
            os.kill(os.getppid(), 9)
            time.sleep(600)
        if deed == "hang":
            line = socket.create_connection(("127.0.0.1", int(port)))
            line.recv(1)
        if deed == "threads":
            from affsolve.bench.worker import _warm_up
            blas = max((pool["num_threads"] for pool in threadpoolctl.threadpool_info()), default=1)
            raise MemoryError(f"{options.threads} {blas} {bool(_warm_up.cache_info().currsize)}")
        return solve(problem, options)

    rows.solve = instead
"""


def run_model(path, contestants):
    return run_job(Job.of(path, Plan.of(contestants)))


def rig(folder, script=MISCHIEF, process="affsolve.system.child"):
    """A folder which, on Python's path, has each such process run the script as it starts."""
    folder = folder / "rig"
    folder.mkdir()
    body = textwrap.indent(textwrap.dedent(script), "    ")
    (folder / "sitecustomize.py").write_text(f"import sys\nif {process!r} in sys.orig_argv:{body}")
    return folder


def models(folder, *names):
    """The farmer under each NAME, in files 0.mps, 1.mps and so on."""
    folder = folder / "models"
    folder.mkdir(exist_ok=True)
    for place, name in enumerate(names):
        text = re.sub(r"(?m)^NAME.*", f"NAME {name}", FARMER.read_text())
        (folder / f"{place}.mps").write_text(text)
    return folder


def statuses(report):
    return [problem["status"] for problem in report["problems"]]


def untimed(value):
    if isinstance(value, list):
        return list(map(untimed, value))
    if isinstance(value, dict):
        return {k: untimed(v) for k, v in value.items() if not k.endswith(("seconds", "ratio"))}
    return value


def assert_same_as_serial(*mode):
    """Every kind of input, made in the current folder and named by relative paths."""
    for name, text in {
        "lp_A.csv": "1,1,1\n1,2,1\n",
        "lp_b.csv": "4\n",
        "lp_c.csv": "1\n2\n",
        "lone_A.csv": "1,1\n",
        "bad.mps": "NAME\nROWS\n what\n",
        "start.txt": "bread,2\n",
    }.items():
        Path(name).write_text(text)
    methods = "--method", "dual", "--method", "textbook", "--index-base", 1, "--threads", 1
    everything = "bench", ".", DATA / "textbook" / "chiarandini.mps", *methods, "--json"
    for start, words in [("bread,2\n", "start.txt"), ("2,2\n", "lone_b.csv")]:
        Path("start.txt").write_text(start)
        serial, other = (affsolve(*everything, "--x0", "start.txt", *each) for each in ((), mode))
        assert untimed(other.json) == untimed(serial.json)
        assert (other.code, complaints(other)) == (1, serial.err.splitlines())
        assert f"error: {words}" in serial.err
    assert statuses(other.json) == ["error", "error", "optimal", "optimal"]
    assert other.json["problems"][-1]["others"]["textbook"]["solved"]


def complaints(run):
    """Without the advice about cores, which depends on the machine."""
    return [line for line in run.err.splitlines() if not re.search(r"\d cores?\b", line)]


class Hang:
    """A model called `name` stops its solver process, and the test sees when that ends."""

    def __init__(self):
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.settimeout(PATIENCE)
        self.name = f"hang_{self._server.getsockname()[1]}"

    def wait_for_start(self):
        self._line, _ = self._server.accept()
        self._line.settimeout(PATIENCE)

    def assert_process_ends(self):
        with self._line, self._server:
            assert self._line.recv(1) == b""


@contextlib.contextmanager
def running(*arguments, **environment):
    """`bench` in a process group of its own, with Ctrl-C as a shell would set it."""
    with subprocess.Popen(
        [*COMMAND, "bench", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {key: str(value) for key, value in environment.items()},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def outcome(process):
    out, err = process.communicate(timeout=PATIENCE)
    return Run(process.returncode, out, err)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_for_saved(file, count):
    wait_until(lambda: file.exists() and file.read_text().count("\n") == 1 + count)
