"""The public test sets, against their reference answers."""

import csv
import json
from dataclasses import replace
from importlib.resources import files

import pytest
from conflicts import highs_least_change, needless_bounds, with_only
from exact_answers import with_a_digit_changed
from referee import VERDICTS, answer_fault, proof_fault, vertex_fault
from support.check import assert_check_tells_right_from_wrong
from support.cli import affsolve as run
from support.potential import assert_potential_falls

import affsolve
from affsolve.options import SIMPLEX_METHODS

with files("affsolve.data").joinpath("references.csv").open() as table:
    REFERENCES = list(csv.DictReader(table))


def members(*sets, most_rows=10**9):
    chosen = [row for row in REFERENCES if row["set"] in sets and int(row["rows"]) <= most_rows]
    return [pytest.param(row, id=f"{row['set']}-{row['name']}") for row in chosen]


def read(problems, row):
    return affsolve.read(problems / row["set"] / row["file"])


@pytest.mark.parametrize("method", ["primal", "predictor-corrector"])
@pytest.mark.parametrize("row", members("netlib", "kennington", "meszaros"))
def test_optimum_without_handover(problems, row, method):
    problem = read(problems, row)
    result = affsolve.solve(problem, method=method, handover=False)
    assert answer_fault(problem, result, "optimal", float(row["objective"])) is None
    if method == "primal":
        assert_check_tells_right_from_wrong(problem, result)


@pytest.mark.parametrize(("method", "handover"), [("dual", False), ("primal-dual", True)])
@pytest.mark.parametrize("row", members("netlib", most_rows=3000))
def test_other_affine_scaling_methods(problems, row, method, handover):
    problem = read(problems, row)
    result = affsolve.solve(problem, method=method, handover=handover)
    assert answer_fault(problem, result, "optimal", float(row["objective"])) is None


@pytest.mark.parametrize("row", members("netlib", most_rows=3000))
def test_potential_reduction_and_self_dual(problems, row):
    problem = read(problems, row)
    for method in ("self-dual", "potential-reduction"):
        result = affsolve.solve(problem, method=method, handover=False)
        assert answer_fault(problem, result, "optimal", float(row["objective"])) is None
    assert_potential_falls(result.history)


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("row", members("infeasible"))
def test_infeasible_with_proof(problems, row, presolve):
    problem = read(problems, row)
    result = affsolve.solve(problem, presolve=presolve)
    # cplex2 is feasible within the tolerance, so either verdict is right if its proof holds.
    assert result.status == "infeasible" or row["name"] == "cplex2"
    assert proof_fault(problem, result) is None
    assert_check_tells_right_from_wrong(problem, result)


# cplex2 is feasible within the tolerance of HiGHS, which therefore cannot judge it.
CLEARLY_INFEASIBLE = [each for each in members("infeasible") if each.id != "infeasible-cplex2"]


@pytest.mark.parametrize("row", CLEARLY_INFEASIBLE)
def test_self_dual_proves_infeasibility_in_one_run(problems, row, without_auxiliary_programs):
    problem = read(problems, row)
    result = affsolve.solve(problem, method="self-dual", presolve=False, handover=False)
    assert (result.status, result.finished_by) == ("infeasible", "self-dual")
    assert proof_fault(problem, result) is None


@pytest.mark.parametrize("row", CLEARLY_INFEASIBLE)
def test_irreducible_conflict(problems, row):
    problem = read(problems, row)
    result = affsolve.solve(problem, conflict=True)
    bounds = list(result.conflict.bounds)
    assert result.conflict.irreducible
    assert proof_fault(with_only(problem, bounds), result) is None
    assert needless_bounds(problem, bounds) == []


@pytest.mark.parametrize("row", CLEARLY_INFEASIBLE)
def test_least_repair(problems, row):
    problem = read(problems, row)
    found = affsolve.repair(problem)
    # The costs of cplex1 have a ray, whatever its bounds.
    assert found.status == ("unbounded" if row["name"] == "cplex1" else "optimal")
    assert proof_fault(found.problem, found.result) is None
    total = sum(abs(change.to - change.from_) for change in found.changes)
    assert total == pytest.approx(highs_least_change(problem), rel=1e-3)


@pytest.mark.parametrize("row", members("netlib", most_rows=6200))
def test_maximised_with_proof(problems, row):
    problem = replace(read(problems, row), maximize=True)
    result = affsolve.solve(problem)
    assert result.status in VERDICTS
    assert result.status != "infeasible"
    assert proof_fault(problem, result) is None
    assert_check_tells_right_from_wrong(problem, result)


@pytest.mark.parametrize("row", members("netlib", most_rows=6200))
def test_crossover(problems, row):
    problem = read(problems, row)
    result = affsolve.solve(problem, vertex=True)
    assert answer_fault(problem, result, "optimal", float(row["objective"])) is None
    assert vertex_fault(problem, result) is None


@pytest.mark.parametrize("row", members("netlib", "infeasible", most_rows=3000))
@pytest.mark.parametrize("method", SIMPLEX_METHODS)
def test_simplex(problems, row, method):
    problem = read(problems, row)
    result = affsolve.solve(problem, method=method, handover=False)
    assert proof_fault(problem, result) is None
    if row["status"] == "optimal":
        assert answer_fault(problem, result, "optimal", float(row["objective"])) is None
        assert vertex_fault(problem, result) is None


# The rest take seconds each, and `benchmarks/exact_answers.py` runs them. d2q06c needs pivots.
QUICK_TO_PROVE = [
    each
    for each in members("netlib", "infeasible")
    if int(each.values[0]["nonzeros"]) < 6000 or each.id == "netlib-d2q06c"
]


@pytest.mark.parametrize("row", QUICK_TO_PROVE)
def test_exact_verdict(problems, row, tmp_path):
    model, answer = problems / row["set"] / row["file"], tmp_path / "answer.json"
    document = run("solve", model, "--exact", "--json").json
    assert document["status"] == row["status"]
    answer.write_text(json.dumps(document))
    assert run("check", model, answer, "--exact").code == 0
    if row["status"] == "optimal":
        assert document["objective"] == pytest.approx(float(row["objective"]), 1e-8)
        answer.write_text(json.dumps(with_a_digit_changed(document, int(row["rows"]))))
        assert run("check", model, answer, "--exact").code == 1
