"""Files in, a Problem out, and back. Each format has a folder, and a place in `FORMATS`.

Start at `read` below, and at `format.py` for what a format provides.
"""

from contextlib import ExitStack

from affsolve.formats.format import Format, Hints
from affsolve.formats.messages import FormatError
from affsolve.formats.mps import MPS
from affsolve.formats.tables import TRIPLET_TABLE
from affsolve.formats.text.decoding import DENSE_LINE_LIMIT, Source, open_text
from affsolve.formats.text.recognition import top_lines
from affsolve.problem import Problem

__all__ = ["FormatError", "read"]

# The formats that hold a model in one file. The first wins a tie, so its reader gets the text that
# is like none, and says what that is.
FORMATS = (MPS, TRIPLET_TABLE)


def read(
    source: Source,
    b: Source | None = None,
    c: Source | None = None,
    *,
    index_base: int | None = None,
    decimal: str | None = None,
    numeric_labels: bool | None = None,
    reader: str = "affsolve",
) -> Problem:
    """Read MPS or a triplet table, or with `read(A, b, c)` three CSV files.

    Each is a path or an open file, which is left open. Compression, encoding, format and layout
    are found from the content. Bad content raises FormatError; a path that cannot be opened raises
    OSError.

    Three keywords settle what CSV files leave unclear: `index_base`, 0 or 1, for triplets in A;
    `decimal`, "." or ","; and `numeric_labels`, whether a first row or column of 0, 1, 2, ... is
    labels. With `reader="pysmps"`, that package reads the MPS file.
    """
    _require("index_base", index_base, (None, 0, 1))
    _require("decimal", decimal, (None, ".", ","))
    _require("numeric_labels", numeric_labels, (None, True, False))
    _require("reader", reader, ("affsolve", "pysmps"))
    if (b is None) != (c is None):
        raise TypeError("read takes one file, or the three files A, b and c")
    if b is not None and c is not None:
        if reader != "affsolve":
            raise ValueError(f"reader={reader!r} is for an MPS file, not for three CSV files")
        from affsolve.formats.tables.three_files.model import read_csv_model

        with ExitStack() as stack:
            texts = [stack.enter_context(open_text(s, DENSE_LINE_LIMIT)) for s in (source, b, c)]
            return read_csv_model(texts, index_base, decimal, numeric_labels)
    if reader == "pysmps":
        from affsolve.formats.mps.pysmps_reader import read_with_pysmps

        return read_with_pysmps(source)
    with open_text(source) as text:
        lines, text = top_lines(text)
        return _format_of(lines).read(text, Hints(decimal, numeric_labels))


def is_surely_model(source: Source) -> bool:
    """By the top lines alone. Raises as `read` does."""
    with open_text(source) as text:
        lines, _ = top_lines(text)
    return bool(lines) and _format_of(lines).is_surely_model(lines)


def _format_of(lines: list[str]) -> Format:
    return max(FORMATS, key=lambda each: each.likeness(lines)) if lines else FORMATS[0]


def _require(keyword: str, value: object, allowed: tuple[object, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"{keyword} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
