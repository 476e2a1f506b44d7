"""The public test sets, read as HiGHS reads them."""

import bz2
import csv
import gzip
import io

import highspy
import numpy as np
import pytest
from scipy import sparse
from support.cli import DATA

from affsolve.formats import read

TABLE = DATA / "references.csv"
REFERENCES = list(csv.DictReader(TABLE.read_text("utf-8").splitlines()))
UNPACK = {".gz": gzip.decompress, ".bz2": bz2.decompress, ".mps": bytes}
# A larger archive is unpacked once, for both readers: bzip2 takes longer than they do.
SMALL_ARCHIVE = 200_000


def with_first_bound_set_only(text):
    """HiGHS merges the sets, and the infeasible greenbea has two."""
    head, header, tail = text.partition(b"\nBOUNDS")
    lines = tail.splitlines()
    sets = [line[4:12] for line in lines if line.startswith(b" ")]
    kept = [line for line in lines if not line.startswith(b" ") or line[4:12] == sets[0]]
    return head + header + b"\n".join(kept)


@pytest.mark.parametrize("reference", REFERENCES, ids=lambda row: f"{row['set']}/{row['name']}")
def test_same_model_as_highs(reference, problems, tmp_path):
    packed = problems / reference["set"] / reference["file"]
    if not packed.exists():
        pytest.skip(f"{packed.name} is not there; get it from {reference['url']}")
    plain = tmp_path / "model.mps"
    text = UNPACK[packed.suffix](packed.read_bytes())
    plain.write_bytes(with_first_bound_set_only(text))
    problem = read(packed if packed.stat().st_size < SMALL_ARCHIVE else io.BytesIO(text))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(plain))
    plain.unlink()
    lp = highs.getLp()

    sizes = [int(reference[key]) for key in ("rows", "columns", "nonzeros")]
    assert [*problem.A.shape, problem.A.nnz] == sizes
    assert list(problem.row_names) == lp.row_names_
    assert list(problem.col_names) == lp.col_names_
    assert (problem.constant, problem.maximize) == (lp.offset_, lp.sense_.name == "kMaximize")
    assert np.array_equal(problem.c, lp.col_cost_)
    for bound in ("row_lower", "row_upper", "col_lower", "col_upper"):
        assert np.array_equal(getattr(problem, bound), getattr(lp, bound + "_")), bound
    matrix = lp.a_matrix_
    theirs = sparse.csc_array((matrix.value_, matrix.index_, matrix.start_), problem.A.shape)
    assert (theirs != problem.A).nnz == 0
