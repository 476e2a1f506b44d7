"""`affsolve repair`."""

import sys
from typing import Any

import click

from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Exit, Failure, exit_for
from affsolve.cli.flags import (
    FILE,
    all_flag,
    json_flag,
    limit_flags,
    options_from,
    reading_flags,
    sense_flags,
)
from affsolve.cli.help import Command
from affsolve.cli.inputs.files import model_input, read_model
from affsolve.cli.outputs.model import ModelOutput

_EPILOG = """\
Examples:
  affsolve repair model.mps
  affsolve repair diet.xlsx --only budget --output mended.xlsx
  affsolve repair model.lp --keep 'balance*' --relative --json

Exit codes: 0 mended and solved, 2 bad input, 3 no allowed change helps,
            4 mended but unbounded, 5 not solved, 130 interrupted.
"""


@click.command(cls=Command, epilog=_EPILOG)
@click.argument("files", metavar="[MODEL | A b c]", nargs=-1, type=FILE)
@click.option("--keep", metavar="PATTERN", multiple=True, help="Move no bound of these names.")
@click.option("--only", metavar="PATTERN", multiple=True, help="Move only bounds of these names.")
@click.option("--relative", is_flag=True, help="Count each move in per cent of its bound.")
@click.option(
    "--output", metavar="FILE", type=FILE, help="Write the mended model, as convert would."
)
@click.option("--grid", is_flag=True, help="Write CSV as a grid, for a spreadsheet.")
@click.option("--force", is_flag=True, help="Replace that file if it exists.")
@limit_flags
@sense_flags
@reading_flags
@json_flag
@all_flag
@click.option("--quiet", is_flag=True, help="Print only the changes, status and objective.")
def repair(
    files: tuple[str, ...],
    keep: tuple[str, ...],
    only: tuple[str, ...],
    relative: bool,
    output: str | None,
    grid: bool,
    force: bool,
    as_json: bool,
    whole: bool,
    quiet: bool,
    **flags: Any,
) -> Exit:
    """Make an infeasible model feasible by the least change.

    Row bounds, and column bounds other than 0, may move. The sum of the moves is made as small as
    it can be, and the mended model is solved. MODEL is as for solve, and is not changed.

    In a PATTERN, * is any text and ? any letter. Both flags can be repeated.
    """
    model = model_input(files, flags)
    options = options_from(flags)
    if output == "-":
        raise click.UsageError("--output must be a file.")
    file = None
    if output is not None:
        file = ModelOutput(output, "--output", model.files, grid=grid, force=force)

    from affsolve.cli.display.repair import show_changes
    from affsolve.cli.display.solve import SolveDisplay, status_tone
    from affsolve.formats.solutions.json_writer import repair_json
    from affsolve.jobs.repair import PatternError
    from affsolve.jobs.repair import repair as find_repair

    problem = read_model(model, options)
    try:
        found = find_repair(problem, options, keep=keep, only=only or None, relative=relative)
    except PatternError as error:
        raise Failure(f"--{error}") from None
    for warning in found.result.warnings if found.result else ():
        if warning not in problem.warnings:
            complain("warning", warning)
    screen = Screen(sys.stdout, outlive_reader=bool(file))
    if as_json:
        for piece in repair_json(found):
            screen.write(piece)
    else:
        display = SolveDisplay(screen, found.problem, options, whole=whole)
        if not quiet:
            display.model(model.sources[0])
            screen.line()
        show_changes(screen, problem, found, relative=relative, whole=whole)
        if found.result is None:
            screen.fact("Status", found.status, status_tone(found.status))
            screen.fact("", found.message)
        else:
            display.verdict(found.result)
            if not quiet:
                # At the very edge of feasibility, shadow prices can be anything.
                display.answer(found.result, only_plan=True)
    if file and found.result:
        file.write(found.problem)
    elif file:
        complain("warning", f"There is no mended model, so {output} was not written.")
    return exit_for(found.status)
