"""Netlib through each format, and the files that other programs write."""

import csv

import highspy
import pulp
import pytest
from support.cli import DATA
from support.convert import (
    INF,
    assert_same_for_highs,
    highs_with,
    mps_only,
    names,
    numbers,
    round_trip,
    saved,
)

from affsolve import Problem, read

TABLE = csv.DictReader((DATA / "references.csv").read_text("utf-8").splitlines())
NETLIB = {row["name"]: row for row in TABLE if row["set"] == "netlib"}
# Between them: ranges, every common type of bound, and a constant.
VARIED = ["afiro", "boeing2", "capri", "e226", "recipe", "seba", "stair", "vtp.base"]


@pytest.fixture
def source(name, problems):
    path = problems / "netlib" / NETLIB[name]["file"]
    if not path.exists():
        pytest.skip(f"{path.name} is not there; get it from {NETLIB[name]['url']}")
    return path


@pytest.mark.parametrize("name", NETLIB)
def test_netlib_reads_back_identical(source, tmp_path):
    model, file = read(source), tmp_path / "model.mps"
    back, losses = round_trip(model, "mps", file)
    assert (numbers(back), names(back), mps_only(back)) == (
        (numbers(model), names(model), mps_only(model))
    )
    assert ["constant" in loss for loss in losses] == [True] * bool(model.constant)
    assert_same_for_highs(model, file)

    back, _ = round_trip(model, "table", file)
    assert (numbers(back), names(back), back.warnings) == (numbers(model), names(model), ())
    file.unlink()


@pytest.mark.parametrize("name", [*VARIED, "forplan"])
def test_standard_form_has_the_same_optimum(name, source, tmp_path):
    saved(read(source), "mps", tmp_path / "standard.mps", standard=True)
    highs = highs_with(tmp_path / "standard.mps")
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(float(NETLIB[name]["objective"]), rel=1e-8)


@pytest.mark.parametrize("name", VARIED)
def test_netlib_as_highspy_writes_it(source, tmp_path):
    model, file = read(source), tmp_path / "model.mps"
    saved(model, "mps", file)
    assert highs_with(file).writeModel(str(file)) == highspy.HighsStatus.kOk
    assert (numbers(read(file), 0.0), names(read(file))) == (numbers(model, 0.0), names(model))


# Integer and other columns with each kind of bound, and each kind of row.
MIXED = Problem(
    [3, -2, 0.5, 1, 4, -1, 2],
    [[1, 2, 0, 0, 1, 0, 1], [0, 1, -1, 0.25, 0, 1, 0], [1, 0, 1, 1, 0, 0, 0]],
    [-INF, -2, 3],
    [40, INF, 3],
    [0, -INF, -INF, 2, 0, 0, -3],
    [INF, INF, -1, 2, 1, INF, 9],
    maximize=True,
    integer=[0, 0, 0, 0, 1, 1, 1],
)


def assert_reads_as_mixed(file):
    model = read(file)
    assert (numbers(model, 0.0), names(model)) == (numbers(MIXED), names(MIXED))
    assert model.integer.tolist() == MIXED.integer.tolist()


def test_file_written_by_highspy(tmp_path):
    highs = highspy.Highs()
    highs.silent()
    x = [
        highs.addVariable(lower, upper, cost, highspy.HighsVarType(int(integer)), name)
        for lower, upper, cost, integer, name in zip(
            MIXED.col_lower, MIXED.col_upper, MIXED.c, MIXED.integer, MIXED.col_names, strict=True
        )
    ]
    for i, row in enumerate(MIXED.A.toarray()):
        activity = highs.qsum(a * column for a, column in zip(row.tolist(), x, strict=True) if a)
        highs.addConstr(activity == [MIXED.row_lower[i], MIXED.row_upper[i]], MIXED.row_names[i])
    highs.setMaximize()
    highs.writeModel(str(tmp_path / "highs.mps"))
    assert_reads_as_mixed(tmp_path / "highs.mps")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("with_objsense", [False, True])
def test_file_written_by_pulp(with_objsense, tmp_path):
    x = [
        pulp.LpVariable(
            name,
            None if lower == -INF else lower,
            None if upper == INF else upper,
            pulp.LpInteger if integer else pulp.LpContinuous,
        )
        for name, lower, upper, integer in zip(
            MIXED.col_names, MIXED.col_lower, MIXED.col_upper, MIXED.integer, strict=True
        )
    ]
    first, second, third = (pulp.lpDot(row, x) for row in MIXED.A.toarray().tolist())
    model = pulp.LpProblem("mixed", pulp.LpMaximize)
    model += pulp.lpDot(MIXED.c.tolist(), x)
    model += first <= 40, "r1"
    model += second >= -2, "r2"
    model += third == 3, "r3"
    model.writeMPS(str(tmp_path / "pulp.mps"), with_objsense=with_objsense)
    assert_reads_as_mixed(tmp_path / "pulp.mps")
