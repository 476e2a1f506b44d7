"""`affsolve sweep`."""

from __future__ import annotations

import sys
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from affsolve.cli.display.screen import Screen
from affsolve.cli.exits import Exit
from affsolve.cli.flags import (
    FILE,
    json_flag,
    numbers_in,
    options_from,
    output_flag,
    reading_flags,
    sweep_flags,
)
from affsolve.cli.help import Command
from affsolve.cli.inputs.files import model_input, read_model
from affsolve.cli.inputs.x0 import start_files, with_checked_start
from affsolve.cli.outputs.files import OutputFile
from affsolve.cli.outputs.plot import PlotFile, plot_flag
from affsolve.options import TEXTBOOK, TEXTBOOK_TOL, Options

if TYPE_CHECKING:
    from affsolve.jobs.sweep import SweepRow

# Boah and Twum's experiment.
TENTHS = tuple(k / 10 for k in range(11))
STOP, STOP_TOL = "step", 1e-3

_EPILOG = """\
Examples:
  affsolve sweep model.mps --x0 1,1
  affsolve sweep model.mps --step-sizes 0.5,0.9,0.99 --plot sweep.png

Exit codes: 0 every run was made, 2 bad input or usage, 130 interrupted.
"""


@click.command(cls=Command, epilog=_EPILOG)
@click.argument("files", metavar="[MODEL | A b c]", nargs=-1, type=FILE)
@click.option(
    "--step-sizes",
    metavar="LIST",
    help="The step sizes, with commas between them.  [default: 0 to 1 in tenths]",
)
@click.option(
    "--tol",
    type=float,
    metavar="TOL",
    help=f"Where the stop rule ends a run.  [default: {STOP_TOL} for {STOP}, else {TEXTBOOK_TOL}]",
)
@sweep_flags(STOP)
@reading_flags
@json_flag
@output_flag("table", ".csv or .json")
@plot_flag
def sweep(
    files: tuple[str, ...],
    step_sizes: str | None,
    as_json: bool,
    output: str | None,
    plot: Path | None,
    **flags: Any,
) -> Exit:
    """Run the textbook method at each of several step sizes.

    Each run gives a row: its iterations, its objective, the status that the check gives its
    end point, and the reason if that falls short. MODEL is as for solve.
    """
    model = model_input(files, flags)
    runs = _runs(step_sizes, flags)
    inputs = [*model.files, *start_files(runs[0])]
    file = None if output is None else OutputFile(Path(output), [".csv", ".json"], inputs)
    picture = None if plot is None else PlotFile(plot, inputs)

    from affsolve.cli.display.solve import model_title
    from affsolve.cli.display.sweep import SweepDisplay
    from affsolve.jobs.sweep import sweep_csv, sweep_json, sweep_row

    problem = read_model(model, runs[0])
    x0 = with_checked_start(problem, runs[0]).x0
    screen = Screen(sys.stdout, outlive_reader=bool(file or picture))
    display = None if as_json else SweepDisplay(screen)
    rows: list[SweepRow] = []
    with suppress(KeyboardInterrupt):
        if display:
            display.head(problem, model.sources[0], runs[0])
        for options in runs:
            row = sweep_row(problem, replace(options, x0=x0))
            if row.status == "interrupted":
                break
            rows.append(row)
            if display:
                display.row(row)
    if display:
        display.foot(rows)
    interrupted = len(rows) < len(runs)
    document = sweep_json(problem, rows, interrupted=interrupted)

    # A failure to write one thing must not lose the others.
    with ExitStack() as afterwards:
        if picture and rows:
            from affsolve.plots.sweep import sweep_figure

            name = model_title(problem, model.sources[0])
            afterwards.callback(lambda: picture.save(sweep_figure(name, rows)))
        if as_json:
            afterwards.callback(screen.write, document)
        if file and rows:
            file.write([sweep_csv(rows) if file.ending == ".csv" else document])
    return Exit.INTERRUPTED if interrupted else Exit.OK


def _runs(step_sizes: str | None, flags: dict[str, Any]) -> list[Options]:
    sizes = TENTHS if step_sizes is None else numbers_in(step_sizes)
    if not sizes or not all(0 <= size <= 1 for size in sizes):
        raise click.UsageError("--step-sizes must be numbers from 0 to 1, as in 0.1,0.5,0.9.")
    flags |= {"method": TEXTBOOK, "stop": flags["stop"] or STOP}
    if flags["stop"] == STOP and flags["tol"] is None:
        flags["tol"] = STOP_TOL
    return [options_from(flags | {"step_size": size}) for size in sizes]
