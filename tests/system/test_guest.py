"""After any mix of solves, threads, forks and limits, the process is as we found it."""

import os
import subprocess
import sys
import threading
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from patience import random_model
from scipy import sparse
from support.blas import blas_setting
from support.cli import FARMER, ROOT, posix_only
from threadpoolctl import threadpool_limits

import affsolve
from affsolve.linalg import analysis, ordering, threads
from affsolve.linalg.arrays import never_stop
from affsolve.linalg.newton import NewtonSystem
from affsolve.linalg.sparse import matrix_of
from affsolve.system import cgroups, memory, metis
from affsolve.system.child import Child

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def python(code):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "benchmarks")}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=100)


@pytest.fixture
def paused_solve(monkeypatch):
    """Starts a solve in a thread, holds it inside, and returns the call that lets it end."""
    monkeypatch.setattr(threads, "SERIAL_LENGTH", 0)

    def start():
        inside, resumed = threading.Event(), threading.Event()
        keywords = {"callback": lambda _: inside.set() or resumed.wait(60)}
        thread = threading.Thread(None, affsolve.solve, None, [affsolve.read(FARMER)], keywords)
        thread.start()
        assert inside.wait(60)
        return lambda: resumed.set() or thread.join()

    with threadpool_limits(3):
        yield start


def test_the_last_of_overlapping_solves_restores_blas(paused_solve):
    end_first, end_second = paused_solve(), paused_solve()
    end_first()
    assert blas_setting() == {1}
    end_second()
    assert blas_setting() == {3}


def test_a_setting_made_meanwhile_stays(paused_solve):
    end = paused_solve()
    threadpool_limits(2)
    end()
    assert blas_setting() == {2}


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_gets_blas_back(paused_solve):
    end = paused_solve()
    if not (child := os.fork()):
        os._exit(blas_setting() != {3})
    end()
    assert os.waitpid(child, 0)[1] == 0


def test_a_threaded_solve_outlives_the_main_thread():
    done = python(
        "import threading, affsolve, patience\n"
        "def work():\n"
        "    threading.main_thread().join()\n"
        "    print(affsolve.solve(patience.random_model(1800), threads=2).status)\n"
        "threading.Thread(target=work).start()"
    )
    assert (done.stdout, done.stderr) == ("optimal\n", "")


@pytest.mark.parametrize("count", [1, 2])
def test_a_factorization_stops_at_any_poll_and_starts_afresh(count):
    left = [np.inf]

    def poll():
        left[0] -= 1
        if left[0] < 0:
            raise KeyboardInterrupt

    A = matrix_of(random_model(3500).A)
    system, weights = NewtonSystem(A, poll), np.ones(A.columns)
    system.threads, before = count, threading.active_count()
    with threadpool_limits(1):
        for left[0] in (0, 3, 9):
            with pytest.raises(KeyboardInterrupt):
                system.factor(weights)
            assert threading.active_count() == before
        left[0] = np.inf
        system.factor(weights)
        r = np.ones((1, A.rows))
        assert A.times(system.solve(np.zeros((1, A.columns)), r).dx[0]) == pytest.approx(r[0])


def in_place_of_metis(monkeypatch, *call):
    real_call = Child.call
    monkeypatch.setattr(
        Child, "call", lambda self, _, give_up: real_call(self, partial(*call), give_up)
    )


def test_metis_can_be_stopped(monkeypatch):
    in_place_of_metis(monkeypatch, time.sleep, 600)
    with pytest.raises(LookupError):
        metis.dissection_order(b"", b"", [].pop)


def test_the_death_of_metis_costs_only_its_order(monkeypatch):
    in_place_of_metis(monkeypatch, os._exit, 9)
    monkeypatch.setattr(ordering, "DISSECTION_ABOVE", 0)
    assert affsolve.solve(random_model(100)).status == "optimal"


def test_a_graph_that_cannot_fit_is_not_built(monkeypatch):
    """Each of 60 columns joins 1,000 of the 6,000 rows, which makes 29 million neighbours."""
    monkeypatch.setattr(analysis, "_cutoffs", lambda *_: [np.inf])
    monkeypatch.setattr(memory, "ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "available_bytes", lambda: 20e6)
    A = matrix_of(
        sparse.csc_array(np.random.default_rng(0).random((6000, 60)) < 1 / 6, dtype=float)
    )
    tracemalloc.start()
    try:
        with pytest.raises(MemoryError, match="the factor needs"):
            analysis.analyse(A, A.transposed(), never_stop)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@linux_only
@pytest.mark.parametrize(("mebibytes", "printed"), [(20, "MemoryError"), (150, "optimal")])
def test_a_solve_near_the_limit_of_address_space_ends(mebibytes, printed):
    done = python(
        "import resource, patience, one_solve, affsolve\n"
        "problem = patience.random_model(1200)\n"
        f"limit = int(one_solve.memory_mib('VmSize') + {mebibytes}) << 20\n"
        "resource.setrlimit(resource.RLIMIT_AS, (limit, limit))\n"
        "try: print(affsolve.solve(problem, threads=2).status)\n"
        "except MemoryError: print('MemoryError')"
    )
    assert (done.stdout.strip(), done.stderr) == (printed, "")


@pytest.mark.parametrize(
    ("membership", "file"),
    [("0::/a/b", "a/memory.max"), ("4:memory:/a/b", "memory/a/b/memory.limit_in_bytes")],
)
def test_the_limit_of_a_nested_cgroup_counts(membership, file, tmp_path, monkeypatch):
    monkeypatch.setattr(cgroups, "ROOT", tmp_path)
    monkeypatch.setattr(cgroups, "MEMBERSHIP", tmp_path / "own")
    for name, text in (("own", membership), ("memory.max", "max"), (file, "12345")):
        Path(tmp_path, name).parent.mkdir(parents=True, exist_ok=True)
        Path(tmp_path, name).write_text(f"{text}\n")
    assert list(cgroups.memory_limits()) == [12345]
