"""How people write the direction of a row and of the objective."""

AT_MOST, EQUAL, AT_LEAST = -1.0, 0.0, 1.0

SIGNS = {
    **dict.fromkeys(("<=", "=<", "<", "≤", "≦", "⩽"), AT_MOST),
    **dict.fromkeys((">=", "=>", ">", "≥", "≧", "⩾"), AT_LEAST),
    **dict.fromkeys(("=", "=="), EQUAL),
}
ROW_SENSES = {
    **SIGNS,
    # A spreadsheet takes a bare = only after an apostrophe.
    **{f"'{sign}": sense for sign, sense in SIGNS.items()},
    **dict.fromkeys(("l", "at most"), AT_MOST),
    **dict.fromkeys(("g", "at least"), AT_LEAST),
    **dict.fromkeys(("e", "exactly"), EQUAL),
}
MAXIMIZES = {
    stem + ending: float(stem == "max")
    for stem in ("max", "min")
    for ending in ("", ".", "imize", "imise", "imum")
}
