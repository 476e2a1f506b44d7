"""`affsolve bench --jobs`."""

import os
import signal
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
)
from support.cli import DATA, FARMER, affsolve, posix_only, strict_json

from affsolve import Options
from affsolve.bench import cores
from affsolve.bench.contestants import Contestant
from affsolve.bench.executors import ThisProcess
from affsolve.bench.job import Plan
from affsolve.bench.run import Run

TWO_JOBS = "--jobs", 2, "--threads", 1


def test_same_as_serial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_same_as_serial("--jobs", 2)


def test_highs_and_plot(tmp_path):
    plot = tmp_path / "profile.svg"
    run = affsolve("bench", FARMER, "--jobs", 2, "--compare", "highs", "--json", "--plot", plot)
    assert (run.code, run.err, plot.exists()) == (0, "", True)
    assert [each["solved"] for each in run.json["summary"]["solvers"].values()] == [1] * 4


@posix_only
def test_dead_worker_costs_one_row_which_resuming_makes_up(tmp_path, monkeypatch):
    folder, report = models(tmp_path, "a", "crash", "b", "c"), tmp_path / "report.json"
    monkeypatch.syspath_prepend(rig(tmp_path))
    run = affsolve("bench", folder, *TWO_JOBS, "--json", "--output", report)
    assert (run.code, statuses(run.json)) == (1, ["optimal", "error", "optimal", "optimal"])
    assert complaints(run) == [f"error: {folder / '1.mps'}: the worker process ended with signal 9"]

    again = affsolve("bench", folder, "--threads", 1, "--json", "--output", report, "--resume")
    assert (again.code, again.err) == (0, "")
    assert again.json["problems"][2:] == run.json["problems"][2:]


@posix_only
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_stopped_run_leaves_no_process_and_is_resumed(stop, tmp_path):
    hang, report = Hang(), tmp_path / "report.json"
    arguments = models(tmp_path, hang.name, "a", "b"), "--threads", 1, "--output", report
    with running(*arguments, "--jobs", 2, PYTHONPATH=rig(tmp_path)) as bench:
        hang.wait_for_start()
        wait_for_saved(tmp_path / "report.json.progress", 2)
        # A terminal signals the whole group.
        (os.killpg if stop == "SIGINT" else os.kill)(bench.pid, getattr(signal, stop))
        run = outcome(bench)
    hang.assert_process_ends()
    if stop == "SIGINT":
        assert (run.code, complaints(run), run.out.count(" optimal ")) == (130, [], 2)
        assert [row["name"] for row in strict_json(report.read_text())["problems"]] == ["1", "2"]
    saved = (tmp_path / "report.json.progress").read_text()
    rows = affsolve("bench", *arguments, "--resume", "--json").json["problems"]
    assert [repr(row["solve_seconds"]) in saved for row in rows] == [False, True, True]


@pytest.mark.parametrize(("available", "threads"), [(5, 2), (1, 1)])
def test_jobs_share_the_cores(available, threads, tmp_path, monkeypatch):
    monkeypatch.setattr("affsolve.bench.executors.available_cores", lambda: available)
    monkeypatch.setattr("affsolve.bench.executors.blas_threads", lambda: 8)
    monkeypatch.syspath_prepend(rig(tmp_path))
    run = affsolve("bench", models(tmp_path, *["threads"] * 2), "--jobs", 2, "--json")
    assert ("--jobs is cut to the 1 core" in run.err) == (available == 1)
    for problem in run.json["problems"]:
        ours, of_blas, is_warm = problem["message"].split()[-3:]
        assert (int(ours), int(of_blas) <= threads, is_warm) == (threads, True, "True")


@pytest.mark.parametrize(("quota", "expected"), [("max", 8), ("350000", 3), ("50000", 1)])
def test_container_s_quota_counts(quota, expected, tmp_path, monkeypatch):
    (tmp_path / "cpu.max").write_text(f"{quota} 100000\n")
    monkeypatch.setattr("affsolve.system.cgroups.ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert cores.available_cores() == expected


def test_files_are_read_as_they_are_needed(tmp_path):
    paths = sorted(models(tmp_path, "a", "b", "c").iterdir())
    run = Run(paths, Plan.of([Contestant(Options())]), None)
    run.advance(ThisProcess())
    paths[2].unlink()
    while not run.is_complete:
        run.advance(ThisProcess())
    assert [row.status for (row,) in run.table] == ["optimal", "optimal", "error"]


@posix_only
def test_endless_device_is_not_read():
    assert "it is a device" in affsolve("bench", "/dev/zero").err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--jobs", 0], "--jobs"),
        (["--jobs", 2, "--scheduler", "127.0.0.1:1"], "only one"),
        (["--scheduler", ""], "empty"),
        (["--resume"], "--output"),
    ],
)
def test_bad_usage(flags, words):
    affsolve("bench", DATA, *flags).assert_refused(words)


def test_scheduler_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "affsolve.bench.cluster", raising=False)
    affsolve("bench", FARMER, "--scheduler", "127.0.0.1:1").assert_refused('".[cluster]"')
