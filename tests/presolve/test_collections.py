"""Public models through presolve, HiGHS and back."""

import csv

import pytest
from support.cli import DATA
from support.presolve import (
    assert_clean,
    optimum,
    proves_infeasible,
)

import affsolve
from affsolve.judge.optimality import audit
from affsolve.presolve import presolve

with (DATA / "references.csv").open(encoding="utf-8") as table:
    REFERENCES = list(csv.DictReader(table))

# Larger ones take HiGHS seconds each.
SMALL = [row for row in REFERENCES if row["set"] == "netlib" and int(row["nonzeros"]) < 20_000]
REFUTED = {"bgdbg1", "ceria3d", "galenet", "gran", "greenbea", "itest6", "mondou2", "woodinfe"}


@pytest.mark.parametrize("row", SMALL, ids=lambda row: row["name"])
@pytest.mark.parametrize("interior", [False, True], ids=["vertex", "interior"])
def test_netlib_answer_survives_the_way_back(problems, row, interior):
    problem = affsolve.read(problems / "netlib" / row["file"])
    done = presolve(problem, lambda: None)
    assert done.farkas is None
    assert done.ray is None
    assert_clean(done.problem)
    assert done.problem.A.nnz <= problem.A.nnz
    x, y = done.restore(*optimum(done.problem, interior))
    assert max(audit(problem, x, y).residuals.values()) <= 1e-7
    assert problem.c @ x + problem.constant == pytest.approx(float(row["objective"]), rel=1e-7)


@pytest.mark.parametrize(
    "row", [row for row in REFERENCES if row["set"] == "infeasible"], ids=lambda row: row["name"]
)
def test_conflict_comes_with_a_proof(problems, row):
    problem = affsolve.read(problems / "infeasible" / row["file"])
    farkas = presolve(problem, lambda: None).farkas
    if farkas is None:
        assert row["name"] not in REFUTED
    else:
        assert proves_infeasible(problem, farkas)
