"""The files that a command reads. None stands for standard input."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from affsolve.cli.display.screen import complain
from affsolve.cli.exits import Failure
from affsolve.cli.flags import reading_from
from affsolve.cli.inputs.advice import advice, left_out
from affsolve.options import maximizes

if TYPE_CHECKING:
    from affsolve.formats.solutions.claim import Claim
    from affsolve.options import Options
    from affsolve.problem import Problem

_STANDARD_INPUT = 0


@dataclass(frozen=True)
class ModelInput:
    """One file, or A, b and c; and the keywords of `read`."""

    sources: tuple[Path | None, ...]
    reading: dict[str, Any]

    @property
    def files(self) -> list[Path | int]:
        """Paths or file descriptors, which no output may replace."""
        return [source or _STANDARD_INPUT for source in self.sources]


def model_input(arguments: Sequence[str], flags: dict[str, Any], last: str = "") -> ModelInput:
    """From none, one or three arguments. Takes those of `reading_flags` out of `flags`.

    `last` names the argument that followed them, if the command has one.
    """
    reading = reading_from(flags)
    if not arguments and sys.stdin and sys.stdin.isatty():
        if last:
            raise click.UsageError(f"Missing argument '{last}'.")
        raise click.exceptions.NoArgsIsHelpError(click.get_current_context())
    if "sheet" in reading and reading.get("reader") == "pysmps":
        raise click.UsageError("--sheet is for a workbook, and --reader for an MPS file.")
    if len(arguments) <= 1:
        return ModelInput((source_of(next(iter(arguments), "-"), "MODEL"),), reading)
    if len(arguments) != 3:
        raise click.UsageError(_wrong_count(arguments, last))
    if arguments.count("-") > 1:
        raise click.UsageError("Only one of A, b and c can be standard input.")
    if "reader" in reading:
        raise click.UsageError("--reader is for an MPS file, not for three CSV files.")
    if "sheet" in reading:
        raise click.UsageError("--sheet is for a workbook, not for three CSV files.")
    return ModelInput(tuple(map(source_of, arguments, "Abc")), reading)


def _wrong_count(arguments: Sequence[str], last: str) -> str:
    rule = "A model is one file, or the three files A, b and c"
    if last:
        return f"{rule}, and {last} comes after it: give 2 or 4 files, not {len(arguments) + 1}."
    if arguments[-1].lower().endswith(".json"):
        hint: str | None = "to write a file, use --output"
    else:
        hint = advice([Path(argument) for argument in arguments])
    return f"{rule}, not {len(arguments)}{f'; {hint}' if hint else ''}."


def source_of(argument: str, metavar: str) -> Path | None:
    if argument == "":
        raise click.UsageError(f"{metavar} is an empty string.")
    if argument != "-":
        return Path(argument)
    if sys.stdin is None:
        raise Failure("standard input is closed")
    return None


def read_model(model: ModelInput, options: Options) -> Problem:
    """The model in the sense that the flags ask for. Its warnings are shown."""
    from affsolve.formats import read
    from affsolve.problem import variant

    sources = model.sources
    try:
        with reporting(sources[0]):
            files = (source or sys.stdin.buffer for source in sources)
            problem = read(*files, **model.reading, exact=options.exact)
    except Failure as failure:
        hint = advice(sources)
        raise Failure(f"{failure}; {hint}" if hint else str(failure)) from None
    # A as triplets is a good table too, of a model that nobody meant.
    is_bare = not any(part.any() for part in (problem.c, problem.row_lower, problem.row_upper))
    if is_bare and (hint := left_out(sources)):
        raise Failure(f"{sources[0]}: alone, it has no objective; {hint}")
    for warning in problem.warnings:
        complain("warning", warning)
    return variant(problem, maximize=maximizes(options, problem.maximize))


def read_claim(source: Path | None, problem: Problem, **how: bool) -> Claim:
    from affsolve.formats.solutions.reader import read_solution

    with reporting(source):
        if source is None:
            return read_solution(sys.stdin.buffer, "<stdin>", problem, **how)
        with source.open("rb") as stream:
            return read_solution(stream, str(source), problem, **how)


@contextmanager
def reporting(source: object) -> Iterator[None]:
    """Turns whatever goes wrong in reading `source` into a Failure."""
    from affsolve.formats import FormatError

    try:
        yield
    except (FormatError, ImportError) as error:
        raise Failure(str(error)) from None
    except OSError as error:
        raise Failure.at(error.filename or source or "standard input", error) from None
