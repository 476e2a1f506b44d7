"""`--warm-start`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from affsolve.cli.display.screen import complain
from affsolve.cli.inputs.files import ModelInput, read_claim, source_of
from affsolve.options import TEXTBOOK, Options

if TYPE_CHECKING:
    from affsolve.engine.warm_start import WarmStart
    from affsolve.problem import Problem


def warm_source(argument: str | None, model: ModelInput, options: Options) -> Path | None:
    if argument is None:
        return None
    if options.method == TEXTBOOK:
        raise click.UsageError(f"--warm-start is not for --method {TEXTBOOK}, which takes --x0.")
    if argument == "-" and None in model.sources:
        raise click.UsageError("MODEL and --warm-start cannot both be standard input.")
    return source_of(argument, "--warm-start")


def read_warm_start(source: Path | None, problem: Problem) -> WarmStart:
    from affsolve.engine.warm_start import start_from_vectors

    claim = read_claim(source, problem, partial=True)
    start = start_from_vectors(problem, claim.x, claim.duals, claim.statuses)
    if start.is_empty:
        name = source or "The warm start"
        complain("warning", f"{name} has no value for any column of this model, so it is not used.")
    return start
