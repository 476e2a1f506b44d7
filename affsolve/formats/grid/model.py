"""What the cells of a grid mean: from its text to a Problem."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from affsolve.formats.grid.layout import Layout, find_layout
from affsolve.formats.grid.page import Page, read_page
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.numbers import Marks, bad_number
from affsolve.formats.text.senses import AT_LEAST, AT_MOST
from affsolve.problem import Problem, Vector
from affsolve.words.phrasing import quoted
from affsolve.words.renaming import FreshNames

# A sheet with more of them shows its trouble in these.
MOST_WARNINGS = 10


def read_grid(text: Text, decimal: str | None) -> Problem:
    page = read_page(text)
    layout = find_layout(page)
    del page.warnings[MOST_WARNINGS:]
    values, rows, variables = _values(page, layout, decimal), layout.rows, layout.variables

    def line(row: int | None, default: float) -> Vector:
        stated = values[row, variables] if row is not None else np.full(len(variables), np.nan)
        return np.where(np.isnan(stated), default, stated)

    limited, senses = list(rows.senses), np.array(list(rows.senses.values()))
    limits = values[limited, layout.limits or 0]
    A = np.nan_to_num(values[np.ix_(limited, variables)])
    objective = "" if rows.objective is None else rows.names[rows.objective]
    return Problem(
        line(rows.objective, 0),
        A,
        np.where(senses == AT_MOST, -np.inf, limits),
        np.where(senses == AT_LEAST, np.inf, limits),
        line(rows.lower, 0),
        line(rows.upper, np.inf),
        maximize=rows.maximize,
        objective_name=objective or "obj",
        row_names=_row_names(page, layout),
        col_names=page.texts[layout.header, variables].tolist(),
        warnings=[*page.warnings, *_doubts(page, layout)],
    )


def _values(page: Page, layout: Layout, decimal: str | None) -> Vector:
    """The model's cells, in the file's own decimal mark. Empty ones are NaN."""
    rows = layout.rows
    coefficients, bounds, limits = np.zeros((3, *page.texts.shape), dtype=bool)
    coefficients[np.ix_(rows.used, layout.variables)] = True
    bounds[np.ix_(rows.bounds, layout.variables)] = True
    limits[list(rows.senses), layout.limits or 0] = True
    wanted = coefficients | bounds | limits
    wrong = wanted & page.is_text | coefficients & np.isinf(page.values) | limits & ~page.is_number
    for row, column in np.argwhere(wrong)[:1].tolist():
        heading = page.texts[layout.header, column]
        place = f", in the column {quoted(heading)}," if heading else ""
        cause = f"the cell {page.address(row, column)}{place} {bad_number(page.texts[row, column])}"
        raise page.error(row, cause)

    def place_of(index: int) -> tuple[int, str]:
        row, column = divmod(index, wanted.shape[1])
        return page.lines[row], page.texts[row, column]

    marks, kinds = Marks(page.file, page.separator), (page.kinds * wanted).ravel()
    marks.note(kinds, place_of)
    return marks.settled(page.values.ravel(), kinds, decimal, page.warnings).reshape(wanted.shape)


def _row_names(page: Page, layout: Layout) -> list[str]:
    """A row with no name, or with that of another, is named after its line."""
    given = {row: layout.rows.names[row] for row in layout.rows.senses}
    fresh, seen, names = FreshNames(given.values()), {""}, []
    for row, name in given.items():
        names.append(fresh.like(f"{name or 'row'}_{page.lines[row]}") if name in seen else name)
        seen.add(name)
    return names


def _doubts(page: Page, layout: Layout) -> Iterator[str]:
    rows, variables = layout.rows, layout.variables
    for row in [row for row in rows.senses if not any(page.texts[row, variables])][:1]:
        yield f"Line {page.lines[row]} has a limit, but no coefficients."
    for column in variables if rows.upper is not None else ():
        assert rows.upper is not None
        text = page.texts[rows.upper, column]
        if page.values[rows.upper, column] == 0 and "0" not in text:
            yield (
                f"The dash in {page.address(rows.upper, column)} is an upper bound of 0. "
                "For no bound, leave the cell empty."
            )
            break
