"""A command that is terminated, or cannot write, leaves one line and no litter."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.cli import FARMER, child, posix_only


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_termination_in_the_middle_of_a_write(name, tmp_path):
    code = (
        "import os, signal, sys; from affsolve.cli import main;"
        f"signal.signal(signal.{name}, signal.SIG_DFL);"
        f"os.fsync = lambda _: signal.raise_signal(signal.{name}); main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", code, "convert", FARMER, tmp_path / "m.lp"]
    done = subprocess.run(command, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (-getattr(signal, name), b"")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
@pytest.mark.parametrize("arguments", ["--help", "--version", "solve --help"])
def test_help_on_a_full_disk(arguments):
    with Path("/dev/full").open("w") as full:
        child(*arguments.split(), stdout=full).assert_refused("cannot write to standard output")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("mebibytes", "code"), [(150, 5), (230, 5), (400, 0)])
def test_a_tight_ulimit_is_named_or_enough(mebibytes, code):
    import resource

    limit = (mebibytes << 20,) * 2
    run = child("solve", FARMER, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit))
    assert (run.code, "raise ulimit -v" in run.err) == (code, bool(code))
