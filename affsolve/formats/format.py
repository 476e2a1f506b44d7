"""What a model format must provide. The list of them is `FORMATS` in this package's root."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from affsolve.formats.text.decoding import Text
from affsolve.formats.text.writing import Written
from affsolve.problem import Problem


class Likeness(IntEnum):
    """How much the top lines of a file look like a format. The likest format reads it."""

    NONE = 0
    SHAPE = 1  # nothing but the look of the lines
    OPENING = 2  # a first word that other text may start with too
    DATA = 3  # a whole line of data
    TELLING_DATA = 4  # one that the other formats cannot have
    KEYWORD = 5  # a line that only this format has
    OUTLINE = 6  # such a line, and the format's opening too


@dataclass(frozen=True)
class Hints:
    """What the user said about a table's unclear parts: the keywords of `read`."""

    decimal: str | None
    numeric_labels: bool | None


@dataclass(frozen=True)
class Format:
    """`read` and `write` import their modules when called, so that other formats cost no time."""

    name: str
    ending: str
    """Of a file that `convert` writes. Reading goes by the content alone."""
    likeness: Callable[[list[str]], Likeness]
    is_surely_model: Callable[[list[str]], bool]
    """For a file that nobody named: a README may quote a model, and a report has commas too."""
    read: Callable[[Text, Hints], Problem]
    write: Callable[[Problem], Written]
    takes_cut_lines: bool = False
    """Whether a line may be of any length, and come in parts."""


def likest(formats: Sequence[Format], lines: list[str]) -> Format:
    """The first wins a tie."""
    best, most = formats[0], Likeness.NONE
    for format in formats:
        if lines and most < Likeness.OUTLINE and (likeness := format.likeness(lines)) > most:
            best, most = format, likeness
    return best
