"""`--x0`, for the commands that solve one model."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from affsolve.cli.exits import Failure
from affsolve.cli.inputs.files import reporting
from affsolve.options import Options

if TYPE_CHECKING:
    from affsolve.problem import Problem


def start_files(options: Options) -> list[Path]:
    """What no output may replace, besides the model."""
    return [options.x0] if isinstance(options.x0, Path) else []


def with_checked_start(problem: Problem, options: Options) -> Options:
    """Reads the start once, and refuses a bad one before anything is shown."""
    if options.x0 is None:
        return options
    from affsolve.textbook.given_start import StartError, interior_start

    try:
        with reporting(options.x0):
            return replace(options, x0=interior_start(problem, options.x0).tolist())
    except StartError as error:
        raise Failure(f"--{error}") from None
