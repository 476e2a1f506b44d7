"""The examples in the README, in docs/ and in --help run, and print what they say."""

import os
import re
import shlex
import shutil
import subprocess
import sysconfig

import pytest
from support.cli import DATA, FARMER, ROOT, affsolve, posix_only
from support.manual import PAGES, blocks, write_example_files

from affsolve import cli

HELP = "\n".join(command.epilog for command in (cli.affsolve, *cli.affsolve.commands.values()))
# What is not in a fenced block stands indented.
INDENTED = sorted(
    set(re.findall(r"^ +(affsolve [a-z]+ (?![A-Z]).*)", "\n".join([HELP, *PAGES.values()]), re.M))
)


def each_block(opening, split=lambda block: [block]):
    examples = [
        pytest.param(example, id=page)
        for page, text in PAGES.items()
        for block in blocks(text, opening)
        for example in split(block)
    ]
    assert examples
    return pytest.mark.parametrize("example", examples)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    shutil.copytree(DATA, tmp_path / "data")
    for page in PAGES:
        write_example_files(tmp_path, page)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)


def assert_shows(printed, shown):
    """A line of `...` stands for any lines, and `...` at the end of a line for the rest of it."""
    pattern = "".join(
        r"(?:.*\n)*"
        if line.strip() == "..."
        else re.escape(line.removesuffix("...").rstrip()) + (".*\n" if "..." in line else "\n")
        for line in shown.splitlines()
    )
    assert re.fullmatch(pattern, printed), printed


@posix_only
@each_block("console", lambda block: re.split(r"^\$ ", block, flags=re.MULTILINE)[1:])
def test_console_examples(example, clone):
    script, shown = re.fullmatch(r"(.*\n(?: .*\n)*)((?s:.*))", example).groups()
    done = subprocess.run(["sh", "-ec", script], capture_output=True, text=True, check=False)
    assert done.stderr == ""
    assert_shows(done.stdout, shown)


@posix_only
@each_block("sh", lambda block: [] if "pip install" in block or "fetch" in block else [block])
def test_shell_examples(example, clone):
    assert b"optimal" in subprocess.check_output(["sh", "-ec", example])


@each_block("python")
def test_python_examples(example, clone, capsys):
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*  # (.*)", example, re.M)


@pytest.mark.parametrize("line", INDENTED)
def test_indented_examples(line, clone):
    """Those on the bundled models run. The others need files or a network, and are only parsed."""
    for command in re.split(r" (?:&&|\|) ", line):
        program, name, *arguments = shlex.split(command, comments=True)
        if program != "affsolve":
            continue
        cli.affsolve.commands[name].make_context(name, [*arguments])
        is_bundled = re.fullmatch(r"affsolve (solve|sweep|bench|convert) data\b[^|]*", line)
        if is_bundled and "--scheduler" not in arguments:
            run = affsolve(name, *arguments)
            assert run.code == 0, run.err


def test_the_readme_shows_what_its_first_command_prints():
    (shown,) = blocks(PAGES["README.md"], "text")
    # The iterates and the times differ from machine to machine.
    varying = re.compile(r"^( +\d+  [a-z]+|Residuals|Work) .*", re.MULTILINE)
    assert_shows(affsolve("solve", FARMER).out, varying.sub("...", shown))


@pytest.mark.parametrize("name", sorted(cli.affsolve.commands))
def test_every_flag_is_in_the_manual(name):
    manual = PAGES["docs/commands.md"] + PAGES.get(f"docs/{name}.md", "")
    flags = [flag for parameter in cli.affsolve.commands[name].params for flag in parameter.opts]
    assert [flag for flag in flags if flag.startswith("--") and f"`{flag}" not in manual] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (ROOT / page).parent / path if path else ROOT / page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
            assert anchor in slugs, f"{path}#{anchor}"


def test_the_index_lists_every_page():
    index = PAGES["docs/README.md"]
    unlisted = [page for page in PAGES if f"]({page.removeprefix('docs/')})" not in index]
    assert unlisted == ["README.md", "docs/README.md"]
