"""Text that a spreadsheet would run, and the mark that keeps it text."""

# A spreadsheet runs a cell that starts with one of these, even after white space.
_FORMULA_STARTS = ("=", "+", "-", "@")

GUARD = "'"


def is_formula(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_STARTS)
