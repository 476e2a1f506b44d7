"""What the lines of a triplet table mean."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.codes import LOWER, OBJ, RHS, SENSE, UPPER, coded
from affsolve.formats.tables.entries import summed
from affsolve.formats.tables.slips import slips
from affsolve.formats.tables.triplet_lines import RESERVED_COLUMNS, RESERVED_ROWS, Lines, read_lines
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.senses import AT_LEAST, AT_MOST, EQUAL, MAXIMIZES, ROW_SENSES
from affsolve.problem import Indices, Problem, Vector, variant
from affsolve.words.phrasing import quoted

Mask = NDArray[np.bool_]


def read_table(text: Text, decimal: str | None, numeric_labels: bool | None) -> Problem:
    return _Table(read_lines(text, decimal, numeric_labels)).problem()


class _Table:
    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        row_codes, self.row_names = coded(lines.row_names, RESERVED_ROWS)
        column_codes, self.col_names = coded(lines.column_names, RESERVED_COLUMNS)
        self.rows, self.columns = row_codes[lines.rows], column_codes[lines.columns]

    def problem(self) -> Problem:
        rows, columns, lines = self.rows, self.columns, self.lines
        height, width = len(self.row_names), len(self.col_names)
        is_objective = rows == OBJ
        is_sense, is_rhs = columns == SENSE, columns == RHS
        self._refuse(
            (rows < 0) & (columns < 0) & ~(is_objective & (is_sense | is_rhs)),
            "{row},{column} means nothing: both names are reserved",
        )
        is_coefficient = (columns >= 0) & (rows >= OBJ) | is_objective & is_rhs
        self._refuse(
            is_coefficient & np.isinf(lines.values), "the value of {row},{column} is infinite"
        )
        if not width:
            raise FormatError(lines.file, None, "the table has no variables")
        if not is_objective.any():
            lines.warnings.append("The table has no obj row, so the objective is zero.")

        # The costs are summed as one more row, and the right-hand sides as one more column.
        adds = is_coefficient | is_rhs
        places = np.where(is_objective, height, rows)[adds], np.where(is_rhs, width, columns)[adds]
        whole = summed(
            (*places, lines.values[adds]),
            (height + 1, width + 1),
            lines.numbers[adds],
            lines.file,
            lines.warnings,
        )
        rhs = whole[:, [width]].toarray().ravel()
        sense = self._senses(is_objective & is_sense, MAXIMIZES, "max or min")
        maximize = self._stated(is_objective & is_sense, rows - OBJ, 1, 0.0, sense)
        problem = Problem(
            whole[[height], :width].toarray().ravel(),
            whole[:height, :width],
            *self._row_bounds(rhs[:height]),
            self._stated(rows == LOWER, columns, width, 0.0),
            self._stated(rows == UPPER, columns, width, np.inf),
            constant=0.0 - rhs[height],
            maximize=bool(maximize[0]),
            row_names=self.row_names,
            col_names=self.col_names,
        )
        found = slips(problem, rows, columns, lines.numbers)
        return variant(problem, warnings=(*lines.warnings, *found))

    def _row_bounds(self, rhs: Vector) -> tuple[Vector, Vector]:
        rows, columns, height = self.rows, self.columns, rhs.size
        is_sense = (columns == SENSE) & (rows >= 0)
        senses = self._senses(is_sense, ROW_SENSES, "<=, >= or =")
        sense = self._stated(is_sense, rows, height, EQUAL, senses)
        lower = np.where(sense == AT_MOST, -np.inf, rhs)
        upper = np.where(sense == AT_LEAST, np.inf, rhs)

        is_bound = (columns == LOWER) | (columns == UPPER)
        if not is_bound.any():
            return lower, upper
        self._refuse(
            is_bound & np.isin(rows, rows[is_sense | (columns == RHS)]),
            "the row {row} has {column} as well as rhs or sense; give it one or the other",
        )
        bounded = np.unique(rows[is_bound])
        lower[bounded] = self._stated(columns == LOWER, rows, height, -np.inf)[bounded]
        upper[bounded] = self._stated(columns == UPPER, rows, height, np.inf)[bounded]
        return lower, upper

    def _senses(self, chosen: Mask, meanings: dict[str, float], expected: str) -> Vector:
        """What the chosen lines say."""
        words = self.lines.senses
        known = np.array([meanings.get(word.strip().lower(), np.nan) for word in words])
        indices = self.lines.values[chosen].astype(int)
        senses: Vector = known[indices]
        if (unknown := np.isnan(senses)).any():
            at = unknown.argmax()
            cause = f"the sense must be {expected}, not '{quoted(words[indices[at]])}'"
            raise FormatError(self.lines.file, int(self.lines.numbers[chosen][at]), cause)
        return senses

    def _stated(
        self, chosen: Mask, places: Indices, size: int, default: float, values: Vector | None = None
    ) -> Vector:
        """A vector of bounds or senses, which cannot be summed: a repeat must agree."""
        values = self.lines.values[chosen] if values is None else values
        given, firsts = np.unique(places[chosen], return_index=True)
        vector = np.full(size, default)
        vector[given] = values[firsts]
        differs = np.zeros_like(chosen)
        differs[chosen] = vector[places[chosen]] != values
        self._refuse(differs, "{row},{column} contradicts an earlier line")
        return vector

    def _refuse(self, wrong: Mask, cause: str) -> None:
        if wrong.any():
            lines, at = self.lines, wrong.argmax()
            row, column = lines.row_names[lines.rows[at]], lines.column_names[lines.columns[at]]
            cause = cause.format(row=quoted(row), column=quoted(column))
            raise FormatError(lines.file, int(lines.numbers[at]), cause)
