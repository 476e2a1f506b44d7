"""Writing a model and reading it back, by affsolve and by HiGHS."""

import highspy
import numpy as np
from scipy import sparse

from affsolve import Problem, read
from affsolve.formats.text.packing import packed
from affsolve.jobs.convert import converted

INF = np.inf
BOUNDS = ("row_lower", "row_upper", "col_lower", "col_upper")


def saved(problem, format, path, **options):
    """Writes one file, and returns what it loses."""
    written = converted(problem, format, **options)
    path.write_bytes(b"".join(packed(*written.files, "")))
    return written.losses


def round_trip(problem, format, path):
    losses = saved(problem, format, path)
    return read(path), losses


def numbers(problem, zero=-0.0):
    """Every number as its bits. With `zero=0.0`, -0.0 counts as 0.0."""
    vectors = {name: getattr(problem, name) for name in ("c", *BOUNDS)} | {"A": problem.A.data}
    return {name: (vector + zero).tobytes() for name, vector in vectors.items()} | {
        "pattern": (problem.A.indptr.tobytes(), problem.A.indices.tobytes()),
        "objective": (problem.constant, problem.maximize),
    }


def names(problem):
    return list(problem.row_names), list(problem.col_names)


def mps_only(problem):
    return problem.name, problem.objective_name, problem.integer.tolist()


def highs_with(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("small_matrix_value", 1e-12)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def read_by_highs(path):
    lp = highs_with(path).getLp()
    matrix = lp.a_matrix_
    return Problem(
        lp.col_cost_,
        sparse.csc_array((matrix.value_, matrix.index_, matrix.start_), (lp.num_row_, lp.num_col_)),
        *(getattr(lp, f"{bound}_") for bound in BOUNDS),
        constant=lp.offset_,
        maximize=lp.sense_.name == "kMaximize",
        integer=[kind.name == "kInteger" for kind in lp.integrality_] or False,
        row_names=lp.row_names_,
        col_names=lp.col_names_,
    )


def assert_same_for_highs(problem, path):
    theirs = read_by_highs(path)
    assert numbers(theirs, zero=0.0) == numbers(problem, zero=0.0)
    assert names(theirs) == names(problem)
    assert np.array_equal(theirs.integer, problem.integer)
