"""A run as JSON or CSV."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from affsolve.bench.contestants import Contestant
from affsolve.bench.rows import Row
from affsolve.bench.summary import Summary, standings
from affsolve.formats.solutions.json_writer import finite_or_none
from affsolve.formats.text.formulas import csv_line, without_controls, without_formulas

FORMAT_VERSION = 1

# The keys of the JSON and the columns of the CSV. New ones go at the end.
FIELDS = (
    "name",
    "status",
    "objective",
    "reference",
    "error",
    "solved",
    "iterations",
    "finished_by",
    "solve_seconds",
    "file",
    "message",
)
# What each contestant after the first adds.
OTHERS_FIELDS = tuple(field for field in FIELDS if field not in ("name", "reference", "file"))


def report_json(
    table: Sequence[Sequence[Row]], contestants: Sequence[Contestant], summary: Summary
) -> str:
    """`table` has each model's rows."""
    problems = [_record(rows[0], FIELDS) for rows in table]
    totals = asdict(summary)
    if len(contestants) > 1:
        for problem, rows in zip(problems, table, strict=True):
            others = zip(contestants[1:], rows[1:], strict=True)
            problem["others"] = {each.name: _record(row, OTHERS_FIELDS) for each, row in others}
        ranked = standings(table, contestants)
        totals["solvers"] = {name: asdict(standing) for name, standing in ranked.items()}
    document = {"format_version": FORMAT_VERSION, "problems": problems, "summary": totals}
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def report_csv(table: Sequence[Sequence[Row]], contestants: Sequence[Contestant]) -> str:
    titles = [f"{each.name}.{field}" for each in contestants[1:] for field in OTHERS_FIELDS]
    lines = [csv_line([*FIELDS, *titles])]
    for first, *others in table:
        records = [_record(first, FIELDS), *(_record(row, OTHERS_FIELDS) for row in others)]
        lines.append(csv_line(_cell(value) for record in records for value in record.values()))
    return "".join(lines)


def _record(row: Row, fields: Sequence[str]) -> dict[str, object]:
    return {field: finite_or_none(getattr(row, field)) for field in fields}


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    return without_formulas(without_controls(value)) if isinstance(value, str) else value
