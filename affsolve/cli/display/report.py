"""An optimal answer as a planner reads it: the plan, the limits that bind, and the rest."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from affsolve.cli.display.exact import short_fraction
from affsolve.cli.display.screen import Screen
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import at_the_point, cells
from affsolve.formats.solutions.standing import standing_of
from affsolve.problem import Problem, Vector
from affsolve.result import Result
from affsolve.words.phrasing import counted, quoted

# A list of up to about a screen is shown whole. Of a longer one, this many lines lead.
WHOLE_LIST, LEADING_LINES = 25, 10
_DEGENERATE = "more limits bind than are needed, so a price may hold in one direction only"


class _Field(NamedTuple):
    title: str
    texts: Callable[[NDArray[np.intp]], list[str]]
    left: bool = False


def show_report(
    screen: Screen, problem: Problem, result: Result, *, whole: bool, only_plan: bool = False
) -> None:
    standing, n = standing_of(problem, result), problem.c.size
    values, prices, bounds, relations, slacks, binds = standing
    is_row = np.arange(values.size) >= n
    in_plan, is_limit = (
        ~is_row & (values != 0),
        np.isfinite(bounds) & (is_row | (bounds != 0) | (relations != ">=")),
    )
    lister = _Lister(screen, problem, whole)

    def stated(chosen: NDArray[np.intp]) -> list[str]:
        numbers = at_the_point(bounds[chosen].tolist())
        texts = [f"{sign:>2} {text}" for sign, text in zip(relations[chosen], numbers, strict=True)]
        return [text if "inf" not in text else "none" for text in texts]

    kind, bound = _words("kind", np.where(is_row, "row", "column")), _Field("bound", stated)
    basis = [_words("basis", np.concatenate([*result.basis.values()]))] if result.basis else []
    exact_values, exact_prices = _fractions(result)
    screen.line()
    screen.fact("Plan", f"{_count(int(in_plan.sum()), n)} {_ties(result)}")
    fields = [_numbers("value", values), *exact_values, *basis]
    lister.show("column", in_plan, fields, "largest", -np.abs(values))
    if only_plan:
        return
    # With more limits met than there are columns, several sets of prices may fit the plan.
    is_degenerate = np.sum(binds & np.isfinite(bounds)) > n
    fields = [kind, bound, _numbers("shadow price", prices), *exact_prices, *basis]
    lister.show("binding limit", is_limit & binds, fields, "dearest", -np.abs(prices))
    if is_degenerate and (is_limit & binds).any():
        screen.line(screen.paint(_DEGENERATE, "faint"))
    fields = [_numbers("activity", values), bound, _numbers("slack", slacks), *basis]
    with np.errstate(all="ignore"):
        share = slacks / (np.abs(values) + np.abs(bounds))
    lister.show("row with room", is_row & ~binds, fields, "tightest", share)
    fields = [_numbers("reduced cost", prices), *basis]
    lister.show(
        "column at zero", ~is_row & ~in_plan & ~is_limit, fields, "cheapest", np.abs(prices)
    )
    if result.ranging:
        start, end = np.concatenate([*result.ranging.values()]).T
        fields = [_numbers("cost from", start), _numbers("cost to", end)]
        lister.show("column", ~is_row, fields, "largest", -np.abs(values))
        fields = [_numbers("rhs from", start), _numbers("rhs to", end)]
        lister.show("row", is_row, fields, "dearest", -np.abs(prices))


def _count(used: int, columns: int) -> str:
    return f"It uses {used:,} of {counted(columns, 'column')}."


def _ties(result: Result) -> str:
    if result.unique is None:
        return "Whether another plan is as good is not known."
    if result.unique:
        return "No other plan is as good."
    return f"Other plans are as good. One of them moves {', '.join(map(quoted, result.movable))}."


def _numbers(title: str, vector: Vector) -> _Field:
    return _Field(title, lambda chosen: at_the_point(vector[chosen].tolist()))


def _fractions(result: Result) -> tuple[list[_Field], list[_Field]]:
    """A field for the columns' values, and one for the rows' prices, if the answer is exact."""
    if result.exact is None:
        return [], []
    x, y = result.exact.x or (), result.exact.duals or ()

    def field(numbers: Sequence[Fraction | None]) -> _Field:
        def texts(chosen: NDArray[np.intp]) -> list[str]:
            return ["" if (n := numbers[k]) is None else short_fraction(n) for k in chosen]

        return _Field("exactly", texts)

    return [field(x)], [field([*[None] * len(x), *y])]


def _words(title: str, words: NDArray[np.str_]) -> _Field:
    return _Field(title, lambda chosen: words[chosen].tolist(), left=True)


class _Lister:
    def __init__(self, screen: Screen, problem: Problem, whole: bool) -> None:
        self._screen, self._problem, self._whole = screen, problem, whole

    def show(
        self,
        title: str,
        listed: NDArray[np.bool_],
        fields: Sequence[_Field],
        leading: str,
        rank: Vector,
    ) -> None:
        """In the model's order; or, if the list is cut, the `leading` ones, by rising `rank`."""
        chosen = every = np.flatnonzero(listed)
        if not every.size:
            return
        if every.size > WHOLE_LIST and not self._whole:
            chosen = every[np.argsort(rank[every], kind="stable")[:LEADING_LINES]]
        names = list(map(self._name, chosen.tolist()))
        filled = [(field, texts) for field in fields if any(texts := field.texts(chosen))]
        columns = [
            Column(field.title, max(map(cells, [field.title, *texts])), field.left)
            for field, texts in filled
        ]
        table = Table.with_names(self._screen, title, names, columns)
        self._screen.line()
        table.head()
        for line in zip(names, *(texts for _, texts in filled), strict=True):
            table.row(line)
        if chosen.size < every.size:
            more = f"the {chosen.size} {leading} of {every.size:,}: --all lists the rest"
            self._screen.line(self._screen.paint(more, "faint"))

    def _name(self, variable: int) -> str:
        row = variable - self._problem.c.size
        return self._problem.col_names[variable] if row < 0 else self._problem.row_names[row]
