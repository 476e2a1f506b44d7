"""What holds for the command line as a whole."""

import subprocess
import sys
import tomllib
from dataclasses import fields
from importlib.metadata import version

import pytest
from support.cli import DATA, FARMER, ROOT, affsolve, child, closed_pipe, on_terminal, posix_only

from affsolve import Options, __version__, cli
from affsolve.cli.flags import options_from

COMMANDS = sorted(cli.affsolve.commands)
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def modules_loaded_by(*arguments):
    script = f"import sys, affsolve.cli; affsolve.cli.main({arguments!r}); print(*sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    return set(printed.splitlines()[-1].split())


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_has_an_example_and_fits_the_page(command):
    run = affsolve(*command, "--help")
    assert run.code == 0
    assert " ".join(["affsolve", *command]) in run.out.partition("Examples:")[2]
    assert max(map(len, run.out.splitlines())) <= 80


def test_help_loads_no_heavy_library():
    assert not modules_loaded_by("--help") & {"numpy", "scipy", "rich"}


def test_solve_does_not_load_rich():
    assert "rich" not in modules_loaded_by("solve", str(FARMER))


def test_version():
    assert __version__ == version("affsolve")
    assert child("--version") == (0, f"affsolve {__version__}\n", "")


def test_every_package_is_shipped():
    folders = (path.parent.relative_to(ROOT) for path in ROOT.glob("affsolve/**/__init__.py"))
    packages = {".".join(folder.parts) for folder in folders} | {"affsolve.data"}
    assert set(PROJECT["tool"]["setuptools"]["packages"]) == packages


def test_no_command_gets_help():
    run = affsolve()
    assert run.code == 2
    assert run.err.startswith("Usage: affsolve")


@pytest.mark.parametrize("command", ["solve", "bench"])
@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--fast"], "--fast"),
        (["--method", "guess"], "predictor-corrector"),
        (["--tol", "0"], "--tol must"),
        (["--tol", "nan"], "--tol must"),
        (["--tol", "small"], "small"),
        (["--tol"], "--tol"),
        (["--max-iter", "-1"], "--max-iter must"),
        (["--time-limit", "-1"], "--time-limit must"),
        (["--threads", "0"], "--threads must"),
        (["--maximize", "--minimize"], "--maximize and --minimize"),
        (["--\x1b[2J\n"], "--"),
    ],
)
def test_bad_usage_is_one_line(command, flags, words):
    run = affsolve(command, FARMER, *flags)
    run.assert_refused(words)
    assert "\x1b" not in run.err


@pytest.mark.parametrize("arguments", [["sovle"], ["bench"], ["solve", ""], ["bench", ""]])
def test_bad_arguments_are_one_line(arguments):
    affsolve(*arguments).assert_refused("--help")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", Options()),
        ("--no-handover --minimize", Options(handover=False, minimize=True)),
        ("--no-presolve --maximize", Options(presolve=False, maximize=True)),
        ("--max-iter 0 --time-limit 0", Options(max_iter=0, time_limit=0)),
        ("--tol 1e-5 --threads 2", Options(tol=1e-5, threads=2)),
        ("--method predictor-corrector", Options(method="predictor-corrector")),
    ],
)
@pytest.mark.parametrize("command", ["solve", "bench"])
def test_flags_mirror_options(command, flags, expected):
    given = cli.affsolve.commands[command].make_context(command, ["x", *flags.split()]).params
    assert options_from({field.name: given[field.name] for field in fields(Options)}) == expected


@posix_only
@pytest.mark.parametrize("arguments", [("solve", FARMER), ("bench", DATA)])
class TestStreams:
    def test_terminal_gets_colour(self, arguments):
        code, shown = on_terminal(*arguments)
        assert code == 0
        assert "\x1b[32m\x1b[1moptimal" in shown

    @pytest.mark.parametrize("env", [{"NO_COLOR": "1"}, {"TERM": "dumb"}])
    def test_terminal_can_be_plain(self, arguments, env):
        code, shown = on_terminal(*arguments, **env)
        assert code == 0
        assert "optimal" in shown
        assert shown.isascii()
        assert shown.replace("\n", "").isprintable()

    @pytest.mark.parametrize("flags", [[], ["--json"]])
    def test_closed_pipe_ends_quietly(self, arguments, flags):
        with closed_pipe() as pipe:
            assert child(*arguments, *flags, stdout=pipe) == (141, "", "")

    def test_closed_pipe_does_not_cost_the_file(self, arguments, tmp_path):
        with closed_pipe() as pipe:
            assert child(*arguments, "--output", tmp_path / "out.json", stdout=pipe) == (0, "", "")
        assert '"optimal"' in (tmp_path / "out.json").read_text()

    def test_unwritable_standard_output_is_one_line(self, arguments):
        with FARMER.open("rb") as read_only:
            child(*arguments, stdout=read_only).assert_refused("standard output")


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("so", "plain,solve"),
        ("solve --method si", "plain,simplex"),
        ("fetch n", "plain,netlib"),
        ("fetch netlib x", "dir,x"),
        *((f"{name} x", "file,x") for name in COMMANDS if name != "fetch"),
        *((f"{name} --output x", "file,x") for name in ("solve", "bench", "sweep")),
        *((f"solve {flag} x", "file,x") for flag in ("--plot", "--x0")),
    ],
)
def test_shell_completion(words, offered, monkeypatch, capsys):
    monkeypatch.setenv("_AFFSOLVE_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"affsolve {words}")
    monkeypatch.setenv("COMP_CWORD", str(len(words.split())))
    with pytest.raises(SystemExit):
        cli.main([])
    assert capsys.readouterr().out.split() == [offered]
