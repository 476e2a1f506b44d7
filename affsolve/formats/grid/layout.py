"""Finds the model among the titles, headings, notes and totals of a page."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from affsolve.formats.grid.page import Page, is_mark
from affsolve.formats.grid.rows import Rows, sorted_rows
from affsolve.formats.text.senses import MAXIMIZES, ROW_SENSES, SIGNS
from affsolve.words.phrasing import quoted

_TOTAL = re.compile(
    r"(\w+ )?(totals?|used|usage|sum|lhs|actual|achieved)( \(.*\))?|total \w+|left.hand side"
    r"|sumproduct|summe|gesamt|verbrauch\w*|somme|utilisée?s?|totale|suma"
)
_NOTES = re.compile(r"notes?|comments?|remarks?|description|units?|")
# Text that was meant for a number, such as "5 kg" or #REF!.
_SPOILT = re.compile(r"\W{0,2}\d|#")
# A spreadsheet saves a total as it shows it, with few decimals.
TOTAL_ROUNDING = 1e-2


@dataclass(frozen=True)
class Layout:
    """Indices into the page."""

    header: int
    variables: list[int]
    limits: int | None
    rows: Rows


def is_total_heading(word: str) -> bool:
    return bool(_TOTAL.fullmatch(word))


def find_layout(page: Page) -> Layout:
    return _Search(page).layout()


class _Search:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.senses, self.marked = self._senses()
        self.width = page.texts.shape[1]

    def layout(self) -> Layout:
        page, marked = self.page, self.marked
        has_numbers = np.flatnonzero(page.is_number[marked].any(axis=0)).tolist()
        limits = self._limits(has_numbers)
        left = [column for column in has_numbers if column < self.senses and column != limits]
        right = [column for column in has_numbers if column > self.senses and column != limits]
        # The limits may also come first: name, sense, limit, and then the variables.
        is_last = bool(left) and not (right[1:] and left == [self._first_filled(marked)])
        if not (left or right):
            raise page.error(marked[0], "the grid has no column of coefficients")
        objectives = [row for row in marked if page.word(row, self.senses) in MAXIMIZES]
        costs = page.is_number[objectives]
        if left and costs[:, right].any() and not costs[:, left].any():
            raise page.error(marked[0], "the limits must stand on the right of the comparisons")
        # Some rows may have numbers for names.
        pure = [k for k in (left if is_last else right) if not page.is_text[marked, k].any()]
        header = self._header(pure or left or right)
        names = self._names(header, min(self.senses, limits or self.width))
        ends = sorted([self.senses, self.senses if limits is None else limits])
        span = range(names + 1, ends[0]) if is_last else range(ends[1] + 1, self.width)
        columns = [column for column in span if self._may_be_variable(header, column)]
        rows = sorted_rows(page, header, names, columns, self.senses, limits)
        variables = [
            column for column in columns if not self._is_total(header, column, columns, rows)
        ]
        self._check_names(header, variables)
        for column in right if is_last else ():
            self._pass_over(header, column, rows)
        return Layout(header, variables, limits, rows)

    def _senses(self) -> tuple[int, list[int]]:
        """The column with the most comparisons, and the rows that have a mark anywhere."""
        page = self.page
        votes: Counter[int] = Counter()
        marks = []
        for row, column in np.argwhere(page.is_text).tolist():
            word = page.word(row, column)
            if is_mark(word):
                follows_number = page.is_number[row, :column].any()
                is_sign = word.removeprefix("'") in SIGNS
                votes[column] += 1000 if is_sign else bool(follows_number)
                marks.append((row, column, is_sign))
        if not +votes:
            raise page.error(None, "the grid has no column of <=, >= or =, and no max or min")
        senses = votes.most_common(1)[0][0]
        strays = [(row, column) for row, column, is_sign in marks if is_sign and column != senses]
        for row, column in strays:
            if page.word(row, senses) not in ROW_SENSES or not page.is_number[row].any():
                cause = "the comparisons must stand in one column, with a row for each limit"
                raise page.error(
                    row, f"the cell {page.address(row, column)} is out of line: {cause}"
                )
            if column < senses or page.is_number[row, column - 1]:
                raise page.error(row, "the row has two comparisons; give each a row of its own")
        return senses, sorted(
            {row for row, column, _ in marks if column == senses and page.is_number[row].any()}
            or {row for row, column, _ in marks if column == senses}
        )

    def _first_filled(self, rows: list[int]) -> int:
        return int((self.page.is_number | self.page.is_text)[rows].any(axis=0).argmax())

    def _limits(self, has_numbers: list[int]) -> int | None:
        """The nearest column on the right that is in use, or else the one on the left."""
        page = self.page
        limited = [row for row in self.marked if page.word(row, self.senses) in ROW_SENSES]
        on_right = (column for column in has_numbers if column > self.senses)
        if not limited:
            return next(on_right, None)
        for column in range(self.senses + 1, self.width):
            if any(_SPOILT.match(text) for text in page.texts[limited, column]):
                return column
            if page.is_number[limited, column].any():
                return column
        before = max((column for column in has_numbers if column < self.senses), default=None)
        others = [row for row in self.marked if row not in limited]
        # The objective has no limit. Without one to tell by, this might be a variable's column.
        if before is None or not others or page.is_number[others, before].any():
            raise page.error(limited[0], "no column of limits stands beside the comparisons")
        if any(page.texts[: self.marked[0], self.senses + 1 : self.senses + 2].ravel()):
            raise page.error(limited[0], "the column of limits holds no number")
        return before

    def _header(self, columns: list[int]) -> int:
        """The row above the model with the most names over its numbers; the lowest of several."""
        page, above = self.page, range(self.marked[0] - 1, -1, -1)

        def names(row: int) -> int:
            texts = set(page.texts[row, columns][page.is_text[row, columns]])
            return len({text for text in texts if any(map(str.isalnum, text))})

        row = max(above, key=names, default=None)
        if row is not None and 2 * names(row) > len(columns):
            return row
        # Years or sizes as names, told from data by an empty corner or a heading further right.
        for row in reversed(above):
            has_heading = page.is_text[row, self.senses :].any()
            is_headed = has_heading or not page.texts[row, self._first_filled(self.marked)]
            if is_headed and page.is_number[row, columns].sum() + names(row) == len(columns):
                return row
        row = max(above, key=names, default=None)
        if row is None or not names(row) or columns[2:]:
            raise page.error(self.marked[0], "no row above this one names the variables")
        return row

    def _names(self, header: int, end: int) -> int:
        """The column of the rows' names, or -1. Of several before the numbers, the most varied."""
        page, marked = self.page, self.marked
        candidates: list[int] = []
        for column in range(end):
            is_headed = bool(page.texts[header, column])
            numbers, texts = (
                int(each[marked, column].sum()) for each in (page.is_number, page.is_text)
            )
            is_first = column == self._first_filled(marked)
            if is_headed and numbers and not (is_first and self._labels(header, column)):
                break
            if candidates and not is_first and any(map(_SPOILT.match, page.texts[marked, column])):
                break
            if texts or (numbers and is_first):
                candidates.append(column)
            elif is_headed and candidates:
                break
        return max(
            candidates,
            key=lambda k: (page.is_text[marked, k].any(), len(set(page.texts[marked, k]) - {""})),
            default=self._first_filled(list(range(header, len(page.lines)))) - 1,
        )

    def _labels(self, header: int, column: int) -> bool:
        """Whether a first column with numbers in it names the rows: its objective's cell says."""
        page = self.page
        objectives = [row for row in self.marked if page.word(row, self.senses) in MAXIMIZES]
        rows = objectives or list(range(header + 1, self.marked[0] + 1))
        return bool(page.is_text[rows, column].any())

    def _may_be_variable(self, header: int, column: int) -> bool:
        page = self.page
        texts = [text for text in page.texts[self.marked, column] if text]
        if page.is_number[self.marked, column].any() or any(map(_SPOILT.match, texts)):
            return True
        if not texts:
            return bool(page.texts[header, column])
        if _NOTES.fullmatch(page.word(header, column)):
            return False
        if len(texts) == 1 < len(self.marked):
            return True  # one cell that is yet to be filled in
        page.warnings.append(f"{self._column(header, column)} holds text, and is passed over.")
        return False

    def _is_total(self, header: int, column: int, columns: list[int], rows: Rows) -> bool:
        """What a spreadsheet's own solver fills in: each row's sum for the plan on the sheet."""
        page, limited = self.page, list(rows.senses)
        heading = page.word(header, column)
        is_named = is_total_heading(heading)
        if column == columns[0] or not (is_named or column == columns[-1]):
            return False
        is_full = all(page.texts[limited, column]) and not any(page.texts[rows.bounds, column])
        is_idle = not np.nan_to_num(page.values[rows.used, column]).any()
        if is_idle and not (is_named or not heading):
            return False
        if is_idle or (is_full and (is_named or self._sums_a_plan(column, columns, rows))):
            page.warnings.append(
                f"{self._column(header, column)} is taken for the rows' totals, not for a variable."
            )
            return True
        if is_named:
            page.warnings.append(
                f"{self._column(header, column)} is read as a variable. "
                "If it holds totals, delete it."
            )
        return False

    def _sums_a_plan(self, column: int, columns: list[int], rows: Rows) -> bool:
        values, others = np.nan_to_num(self.page.values, posinf=0, neginf=0), columns[:-1]
        with np.errstate(all="ignore"):
            sums = values[np.ix_(rows.passed, others)] @ values[np.ix_(rows.used, others)].T
            is_near = np.isclose(sums, values[rows.used, column], TOTAL_ROUNDING, TOTAL_ROUNDING)
        return bool(is_near.all(axis=1).any())

    def _check_names(self, header: int, variables: list[int]) -> None:
        page, seen = self.page, set()
        if not variables:
            raise page.error(header, "the grid has no variables")
        for column in variables:
            name, cell = page.texts[header, column], page.address(header, column)
            if not name:
                cause = f"the cell {cell} is empty, but its column is in use; name the variable"
                raise page.error(header, cause)
            if name in seen:
                raise page.error(header, f"the cell {cell} repeats the name '{quoted(name)}'")
            seen.add(name)

    def _pass_over(self, header: int, column: int, rows: Rows) -> None:
        """Numbers beyond the limits. With no heading, they may be the end of 4,000 or 2,5."""
        page = self.page
        if page.separator == "," and not page.texts[header, column]:
            for row in rows.senses:
                if page.is_number[row, column - 1] and page.texts[row, column].isdigit():
                    raise page.error(row, "a number follows the limit; quote a cell with a comma")
        page.warnings.append(
            f"{self._column(header, column)} stands beyond the limits, and is passed over."
        )

    def _column(self, header: int, column: int) -> str:
        letters = self.page.address(header, column).rstrip("0123456789")
        name = self.page.texts[header, column]
        return f"Column {letters}, '{quoted(name)}'," if name else f"Column {letters}"
