"""The simplex method's table of pivots."""

from affsolve.cli.display.screen import Screen
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import MISSING, brief, fitted, magnitude
from affsolve.result import Pivot

_NUMBER_WIDTH = 12
_PIVOT_COLUMNS = (
    Column("iter", 6),
    Column("phase", 11, left=True),
    Column("entering", 12, left=True),
    Column("leaving", 12, left=True),
    Column("step", 7),
    Column("objective", _NUMBER_WIDTH),
    Column("p.inf", 5),
)


class PivotTable(Table):
    def __init__(self, screen: Screen) -> None:
        super().__init__(screen, _PIVOT_COLUMNS)

    def pivot(self, record: Pivot) -> None:
        self.row(
            [
                str(record.iteration),
                record.phase,
                record.entering or MISSING,
                record.leaving or MISSING,
                brief(record.step),
                fitted(record.primal_objective, _NUMBER_WIDTH),
                magnitude(record.primal_infeasibility),
            ],
            ["faint", "accent", "plain", "plain", "plain", "plain", "faint"],
        )
