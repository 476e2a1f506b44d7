"""Lines of a triplet table that are valid, but whose effect nobody is likely to want."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.tables.codes import LOWER, OBJ, RHS, SENSE, UPPER
from affsolve.formats.tables.sheet import Positions
from affsolve.formats.tables.triplet_lines import RESERVED_COLUMNS, RESERVED_ROWS
from affsolve.formats.text.senses import SIGNS
from affsolve.formats.text.writing import spelled
from affsolve.problem import Indices, Problem
from affsolve.words.phrasing import quoted
from affsolve.words.spelling import near_misses, plain

Mask = NDArray[np.bool_]

# Of each kind. A script that makes one slip makes it a thousand times.
MOST_SHOWN = 3


def slips(problem: Problem, rows: Indices, columns: Indices, lines: Positions) -> Iterator[str]:
    """`rows` and `columns` are the codes on each line. A row is warned about once."""
    table = _Table(problem, rows, columns, lines)
    kinds = (
        table.misspelt("row", problem.row_names, rows, RESERVED_ROWS),
        table.misspelt("column", problem.col_names, columns, RESERVED_COLUMNS),
        table.swapped(),
        table.limits_as_columns(),
        table.rows_without_limits(),
        table.lone_equation(),
    )
    return chain.from_iterable(islice(kind, MOST_SHOWN) for kind in kinds)


class _Table:
    def __init__(self, problem: Problem, rows: Indices, columns: Indices, lines: Positions) -> None:
        self.problem, self.rows, self.columns, self.lines = problem, rows, columns, lines
        height, width = problem.A.shape
        self.is_entry = (rows >= 0) & (columns >= 0)
        self.has_sense, self.has_rhs, self.has_bounds, self.has_entries = (
            _occurring(rows[chosen], height)
            for chosen in (
                columns == SENSE,
                columns == RHS,
                (columns == LOWER) | (columns == UPPER),
                self.is_entry,
            )
        )
        self.has_no_limit = ~(self.has_rhs | self.has_bounds)
        self.has_cost = _occurring(columns[rows == OBJ], width)
        self.is_explained = np.zeros(height, dtype=bool)

    def misspelt(
        self, noun: str, names: Sequence[str], codes: Indices, reserved: tuple[str, ...]
    ) -> Iterator[str]:
        """Two names that are both used often are meant."""
        counts = np.bincount(codes[codes >= 0], minlength=len(names))
        rare = np.flatnonzero(counts == 1).tolist()
        strays = {names[k]: k for k in rare}
        usual = [names[k] for k in np.flatnonzero(counts > 1).tolist()] if strays else []
        pairs = dict(near_misses(list(strays), usual))
        firsts: dict[str, str] = {}
        for k, name in enumerate(names):
            word = plain(name)
            first = firsts.setdefault(word, name)
            if word in reserved:
                fact = f"'{quoted(name)}' looks like {word}, but is an ordinary {noun}."
            elif name in pairs or (
                first != name and first not in pairs and strays.keys() & {name, first}
            ):
                other = pairs.get(name, first)
                fact = f"'{quoted(other)}' and '{quoted(name)}' look alike, but are two {noun}s."
            else:
                continue
            yield self._at(codes == k, fact)

    def swapped(self) -> Iterator[str]:
        """A name that is both a row and a column, where the row has no life of its own."""
        row_names, col_names = self.problem.row_names, self.problem.col_names
        is_bare = self.has_no_limit & ~self.has_sense
        suspects = np.flatnonzero(is_bare | self.has_bounds & ~self.has_entries).tolist()
        if not suspects:
            return
        as_column = set(col_names)
        as_row = {row_names[i] for i in np.flatnonzero(~is_bare).tolist()}
        is_row_too = np.array([name in as_row or name.lower() == "obj" for name in col_names])
        has_others = _occurring(
            self.rows[self.is_entry][~is_row_too[self.columns[self.is_entry]]], is_bare.size
        )
        for i in suspects:
            name = row_names[i]
            if has_others[i] or not (name in as_column or name.lower() in RESERVED_COLUMNS):
                continue
            shown, own = quoted(name), self.rows == i
            if self.has_entries[i]:
                other = quoted(col_names[int(self.columns[own.argmax()])])
                fact = f"'{shown}' is read as a row. The row comes first: {other},{shown}."
            else:
                fact = (
                    f"the row {shown} has bounds but no entries. "
                    f"To bound the variable, write lower,{shown} or upper,{shown}."
                )
            yield self._at(own, fact)

    def limits_as_columns(self) -> Iterator[str]:
        """A variable with no cost, only in rows that have no limit: cap,limit,8 or cap,<=,8."""
        problem, A = self.problem, self.problem.A
        is_open = np.append(self.has_no_limit, False)[np.maximum(self.rows, -1)]
        elsewhere = _occurring(self.columns[~is_open], A.shape[1]) | ~self.has_cost.any()
        is_sign = np.array([name in SIGNS for name in problem.col_names])
        # An honest variable of this kind balances its rows, as a slack or a flow does.
        is_lone = np.repeat(np.diff(A.indptr) == 1, np.diff(A.indptr)) & (np.abs(A.data) != 1)
        is_inequality = problem.row_lower != problem.row_upper
        is_odd = (self.one_signed != 0)[A.indices] | is_lone & is_inequality[A.indices]
        owners = np.repeat(np.arange(A.shape[1]), np.diff(A.indptr))
        suspects = np.flatnonzero(is_sign[owners] | is_odd & ~elsewhere[owners])
        # A limit comes last in its row.
        for place in sorted(suspects[::-1].tolist(), key=lambda place: not is_sign[owners[place]]):
            i, j = int(A.indices[place]), int(owners[place])
            if not self.is_explained[i]:
                row, limit = quoted(problem.row_names[i]), spelled(float(A.data[place]))
                sense = problem.col_names[j] if is_sign[j] else "<="
                lines = f"{row},rhs,{limit}"
                lines += "" if self.has_sense[i] else f" and {row},sense,{sense}"
                fact = f"'{quoted(problem.col_names[j])}' is read as a variable."
                yield self._at(self.columns == j, f"{fact} If it is a row's limit, write {lines}.")

    def rows_without_limits(self) -> Iterator[str]:
        """With 0 on the right, and terms of one sign, a row says nothing or holds them all at 0."""
        problem, signs = self.problem, self.one_signed
        if not self.has_cost.any():
            return
        is_forcing = np.where(signs > 0, problem.row_upper == 0, problem.row_lower == 0)
        lengths = np.bincount(problem.A.indices, minlength=signs.size)
        for i in np.flatnonzero(self.has_no_limit & (signs != 0) & (is_forcing | (lengths > 1))):
            if self.is_explained[i]:
                continue
            name, own = quoted(problem.row_names[int(i)]), self.rows == i
            effect = "forces all its variables to 0" if is_forcing[i] else "limits nothing"
            advice = f"Give it a line {name},rhs,VALUE."
            if not self.has_sense[i]:
                column = quoted(problem.col_names[int(self.columns[own.argmax()])])
                advice = f"A bound is upper,{column} or lower,{column}; a cost is obj,{column}."
            yield self._at(own, f"the row {name} has no rhs, so it {effect}. {advice}")

    def lone_equation(self) -> Iterator[str]:
        without = np.flatnonzero(~self.has_sense).tolist()
        is_settled = self.has_bounds | self.is_explained
        if len(without) == 1 and self.has_sense.any() and not is_settled[without[0]]:
            name = quoted(self.problem.row_names[without[0]])
            yield self._at(
                self.rows == without[0],
                f"the row {name} alone has no sense, so it is an equation. "
                f"Give it a line {name},sense,<= or >= or =.",
            )

    @cached_property
    def one_signed(self) -> NDArray[np.int_]:
        """By row: 1 if no term can be negative, -1 if none can be positive, and else 0."""
        A, height = self.problem.A, self.has_sense.size
        may_be_negative = np.repeat(self.problem.col_lower < 0, np.diff(A.indptr))
        rises = _occurring(A.indices[(A.data > 0) | may_be_negative], height)
        falls = _occurring(A.indices[(A.data < 0) | may_be_negative], height)
        return np.where(rises, 1, 0) - np.where(falls, 1, 0)

    def _at(self, chosen: Mask, fact: str) -> str:
        """Names the first of the lines, and spares their rows further warnings."""
        self.is_explained[self.rows[chosen & (self.rows >= 0)]] = True
        return f"Line {self.lines[chosen.argmax()]}: {fact}"


def _occurring(codes: NDArray[np.integer], size: int) -> Mask:
    found = np.zeros(size, dtype=bool)
    found[codes[codes >= 0]] = True
    return found
