"""The command line: the only code that prints. Start at `commands/solve.py`.

A command imports NumPy, SciPy and rich only once it runs, so that `--help` does not wait for them.
"""

import re
import sys
from collections.abc import Sequence
from contextlib import suppress

import click

from affsolve import __version__
from affsolve.cli.commands import bench, check, convert, fetch, repair, solve, sweep
from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Exit, Failure
from affsolve.cli.help import Group
from affsolve.cli.termination import tidy_termination

_EXAMPLES = """\
Examples:
  affsolve solve model.mps
  affsolve repair model.mps
  affsolve bench models/ --time-limit 60
  affsolve check model.mps solution.json
  affsolve convert model.mps table.csv
  affsolve sweep model.mps
  affsolve fetch netlib && affsolve bench netlib/
"""


@click.group(
    cls=Group,
    commands=[
        solve.solve,
        repair.repair,
        bench.bench,
        check.check,
        convert.convert,
        sweep.sweep,
        fetch.fetch,
    ],
    epilog=_EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="affsolve %(version)s")
def affsolve() -> None:
    """Solve linear programs by affine scaling, and check every answer."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    try:
        with tidy_termination():
            return int(affsolve.main(arguments, prog_name="affsolve", standalone_mode=False))
    except click.exceptions.NoArgsIsHelpError as error:
        with suppress(Failure):
            Screen(sys.stderr, outlive_reader=True).line(error.format_message())
        return Exit.BAD_INPUT
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "affsolve"
        # Click lists the choices of a missing argument on lines of their own.
        message = re.sub(r"(?<=[:,])\n\t", " ", error.format_message())
        stop = "" if message.endswith((".", "?", ")")) else "."
        complain("error", f"{message}{stop} See '{command} --help'.")
        return Exit.BAD_INPUT
    except Failure as error:
        complain("error", str(error))
        return Exit.BAD_INPUT
    except OSError as error:
        # Click writes the help and the version by itself. This drops what it left unwritten.
        with suppress(Failure):
            Screen(sys.stdout, outlive_reader=True).write("")
        complain(
            "error", str(Failure.at(error.filename or "cannot write to standard output", error))
        )
        return Exit.BAD_INPUT
    except MemoryError as error:
        complain("error", str(error) or "out of memory")
        return Exit.NOT_SOLVED
    except (click.Abort, KeyboardInterrupt):
        return Exit.INTERRUPTED
