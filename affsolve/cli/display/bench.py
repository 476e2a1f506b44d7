"""What `bench` shows: a row for each model as it ends, a progress bar below, then a summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

from affsolve.bench.contestants import Contestant
from affsolve.bench.rows import Row
from affsolve.bench.run import Run
from affsolve.bench.summary import SHIFT_SECONDS, Summary
from affsolve.cli.display.progress import ProgressBar
from affsolve.cli.display.screen import Screen, Tone, complain
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import MISSING, brief, fitted, magnitude
from affsolve.words.phrasing import counted

OBJECTIVE_WIDTH = 12
STATUS_WIDTH = len("iteration_limit")
_COLUMNS = (
    Column("status", STATUS_WIDTH, left=True),
    Column("objective", OBJECTIVE_WIDTH),
    Column("error", 5),
    Column("iter", 4),
    Column("finished by", 11, left=True),
    Column("time", 5),
)
SHORT_METHODS = {
    "predictor-corrector": "pred-corr",
    "potential-reduction": "potential",
    "dual-simplex": "dual-splx",
}
SGM_MEANING = f"geometric mean, shifted by {SHIFT_SECONDS} s"
SGM_UNDEFINED = "needs --time-limit, which an unsolved model counts as"


class BenchDisplay:
    def __init__(
        self,
        screen: Screen,
        names: Sequence[str],
        contestants: Sequence[Contestant],
        *,
        table: bool,
        progress: bool,
    ) -> None:
        self._screen = screen
        self._names = names
        self._contestants = contestants
        self._table = Table.with_names(screen, "problem", names, self._columns()) if table else None
        self._bar = ProgressBar(len(names), wanted=progress)
        self._shown = ExitStack()
        self._standing: tuple[int, str] | None = None

    def head(self) -> None:
        if self._table:
            self._table.head()

    @contextmanager
    def waiting(self, finished: int, awaited: int) -> Iterator[None]:
        """Show the progress bar, with the name of the model at the place `awaited`."""
        self._standing = finished, self._names[awaited]
        try:
            self._shown.enter_context(self._bar.shown(*self._standing))
            yield
        finally:
            self._standing = None
            self._shown.close()

    def warn(self, message: str) -> None:
        """The progress bar, if it is shown, makes way."""
        self._shown.close()
        complain("warning", message)
        if self._standing:
            self._shown.enter_context(self._bar.shown(*self._standing))

    def model(self, rows: Sequence[Row]) -> None:
        if self._table:
            self._show(self._table, rows)
        # A file that cannot be read gives each contestant the same error.
        errors: dict[str, Contestant] = {}
        for contestant, row in zip(self._contestants, rows, strict=True):
            if row.status == "error":
                errors.setdefault(row.message, contestant)
        for message, contestant in errors.items():
            complain("warning" if contestant.is_peer else "error", message)
        for warning in rows[0].warnings:
            complain("warning", f"{rows[0].name}: {warning}")

    def summary(self, run: Run, summary: Summary, stopper: str) -> None:
        """`stopper` is what ended the run, if it ended early."""
        if self._table:
            self._screen.line()
        if run.resumed:
            self._screen.fact("Resumed", f"with {counted(run.resumed, 'model')} already done")
        if summary.interrupted:
            left = counted(len(self._names) - summary.total, "model")
            self._screen.fact("Stopped", f"by {stopper}, with {left} to go", "doubtful")
        if run.can_resume:
            self._screen.fact("Saved", "To go on from here, run the same command with --resume.")
        if table := run.table:
            self._sum_up(table, summary)

    def _columns(self) -> Sequence[Column]:
        return _COLUMNS

    def _show(self, table: Table, rows: Sequence[Row]) -> None:
        (row,) = rows
        finished_by = row.finished_by or MISSING
        verdict: Tone = "good" if row.solved else "bad"
        table.row(
            [
                row.name,
                row.status,
                fitted(row.objective, OBJECTIVE_WIDTH),
                magnitude(row.error),
                MISSING if row.iterations is None else str(row.iterations),
                SHORT_METHODS.get(finished_by, finished_by),
                brief(row.solve_seconds),
            ],
            ["plain", verdict, "plain", "plain", "plain", "accent", "plain"],
        )
        if not row.solved and row.status != "error":
            self._screen.fact("", row.message, "faint")

    def _sum_up(self, table: Sequence[Sequence[Row]], summary: Summary) -> None:
        screen, rows = self._screen, [row for (row,) in table]
        unsolved = [row.name for row in rows if not row.solved]
        screen.fact("Solved", f"{summary.solved} of {summary.total}", "bad" if unsolved else "good")
        finishers = Counter(row.finished_by for row in rows if row.solved).most_common()
        screen.fact("", ", ".join(f"{number} by {method}" for method, number in finishers))
        screen.fact("Unsolved", ", ".join(unsolved))
        screen.fact("Time", f"{sum(row.solve_seconds or 0 for row in rows):.3f} s in all")
        if summary.sgm_seconds is None:
            screen.fact("SGM", SGM_UNDEFINED)
        else:
            screen.fact("SGM", f"{summary.sgm_seconds:.4f} s ({SGM_MEANING})")
