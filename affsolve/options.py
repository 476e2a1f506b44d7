"""The settings of one solve."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from numbers import Integral, Real
from pathlib import Path

TEXTBOOK, SIMPLEX, DUAL_SIMPLEX = "textbook", "simplex", "dual-simplex"
SIMPLEX_METHODS = (SIMPLEX, DUAL_SIMPLEX)
POTENTIAL_REDUCTION = "potential-reduction"
# These are meant to reach a verdict on any model. The textbook method is not.
ROBUST_METHODS = (
    "primal",
    "dual",
    "primal-dual",
    "predictor-corrector",
    POTENTIAL_REDUCTION,
    "self-dual",
    *SIMPLEX_METHODS,
)
METHODS = (*ROBUST_METHODS, TEXTBOOK)
TEXTBOOK_CHOICES = {
    "step": ("long", "short"),
    "stop": ("gap", "step", "gradient"),
    "start": ("big-m", "two-phase"),
}

# A verdict may be off by 100 * tol. Past this, "optimal" would mean next to nothing.
LOOSEST_TOL = 1e-2


class _DefaultTol(float):
    """A tolerance that nobody asked for, so that it follows the method through `replace`."""


USUAL_TOL, TEXTBOOK_TOL = _DefaultTol(1e-8), _DefaultTol(1e-6)


@dataclass(frozen=True)
class TextbookSettings:
    """The textbook options that have a default, with it filled in."""

    step: str = "long"
    step_size: float = 0.95
    stop: str = "gap"
    start: str = "big-m"
    big_m_factor: float = 100.0
    scaling: bool = True


TEXTBOOK_OPTIONS = (*(field.name for field in fields(TextbookSettings)), "x0")


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each field mirrors the command-line flag of the same name.

    Attributes:
        method: The method to start with.
        handover: Whether predictor-corrector takes over when the method stalls.
        presolve: Whether the model is reduced first.
        tol: The residuals to aim for. An `optimal` answer is within 100 times this. For
            `textbook`, where the stop rule ends the run: 1e-6 unless given.
        max_iter: The most iterations, all phases together. None: until progress ends, or
            for `textbook` 1000 of its own.
        time_limit: The most seconds. None: no limit.
        threads: The most threads. None: as many as BLAS is set to use.
        maximize: Overrides the model's sense, unless None.
        minimize: The opposite of `maximize`.
        vertex: Whether to cross over to an optimal basic solution. The simplex methods always do.
        ranging: Whether to find the ranges of the costs and right-hand sides. Implies `vertex`.
        conflict: Whether to narrow an infeasible model down to an irreducible conflict. A small
            model gets one anyway.
        exact: Whether to prove the verdict in rational arithmetic. Implies `vertex`.

    The rest are for `textbook` only, and None stands for the default:
        step: A share of the way to the boundary ("long", the default), or to the edge of Dikin's
            ellipsoid ("short").
        step_size: That share, from 0 to 1. The default is 0.95.
        stop: The stop rule: "gap" (default), "step" or "gradient".
        start: "big-m" (default) or "two-phase".
        big_m_factor: M over the largest cost. The default is 100.
        x0: A strictly interior start: a value for each column, or the path of a file of them.
        scaling: False for plain projected gradient.
    """

    method: str = "primal"
    handover: bool = True
    presolve: bool = True
    tol: float = USUAL_TOL
    max_iter: int | None = None
    time_limit: float | None = None
    threads: int | None = None
    maximize: bool | None = None
    minimize: bool | None = None
    vertex: bool = False
    ranging: bool = False
    conflict: bool = False
    exact: bool = False
    step: str | None = None
    step_size: float | None = None
    stop: str | None = None
    start: str | None = None
    big_m_factor: float | None = None
    x0: Sequence[float] | os.PathLike[str] | None = None
    scaling: bool | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method must be one of {', '.join(METHODS)}, not {self.method!r}")
        if isinstance(self.tol, _DefaultTol):
            object.__setattr__(self, "tol", TEXTBOOK_TOL if self.method == TEXTBOOK else USUAL_TOL)
        if not (_is_within(self.tol, Real, 0, LOOSEST_TOL) and self.tol > 0):
            raise ValueError(f"tol must be above 0 and at most {LOOSEST_TOL}, not {self.tol!r}")
        for name, kind, least in (
            ("max_iter", Integral, 0),
            ("time_limit", Real, 0),
            ("threads", Integral, 1),
        ):
            value = getattr(self, name)
            if value is not None and not _is_within(value, kind, least, math.inf):
                noun = "a whole number" if kind is Integral else "a number"
                raise ValueError(f"{name} must be {noun} of at least {least}, not {value!r}")
        for name in (
            "handover",
            "presolve",
            "maximize",
            "minimize",
            "vertex",
            "ranging",
            "conflict",
            "exact",
            "scaling",
        ):
            if getattr(self, name) not in (True, False, None):
                raise ValueError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if self.maximize is not None and self.maximize == self.minimize:
            raise ValueError("maximize and minimize contradict each other: give only one")
        self._check_textbook()

    def _check_textbook(self) -> None:
        for name in TEXTBOOK_OPTIONS:
            if getattr(self, name) is not None and self.method != TEXTBOOK:
                raise ValueError(f"{name} is only for method {TEXTBOOK}")
        for name, choices in TEXTBOOK_CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        size, factor = self.step_size, self.big_m_factor
        if size is not None and not _is_within(size, Real, 0, 1):
            raise ValueError(f"step_size must be a number from 0 to 1, not {size!r}")
        if factor is not None and not (_is_finite(factor) and factor > 0):
            raise ValueError(f"big_m_factor must be a finite number above 0, not {factor!r}")
        if self.x0 is not None:
            object.__setattr__(self, "x0", _frozen_start(self.x0))
            if self.start is not None:
                raise ValueError("x0 and start contradict each other: give only one")
        if factor is not None and (self.x0 is not None or self.start == "two-phase"):
            raise ValueError("big_m_factor is only for start big-m")


def textbook_settings(options: Options) -> TextbookSettings:
    given = {field.name: getattr(options, field.name) for field in fields(TextbookSettings)}
    return TextbookSettings(**{key: value for key, value in given.items() if value is not None})


def wants_vertex(options: Options) -> bool:
    return options.vertex or options.ranging or options.exact or options.method in SIMPLEX_METHODS


def maximizes(options: Options, model_maximizes: bool) -> bool:
    if options.maximize is not None:
        return bool(options.maximize)
    return model_maximizes if options.minimize is None else not options.minimize


def _frozen_start(x0: object) -> tuple[float, ...] | Path:
    if isinstance(x0, str | os.PathLike):
        return Path(x0)
    values = tuple(x0) if isinstance(x0, Iterable) else None
    if values is None or not all(map(_is_finite, values)):
        raise ValueError("x0 must be a finite number for each column, or the path of a file")
    return tuple(map(float, values))


def _is_finite(value: float) -> bool:
    return _is_within(value, Real, -math.inf, math.inf) and math.isfinite(value)


def _is_within(value: float, kind: type, least: float, most: float) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool) and least <= value <= most
