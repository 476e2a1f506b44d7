"""`affsolve convert`."""

import io
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import click

from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Exit, Failure
from affsolve.cli.flags import FILE, options_from, reading_flags, sense_flags
from affsolve.cli.help import Command
from affsolve.cli.inputs.files import model_input, read_model
from affsolve.cli.outputs.files import OutputFile
from affsolve.words.file_names import COMPRESSIONS, three_files
from affsolve.words.phrasing import escaped

_EPILOG = """\
Examples:
  affsolve convert model.mps table.csv
  affsolve convert model.lp model.xlsx
  affsolve convert A.csv b.csv c.csv model.mps.gz
  affsolve convert model.mps model_A.csv --standard-form

Exit codes: 0 written, 2 bad input or usage, or a model that OUT cannot hold.
"""


class _Target(NamedTuple):
    format: str
    # Empty for standard output.
    paths: list[Path]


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
    target = _target(out, grid)
    files = [OutputFile(path, None, model.files, overwrite=force) for path in target.paths]

    from affsolve.formats.text.packing import packed
    from affsolve.formats.text.writing import Unwritable
    from affsolve.jobs.convert import converted

    problem = read_model(model, options)
    try:
        written = converted(problem, target.format, standard=standard_form)
        if files:
            texts = zip(files, written.files, strict=True)
            OutputFile.write_all({file: packed(text, file.ending) for file, text in texts})
    except Unwritable as error:
        raise Failure(
            f"cannot write {out if files else 'a grid' if grid else 'MPS'}: {error}"
        ) from None
    for loss in written.losses:
        complain("warning", loss)
    if files:
        Screen(sys.stdout, outlive_reader=True).fact("Wrote", ", ".join(map(str, target.paths)))
    else:
        _show(written.files[0])
    return Exit.OK


def _target(out: str, is_grid: bool) -> _Target:
    from affsolve.formats import FORMATS
    from affsolve.jobs.convert import THREE_FILES, WORKBOOK

    if out == "-":
        return _Target("grid" if is_grid else "mps", [])
    path = Path(out)
    compression = path.suffix if path.suffix.lower() in COMPRESSIONS else ""
    ending = Path(path.name.removesuffix(compression)).suffix.lower()
    names = {each.ending: each.name for each in FORMATS} | {".xlsx": WORKBOOK}
    names[".csv"] = "grid" if is_grid else "table"
    if ending not in names:
        raise click.UsageError(
            f"OUT must end in {', '.join(list(names)[:-1])} or .xlsx, "
            f"with or without .gz, .bz2 or .xz, but is '{out}'."
        )
    if is_grid and names[ending] not in ("grid", WORKBOOK):
        raise click.UsageError(f"--grid is for a .csv file, not for '{out}'.")
    group = three_files(path) if names[ending] == "table" else []
    return _Target(THREE_FILES, group) if group else _Target(names[ending], [path])


def _show(pieces: Iterable[str | bytes]) -> None:
    """A pipe gets the bytes that a file would, whatever the locale. A terminal gets no escapes."""
    if sys.stdout is None:
        raise Failure("standard output is closed")
    text = "".join(map(str, pieces))
    if sys.stdout.isatty():
        text = "\n".join(map(escaped, text.split("\n")))
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    Screen(sys.stdout).write(text)
