"""What `solve` shows: a header, the iterations as they come, the result."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from affsolve.cli.display.screen import Screen, Tone
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import aligned, brief, fitted, magnitude
from affsolve.cli.display.textbook import IterateTable, describe_run
from affsolve.cli.display.vertex import PivotTable, show_ranges
from affsolve.formats.solutions.json_writer import sense_of
from affsolve.options import SIMPLEX_METHODS, TEXTBOOK, Options
from affsolve.problem import Problem, Vector
from affsolve.result import Iteration, Pivot, Result, Setup
from affsolve.words.phrasing import counted

# The most rows, and the most columns, for which the solution is listed: about a screen of each.
SMALL_MODEL = 25

_OBJECTIVE_WIDTH = 12
_VALUE_WIDTH = 15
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
_STATUS_TONES: dict[str, Tone] = {"optimal": "good", "infeasible": "bad", "unbounded": "bad"}


def status_tone(status: str) -> Tone:
    return _STATUS_TONES.get(status, "doubtful")


def model_title(problem: Problem, source: Path | None) -> str:
    return problem.name or (source.name if source else "standard input")


def show_model(screen: Screen, problem: Problem, source: Path | None) -> None:
    name = model_title(problem, source)
    screen.fact("Model", f"{name}: {sense_of(problem)} {problem.objective_name}".rstrip(), "strong")


class SolveDisplay:
    def __init__(self, screen: Screen, problem: Problem, options: Options) -> None:
        self._screen = screen
        self._problem = problem
        self._options = options
        self._iterations = Table(screen, _ITERATION_COLUMNS)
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
        self._iterations.row(
            [
                str(record.iteration),
                record.phase,
                fitted(record.primal_objective, _OBJECTIVE_WIDTH),
                fitted(record.dual_objective, _OBJECTIVE_WIDTH),
                *map(magnitude, residuals),
                brief(record.step),
                brief(record.seconds),
            ],
            ["faint", "accent", "plain", "plain", *met, "plain", "faint"],
        )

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
            self._screen.fact("Objective", f"{result.objective:z.{digits}g}{caveat}", "strong")

    def result(self, result: Result, *, saved: bool) -> None:
        self._screen.line()
        self.verdict(result)
        if result.penalized_objective is not None:
            penalized = f"{result.penalized_objective:z.10g} (with the artificial column)"
            self._screen.fact("Penalized", penalized)
        if result.residuals is not None:
            sizes = (f"{name} {magnitude(size)}" for name, size in result.residuals.items())
            self._screen.fact("Residuals", ", ".join(sizes))
        work = f"{counted(result.iterations, 'iteration')} in {result.solve_seconds:.3f} s"
        self._screen.fact("Work", f"{work}, finished by {result.finished_by}")
        problem = self._problem
        if result.certificate is not None:
            # It brings in all of `check`, which an optimal solve need not wait for.
            from affsolve.cli.display.certificate import show_conflict, show_ray

            self._screen.line()
            show = show_ray if result.status == "unbounded" else show_conflict
            show(self._screen, problem, result.certificate)
        if result.status != "optimal":
            return
        if max(problem.A.shape) <= SMALL_MODEL:
            basis = result.basis
            columns = {"value": result.x, "reduced cost": result.reduced_costs}
            self._list("column", problem.col_names, columns, basis.columns if basis else ())
            rows = {"activity": result.activities, "dual": result.duals}
            self._list("row", problem.row_names, rows, basis.rows if basis else ())
        elif not saved:
            self._screen.fact("Solution", "too long to list: use --json or --output", "faint")
        if result.ranging:
            show_ranges(self._screen, "column", "cost", problem.col_names, result.ranging.costs)
            show_ranges(self._screen, "row", "rhs", problem.row_names, result.ranging.rhs)

    def _list(
        self,
        title: str,
        names: Sequence[str],
        vectors: dict[str, Vector | None],
        statuses: Iterable[str],
    ) -> None:
        if not names:
            return
        texts = {
            label: aligned(vector.tolist(), _VALUE_WIDTH)
            for label, vector in vectors.items()
            if vector is not None
        }
        columns = [Column(label, _VALUE_WIDTH) for label in texts]
        if words := [str(status) for status in statuses]:
            texts["basis"] = words
            columns.append(Column("basis", len("basic"), left=True))
        # Sized for the names of both lists, so that the two line up.
        every_name = ["column", *self._problem.col_names, *self._problem.row_names]
        table = Table.with_names(self._screen, title, every_name, columns)
        self._screen.line()
        table.head()
        for name, *values in zip(names, *texts.values(), strict=True):
            zeros: list[Tone] = ["plain" if value.strip("0.") else "faint" for value in values]
            table.row([name, *values], ["plain", *zeros])


def _size(rows: int, columns: int, nonzeros: int) -> str:
    return f"{counted(rows, 'row')}, {counted(columns, 'column')}, {counted(nonzeros, 'nonzero')}"
