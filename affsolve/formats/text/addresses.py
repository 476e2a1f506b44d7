"""How a spreadsheet names a cell, and how many cells we take."""

from string import ascii_uppercase

# Rows times columns, from A1 on. Every cell of a grid is held, empty or not.
CELL_LIMIT = 5_000_000


def address(row: int, column: int) -> str:
    """`row` counts from 1, and `column` from 0."""
    letters = ""
    while column >= 0:
        letters, column = ascii_uppercase[column % 26] + letters, column // 26 - 1
    return f"{letters}{row}"
