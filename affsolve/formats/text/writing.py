"""What the writers of models share: exact numbers, names that fit, and how they speak."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from affsolve.words.phrasing import counted, quoted
from affsolve.words.renaming import FreshNames

# Enough examples to show the rule in one line.
_EXAMPLE_LIMIT = 3


class Unwritable(ValueError):
    """The format cannot hold the model, for the reason given."""


@dataclass(frozen=True)
class Written:
    """The lines of each file, made on demand, and a sentence for each thing that they lose."""

    files: Sequence[Iterator[str] | Iterator[bytes]]
    losses: Sequence[str]


def spelled(value: float) -> str:
    """The fewest digits that read back as the same bits."""
    return repr(value).removesuffix(".0")


def identical(one: float, other: float) -> bool:
    """Unlike `==`, this tells -0.0 from 0.0."""
    return one == other and math.copysign(1, one) == math.copysign(1, other)


def examples(texts: Sequence[str], limit: int = _EXAMPLE_LIMIT) -> str:
    """'a, b, c and 2 others'."""
    shown = ", ".join(texts[:limit])
    others = len(texts) - limit
    return f"{shown} and {counted(others, 'other')}" if others > 0 else shown


def fitted_names(
    names: Sequence[str], repair: Callable[[str], str], kind: str, reason: str, losses: list[str]
) -> list[str]:
    """Each name repaired, with a number added if it is then taken. Adds to `losses`."""
    fresh = FreshNames(names)
    fitted = [name if (fit := repair(name)) == name else fresh.like(fit) for name in names]
    changes = [
        f"'{quoted(old)}' to '{quoted(new)}'"
        for old, new in zip(names, fitted, strict=True)
        if old != new
    ]
    if changes:
        losses.append(f"Renamed {counted(len(changes), kind)}, as {reason}: {examples(changes)}.")
    return fitted
