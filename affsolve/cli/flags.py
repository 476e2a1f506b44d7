"""The flags that commands share."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

import click

from affsolve.options import (
    METHODS,
    TEXTBOOK,
    TEXTBOOK_CHOICES,
    TEXTBOOK_TOL,
    Options,
    TextbookSettings,
)

Command = TypeVar("Command", bound=Callable[..., Any])

# A flag that is not given is None, so that Options alone holds the defaults.
_SOLVER_FLAGS = (
    click.option(
        "--method",
        type=click.Choice(METHODS),
        metavar="NAME",
        help=", ".join(METHODS).replace(Options.method, f"{Options.method} (default)", 1) + ".",
    ),
    click.option(
        "--no-handover",
        "handover",
        flag_value=False,
        default=None,
        help="Stop if the method stalls, instead of handing over to predictor-corrector.",
    ),
    click.option(
        "--no-presolve",
        "presolve",
        flag_value=False,
        default=None,
        help="Do not reduce the model first.",
    ),
    click.option(
        "--vertex", is_flag=True, default=None, help="Cross over to an optimal basic solution."
    ),
    click.option(
        "--ranging",
        is_flag=True,
        default=None,
        help="Find how far each cost and right-hand side can move. Implies --vertex.",
    ),
    click.option(
        "--conflict",
        is_flag=True,
        default=None,
        help="If infeasible, find bounds that clash, of which none can be dropped (an IIS).",
    ),
    click.option(
        "--exact",
        is_flag=True,
        default=None,
        help="Prove the verdict in fractions, with no tolerance. Implies --vertex.",
    ),
    click.option(
        "--tol",
        type=float,
        metavar="TOL",
        help=f"The residuals to aim for.  [default: {Options.tol}; {TEXTBOOK}: {TEXTBOOK_TOL}]",
    ),
)
_LIMIT_FLAGS = (
    click.option("--max-iter", type=int, metavar="N", help="Stop a solve after N iterations."),
    click.option(
        "--time-limit", type=float, metavar="SECONDS", help="Stop a solve after this long."
    ),
    click.option("--threads", type=int, metavar="N", help="Use at most N threads."),
)
_SENSE_FLAGS = (
    click.option(
        "--maximize", is_flag=True, default=None, help="Maximize, whatever the model says."
    ),
    click.option(
        "--minimize", is_flag=True, default=None, help="Minimize, whatever the model says."
    ),
)
_READING_FLAGS = {
    "index_base": click.option(
        "--index-base",
        type=click.Choice([0, 1]),
        metavar="0|1",
        help="What the triplets in A count from, if that is unclear.",
    ),
    "decimal": click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        metavar=".|,",
        help="The decimal mark of CSV files, if that is unclear.",
    ),
    "numeric_labels": click.option(
        "--numeric-labels/--no-numeric-labels",
        default=None,
        help="Whether a first row or column of 0,1,2,... is labels, if that is unclear.",
    ),
    "sheet": click.option(
        "--sheet", metavar="NAME", help="The sheet of a workbook, if several hold a model."
    ),
    "reader": click.option(
        "--reader",
        type=click.Choice(["affsolve", "pysmps"]),
        metavar="NAME",
        help="What reads MPS: affsolve (default) or pysmps.",
    ),
}

# For the shell's completion. It checks nothing: a file's faults are reported when it is opened.
FILE = click.Path(readable=False)

json_flag = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)
all_flag = click.option(
    "--all", "whole", is_flag=True, help="List every line of the answer, not just the leading ones."
)


def output_flag(what: str, endings: str) -> Callable[[Command], Command]:
    text = f"Also write the {what} to this {endings} file, replacing it."
    return click.option("--output", metavar="FILE", type=FILE, help=text)


def numbers_in(text: str) -> tuple[float, ...] | None:
    try:
        return tuple(float(part) for part in text.split(","))
    except ValueError:
        return None


def _start_from(text: str) -> tuple[float, ...] | Path:
    if numbers := numbers_in(text):
        return numbers
    if not os.path.exists(text):  # noqa: PTH110 - a Path would take "" for "."
        raise click.BadParameter(
            f"{text!r} is neither numbers with commas between them nor a file."
        )
    return Path(text)


def _textbook_flags(default_stop: str) -> dict[str, Callable[[Any], Any]]:
    def choice(name: str, text: str, default: str) -> Callable[[Any], Any]:
        words = TEXTBOOK_CHOICES[name]
        listed = ", ".join(f"{word} (default)" if word == default else word for word in words)
        kind = click.Choice(words)
        return click.option(f"--{name}", type=kind, metavar="NAME", help=f"{text}: {listed}.")

    usual = TextbookSettings()
    return {
        "step": choice("step", "Towards the boundary, or within Dikin's ellipsoid", usual.step),
        "step_size": click.option(
            "--step-size",
            type=float,
            metavar="THETA",
            help=f"The share of that way to go, from 0 to 1.  [default: {usual.step_size}]",
        ),
        "stop": choice("stop", "What must fall to --tol", default_stop),
        "start": choice("start", "How to reach a feasible point", usual.start),
        "big_m_factor": click.option(
            "--big-m-factor",
            type=float,
            metavar="F",
            help=f"M is F times the largest cost.  [default: {usual.big_m_factor:g}]",
        ),
        "x0": click.option(
            "--x0",
            type=_start_from,
            shell_complete=FILE.shell_complete,
            metavar="LIST|FILE",
            help="Start at this strictly interior point, such as 2,2.",
        ),
        "scaling": click.option(
            "--no-scaling",
            "scaling",
            flag_value=False,
            default=None,
            help="Leave the scaling out: plain projected gradient.",
        ),
    }


def solver_flags(command: Command) -> Command:
    """Give a command one flag for each field of Options."""
    textbook = _textbook_flags(TextbookSettings.stop).values()
    return _with_flags(command, [*_SOLVER_FLAGS, *_LIMIT_FLAGS, *_SENSE_FLAGS, *textbook])


def sweep_flags(default_stop: str) -> Callable[[Command], Command]:
    """The limits, the sense, and the textbook options but for the step size."""
    textbook = _textbook_flags(default_stop)
    del textbook["step_size"]
    return lambda command: _with_flags(command, [*_LIMIT_FLAGS, *_SENSE_FLAGS, *textbook.values()])


def limit_flags(command: Command) -> Command:
    return _with_flags(command, _LIMIT_FLAGS)


def sense_flags(command: Command) -> Command:
    return _with_flags(command, _SENSE_FLAGS)


def reading_flags(command: Command) -> Command:
    """Give a command one flag for each keyword of `read`."""
    return _with_flags(command, list(_READING_FLAGS.values()))


def reading_from(flags: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `read` that were given. They are taken out of `flags`."""
    return {name: value for name in _READING_FLAGS if (value := flags.pop(name)) is not None}


def _with_flags(command: Command, flags: Sequence[Callable[[Command], Command]]) -> Command:
    for flag in reversed(flags):
        command = flag(command)
    return command


def options_from(flags: dict[str, Any]) -> Options:
    try:
        return Options(**{name: value for name, value in flags.items() if value is not None})
    except ValueError as error:
        raise click.UsageError(f"{_with_flag_names(str(error))}.") from None


def _with_flag_names(message: str) -> str:
    names = "|".join(field.name for field in fields(Options))
    message = re.sub(rf"\b({names})\b", lambda name: "--" + name[0].replace("_", "-"), message)
    return message.replace("--scaling", "--no-scaling")
