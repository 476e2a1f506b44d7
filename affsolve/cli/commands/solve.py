"""`affsolve solve`."""

from __future__ import annotations

import sys
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Exit, exit_for
from affsolve.cli.flags import (
    FILE,
    all_flag,
    json_flag,
    options_from,
    output_flag,
    reading_flags,
    solver_flags,
)
from affsolve.cli.help import Command
from affsolve.cli.inputs.files import model_input, read_model
from affsolve.cli.inputs.warm_start import read_warm_start, warm_source
from affsolve.cli.inputs.x0 import start_files, with_checked_start
from affsolve.cli.outputs.plot import PlotFile, plot_flag
from affsolve.cli.outputs.solution import SolutionFile

if TYPE_CHECKING:
    from affsolve.cli.display.solve import SolveDisplay
    from affsolve.engine.warm_start import WarmStart
    from affsolve.options import Options
    from affsolve.problem import Problem, Vector
    from affsolve.result import Iteration, Result

_EPILOG = """\
Examples:
  affsolve solve model.mps
  affsolve solve model.mps.gz --time-limit 60 --output solution.json
  affsolve solve plan.xlsx --ranging --output answer.xlsx
  affsolve solve edited.mps --warm-start solution.json
  affsolve solve A.csv b.csv c.csv
  affsolve solve model.mps --method textbook --x0 2,2 --plot path.png
  cat model.mps | affsolve solve --json

Exit codes: 0 optimal, 2 bad input, 3 infeasible, 4 unbounded,
            5 not solved (a limit or a stall), 130 interrupted.
"""


@click.command(cls=Command, epilog=_EPILOG)
@click.argument("files", metavar="[MODEL | A b c]", nargs=-1, type=FILE)
@solver_flags
@click.option(
    "--warm-start", metavar="FILE", type=FILE, help="Start from a solution of an earlier model."
)
@reading_flags
@json_flag
@all_flag
@output_flag("result", ".json, .csv or .xlsx")
@plot_flag
@click.option(
    "--quiet", is_flag=True, help="Print only the status, and the objective or the reason."
)
def solve(
    files: tuple[str, ...],
    warm_start: str | None,
    as_json: bool,
    whole: bool,
    output: str | None,
    plot: Path | None,
    quiet: bool,
    **flags: Any,
) -> Exit:
    """Solve one linear program.

    MODEL is an MPS or LP file, a spreadsheet (.xlsx, .ods or CSV) or a table of row,column,value
    lines, and may be compressed with gzip, bzip2 or xz. Give - or nothing to read it from a pipe.
    Three CSV files A, b and c stand for min c'x with Ax = b and x >= 0.
    """
    model = model_input(files, flags)
    options = options_from(flags)
    earlier = warm_source(warm_start, model, options)
    # The warm start is read first, so --output may replace it.
    inputs = [*model.files, *start_files(options)]
    file = None if output is None else SolutionFile(Path(output), inputs)
    picture = None if plot is None else PlotFile(plot, inputs)

    from affsolve.cli.display.solve import SolveDisplay
    from affsolve.formats.solutions.json_writer import solution_json

    problem = read_model(model, options)
    options = with_checked_start(problem, options)
    start = None if warm_start is None else read_warm_start(earlier, problem)
    if file:
        file.require_room(problem)
    draws_path = picture is not None and problem.c.size == 2
    if draws_path:
        # Presolve would solve so small a model outright, and leave no path to draw.
        options = replace(options, presolve=False)
    screen = Screen(sys.stdout, outlive_reader=bool(file or picture))
    display = SolveDisplay(screen, problem, options, whole=whole)
    is_live = not (as_json or quiet)
    if is_live:
        display.model(model.sources[0])
        if start:
            display.warm_start(start)
    result, points = _run(
        problem, options, start, display if is_live else None, keep_path=draws_path
    )
    if as_json or file or not quiet:
        # Ties are sought on demand. Ctrl-C must end only that search, and not lose the answer.
        with suppress(KeyboardInterrupt):
            _ = result.unique
    for warning in result.warnings:
        if warning not in problem.warnings:
            complain("warning", warning)

    def show() -> None:
        if as_json:
            for piece in solution_json(problem, result):
                screen.write(piece)
        elif quiet:
            display.verdict(result)
        else:
            display.result(result)

    # The answer is paid for: a failure to write, show or draw it must not lose the other two.
    with ExitStack() as afterwards:
        if picture:
            from affsolve.plots.solve import solve_figure

            afterwards.callback(lambda: picture.save(solve_figure(problem, result, points)))
        afterwards.callback(show)
        if file:
            file.save(problem, result)
    return exit_for(result.status)


def _run(
    problem: Problem,
    options: Options,
    start: WarmStart | None,
    display: SolveDisplay | None,
    *,
    keep_path: bool,
) -> tuple[Result, list[Vector | None]]:
    from affsolve.solver import run

    points: list[Vector | None] = []

    def watch(record: Iteration, x: Vector | None) -> None:
        if keep_path:
            points.append(x)
        if display:
            display.iteration(record, x)

    hooks: dict[str, Any] = {"warm_start": start}
    if display:
        hooks |= {"on_setup": display.setup, "on_progress": display.progress}
    if keep_path or (display and display.shows_iterates):
        return run(problem, options, on_iterate=watch, **hooks), points
    on_iteration = display.iteration if display else None
    return run(problem, options, on_iteration=on_iteration, **hooks), points
