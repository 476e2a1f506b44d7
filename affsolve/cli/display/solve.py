"""What `solve` shows: a header, the iterations as they come, the result."""

import math
from pathlib import Path
from time import perf_counter

import numpy as np

from affsolve.cli.display.exact import exact_summary
from affsolve.cli.display.report import show_report
from affsolve.cli.display.screen import Screen, Tone
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import brief, fitted, magnitude, ordinary
from affsolve.cli.display.textbook import IterateTable, describe_run
from affsolve.cli.display.vertex import PivotTable
from affsolve.engine.warm_start import WarmStart
from affsolve.formats.solutions.json_writer import sense_of
from affsolve.options import POTENTIAL_REDUCTION, SIMPLEX_METHODS, TEXTBOOK, Options
from affsolve.problem import Problem, Vector
from affsolve.result import Iteration, Pivot, Result, Setup
from affsolve.words.phrasing import counted

# A long task says how far it is after this many seconds, and again when its time has grown so.
FIRST_PROGRESS, PROGRESS_GROWTH = 1.0, 1.5

_OBJECTIVE_WIDTH = 12
_ITERATION_COLUMNS = (
    Column("iter", 4),
    Column("phase", 11, left=True),
    Column("primal obj", _OBJECTIVE_WIDTH),
    Column("dual obj", _OBJECTIVE_WIDTH),
    Column("p.inf", 5),
    Column("d.inf", 5),
    Column("gap", 5),
    Column("step", 5),
    Column("time", 5),
)
# To stay within 80 cells, the potential takes the place of the time and of two digits.
_SHORT_OBJECTIVE_WIDTH, _POTENTIAL_WIDTH = 10, 9
_POTENTIAL_COLUMNS = (
    *_ITERATION_COLUMNS[:2],
    *(column._replace(width=_SHORT_OBJECTIVE_WIDTH) for column in _ITERATION_COLUMNS[2:4]),
    *_ITERATION_COLUMNS[4:-1],
    Column("potential", _POTENTIAL_WIDTH),
)
# The usual proof, at the level of rounding, needs no line.
_PROOFS: dict[str | None, str] = {
    "exact": "Floating point left a doubt, which rational arithmetic settled.",
    "tolerance": "To the tolerance only, not to the level of rounding.",
}
_STATUS_TONES: dict[str, Tone] = {"optimal": "good", "infeasible": "bad", "unbounded": "bad"}


def status_tone(status: str) -> Tone:
    return _STATUS_TONES.get(status, "doubtful")


def model_title(problem: Problem, source: Path | None) -> str:
    return problem.name or (source.name if source else "standard input")


def show_model(screen: Screen, problem: Problem, source: Path | None) -> None:
    name = model_title(problem, source)
    screen.fact("Model", f"{name}: {sense_of(problem)} {problem.objective_name}".rstrip(), "strong")


