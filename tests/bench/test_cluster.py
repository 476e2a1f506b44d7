"""`affsolve bench --scheduler`, on loopback clusters that these tests start."""

import json
import os
import signal
import socket
import subprocess
import sys

import pytest
from support.bench import (
    Hang,
    assert_same_as_serial,
    complaints,
    models,
    outcome,
    rig,
    running,
    statuses,
    wait_for_saved,
    wait_until,
)
from support.cli import FARMER, affsolve, child, posix_only, strict_json

distributed = pytest.importorskip("distributed")
pytestmark = posix_only

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
NO_AFFSOLVE = "\nsys.modules['affsolve'] = None"


class Cluster:
    """Its processes work in a folder of their own, and the scheduler cannot import affsolve."""

    def __init__(self, folder):
        self._folder, self._processes = folder, []
        file = folder / "scheduler.json"
        self.scheduler = self._start(
            ["scheduler", "--port", "0", "--scheduler-file", file], NO_AFFSOLVE, "scheduler"
        )
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self.flag = "--scheduler", self.address

    def add_worker(self, *script, threads=1):
        self._start(["worker", self.address, "--no-nanny", "--nthreads", str(threads)], *script)

    def wait_for_workers(self, count):
        with distributed.Client(self.address, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == count)

    def _start(self, arguments, *script):
        folder = self._folder / str(len(self._processes))
        folder.mkdir()
        path = {"PYTHONPATH": str(rig(folder, *script)), "DASK_TEMPORARY_DIRECTORY": str(folder)}
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        with (folder / "log").open("w") as log:
            process = subprocess.Popen(command, cwd=folder, env=os.environ | path, stderr=log)
        self._processes.append(process)
        return process

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_worker()
        cluster.add_worker()
        cluster.wait_for_workers(2)
        yield cluster


@pytest.fixture
def own(tmp_path):
    with Cluster(tmp_path) as cluster:
        yield cluster


def test_same_as_serial(shared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_same_as_serial(*shared.flag)


def test_solver_crash_costs_one_row_and_no_worker(shared, tmp_path):
    run = affsolve("bench", models(tmp_path, "crash", "a", "threads"), *shared.flag, "--json")
    crash, _, threads = (problem["message"] for problem in run.json["problems"])
    assert statuses(run.json) == ["error", "optimal", "error"]
    assert crash.endswith("0.mps: the worker process ended with signal 9")
    assert threads.endswith(": 1 1 True")
    shared.wait_for_workers(2)


def test_ctrl_c_stops_the_solves(shared, tmp_path):
    hang = Hang()
    with running(models(tmp_path, hang.name), *shared.flag) as bench:
        hang.wait_for_start()
        bench.send_signal(signal.SIGINT)
        run = outcome(bench)
    assert (run.code, complaints(run)) == (130, [])
    hang.assert_process_ends()


def test_cluster_that_falls_apart(own, tmp_path):
    """No worker at first; then a model kills the worker that it gets; then the scheduler dies."""
    hang, report = Hang(), tmp_path / "report.json"
    folder = models(tmp_path, "killparent", "a", "b", hang.name)
    with running(folder, *own.flag, "--output", report) as bench:
        assert "has no workers; waiting" in bench.stderr.readline()
        own.add_worker(threads=2)
        own.add_worker(threads=2)
        hang.wait_for_start()
        wait_for_saved(tmp_path / "report.json.progress", 2)
        while "was lost" not in (line := bench.stderr.readline()):
            assert line.startswith("warning: ")
        own.scheduler.kill()
        run = outcome(bench)
    assert line.startswith(f"error: {folder / '0.mps'}: the Dask worker tcp://127.0.0.1:")
    assert (run.code, run.err.splitlines()[-1]) == (
        2,
        f"error: lost the scheduler at {own.address}",
    )
    assert "Traceback" not in run.err
    assert statuses(strict_json(report.read_text())) == ["error", "optimal", "optimal"]
    hang.assert_process_ends()


OTHER_RELEASE = """
import affsolve, sys
affsolve.__version__, sys.modules["affsolve.bench.cluster"] = "0.0.1", None
"""


def test_a_worker_with_another_dask_is_named(own):
    old = "\nimport distributed.versions\ndistributed.versions.version = lambda _: '2001.1.1'\n"
    old += "distributed.versions._version_cached.cache_clear()\n"
    old += "sys.modules['affsolve'] = sys"
    own.add_worker(old, "worker")
    own.wait_for_workers(1)
    assert (
        "it has distributed 2001.1.1, and this machine" in affsolve("bench", FARMER, *own.flag).err
    )


def test_unfit_workers_are_left_out(own):
    own.add_worker(NO_AFFSOLVE, "worker")
    own.add_worker(OTHER_RELEASE, "worker")
    own.wait_for_workers(2)
    run = affsolve("bench", FARMER, *own.flag, "--json")
    *warnings, error = run.err.splitlines()
    assert (run.code, run.out, len(warnings)) == (2, "", 2)
    assert error.startswith(f"error: no worker of {own.address} has affsolve")
    assert "cannot load affsolve" in run.err
    assert "it has affsolve 0.0.1" in run.err

    own.add_worker()
    own.wait_for_workers(3)
    assert affsolve("bench", FARMER, *own.flag).code == 0


@pytest.mark.parametrize("address", ["127.0.0.1:{}", "what://127.0.0.1:{}"])
def test_bad_address(address, monkeypatch):
    monkeypatch.setattr("affsolve.bench.cluster.CONNECT_SECONDS", 0.1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = address.format(deaf.getsockname()[1])
        affsolve("bench", FARMER, "--scheduler", address).assert_refused("cannot connect", address)


def test_malformed_address_leaves_no_noise_at_exit():
    child("bench", FARMER, "--scheduler", "127.0.0.1").assert_refused("missing port")
