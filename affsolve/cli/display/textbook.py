"""What only a textbook run shows: its settings, and a table that holds the iterate itself."""

from collections.abc import Sequence

from affsolve.cli.display.screen import Screen, Tone
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import brief, cells, fitted, magnitude
from affsolve.options import TEXTBOOK, Options, textbook_settings
from affsolve.problem import Vector
from affsolve.result import Iteration
from affsolve.words.phrasing import escaped

# From six digits of a value to ten. Past that, a column's digits tell nothing more.
_NARROWEST, _WIDEST = 8, 12
_FIRST = Column("iter", 4)
_LAST = (Column("objective", _WIDEST), Column("p.inf", 5), Column("gap", 5), Column("step", 5))


def describe_run(options: Options, *, with_step_size: bool = True) -> str:
    settings = textbook_settings(options)
    parts = [
        f"{settings.step} step" + (f" of {settings.step_size:g}" if with_step_size else ""),
        f"{settings.stop} rule at {options.tol:g}",
        f"{'given' if options.x0 is not None else settings.start} start",
        *([] if settings.scaling else ["no scaling"]),
    ]
    return f"{TEXTBOOK}: {', '.join(parts)}"


class IterateTable:
    def __init__(self, screen: Screen, names: Sequence[str], width: int) -> None:
        self._screen, self._names, self._width = screen, names, width
        self._is_numbered = any(cells(escaped(name)) > width for name in names)
        titles = [f"#{k + 1}" for k in range(len(names))] if self._is_numbered else names
        self._table = Table(screen, [_FIRST, *(Column(title, width) for title in titles), *_LAST])

    @classmethod
    def if_it_fits(cls, screen: Screen, names: Sequence[str]) -> "IterateTable | None":
        room = screen.width - Table(screen, [_FIRST, *_LAST]).width
        width = min(room // len(names) - 2, _WIDEST) if names else 0
        return cls(screen, names, width) if width >= _NARROWEST else None

    def head(self) -> None:
        if self._is_numbered:
            legend = (f"#{k + 1} {name}" for k, name in enumerate(self._names))
            self._screen.fact("Columns", ", ".join(legend))
        self._screen.line()
        self._table.head()

    def row(self, record: Iteration, x: Vector) -> None:
        texts = [
            str(record.iteration),
            *(fitted(value, self._width) for value in x.tolist()),
            fitted(record.primal_objective, _WIDEST),
            magnitude(record.primal_infeasibility),
            magnitude(record.gap),
            brief(record.step),
        ]
        values: list[Tone] = ["accent"] * x.size
        self._table.row(texts, ["faint", *values, "plain", "plain", "plain", "plain"])
