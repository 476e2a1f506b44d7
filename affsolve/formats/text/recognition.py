"""The top of a file, by which its format is told, and names for text that is in none of ours."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain, islice

from affsolve.formats.text.decoding import Text
from affsolve.words.phrasing import quoted

LP_SOLVE = "the file is in lp_solve's own LP format; lp_solve's option -wfmps writes it as MPS"

# Each pattern is tried on the first line that cannot be MPS.
FOREIGN_FORMATS = {
    r"(\d+\s+){7}\d+$": (
        "the file is in netlib.org's packed form, not MPS; `affsolve fetch` gets unpacked copies"
    ),
    r"/\*|//|(max|min)[a-z]*\s*:": LP_SOLVE,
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


def top_lines(text: Text) -> tuple[list[str], Text]:
    """The first lines that are not comments, and the whole text still."""
    chunks: list[bytes] = []
    lines: list[str] = []
    size = 0
    for chunk in text.chunks:
        chunks.append(chunk)
        size += len(chunk)
        for line in islice(re.finditer(_FILLED_LINE, chunk), HEAD_LINES):
            lines.append(_both_ends(line[0].decode()))
        if len(lines) >= HEAD_LINES or size > HEAD_LIMIT:
            break
    if not lines and chunks[0].lstrip().startswith(b"#"):
        lines = ["#,,"]  # Only a table has such comments.
    return lines, replace(text, chunks=chain(chunks, text.chunks))


def _both_ends(line: str) -> str:
    half = LONGEST_LINE // 2
    return line if len(line) <= LONGEST_LINE else line[:half] + line[-half:]


def foreign_format(line: str) -> str | None:
    """The cause for refusing a file that starts so, if its format is a known one."""
    causes = FOREIGN_FORMATS.items()
    return next((cause for pattern, cause in causes if re.match(pattern, line, re.I)), None)


def not_a_model(line: str) -> str:
    """The cause for refusing a file whose first real line is `line`."""
    line = line.strip()
    return foreign_format(line) or (
        "the text is not MPS, LP format, a grid or a triplet table: "
        f"expected NAME, ROWS, Minimize, Maximize or row,column,value, found '{quoted(line)}'"
    )
