"""Sums the entries that a file gives more than once."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from affsolve.formats.messages import FormatError
from affsolve.formats.tables.sheet import Positions
from affsolve.formats.text.decimals import KEPT, plus
from affsolve.problem import Indices, Vector
from affsolve.words.phrasing import counted, quoted

# Rows, columns and entries together must fit 32-bit indices.
ENTRY_LIMIT = 1 << 29
# Entries beyond the places of the matrix are repeats. So many are a flood, not a model.
SURPLUS_LIMIT = 2_000_000


def check_count(count: int, places: int, file: str, line: int) -> None:
    if count > places + SURPLUS_LIMIT:
        cause = (
            f"the file has over {places + SURPLUS_LIMIT:,} entries, too many for the model's size"
        )
        raise FormatError(file, line, cause)
    if count > ENTRY_LIMIT:
        raise FormatError(file, line, f"the file has more than {ENTRY_LIMIT:,} entries")


def summed(
    entries: tuple[Indices, Indices, Vector],
    shape: tuple[int, int],
    lines: Positions,
    file: str,
    warnings: list[str],
) -> sparse.csc_array[np.float64]:
    """The matrix of (rows, columns, values). A zero is no entry, and so no repeat."""
    rows, columns, values = entries
    if not values.all():
        kept = values != 0
        rows, columns, values, lines = rows[kept], columns[kept], values[kept], lines[kept]
    matrix = sparse.coo_array((values, (rows, columns)), shape=shape).tocsc()
    if matrix.nnz == values.size:
        return matrix
    keys = columns.astype(np.int64) * shape[0] + rows
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    is_repeat = firsts[groups] != np.arange(keys.size)
    overflows = is_repeat & ~np.isfinite(matrix.data)[groups]
    if overflows.any():
        cause = "the entry is repeated, and the sum is not finite"
        raise FormatError(file, int(lines[overflows.argmax()]), cause)
    if KEPT.get() is not None:
        matrix.data[:] = values[firsts]
        for k in np.flatnonzero(is_repeat):
            matrix.data[groups[k]] = plus(float(matrix.data[groups[k]]), float(values[k]))
    repeat = is_repeat.argmax()
    warnings.append(
        f"Repeated entries are summed: {counted(int(is_repeat.sum()), 'line')} of {quoted(file)}, "
        f"first line {lines[repeat]}, which repeats line {lines[firsts[groups[repeat]]]}."
    )
    return matrix
