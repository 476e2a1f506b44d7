"""Files in, a Problem out, and back. Each format has a folder, and a place in `FORMATS`.

Start at `read` below, and at `format.py` for what a format provides.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from affsolve.formats.format import Format, Hints, likest
from affsolve.formats.grid import GRID
from affsolve.formats.lp import LP
from affsolve.formats.messages import FormatError, LineError
from affsolve.formats.mps import MPS
from affsolve.formats.tables import TRIPLET_TABLE
from affsolve.formats.text.decimals import Decimals, keeping, without_stand_ins
from affsolve.formats.text.decoding import (
    DENSE_LINE_LIMIT,
    ZIP_MARK,
    Content,
    Source,
    Text,
    cut_text,
    in_whole_lines,
    open_content,
    open_text,
)
from affsolve.formats.text.recognition import top_lines
from affsolve.formats.text.unpacking import peek
from affsolve.problem import Problem

__all__ = ["FormatError", "read"]

# The formats that hold a model in one file. The first wins a tie, so its reader gets the text that
# is like none, and says what that is.
FORMATS = (MPS, LP, TRIPLET_TABLE, GRID)
# A sheet of a workbook is read as the text of one of these.
_SHEET_FORMATS = (TRIPLET_TABLE, GRID)
WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".ods")


def read(
    source: Source,
    b: Source | None = None,
    c: Source | None = None,
    *,
    index_base: int | None = None,
    decimal: str | None = None,
    numeric_labels: bool | None = None,
    reader: str = "affsolve",
    sheet: str | None = None,
    exact: bool = False,
) -> Problem:
    """Read MPS, LP format, a grid or a triplet table, or with `read(A, b, c)` three CSV files.

    Each is a path or an open file, which is left open. Compression, encoding, format and layout
    are found from the content. Bad content raises FormatError; a path that cannot be opened raises
    OSError.

    Three keywords settle what CSV files leave unclear: `index_base`, 0 or 1, for triplets in A;
    `decimal`, "." or ","; and `numeric_labels`, whether a first row or column of 0, 1, 2, ... is
    labels. With `reader="pysmps"`, that package reads the MPS file. `sheet` names the sheet of an
    .xlsx or .ods workbook, if several hold a model. `exact` keeps every digit, for `solve` with
    `exact=True`.
    """
    _require("index_base", index_base, (None, 0, 1))
    _require("decimal", decimal, (None, ".", ","))
    _require("numeric_labels", numeric_labels, (None, True, False))
    _require("reader", reader, ("affsolve", "pysmps"))
    if (b is None) != (c is None):
        raise TypeError("read takes one file, or the three files A, b and c")
    if sheet is not None and (b is not None or reader != "affsolve"):
        raise ValueError("sheet is for a workbook")
    if b is not None and reader != "affsolve":
        raise ValueError(f"reader={reader!r} is for an MPS file, not for three CSV files")
    if reader == "pysmps":
        from affsolve.formats.mps.pysmps_reader import read_with_pysmps

        return without_stand_ins(read_with_pysmps(source), None)
    decimals: Decimals | None = {} if exact else None
    with keeping(decimals):
        problem = _read(source, b, c, index_base, sheet, Hints(decimal, numeric_labels))
    return without_stand_ins(problem, decimals)


def _read(
    source: Source,
    b: Source | None,
    c: Source | None,
    index_base: int | None,
    sheet: str | None,
    hints: Hints,
) -> Problem:
    if b is not None and c is not None:
        from affsolve.formats.tables.three_files.model import read_csv_model

        with ExitStack() as stack:
            texts = [stack.enter_context(open_text(s, DENSE_LINE_LIMIT)) for s in (source, b, c)]
            stack.enter_context(_blaming(", ".join(text.file for text in texts)))
            return read_csv_model(texts, index_base, hints.decimal, hints.numeric_labels)
    with open_content(source) as content, _blaming(content.file):
        is_zip, content = _is_zip(content)
        if is_zip:
            from affsolve.formats.workbook.reader import read_workbook

            return read_workbook(content, sheet, _SHEET_FORMATS, hints)
        if sheet is not None:
            raise FormatError(content.file, None, "--sheet is for a workbook, and this is none")
        format, _, text = _recognised(content)
        return format.read(text, hints)


@contextmanager
def _blaming(file: str) -> Iterator[None]:
    """For a fault in a number, where the reader takes many lines at once."""
    try:
        yield
    except LineError as error:
        raise FormatError(file, None, str(error)) from None


def is_surely_model(source: Source) -> bool:
    """By the top lines alone. Raises as `read` does."""
    with open_content(source) as content:
        is_zip, content = _is_zip(content)
        if is_zip:
            from affsolve.formats.workbook.reader import has_model

            return has_model(content, _SHEET_FORMATS)
        format, lines, _ = _recognised(content)
    return bool(lines) and format.is_surely_model(lines)


def _is_zip(content: Content) -> tuple[bool, Content]:
    head, blocks = peek(content.blocks)
    return head.startswith(ZIP_MARK), Content(content.file, blocks)


def _recognised(content: Content) -> tuple[Format, list[str], Text]:
    lines, text = top_lines(cut_text(content))
    format = likest(FORMATS, lines)
    return format, lines, text if format.takes_cut_lines else in_whole_lines(text)


def _require(keyword: str, value: object, allowed: tuple[object, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"{keyword} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
