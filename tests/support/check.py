"""`check` accepts a right answer from either file format, and rejects it once it is spoiled.

Whether a change makes an answer wrong is worked out here, with none of `verify`'s code.
"""

import io
from dataclasses import replace

import numpy as np

from affsolve import Options
from affsolve.formats.solutions.csv_writer import solution_csv
from affsolve.formats.solutions.json_writer import solution_json
from affsolve.formats.solutions.reader import read_solution
from affsolve.jobs.check import check

WRITERS = {"solution.json": solution_json, "solution.csv": solution_csv}
VECTORS = ("x", "reduced_costs", "activities", "duals", "certificate")

# A relative error that no tolerance in use lets pass.
PLAIN = 1e-3


def read_back(problem, result, file):
    text = "".join(WRITERS[file](problem, result))
    return read_solution(io.BytesIO(text.encode()), file, problem)


def assert_check_tells_right_from_wrong(problem, result, tol=Options.tol):
    """`problem` has the sense that was solved. Returns the names of the vectors that were spoiled.

    Only crossing bounds, or a model in which nothing can move, leave nothing to spoil.
    """
    for file in WRITERS:
        claim = read_back(problem, result, file)
        assert claim.objective == result.objective
        for name in VECTORS:
            written = getattr(result, name)
            if written is not None and written.size:
                assert getattr(claim, name).tobytes() == written.tobytes(), (file, name)
        report = check(problem, claim, tol)
        assert report.proved == result.status, (file, report.message)

    # With nothing derived left in the file, only the mathematics can object.
    bare = replace(result, objective=None, activities=None, reduced_costs=None, history=[])
    spoiled = []
    for name, (index, value), test in _wrong_entries(problem, result):
        wrong = replace(bare, **{name: _changed(getattr(result, name), index, value)})
        for file in WRITERS:
            report = check(problem, read_back(problem, wrong, file), tol)
            failed = [finding.name for finding in report.findings if not finding.passed]
            assert not report.ok, (file, name, index, value)
            assert set(test.split()) & set(failed), (file, name, index, value, report.message)
        spoiled.append(name)
    return spoiled


def _wrong_entries(problem, result):
    """The vector, the entry's index and wrong value, and the tests of which one must fail."""
    if result.x is not None and (entry := _infeasible_value(problem, result.x)):
        yield "x", entry, "primal"
    if result.status == "optimal":
        if problem.c.any():
            j = np.argmax(abs(problem.c))
            yield "x", (j, result.x[j] + (1 + abs(result.objective)) / problem.c[j]), "gap"
        yield from _wrong_dual(problem, result)
    elif result.status == "unbounded":
        yield "certificate", _wrong_step(problem, result.certificate), "certificate"
    elif result.certificate is not None:
        yield "certificate", _wrong_multiplier(problem, result.certificate), "certificate"


def _changed(vector, index, value):
    vector = vector.copy()
    vector[index] = value
    return vector


def _lines(problem):
    """The rows, then the columns' own bounds, as (lower, upper)."""
    return (
        np.concatenate([problem.row_lower, problem.col_lower]),
        np.concatenate([problem.row_upper, problem.col_upper]),
    )


def _largest_entry(line):
    """The index and value of the largest coefficient of a sparse row or column."""
    line = line.toarray().ravel()
    k = np.argmax(abs(line))
    return k, line[k]


def _infeasible_value(problem, x):
    """Carry a row, or else a column, past a bound by more than its own size."""
    A, (lower, upper) = problem.A, _lines(problem)
    rows = A.shape[0]
    movable = np.concatenate([abs(A).sum(axis=1) > 0, np.ones(len(x), bool)])
    for k in np.flatnonzero(movable & (np.isfinite(lower) | np.isfinite(upper)))[:1]:
        j, slope = _largest_entry(A[[k], :]) if k < rows else (k - rows, 1.0)
        value, size = ((A @ x)[k], (abs(A) @ abs(x))[k]) if k < rows else (x[j], abs(x[j]))
        bound, way = (lower[k], -1) if np.isfinite(lower[k]) else (upper[k], 1)
        return j, x[j] + (bound + way * (1 + size + abs(bound)) - value) / slope
    return None


def _wrong_dual(problem, result):
    """Move a dual until it, or a reduced cost, presses hard on a bound that is far away."""
    A, x, y, (lower, upper) = problem.A, result.x, result.duals, _lines(problem)
    rows, sense = len(y), -1 if problem.maximize else 1
    value = np.concatenate([A @ x, x])
    room = np.maximum(value - lower, upper - value)
    room[rows:][np.diff(A.indptr) == 0] = 0
    if not room.size or room.max() <= PLAIN:
        return
    # The last of the farthest: a column if there is one, whose sign the file does not show.
    k = np.flatnonzero(room == room.max())[-1]
    i, slope = (k, -1.0) if k < rows else _largest_entry(A[:, [k - rows]])
    now = np.concatenate([y, problem.c - A.T @ y])[k]
    size = 1 + np.concatenate([abs(y), abs(problem.c) + abs(A).T @ abs(y)])[k]
    way = sense if value[k] - lower[k] == room[k] else -sense
    target = way * (size + (1 + abs(result.objective)) / room[k])
    yield "duals", (i, y[i] - (target - now) / slope), "dual" if np.isinf(room[k]) else "dual gap"


def _wrong_step(problem, ray):
    """Turn the column that gains most so far back that the ray loses."""
    j = np.argmax(abs(problem.c * ray))
    return j, ray[j] - 2 * (problem.c @ ray) / problem.c[j]


def _wrong_multiplier(problem, y):
    """The mildest change to one of the largest multipliers that plainly breaks the proof."""
    for factor in (0, -1, -1e3, 1e3, -1e9, 1e9):
        for i in np.argsort(-abs(y))[:20]:
            if _proves_nothing(problem, _changed(y, i, factor * y[i])):
                return i, factor * y[i]
    raise AssertionError("found no multiplier that matters")


def _proves_nothing(problem, y):
    multipliers = np.concatenate([y, -problem.A.T @ y])
    sizes = np.concatenate([abs(y), abs(problem.A).T @ abs(y)])
    bounds = np.where(multipliers > 0, *_lines(problem))
    finite = np.isfinite(bounds)
    slips = abs(multipliers[~finite]) > PLAIN * sizes[~finite]
    return slips.any() or multipliers[finite] @ bounds[finite] <= 0
