"""Files that other programs wrote. tests/samples/writers holds one small model from each."""

import pytest
from support.cli import SAMPLES
from support.convert import highs_with, saved
from support.csv import load, refusal

from affsolve import read, solve

HIGHS = (
    "\\ File written by HiGHS .lp file handler|min| obj: +1 1 -1 7e1 +1 8A  +7|st| 1lo: +1 1 >= +1|"
)


@pytest.mark.parametrize(
    ("name", "objective"),
    [
        *(("pulp.lp", 13), ("linopy.lp", 13), ("pyomo.lp", 20), ("glpsol.lp", 20)),
        *(("lp_solve_free_max.mps", 14), ("lp_solve_fixed_max.mps", 14)),
        *(("lp_solve_free_min.mps", 4), ("lp_solve_fixed_min.mps", 4)),
        *(("libreoffice.xlsx", 2250), ("libreoffice.ods", 2250)),
    ],
)
def test_the_optimum_is_the_writers_own(name, objective):
    assert solve(read(SAMPLES / "writers" / name)).objective == pytest.approx(objective)


@pytest.mark.parametrize("name", ["sample.v1.lp", "sample.v1.xlsx", "sample.v1.grid.csv"])
def test_our_stored_samples_still_open(name):
    assert solve(read(SAMPLES / "converted" / name)).objective == pytest.approx(20.5)


def test_highs_starts_names_with_digits():
    problem = load(HIGHS + "bounds| 1 <= 1e+05| 7e1 <= 3| 1 <= 8A|end")
    assert (problem.col_names, problem.row_names) == (("1", "7e1", "8A"), ("1lo",))
    assert (problem.col_lower.tolist(), problem.col_upper[:2].tolist()) == ([0, 0, 1], [1e5, 3])
    assert "line 7: both sides of the bound are names" in refusal(HIGHS + "bounds| 1 <= 7e1|end")
    assert "line 6: in a file from HiGHS" in refusal(HIGHS + " new: 2 x <= 1|end")


@pytest.mark.parametrize("name", ["afiro", "blend", "boeing2", "e226", "finnis", "forplan", "seba"])
def test_netlib_goes_to_highs_and_back(problems, name, tmp_path):
    problem = read(next((problems / "netlib").glob(f"{name}.mps*")))
    optimum = pytest.approx(solve(problem).objective, rel=1e-8)
    saved(problem, "lp", tmp_path / "ours.lp")
    saved(problem, "mps", tmp_path / "ours.mps")
    highs_with(tmp_path / "ours.mps").writeModel(str(tmp_path / "theirs.lp"))
    highs = highs_with(tmp_path / "ours.lp")
    highs.run()
    assert highs.getObjectiveValue() == optimum
    assert [solve(read(path)).objective for path in tmp_path.glob("*.lp")] == [optimum] * 2
