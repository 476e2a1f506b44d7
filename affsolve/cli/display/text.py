"""Names and numbers as they are shown."""

import math
from collections.abc import Sequence

MISSING = "-"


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


def brief(value: float | None) -> str:
    """A step or a time in five cells."""
    if value is None:
        return MISSING
    return _decimal(value, 5) if 5e-4 <= value < 99_999 else magnitude(value)


def aligned(values: Sequence[float], width: int) -> list[str]:
    """The values with the same decimals: seven digits of the largest, but three at least.

    An interior point is never exactly at a bound. Rounded like this, 3e-10 reads as the 0 it means.
    """
    largest = max(map(abs, values), default=0.0)
    decimals = max(7 - len(f"{largest:.0f}"), 3)
    texts = [f"{value:z.{decimals}f}" for value in values]
    return [
        text if len(text) <= width else fitted(value, width)
        for text, value in zip(texts, values, strict=True)
    ]


def _decimal(value: float, room: int) -> str:
    decimals = room - len(str(int(abs(value)))) - 1
    text = f"{value:.{max(decimals, 0)}f}"
    # Rounding 9.99... up adds a digit in front, and leaves a zero at the end to drop.
    return text[: room + (value < 0)].rstrip(".")
