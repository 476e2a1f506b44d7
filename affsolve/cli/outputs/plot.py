"""`--plot FILE`."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import click

from affsolve.cli.display.screen import complain
from affsolve.cli.exits import Failure, install_hint
from affsolve.cli.outputs.files import OutputFile

if TYPE_CHECKING:
    from matplotlib.figure import Figure


plot_flag = click.option(
    "--plot",
    metavar="FILE",
    type=click.Path(readable=False, path_type=Path),
    help="Also draw a picture in this .png, .svg or .pdf file.",
)


class PlotFile:
    """Checked when made, so that no solve is spent on a picture that cannot be saved."""

    def __init__(self, path: Path, inputs: Iterable[Path | int]) -> None:
        self._file = OutputFile(path, [".png", ".svg", ".pdf"], inputs, flag="--plot")
        # A notebook hands its backend down to commands, where matplotlib may refuse it.
        os.environ.pop("MPLBACKEND", None)
        try:
            import_module("matplotlib.figure")
        except ImportError as error:
            raise Failure(f"--plot needs matplotlib ({error}); {install_hint('plot')}") from None

    def save(self, figure: Figure) -> None:
        picture = io.BytesIO()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            # Some libraries' deprecations are UserWarnings too, and are not the user's concern.
            warnings.simplefilter("ignore", DeprecationWarning)
            figure.savefig(picture, format=self._file.ending.removeprefix("."))
        OutputFile.write_all({self._file: [self._compact(picture)]})
        # matplotlib may give one warning many times.
        if remarks := [each for each in caught if issubclass(each.category, UserWarning)]:
            complain("warning", f"{self._file.path}: {remarks[0].message}")

    def _compact(self, picture: io.BytesIO) -> bytes:
        """A chart has few colours: with a palette, its PNG is a third of the size."""
        if self._file.ending == ".png":
            # matplotlib itself writes PNG through Pillow.
            from PIL import Image

            with Image.open(picture) as image:
                picture = io.BytesIO()
                image.convert("RGB").quantize().save(picture, format="png", optimize=True)
        return picture.getvalue()
