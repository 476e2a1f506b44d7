"""`--output` loses nothing of the user's."""

import errno
import os
import shutil

import pytest
from support.cli import FARMER, affsolve, child, posix_only, strict_json

from affsolve.cli.exits import Failure
from affsolve.cli.outputs.files import OutputFile

each_command = pytest.mark.parametrize("command", ["solve", "bench"])


@each_command
def test_file_holds_what_json_prints(command, tmp_path):
    file = tmp_path / "out.JSON"
    file.write_text("older")
    run = affsolve(command, FARMER, "--json", "--output", file)
    assert strict_json(file.read_text()) == run.json
    assert list(tmp_path.iterdir()) == [file]


@each_command
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing/out.json", "No such file"),
        ("folder.json", "not a regular file"),
        ("kept.mps/out.json", "kept.mps"),
        ("kept.mps", "must end in"),
        ("x" * 300 + ".json", "too long"),
    ],
)
def test_bad_place_is_refused_before_anything_is_shown(command, name, cause, tmp_path):
    (tmp_path / "folder.json").mkdir()
    (tmp_path / "kept.mps").write_text("kept")
    affsolve(command, FARMER, "--output", tmp_path / name).assert_refused(cause)
    assert (tmp_path / "kept.mps").read_text() == "kept"


@posix_only
@each_command
@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_input_is_never_overwritten(command, link, tmp_path):
    model = output = shutil.copy(FARMER, tmp_path / "model.json")
    if link:
        output = tmp_path / "alias.json"
        link(model, output)
    affsolve(command, model, "--output", output).assert_refused("is an input")
    assert model.read_bytes() == FARMER.read_bytes()


def test_redirected_input_is_never_overwritten(tmp_path):
    model = shutil.copy(FARMER, tmp_path / "model.json")
    with model.open("rb") as stdin:
        child("solve", "--output", model, stdin=stdin).assert_refused("is an input")


def test_bad_model_leaves_the_old_file(tmp_path):
    file = tmp_path / "out.json"
    file.write_text("older")
    affsolve("solve", tmp_path / "missing.mps", "--output", file).assert_refused("missing.mps")
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {file: "older"}


@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), Failure), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_write_that_breaks_off_leaves_the_old_file(mishap, raised, tmp_path):
    def pieces():
        yield "half"
        raise mishap

    file = tmp_path / "out.json"
    file.write_text("older")
    with pytest.raises(raised):
        OutputFile(file, [".json"], []).write(pieces())
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {file: "older"}


@posix_only
def test_link_and_permissions_survive(tmp_path):
    file, link = tmp_path / "private.json", tmp_path / "latest.json"
    file.touch(mode=0o600)
    link.symlink_to(file)
    OutputFile(link, [".json"], []).write(["newer"])
    assert link.is_symlink()
    assert (file.read_text(), file.stat().st_mode & 0o777) == ("newer", 0o600)
