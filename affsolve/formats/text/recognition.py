"""Tells MPS from a triplet table, and names the other text that people hand to an LP solver."""

from __future__ import annotations

import re
from itertools import chain, islice

from affsolve.formats.text.decoding import Text
from affsolve.words.phrasing import quoted

# Each pattern is tried on the first line that cannot be MPS.
OTHER_FORMATS = {
    r"(\d+\s+){7}\d+$": (
        "the file is in netlib.org's packed form, not MPS; `affsolve fetch` gets unpacked copies"
    ),
    r"/\*|//|(max|min)[a-z]*\s*:": "the file is in lp_solve's LP format; export the model as MPS",
    r"\\|(max|min)(imi[sz]e|imum)?(\s|$)|subject\s+to\b": (
        "the file is in CPLEX LP format; export the model as MPS"
    ),
    r"<(!doctype|html|head|body|\?xml)": "the file is an HTML or XML page, not MPS",
    r'\{\s*("[^"]*"\s*:|$)': "the file is JSON, such as a solution, not a model",
    r"version https://git-lfs": "the file is a Git LFS pointer, not MPS; run `git lfs pull`",
}

# The format must show within this much text, and this many lines that are not comments.
HEAD_LIMIT = 1 << 20
HEAD_LINES = 100
# Patterns are tried on no longer a line, so that their cost stays small.
LONGEST_LINE = 1000

_FILLED_LINE = rb"(?m)^[\t ,;]*+[^*#\n].*"
_MPS_SECTION = r"(?i)\s*(ROWS|COLUMNS|ENDATA)(\s+\$.*|\s+\S+)?\s*$"
_MPS_START = r"(?i)\s*(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)"
_VALUE = (
    r"""\s*"?([-+]?(\.?\d[\d.,]*(e[-+]?\d+)?|inf\w*|nan)|[<=>]+|m(ax|in)\w*|val\w*)"?[\s,;]*$"""
)
_CELL = r"""("([^"]|"")*+"|[^"\t,;|]++)"""
_TRIPLET = rf"(?i)[\s,;]*+({_CELL}\s*?[\t,;|] *+){{2,3}}{_VALUE}"
_SPACED_TRIPLET = rf"""(?i)\s*+(("[^"]*+"|\S++)\s++){{2,3}}{_VALUE}"""
_TABLE_WORD = r"""(?i)(^|[\s,;|"])(obj|rhs|sense)[\s,;|"]"""


def top_lines(text: Text) -> tuple[list[str], Text]:
    """The first lines that are not comments, and the whole text still."""
    chunks: list[bytes] = []
    lines: list[str] = []
    size = 0
    for chunk in text.chunks:
        chunks.append(chunk)
        size += len(chunk)
        for line in islice(re.finditer(_FILLED_LINE, chunk), HEAD_LINES):
            lines.append(line[0].decode()[:LONGEST_LINE])
        if len(lines) >= HEAD_LINES or size > HEAD_LIMIT:
            break
    if not lines and chunks[0].lstrip().startswith(b"#"):
        lines = ["#,,"]  # Only a table has such comments.
    return lines, Text(text.file, chain(chunks, text.chunks))


def is_table(lines: list[str]) -> bool:
    """Whatever is not clearly a table is left to the MPS reader, which names other formats."""
    if not lines or any(re.match(_MPS_SECTION, line) for line in lines):
        return False
    if any(re.match(_TRIPLET, line) for line in lines):
        return True
    first = lines[0].strip()
    if re.match(_MPS_START, first) or (_other_format(first) and not _is_spaced(first)):
        return False
    return any(map(_is_spaced, lines)) or any(
        line.count(mark) >= 2 or re.match(_TABLE_WORD, line)
        for line in lines[:2]
        for mark in ",;\t"
    )


def is_surely_model(lines: list[str]) -> bool:
    """For a file that nobody named: a README may quote a model, and a report has commas too."""
    if not is_table(lines):
        has_section = any(re.match(_MPS_SECTION, line) for line in lines)
        return has_section and re.match(_MPS_START, lines[0]) is not None
    triplets = [line for line in lines if re.match(_TRIPLET, line) or _is_spaced(line)]
    is_cut = len(lines) >= HEAD_LINES
    has_words = any(re.search(_TABLE_WORD, line) for line in triplets)
    has_names = any(re.match(r'\s*"?[^\W\d]\w*"?[\s,;|]+"?[^\W\d]', line) for line in triplets[1:])
    return 2 * len(triplets) > len(lines) and (has_words or (is_cut and has_names))


def _is_spaced(line: str) -> bool:
    return re.match(_SPACED_TRIPLET, line) is not None


def _other_format(line: str) -> str | None:
    causes = OTHER_FORMATS.items()
    return next((cause for pattern, cause in causes if re.match(pattern, line, re.I)), None)


def not_mps(line: str) -> str:
    """The cause for refusing a file whose first real line is `line`."""
    line = line.strip()
    return _other_format(line) or (
        "the text is not MPS or a triplet table: "
        f"expected NAME, ROWS or row,column,value, found '{quoted(line)}'"
    )
