"""Boah and Twum's experiment: the same run at each of several step sizes."""

import csv
import io
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields

from affsolve.formats.solutions.json_writer import finite_or_none, sense_of
from affsolve.options import TEXTBOOK, Options, textbook_settings
from affsolve.problem import Problem
from affsolve.solver import solve
from affsolve.textbook.reasons import Reason

FORMAT_VERSION = 1


@dataclass(frozen=True)
class SweepRow:
    """The keys of the JSON and the columns of the CSV. New ones go at the end."""

    step_size: float
    iterations: int
    objective: float | None
    status: str
    message: str
    reason: str | None


def sweep_row(problem: Problem, options: Options) -> SweepRow:
    result = solve(problem, options)
    # A search for a certificate says nothing about the step size, so it is not counted.
    own = (record.iteration for record in result.history if record.method == TEXTBOOK)
    step_size = textbook_settings(options).step_size
    reason = Reason.given_in(result.message)
    return SweepRow(
        step_size,
        max(own, default=0),
        result.objective,
        result.status,
        result.message,
        reason.words if reason else None,
    )


def sweep_json(problem: Problem, rows: Sequence[SweepRow], *, interrupted: bool) -> str:
    document = {
        "format_version": FORMAT_VERSION,
        "sense": sense_of(problem),
        "interrupted": interrupted,
        "runs": list(map(_record, rows)),
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def sweep_csv(rows: Sequence[SweepRow]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, [field.name for field in fields(SweepRow)])
    writer.writeheader()
    writer.writerows(map(_record, rows))
    return text.getvalue()


def _record(row: SweepRow) -> dict[str, object]:
    return {key: finite_or_none(value) for key, value in asdict(row).items()}
