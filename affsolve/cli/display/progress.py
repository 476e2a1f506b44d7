"""A progress bar on standard error, if that is a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from affsolve.cli.display.screen import Screen
from affsolve.words.phrasing import escaped

# Drawing takes time from a solve. At this rate, a quick one is over before the first redraw.
_REDRAWS_PER_SECOND = 1


class ProgressBar:
    def __init__(self, total: int, *, wanted: bool) -> None:
        self._is_shown = wanted and Screen(sys.stderr).styled
        self._bar = Progress(
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
        )
        self._task = self._bar.add_task("", total=total)

    @contextmanager
    def shown(self, finished: int, name: str) -> Iterator[None]:
        """The bar is taken away again, so that a line can be printed."""
        if not self._is_shown:
            yield
            return
        self._bar.update(self._task, completed=finished, description=escaped(name))
        with Live(
            self._bar,
            console=self._bar.console,
            transient=True,
            refresh_per_second=_REDRAWS_PER_SECOND,
            redirect_stdout=False,
            redirect_stderr=False,
        ):
            yield
