"""What each row of a grid is: the objective, a limit, bounds, or something to pass over."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from affsolve.formats.grid.page import Page
from affsolve.formats.text.senses import AT_LEAST, AT_MOST, MAXIMIZES, ROW_SENSES
from affsolve.words.phrasing import quoted

_BOUNDS = re.compile(r"(?P<side>lower|upper)([ _](bound|limit)s?)?:?|(?P<letter>[lu])b")
_FOOTER = re.compile(r"(grand )?(totals?|sum):?")
_OBJECTIVE = re.compile(r"(obj|objective|z|(unit |net )?(profit|cost|price|revenue|margin)s?)\b.*")


@dataclass
class Rows:
    """Indices into the page."""

    names: dict[int, str] = field(default_factory=dict)
    objective: int | None = None
    maximize: bool = False
    senses: dict[int, float] = field(default_factory=dict)
    lower: int | None = None
    upper: int | None = None
    passed: list[int] = field(default_factory=list)

    @property
    def bounds(self) -> list[int]:
        return [row for row in (self.lower, self.upper) if row is not None]

    @property
    def used(self) -> list[int]:
        return [row for row in (self.objective, *self.senses) if row is not None]


def sorted_rows(
    page: Page, header: int, names: int, columns: list[int], senses: int, limits: int | None
) -> Rows:
    """The arguments are the page's columns for each part; `names` may be -1."""
    sorter = _Sorter(page, header, columns, senses, limits)
    for row in range(len(page.lines)):
        if row != header:
            sorter.rows.names[row] = page.texts[row, names] if names >= 0 else ""
            sorter.take(row)
    sorter.settle()
    return sorter.rows


class _Sorter:
    def __init__(
        self, page: Page, header: int, columns: list[int], senses: int, limits: int | None
    ) -> None:
        self.page, self.header, self.columns = page, header, columns
        self.senses, self.limits = senses, limits
        self.rows = Rows()
        self.marked: dict[int, bool] = {}  # the rows with max or min, and whether it is max
        self.unmarked: list[int] = []

    def take(self, row: int) -> None:
        page, name = self.page, " ".join(self.rows.names[row].lower().split())
        mark, limit = page.word(row, self.senses), self._limit(row)
        has_numbers = page.is_number[row, self.columns].any()
        bound = _BOUNDS.fullmatch(name)
        if row < self.header:
            self.unmarked += [row] if page.is_number[row, self.columns].all() else []
        elif bound and not self._has_limit(row):
            self._take_bounds(row, (bound["side"] or bound["letter"])[0] == "u")
        elif mark in ROW_SENSES:
            self.rows.senses[row] = ROW_SENSES[mark]
        elif mark in MAXIMIZES or (limit in MAXIMIZES and has_numbers and not mark):
            self.marked[row] = bool(MAXIMIZES[mark or limit])
        elif has_numbers and mark:
            cell = f"the cell {page.address(row, self.senses)}"
            raise page.error(row, f"{cell} is '{quoted(mark)}', not <=, >=, =, max or min")
        elif has_numbers and self._has_limit(row) and not _FOOTER.fullmatch(name):
            cell = page.address(row, self.senses)
            raise page.error(row, f"the row has a limit, but the cell {cell} has no <=, >= or =")
        elif has_numbers or self._has_limit(row) or page.is_number[row].sum() > 1:
            self.unmarked.append(row)
        else:
            self._check_repeated_header(row)

    def settle(self) -> None:
        rows = self.rows
        if any(not self._has_limit(row) for row in self.marked):
            # Beside the objective, "max 400" is a limit.
            for row in filter(self._has_limit, list(self.marked)):
                rows.senses[row] = AT_MOST if self.marked.pop(row) else AT_LEAST
            rows.senses = dict(sorted(rows.senses.items()))
        if len(self.marked) > 1:
            raise self.page.error(list(self.marked)[1], "a second row is marked max or min")
        if self.marked:
            ((rows.objective, rows.maximize),) = self.marked.items()
            if self._has_limit(rows.objective):
                self._warn(
                    rows.objective, "is the objective; the number in place of a limit is ignored"
                )
        else:
            self._find_objective()
        for row in self.unmarked:
            side = MAXIMIZES.get(self._first_word(row))
            if side is not None and (rows.upper if side else rows.lower) is None:
                self._take_bounds(row, bool(side))
                self._warn(row, f"is read as {'upper' if side else 'lower'} bounds")
            else:
                rows.passed.append(row)
                self._warn(
                    row,
                    "has no <=, >= or =, and is passed over. "
                    "Bounds go in rows named lower and upper",
                )

    def _find_objective(self) -> None:
        """With no mark in the comparisons' column, the names must tell."""
        page, rows = self.page, self.rows
        filled = [row for row in self.unmarked if page.is_number[row, self.columns].any()]
        directed = [row for row in filled if self._first_word(row) in MAXIMIZES]
        named = [row for row in filled if _OBJECTIVE.fullmatch(rows.names[row].lower())]
        candidates = sorted({*directed, *named}) or filled
        if candidates[1:]:
            raise page.error(candidates[1], "two rows could be the objective; mark one max or min")
        if not candidates:
            page.warnings.append("No row is marked max or min, so the objective is zero.")
            return
        rows.objective = row = candidates[0]
        self.unmarked.remove(row)
        words = set(re.findall(r"\w+", rows.names[row].lower())) & MAXIMIZES.keys()
        if len(words) == 1:
            rows.maximize = bool(MAXIMIZES[words.pop()])
        else:
            self._warn(
                row,
                "is taken for the objective. "
                "With no max or min beside it, it is minimized unless --maximize is given",
            )

    def _take_bounds(self, row: int, is_upper: bool) -> None:
        side = "upper" if is_upper else "lower"
        if getattr(self.rows, side) is not None:
            raise self.page.error(row, f"a second row holds {side} bounds")
        setattr(self.rows, side, row)

    def _check_repeated_header(self, row: int) -> None:
        texts, names = (self.page.texts[each, self.columns].tolist() for each in (row, self.header))
        known = set(names) - {""}
        if any(text in known and text != name for text, name in zip(texts, names, strict=True)):
            raise self.page.error(row, "the variables are named again, in other columns")

    def _limit(self, row: int) -> str:
        return (
            self.page.word(row, self.senses + 1)
            if self.senses + 1 < self.page.is_number.shape[1]
            else ""
        )

    def _has_limit(self, row: int) -> bool:
        return (
            self.limits is not None
            and bool(self.page.is_number[row, self.limits])
            and any(map(str.isdigit, self.page.texts[row, self.limits]))
        )

    def _first_word(self, row: int) -> str:
        return next(iter(re.findall(r"\w+", self.rows.names[row].lower())), "")

    def _warn(self, row: int, fact: str) -> None:
        name = self.rows.names[row]
        subject = f"Line {self.page.lines[row]}" + (f", '{quoted(name)}'," if name else "")
        self.page.warnings.append(f"{subject} {fact}.")
