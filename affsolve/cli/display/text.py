"""Names and numbers as they are shown."""

import math
import re
from collections.abc import Sequence

MISSING = "-"
DIGITS = 7
SMALLEST_ORDINARY, LARGEST_ORDINARY = 1e-7, 1e15


def cells(text: str) -> int:
    """The width on a terminal, where some letters take two cells and some none."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def fitted(value: float | None, width: int) -> str:
    """As many digits as fit in the width, one cell of which is kept for the sign."""
    if value is None:
        return MISSING
    if value == 0 or not math.isfinite(value):
        return f"{value:zg}"
    # Outside this range, an exponent leaves room for as many digits or more.
    if 1e-3 <= abs(value) < 10 ** (width - 2):
        return _decimal(value, width - 1)
    frame = "-0.e+00" if 1e-99 <= abs(value) < 1e99 else "-0.e+000"
    return f"{value:.{width - len(frame)}e}"


def magnitude(value: float | None) -> str:
    """One digit and an exponent: enough for a residual."""
    if value is None:
        return MISSING
    return f"{value:.0e}" if value else "0"


def brief(value: float | None, width: int = 5) -> str:
    """A step or a time in a few cells."""
    if value is None:
        return MISSING
    return _decimal(value, width) if 5e-4 <= value < 99_999 else magnitude(value)


def ordinary(value: float, digits: int = DIGITS) -> str:
    """That many digits, and the cents of a large sum. Only the extremes get an exponent."""
    if not SMALLEST_ORDINARY <= abs(value) < LARGEST_ORDINARY:
        return f"{value:z.{digits}g}"
    whole = math.floor(math.log10(abs(value))) + 1
    decimals = max(digits - whole, min(2, 14 - whole), 0)
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def at_the_point(values: Sequence[float]) -> list[str]:
    """Each with its own digits, padded so that the decimal points line up."""
    parts = [re.split(r"(\.|e|$)", ordinary(value), maxsplit=1) for value in values]
    before = max((len(whole) for whole, _, _ in parts), default=0)
    after = max((len(point + rest) for _, point, rest in parts), default=0)
    return [whole.rjust(before) + (point + rest).ljust(after) for whole, point, rest in parts]


def _decimal(value: float, room: int) -> str:
    decimals = room - len(str(int(abs(value)))) - 1
    text = f"{value:.{max(decimals, 0)}f}"
    # Rounding 9.99... up adds a digit in front, and leaves a zero at the end to drop.
    return text[: room + (value < 0)].rstrip(".")