class SolveDisplay:
    def __init__(
        self, screen: Screen, problem: Problem, options: Options, *, whole: bool = False
    ) -> None:
        self._whole, self._is_warm = whole, False
        self._task_started: float | None = None
        self._progress_due = FIRST_PROGRESS
        self._screen = screen
        self._problem = problem
        self._options = options
        self._shows_potential = options.method == POTENTIAL_REDUCTION
        columns = _POTENTIAL_COLUMNS if self._shows_potential else _ITERATION_COLUMNS
        self._iterations = Table(screen, columns)
        self._pivots = PivotTable(screen)
        self._last_method: str | None = None
        self._is_textbook = options.method == TEXTBOOK
        self._iterates = None
        if self._is_textbook:
            self._iterates = IterateTable.if_it_fits(screen, problem.col_names)

    @property
    def shows_iterates(self) -> bool:
        return self._iterates is not None

    def model(self, source: Path | None) -> None:
        show_model(self._screen, self._problem, source)
        self._screen.fact("Size", _size(*self._problem.A.shape, self._problem.A.nnz))

    def warm_start(self, start: WarmStart) -> None:
        self._is_warm = True
        rows, columns = (
            f"{np.isfinite(values).sum():,} of {counted(values.size, noun)}"
            for values, noun in ((start.y, "row"), (start.x, "column"))
        )
        kind = "A point" if start.statuses is None else "A basis"
        self._screen.fact("Warm start", f"{kind}, with {rows} and {columns}")

    def setup(self, setup: Setup) -> None:
        if self._is_textbook or self._options.presolve:
            label = "Standard" if self._is_textbook else "Presolved"
            self._screen.fact(label, _size(setup.rows, setup.columns, setup.nonzeros))
        if setup.system is None:
            return
        nonzeros = counted(setup.factor_nonzeros, "nonzero")
        flops = f"{setup.factor_flops:.2g} flop{'' if setup.factor_flops == 1 else 's'}"
        self._screen.fact("Factor", f"{nonzeros}, {flops} ({setup.system})")

    def iteration(self, record: Iteration, x: Vector | None = None) -> None:
        """`x` is needed if the display `shows_iterates`."""
        if record.method != self._last_method:
            self._announce(record.method)
        self._last_method = record.method
        if isinstance(record, Pivot) and record.method in SIMPLEX_METHODS:
            self._pivots.pivot(record)
            return
        if self._iterates and x is not None:
            self._iterates.row(record, x)
            return
        residuals = record.primal_infeasibility, record.dual_infeasibility, record.gap
        # A residual turns green once it has met the tolerance.
        met: list[Tone] = ["good" if size <= self._options.tol else "plain" for size in residuals]
        width, last = _OBJECTIVE_WIDTH, brief(record.seconds)
        if self._shows_potential:
            width, last = _SHORT_OBJECTIVE_WIDTH, fitted(record.get("potential"), _POTENTIAL_WIDTH)
        last_tone: Tone = "plain" if self._shows_potential else "faint"
        self._iterations.row(
            [
                str(record.iteration),
                record.phase,
                fitted(record.primal_objective, width),
                fitted(record.dual_objective, width),
                *map(magnitude, residuals),
                brief(record.step),
                last,
            ],
            ["faint", "accent", "plain", "plain", *met, "plain", last_tone],
        )

    def progress(self, task: str, share: float) -> None:
        now = perf_counter()
        self._task_started = self._task_started or now
        if (seconds := now - self._task_started) >= self._progress_due:
            self._progress_due = max(PROGRESS_GROWTH * seconds, seconds + FIRST_PROGRESS)
            done = "at work" if math.isnan(share) else f"{share:.0%}"
            self._screen.fact(task.capitalize(), f"{done} after {seconds:.0f} s", "faint")

    def _announce(self, method: str) -> None:
        if self._last_method is None:
            self._screen.fact(
                "Method", describe_run(self._options) if self._is_textbook else method
            )
            if self._iterates:
                self._iterates.head()
            else:
                self._screen.line()
                (self._pivots if method in SIMPLEX_METHODS else self._iterations).head()
        elif self._last_method == TEXTBOOK:
            self._screen.rule(self._iterations.width, f"{method} looks for a proof")
            if self._iterates:
                self._iterations.head()
        else:
            self._screen.rule(self._iterations.width, f"handed over to {method}")
            if method in SIMPLEX_METHODS or self._last_method in SIMPLEX_METHODS:
                (self._pivots if method in SIMPLEX_METHODS else self._iterations).head()

    def verdict(self, result: Result) -> None:
        self._screen.fact("Status", result.status, status_tone(result.status))
        if result.status != "optimal":
            self._screen.fact("", result.message)
        if result.objective is not None:
            # Digits past the tolerance are noise, and would show 16 as 15.99999998.
            digits = min(max(round(-math.log10(self._options.tol)), 8), 15)
            caveat = "" if result.status == "optimal" else " (at the point reached)"
            self._screen.fact("Objective", ordinary(result.objective, digits) + caveat, "strong")
        if result.exact:
            self._screen.fact("Exact", exact_summary(result.exact), "strong")
        elif self._options.exact:
            self._screen.fact("Exact", "Not proved.", "doubtful")

    def result(self, result: Result) -> None:
        self._screen.line()
        self.verdict(result)
        if result.penalized_objective is not None:
            penalized = f"{ordinary(result.penalized_objective, 10)} (with the artificial column)"
            self._screen.fact("Penalized", penalized)
        if result.residuals is not None:
            sizes = (f"{name} {magnitude(size)}" for name, size in result.residuals.items())
            self._screen.fact("Residuals", ", ".join(sizes))
        if result.proof in _PROOFS and not (self._is_textbook or result.exact):
            self._screen.fact("Proof", _PROOFS[result.proof])
        work = f"{counted(result.iterations, 'iteration')} in {result.solve_seconds:.3f} s"
        self._screen.fact("Work", f"{work}, finished by {result.finished_by}")
        if self._is_warm:
            parts = " and ".join(f"the {part}" for part in result.reused)
            self._screen.fact("Reused", parts or "nothing: a cold start was the better way")
        self.answer(result)

    def answer(self, result: Result, *, only_plan: bool = False) -> None:
        if result.status == "optimal":
            show_report(self._screen, self._problem, result, whole=self._whole, only_plan=only_plan)
        elif result.status == "infeasible" and result.certificate is None:
            self._screen.fact("Next", "affsolve repair finds the least change that gives a plan.")
        elif result.certificate is not None:
            # It brings in all of `check`, which an optimal solve need not wait for.
            from affsolve.cli.display.certificate import show_conflict, show_ray

            self._screen.line()
            show = show_ray if result.status == "unbounded" else show_conflict
            show(self._screen, self._problem, result, whole=self._whole)


def _size(rows: int, columns: int, nonzeros: int) -> str:
    return f"{counted(rows, 'row')}, {counted(columns, 'column')}, {counted(nonzeros, 'nonzero')}"
