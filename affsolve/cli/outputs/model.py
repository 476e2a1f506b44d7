"""A model written to files, in the format that their name asks for."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Failure
from affsolve.cli.outputs.files import OutputFile
from affsolve.words.file_names import COMPRESSIONS, three_files
from affsolve.words.phrasing import escaped

if TYPE_CHECKING:
    from affsolve.problem import Problem


class ModelOutput:
    """Checked when made. `out` is a path, or - for standard output; `label` is its name in help."""

    def __init__(
        self, out: str, label: str, inputs: list[Path | int], *, grid: bool, force: bool
    ) -> None:
        self._format, self.paths = _target(out, label, grid)
        self._files = [OutputFile(path, None, inputs, overwrite=force) for path in self.paths]
        self._title = out if self.paths else "a grid" if grid else "MPS"

    def write(self, problem: Problem, *, standard: bool = False) -> None:
        from affsolve.formats.text.packing import packed
        from affsolve.formats.text.writing import Unwritable
        from affsolve.jobs.convert import converted

        try:
            written = converted(problem, self._format, standard=standard)
            if self._files:
                texts = zip(self._files, written.files, strict=True)
                OutputFile.write_all({file: packed(text, file.ending) for file, text in texts})
        except Unwritable as error:
            raise Failure(f"cannot write {self._title}: {error}") from None
        for loss in written.losses:
            complain("warning", loss)
        if not self._files:
            _show(written.files[0])


def _target(out: str, label: str, is_grid: bool) -> tuple[str, list[Path]]:
    """The format, and the files: none for standard output."""
    from affsolve.formats import FORMATS
    from affsolve.jobs.convert import THREE_FILES, WORKBOOK

    if out == "-":
        return ("grid" if is_grid else "mps", [])
    path = Path(out)
    compression = path.suffix if path.suffix.lower() in COMPRESSIONS else ""
    ending = Path(path.name.removesuffix(compression)).suffix.lower()
    names = {each.ending: each.name for each in FORMATS} | {".xlsx": WORKBOOK}
    names[".csv"] = "grid" if is_grid else "table"
    if ending not in names:
        raise click.UsageError(
            f"{label} must end in {', '.join(list(names)[:-1])} or .xlsx, "
            f"with or without .gz, .bz2 or .xz, but is '{out}'."
        )
    if is_grid and names[ending] not in ("grid", WORKBOOK):
        raise click.UsageError(f"--grid is for a .csv file, not for '{out}'.")
    group = three_files(path) if names[ending] == "table" else []
    return (THREE_FILES, group) if group else (names[ending], [path])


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
