"""A model in another format, and perhaps in standard form."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from affsolve.formats import FORMATS
from affsolve.formats.grid.writer import grid_rows
from affsolve.formats.tables.writer import write_three_files
from affsolve.formats.text.writing import Unwritable, Written, examples, spelled
from affsolve.formats.workbook.writer import workbook_bytes
from affsolve.forms.plain_form import PlainForm, plain_form
from affsolve.problem import Problem, variant
from affsolve.words.phrasing import counted, quoted

THREE_FILES, WORKBOOK = "three files", "workbook"


def _write_workbook(problem: Problem) -> Written:
    losses: list[str] = []
    return Written([iter([workbook_bytes({"Model": grid_rows(problem, losses)})])], losses)


_WRITERS = {each.name: each.write for each in FORMATS}
_WRITERS |= {THREE_FILES: write_three_files, WORKBOOK: _write_workbook}


def converted(model: Problem, format: str, *, standard: bool = False) -> Written:
    """`format` is the name of one of `FORMATS`, THREE_FILES or WORKBOOK. Raises Unwritable."""
    write = _WRITERS[format]
    if not standard:
        return write(model)
    try:
        form = plain_form(model)
    except OverflowError as error:
        raise Unwritable(str(error)) from None
    left_out = form.problem.constant if write is write_three_files else 0.0
    written = write(variant(form.problem, constant=form.problem.constant - left_out))
    return Written(written.files, [*_changes(model, form, left_out), *written.losses])


def _changes(model: Problem, form: PlainForm, left_out: float) -> Iterator[str]:
    """What it takes to read the standard form's answer as the model's."""
    if left_out or model.maximize:
        causes = ["The standard form is minimized"] if model.maximize else []
        causes += ["three files hold no constant"] if left_out else []
        formula = _sum(form.sense * left_out, form.sense, "z")
        cause = ", and ".join(causes)
        yield (
            f"{cause[0].upper()}{cause[1:]}: "
            f"if the new objective is z, the model's objective is {formula}."
        )
    if formulas := list(_substitutions(model, form)):
        yield f"Replaced {counted(len(formulas), 'column')}: {examples(formulas)}."
    if free := [quoted(model.row_names[i]) for i in np.flatnonzero(~form.kept_rows).tolist()]:
        yield f"Left out {counted(len(free), 'row')} without bounds: {examples(free)}."
    if integers := int(model.integer.sum()):
        yield f"The standard form has no integrality: {counted(integers, 'column')} lost it."


def _substitutions(model: Problem, form: PlainForm) -> Iterator[str]:
    names = form.problem.col_names
    negative_parts = dict(zip(reversed(form.split.tolist()), reversed(names), strict=False))
    for j, (old, new) in enumerate(zip(model.col_names, names, strict=False)):
        if j in negative_parts:
            yield f"{quoted(old)} = {quoted(new)} - {quoted(negative_parts[j])}"
        elif old != new:
            yield f"{quoted(old)} = {_sum(float(form.origin[j]), form.sign[j], quoted(new))}"


def _sum(constant: float, sign: float, name: str) -> str:
    """'2 + x', '2 - x' or '-x'."""
    if not constant:
        return name if sign > 0 else f"-{name}"
    return f"{spelled(constant)} {'+' if sign > 0 else '-'} {name}"
