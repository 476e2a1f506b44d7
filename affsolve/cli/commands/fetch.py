"""`affsolve fetch`."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

import click

from affsolve.cli.display.screen import Screen
from affsolve.cli.exits import Exit, Failure
from affsolve.cli.help import Command
from affsolve.cli.outputs.files import OutputFile

if TYPE_CHECKING:
    from affsolve.cli.display.fetch import FetchDisplay
    from affsolve.jobs.references import PublicFile

TEST_SETS = ("netlib", "infeasible", "kennington", "meszaros")

_EPILOG = """\
Examples:
  affsolve fetch netlib && affsolve bench netlib/
  affsolve fetch kennington problems/kennington
  affsolve fetch netlib --base-url http://127.0.0.1:8000

Exit codes: 0 all files are there, 1 not all, 2 bad usage, 130 interrupted.
"""


def _mirror(text: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(text)
        is_folder = parts.hostname and parts.port != 0 and not (parts.query or parts.fragment)
        if parts.scheme in ("http", "https") and is_folder:
            return text
    raise click.BadParameter("it must be the address of a folder, after http:// or https://.")


@click.command(cls=Command, epilog=_EPILOG)
@click.argument("test_set", metavar="SET", type=click.Choice(TEST_SETS, case_sensitive=False))
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(file_okay=False))
@click.option(
    "--base-url",
    type=_mirror,
    metavar="URL",
    help="Download from a mirror that has URL/SET/FILE or URL/FILE.",
)
@click.option("--quiet", is_flag=True, help="Print only the summary.")
def fetch(test_set: str, folder: str | None, base_url: str | None, quiet: bool) -> Exit:
    """Download a public test set.

    The files go into DIR, which is ./SET by default, and each is checked against its SHA-256 sum. A
    file that is already there is never replaced. SET is one of:

    \b
      netlib      98 models, collected by David Gay
      infeasible  29 infeasible models, collected by John Chinneck
      kennington  15 large models, from Jeff Kennington
      meszaros    52 models, collected by Csaba Meszaros
    """
    if folder == "":
        raise click.UsageError("DIR is an empty string.")

    from affsolve.cli.display.fetch import FetchDisplay
    from affsolve.jobs.references import public_files

    place, files = Path(folder or test_set), public_files(test_set)
    if os.path.lexists(place) and not place.is_dir():
        raise Failure(f"cannot write into {place}: it is not a folder")
    display = FetchDisplay(Screen(sys.stdout, outlive_reader=True), place, len(files), quiet=quiet)
    try:
        _fetch(files, place, base_url, display)
    except OSError as error:
        raise Failure.at(error.filename or place, error) from None
    finally:
        display.summary()
    return Exit.OK if display.is_complete else Exit.NOT_ALL_RIGHT


def _fetch(
    files: Sequence[PublicFile], folder: Path, mirror: str | None, display: FetchDisplay
) -> None:
    from affsolve.jobs.fetch import DownloadError, Unreachable, download, is_right

    def is_wanted(file: PublicFile) -> bool:
        if not os.path.lexists(folder / file.name):
            return True
        if is_right(folder / file.name, file):
            display.present()
        else:
            display.failed(file.name, f"{folder} has a different file of that name, which is kept")
        return False

    for file in list(filter(is_wanted, files)):
        try:
            with display.waiting(file.name):
                content = download(file, mirror)
        except DownloadError as error:
            display.failed(file.name, str(error))
            continue
        except Unreachable as error:
            display.gave_up(str(error))
            return
        # It may have appeared during the download.
        if is_wanted(file):
            folder.mkdir(parents=True, exist_ok=True)
            target = OutputFile(folder / file.name, None, [], overwrite=False)
            OutputFile.write_all({target: [content]})
            display.fetched(file.name, len(content))
