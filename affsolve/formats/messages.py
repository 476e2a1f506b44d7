"""How the readers refuse a file, and a warning that they share."""

from affsolve.words.phrasing import counted, escaped


class FormatError(ValueError):
    """The content of `file` is no model, because of `cause`. `line` counts from 1, or is None."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file = file
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = "" if self.line is None else f", line {self.line}"
        return f"{escaped(self.file)}{place}: {self.cause}"


class LineError(Exception):
    """A cause, raised by code that does not know the file and line. Its caller adds them."""


def relaxation_warning(integers: int) -> str:
    return (
        f"The model has {counted(integers, 'integer column')}; "
        "affsolve solves and checks only its LP relaxation."
    )
