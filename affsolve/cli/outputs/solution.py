"""The file of `solve --output`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from affsolve.cli.exits import Failure
from affsolve.cli.outputs.files import OutputFile

if TYPE_CHECKING:
    from affsolve.problem import Problem
    from affsolve.result import Result

# A workbook with more rows and columns could be too large to read back. Excel limits a cell.
MOST_LINES, CELL_LETTERS = 250_000, 32_767


class SolutionFile(OutputFile):
    def __init__(self, path: Path, inputs: Iterable[Path | int]) -> None:
        super().__init__(path, [".json", ".csv", ".xlsx"], inputs)

    def require_room(self, problem: Problem) -> None:
        if self.ending != ".xlsx":
            return
        if sum(problem.A.shape) > MOST_LINES:
            limit = f"a workbook is for up to {MOST_LINES:,} rows and columns"
            raise Failure(f"cannot write {self.path}: {limit}; use .csv")
        if max(map(len, [*problem.row_names, *problem.col_names]), default=0) > CELL_LETTERS:
            raise Failure(f"cannot write {self.path}: a name is too long for a cell; use .json")

    def save(self, problem: Problem, result: Result) -> None:
        from affsolve.formats.solutions.csv_writer import solution_csv
        from affsolve.formats.solutions.json_writer import solution_json

        if self.ending == ".xlsx":
            from affsolve.formats.solutions.workbook_writer import solution_workbook

            self.write_all({self: [solution_workbook(problem, result)]})
        else:
            self.write((solution_csv if self.ending == ".csv" else solution_json)(problem, result))
