"""What the statements of an LP file mean: from its text to a Problem."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from affsolve.formats.lp.parser import Parser
from affsolve.formats.lp.tokens import Tokens
from affsolve.formats.messages import relaxation_warning
from affsolve.formats.text.decoding import Text
from affsolve.formats.text.number_parser import parse_number
from affsolve.formats.text.writing import examples
from affsolve.problem import Indices, Problem, variant
from affsolve.words.phrasing import quoted
from affsolve.words.renaming import FreshNames
from affsolve.words.spelling import near_misses

_WARNINGS = {
    "no objective": "The file has no objective, so it is zero.",
    "constant": "Line {}: a constant beside the variables is moved to the right-hand side.",
    "cuts": "The User Cuts, from line {}, are left out: they are no part of the LP.",
    "bounds as a row": "Line {}: with its colon, Bounds names a row, and opens no section.",
    "no end": "The file stops on line {} with no End: it may be cut short.",
    "after the end": "The text after End, from line {}, is ignored.",
}
_TITLE = re.compile(r"\\(?:Problem name: |\* Problem: | Model )(.*?)(?: \*\\)?\s*")
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (-?\d+(\.\d+)?(e[-+]\d+)?) \*\\\s*")
_BINARY = 2


def read_lp(text: Text) -> Problem:
    tokens = Tokens(text)
    parser = Parser(tokens)
    parser.read()
    statements = parser.statements
    rows, columns, names = statements.rows(), statements.columns(), statements.column_names.names()
    warnings = [_WARNINGS[kind].format(line) for kind, line in parser.first_lines.items()]
    warnings += _column_warnings(columns, names, parser.used_columns)
    constant = parser.constant
    if (
        (stated := _comment(_GLPK_CONSTANT, tokens))
        and not constant
        and math.isfinite(parse_number(stated))
    ):
        constant = parse_number(stated)
        warnings.append(f"The objective's constant, {stated}, is taken from GLPK's comment.")

    lower, upper = np.where(np.isnan(columns["lower"]), 0, columns["lower"]), columns["upper"]
    is_binary = columns["integer"] >= _BINARY
    starts = np.concatenate([np.zeros(1, np.int32), rows["end"]])
    problem = Problem(
        columns["cost"],
        sparse.csr_array((*statements.entries(), starts), shape=(rows.size, columns.size)),
        rows["lower"],
        rows["upper"],
        np.where(is_binary, np.maximum(lower, 0), lower),
        np.where(is_binary, np.minimum(upper, 1), upper),
        constant=constant,
        maximize=parser.maximize,
        integer=columns["integer"],
        name=_comment(_TITLE, tokens),
        objective_name=parser.objective_name,
        warnings=warnings,
    )
    # The names are known to differ, and checking that again is a sixth of the work.
    row_names = _row_names(rows["label"], statements.row_names.names())
    return variant(problem, row_names=tuple(row_names), col_names=tuple(names))


def _comment(pattern: re.Pattern[str], tokens: Tokens) -> str:
    return next((found[1] for found in map(pattern.fullmatch, tokens.comments) if found), "")


def _row_names(labels: Indices, names: list[str]) -> list[str]:
    if len(names) == labels.size and labels.min(initial=0) == 0:
        return names
    fresh = FreshNames(names)
    numbered = enumerate(labels.tolist(), 1)
    return [names[k] if k >= 0 else fresh.like(f"c{row}") for row, k in numbered]


def _column_warnings(columns: NDArray[np.void], names: list[str], used: int) -> Iterator[str]:
    if crossed := np.flatnonzero(np.isnan(columns["lower"]) & (columns["upper"] < 0)).tolist():
        yield (
            "A negative upper bound leaves the lower bound at 0, unlike in MPS: "
            f"{examples([quoted(names[j]) for j in crossed])}. Write -inf <= x <= -1 to remove it."
        )
    for stray, meant in near_misses(names[used:], names[:used]):
        yield f"'{quoted(stray)}' is in no row, and not in the objective. Is it '{quoted(meant)}'?"
        break
    if "/" in "".join(names):
        known = set(names)
        for name in names:
            if (parts := re.fullmatch(r"(.+)/[\d.]+", name)) and parts[1] in known:
                yield f"'{quoted(name)}' is a variable of its own: LP format cannot divide."
                break
    if integers := int(np.count_nonzero(columns["integer"])):
        yield relaxation_warning(integers)
