"""What `sweep` shows: a row for each step size, as it comes."""

from collections.abc import Sequence
from pathlib import Path

from affsolve.cli.display.screen import Screen
from affsolve.cli.display.solve import show_model, status_tone
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import fitted
from affsolve.cli.display.textbook import describe_run
from affsolve.jobs.sweep import SweepRow
from affsolve.options import Options
from affsolve.problem import Problem
from affsolve.textbook.reasons import Reason

_OBJECTIVE_WIDTH = 12
_COLUMNS = (
    Column("step size", 9),
    Column("iterations", 10),
    Column("objective", _OBJECTIVE_WIDTH),
    Column("status", 15, left=True),
    Column("reason", max(len(reason.words) for reason in Reason), left=True),
)


class SweepDisplay:
    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._table = Table(screen, _COLUMNS)

    def head(self, problem: Problem, source: Path | None, options: Options) -> None:
        show_model(self._screen, problem, source)
        self._screen.fact("Method", describe_run(options, with_step_size=False))
        self._screen.line()
        self._table.head()

    def row(self, row: SweepRow) -> None:
        objective = fitted(row.objective, _OBJECTIVE_WIDTH)
        self._table.row(
            [f"{row.step_size:z.9g}", str(row.iterations), objective, row.status, row.reason or ""],
            ["accent", "plain", "plain", status_tone(row.status), "plain"],
        )

    def foot(self, rows: Sequence[SweepRow]) -> None:
        """Each reason once. A run that has none speaks for itself."""
        notes = {}
        for row in rows:
            if reason := Reason.given_in(row.message):
                notes[reason.words] = reason.sentence
            elif row.status != "optimal":
                notes.setdefault(row.status, row.message)
        if notes:
            self._screen.line()
        for place, (words, sentence) in enumerate(notes.items()):
            self._screen.fact("" if place else "Why", f"{words}: {sentence}")
        if any(row.status == "stalled" for row in rows):
            self._screen.fact("Details", "--json says how far each stalled run is off.")
