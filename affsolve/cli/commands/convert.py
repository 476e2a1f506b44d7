"""`affsolve convert`."""

import sys
from typing import Any

import click

from affsolve.cli.display.screen import Screen
from affsolve.cli.exits import Exit
from affsolve.cli.flags import FILE, options_from, reading_flags, sense_flags
from affsolve.cli.help import Command
from affsolve.cli.inputs.files import model_input, read_model
from affsolve.cli.outputs.model import ModelOutput

_EPILOG = """\
Examples:
  affsolve convert model.mps table.csv
  affsolve convert model.lp model.xlsx
  affsolve convert A.csv b.csv c.csv model.mps.gz
  affsolve convert model.mps model_A.csv --standard-form

Exit codes: 0 written, 2 bad input or usage, or a model that OUT cannot hold.
"""


@click.command(cls=Command, epilog=_EPILOG)
@click.argument("sources", metavar="[MODEL | A b c]", nargs=-1, type=FILE)
@click.argument("out", type=FILE)
@click.option("--standard-form", is_flag=True, help="Write an equivalent min c'x, Ax = b, x >= 0.")
@click.option("--grid", is_flag=True, help="Write CSV as a grid, for a spreadsheet.")
@click.option("--force", is_flag=True, help="Replace files that exist.")
@sense_flags
@reading_flags
def convert(
    sources: tuple[str, ...], out: str, standard_form: bool, grid: bool, force: bool, **flags: Any
) -> Exit:
    """Write a model in another format.

    MODEL is as for solve: one file, three CSV files, or - for a pipe. Numbers are kept to the last
    bit, and whatever OUT cannot hold is refused or reported.

    \b
    OUT chooses the format, and may also end in .gz, .bz2 or .xz:
      NAME.mps     MPS
      NAME.lp      LP format
      NAME.xlsx    a grid, in a workbook
      NAME.csv     the triplet table, or with --grid a grid
      NAME_A.csv   three files: NAME_A.csv, NAME_b.csv and NAME_c.csv
      -            MPS on standard output, or with --grid a grid
    """
    model = model_input(sources, flags, "OUT")
    options = options_from(flags)
    output = ModelOutput(out, "OUT", model.files, grid=grid, force=force)
    output.write(read_model(model, options), standard=standard_form)
    if output.paths:
        Screen(sys.stdout, outlive_reader=True).fact("Wrote", ", ".join(map(str, output.paths)))
    return Exit.OK
