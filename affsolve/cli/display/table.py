"""A table whose widths are known beforehand, so that each row can be printed as it comes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from affsolve.cli.display.screen import Screen, Tone
from affsolve.cli.display.text import cells
from affsolve.words.phrasing import escaped

_GAP = 2


class Column(NamedTuple):
    title: str
    width: int
    left: bool = False


class Table:
    def __init__(self, screen: Screen, columns: Sequence[Column]) -> None:
        self._screen = screen
        self._columns = columns
        self.width = _width(columns)

    @classmethod
    def with_names(
        cls, screen: Screen, title: str, names: Iterable[str], columns: Sequence[Column]
    ) -> "Table":
        """With a first column for the names, as wide as they need and the screen allows."""
        longest = max(cells(escaped(name)) for name in [title, *names])
        room = screen.width - _width(columns) - _GAP
        return cls(screen, [Column(title, min(longest, room), left=True), *columns])

    def head(self) -> None:
        titles = [column.title for column in self._columns]
        self.row(titles, ["strong"] * len(titles))
        self._screen.rule(self.width)

    def row(self, texts: Sequence[str], tones: Sequence[Tone] | None = None) -> None:
        first, *rest = map(escaped, texts)
        if self._columns[0].left and cells(first) > self._columns[0].width:
            # Cut short, two names could look alike.
            self._screen.line(first)
            first = ""
        line, written, edge = "", 0, -_GAP
        for index, (text, column) in enumerate(zip([first, *rest], self._columns, strict=True)):
            edge += _GAP + column.width
            size = cells(text)
            start = edge - (column.width if column.left else size)
            # A text that is too wide eats into the gaps, but always leaves one space.
            padding = max(start - written, 1 if index else 0)
            line += " " * padding + (self._screen.paint(text, tones[index]) if tones else text)
            written += padding + size
        self._screen.line(line.rstrip(" "))


def _width(columns: Sequence[Column]) -> int:
    return sum(column.width + _GAP for column in columns) - _GAP
