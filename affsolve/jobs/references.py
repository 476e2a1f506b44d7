"""The packaged tables: the right answers, and where the public test sets are."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from affsolve.problem import Problem

_PUBLIC, _EXAMPLES = "references.csv", "examples.csv"


@dataclass(frozen=True)
class Reference:
    """The right answer in the model's own sense. Only an optimal model has an objective."""

    status: str
    objective: float | None


@dataclass(frozen=True)
class PublicFile:
    test_set: str
    name: str
    url: str
    sha256: str


def find_reference(name: str, problem: Problem) -> Reference | None:
    """Names repeat between the sets, so the three sizes must match as well."""
    rows, columns = problem.A.shape
    return _references().get((name.lower(), rows, columns, problem.A.nnz))


def public_files(test_set: str) -> list[PublicFile]:
    return [
        PublicFile(test_set, row["file"], row["url"], row["sha256"])
        for row in _table(_PUBLIC)
        if row["set"] == test_set
    ]


@cache
def _references() -> dict[tuple[str, int, int, int], Reference]:
    references = {}
    for row in _table(_PUBLIC) + _table(_EXAMPLES):
        key = row["name"].lower(), int(row["rows"]), int(row["columns"]), int(row["nonzeros"])
        objective = float(row["objective"]) if row["objective"] else None
        references[key] = Reference(row["status"], objective)
    return references


def _table(name: str) -> list[dict[str, str]]:
    text = files("affsolve.data").joinpath(name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
