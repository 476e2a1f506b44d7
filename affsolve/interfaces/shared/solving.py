"""One solve for a modelling tool: its options, its log and its warm start."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, TextIO

from affsolve.interfaces.shared.host_stream import HostStream
from affsolve.options import TEXTBOOK, Options
from affsolve.problem import Problem
from affsolve.result import Iteration, Result, Setup
from affsolve.solver import run

WarmStart = Result | Mapping[str, float] | None

# The sense belongs to the host's model, which would misread the answer to the opposite one.
_KEYWORDS = sorted({"callback", *(f.name for f in fields(Options))} - {"maximize", "minimize"})


@dataclass(frozen=True)
class Request:
    options: Options
    callback: Callable[[Iteration], object] | None


def request_from(keywords: Mapping[str, Any], time_limit: float | None = None) -> Request:
    """`keywords` are those of `affsolve.solve`. The host's `time_limit` overrides theirs."""
    if unknown := [key for key in keywords if key not in _KEYWORDS]:
        raise ValueError(
            f"affsolve has no option {unknown[0]!r} here: choose from {', '.join(_KEYWORDS)}"
        )
    given = {key: value for key, value in keywords.items() if value is not None}
    given.setdefault("vertex", True)
    if time_limit is not None:
        given["time_limit"] = time_limit
    callback = given.pop("callback", None)
    return Request(Options(**given), callback)


def start_from(last: object, problem: Problem, values: Iterable[float | None]) -> WarmStart:
    """The last solve if it found an optimum, or else such values as the columns have."""
    if isinstance(last, Result) and last.status == "optimal":
        return last
    pairs = zip(problem.col_names, values, strict=True)
    return {name: float(value) for name, value in pairs if value is not None} or None


def solve_for_host(
    problem: Problem,
    request: Request,
    start: WarmStart,
    *,
    prints: bool,
    log_file: str | os.PathLike[str] | None = None,
) -> Result:
    if request.options.method == TEXTBOOK:
        start = None  # it takes none, and CVXPY asks for one by default
    with ExitStack() as files:
        logs: list[TextIO] = [HostStream()] if prints else []
        if log_file is not None:
            logs.append(files.enter_context(Path(log_file).open("w", encoding="utf-8")))
        result = _logged(problem, request, start, logs)
    for warning in result.warnings:
        warnings.warn(f"affsolve: {warning}", stacklevel=2)
    return result


def _logged(problem: Problem, request: Request, start: WarmStart, logs: list[TextIO]) -> Result:
    options, callback = request.options, request.callback
    if not logs:
        return run(problem, options, warm_start=start, on_iteration=callback)
    # It brings in click and rich, which a silent solve need not wait for.
    from affsolve.cli.display.screen import Screen
    from affsolve.cli.display.solve import SolveDisplay

    displays = [SolveDisplay(Screen(log), problem, options) for log in logs]

    def on_setup(setup: Setup) -> None:
        for display in displays:
            display.setup(setup)

    def on_iteration(record: Iteration) -> None:
        for display in displays:
            display.iteration(record)
        if callback is not None:
            callback(record)

    result = run(problem, options, warm_start=start, on_setup=on_setup, on_iteration=on_iteration)
    for display in displays:
        display.verdict(result)
    return result
