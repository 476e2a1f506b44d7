"""What a solution file claims, and the rules for reading it that JSON and CSV share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from affsolve.formats.messages import LineError
from affsolve.formats.solutions.json_writer import FORMAT_VERSION, SENSES
from affsolve.formats.text.decoding import WINDOWS_LETTERS
from affsolve.problem import Problem, Vector
from affsolve.result import Exact, Status
from affsolve.words.phrasing import quoted


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim:
    """Finite vectors in the model's order. What the file does not state is None."""

    status: str | None = None
    sense: str | None = None
    objective: float | None = None
    x: Vector | None = None
    reduced_costs: Vector | None = None
    activities: Vector | None = None
    duals: Vector | None = None
    certificate: Vector | None = None
    statuses: NDArray[np.str_] | None = None
    """Of a basis: the columns, then the rows."""
    has_fractions: bool = False
    exact: Exact | None = None
    """Those fractions, if they were asked for."""


class Entries:
    """Gathers one vector by name: each of the model's names once, and no other.

    A `partial` one is of an earlier model. It passes over other names, and has NaN for the missing.
    """

    def __init__(self, label: str, kind: str, names: Sequence[str], partial: bool) -> None:
        self._label, self._kind, self._partial = label, kind, partial
        self._values: dict[str, float | None] = dict.fromkeys(names[:])
        self.count = 0

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def add(self, name: str, value: object) -> None:
        if name not in self._values:
            # Some stored solutions have the names of a Windows-1252 model as Latin-1 reads them.
            name = name.translate(WINDOWS_LETTERS)
        if name not in self._values and not self._partial:
            raise LineError(f"the model has no {self._kind} '{quoted(name)}'")
        if self._values.get(name) is not None:
            raise LineError(f"the {self._label} of {self._kind} '{quoted(name)}' is given twice")
        if self._partial and value in (None, ""):
            value = math.nan  # as a solve that overflowed writes it
        elif not (isinstance(value, float) and math.isfinite(value)):
            raise _no_number(f"the {self._label} of {self._kind} '{quoted(name)}'", value)
        if name in self._values:
            self._values[name] = value
        self.count += 1

    def vector(self) -> Vector:
        missing = [name for name, value in self._values.items() if value is None]
        if missing and not self._partial:
            others = f", and of {len(missing) - 1:,} more" if missing[1:] else ""
            place = f"{self._kind} '{quoted(missing[0])}'"
            raise LineError(f"the {self._label} of {place} is missing{others}")
        return np.array(list(self._values.values()), dtype=np.float64)


def statuses_of(
    problem: Problem, columns: Mapping[str, object], rows: Mapping[str, object]
) -> NDArray[np.str_] | None:
    """A basis is only a hint, so what is no status counts as unknown."""
    words = [*map(columns.get, problem.col_names), *map(rows.get, problem.row_names)]
    known = [word if word in ("basic", "lower", "upper", "free") else "" for word in words]
    return np.array(known, np.str_) if any(known) else None


def require_known_version(version: object) -> None:
    if isinstance(version, float) and version > FORMAT_VERSION:
        raise LineError(
            f"format_version is {version:g}, and this affsolve reads {FORMAT_VERSION}: upgrade it"
        )
    if not isinstance(version, float) or version != FORMAT_VERSION:
        raise LineError(f"format_version must be the number {FORMAT_VERSION}")


def stated_facts(status: object, sense: object, objective: object) -> Claim:
    """A claim that has no vectors yet."""
    if not (objective is None or (isinstance(objective, float) and math.isfinite(objective))):
        raise _no_number("the objective", objective)
    return Claim(
        status=_one_of(get_args(Status), "status", status),
        sense=_one_of(SENSES, "sense", sense),
        objective=objective,
    )


def _one_of(words: Sequence[str], label: str, word: object) -> str | None:
    if word is None or (isinstance(word, str) and word in words):
        return word
    raise LineError(f"the {label} '{quoted(str(word))}' is none of {', '.join(words)}")


def _no_number(subject: str, value: object) -> LineError:
    if value is None or value == "":
        return LineError(f"{subject} is empty")
    return LineError(f"{subject} is not a finite number: {quoted(repr(value))}")
