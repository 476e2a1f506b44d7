"""`affsolve solve`."""

import gzip
import math
import re

import highspy
import numpy as np
import pytest
from support.cli import DATA, FARMER, affsolve, child, made_up_result, on_terminal, posix_only

from affsolve.options import METHODS
from affsolve.result import Iteration, Residuals

KEYS = [
    *("format_version", "status", "message", "objective", "method", "finished_by", "iterations"),
    *("solve_seconds", "x", "reduced_costs", "duals", "activities", "residuals", "certificate"),
    *("history", "warnings", "sense", "penalized_objective", "basis", "ranging"),
    *("slacks", "unique", "movable", "conflict", "reused", "exact", "proof", "bound"),
]


@pytest.fixture
def outcome(monkeypatch):
    """Make the solver report the given history and end with the given result, or error."""

    def arrange(result):
        def run(problem, options, *, on_iteration=None, **_):
            if isinstance(result, BaseException):
                raise result
            for record in result.history if on_iteration else ():
                on_iteration(record)
            return result

        monkeypatch.setattr("affsolve.solver.run", run)

    return arrange


def rows_by_first_word(text):
    return {words[0]: words[1:] for words in map(str.split, text.splitlines()) if words}


def test_display():
    run = affsolve("solve", FARMER)
    assert (run.code, run.err) == (0, "")
    assert run.out.isascii()
    assert "\x1b" not in run.out
    assert max(map(len, run.out.splitlines())) <= 80
    shown = rows_by_first_word(run.out)
    assert {"Model", "Presolved", "Factor", "iter", "Residuals", "Work"} <= shown.keys()
    assert shown["Size"] == ["5", "rows,", "9", "columns,", "13", "nonzeros"]
    assert shown["0"][0] == "start"
    assert shown["Status"] == ["optimal"]
    assert float(*shown["Objective"]) == pytest.approx(-167666.667, rel=1e-7)
    assert list(map(float, shown["plant_wheat"])) == pytest.approx([183.333], abs=0.01)
    assert list(map(float, shown["buy_wheat"])) == pytest.approx([68], abs=0.01)
    assert shown["land"] == ["row", "<=", "500", "-360"]


def test_quiet():
    run = affsolve("solve", DATA / "bakery.mps", "--quiet")
    shown = rows_by_first_word(run.out)
    assert list(shown) == ["Status", "Objective"]
    assert float(*shown["Objective"]) == pytest.approx(552)


@pytest.mark.parametrize("method", METHODS)
def test_json(method):
    run = affsolve("solve", FARMER, "--json", "--method", method)
    answer = run.json
    assert (run.code, run.err) == (0, "")
    assert list(answer) == KEYS
    assert (answer["format_version"], answer["status"], answer["method"]) == (1, "optimal", method)
    assert answer["x"]["plant_beets"] == pytest.approx(250)
    assert answer["reduced_costs"]["buy_wheat"] == pytest.approx(68, abs=1e-3)
    assert list(answer["activities"]) == ["land", "wheat", "corn", "beets", "quota"]
    assert list(answer["duals"].values()) == pytest.approx(
        [-360, 170, 163.889, -25.833, -10.167], abs=1e-3
    )
    assert answer["certificate"] is None
    assert answer["history"][-1]["iteration"] == answer["iterations"]


def test_json_has_null_for_what_is_not_finite(outcome):
    record = Iteration(0, "primal", "start", math.inf, -math.inf, math.nan, 1, 1, np.float32(1), 0)
    x = np.array([math.nan, math.inf, 1.5])
    residuals = Residuals(0.0, math.inf, math.nan)
    outcome(
        made_up_result("stalled", objective=math.nan, x=x, residuals=residuals, history=[record])
    )
    answer = affsolve("solve", DATA / "bakery.mps", "--json").json
    assert answer["objective"] is answer["duals"] is answer["history"][0]["dual_objective"] is None
    assert answer["x"] == {"bread": None, "rolls": None, "cakes": 1.5}
    assert answer["residuals"] == {"primal": 0, "dual": None, "gap": None}
    assert affsolve("solve", DATA / "bakery.mps").code == 5


@pytest.mark.parametrize(("status", "first"), [("infeasible", "flour"), ("unbounded", "bread")])
def test_certificate_is_by_row_or_by_column(outcome, status, first):
    outcome(made_up_result(status, certificate=np.array([1.0, 0, 0])))
    assert affsolve("solve", DATA / "bakery.mps", "--json").json["certificate"][first] == 1


def recomputed_residuals(path, answer):
    """The three residuals by their definitions, with none of affsolve's code."""
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    lp = highs.getLp()
    A = np.zeros((lp.num_row_, lp.num_col_))
    columns = np.repeat(np.arange(lp.num_col_), np.diff(lp.a_matrix_.start_))
    A[lp.a_matrix_.index_, columns] = lp.a_matrix_.value_
    c = np.array(lp.col_cost_)
    x = np.array([answer["x"][name] for name in lp.col_names_])
    y = np.array([answer["duals"][name] for name in lp.row_names_])
    sense = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1

    # Rows and columns alike have a value, two bounds and a multiplier.
    value = np.concatenate([A @ x, x])
    lower = np.concatenate([lp.row_lower_, lp.col_lower_])
    upper = np.concatenate([lp.row_upper_, lp.col_upper_])
    multiplier = np.concatenate([y, c - A.T @ y])
    value_scale = 1 + np.concatenate([abs(A) @ abs(x), abs(x)])
    multiplier_scale = 1 + np.concatenate([abs(y), abs(c) + abs(A).T @ abs(y)])
    bound = np.where(sense * multiplier > 0, lower, upper)
    finite = np.isfinite(bound)
    objective = c @ x + lp.offset_

    assert answer["objective"] == pytest.approx(objective, rel=1e-12)
    stated = [*answer["activities"].values(), *answer["reduced_costs"].values()]
    true = np.concatenate([A @ x, c - A.T @ y])
    scale = np.concatenate([value_scale[: len(y)], multiplier_scale[len(y) :]])
    assert np.max(abs(stated - true) / scale) <= 1e-12
    excess = np.maximum(np.maximum(lower - value, value - upper), 0)
    parts = abs(multiplier * (value - np.where(finite, bound, 0)))
    return {
        "primal": np.max(excess / np.maximum(value_scale - 1, excess + 1e-300)),
        "dual": np.max((abs(multiplier) / (multiplier_scale - 1 + 1e-300))[~finite], initial=0),
        "gap": parts.sum() / abs(c @ x),
    }


def assert_residuals_agree(path, flags):
    """The recomputation has no floors, which on a large model take something off."""
    answer = affsolve("solve", path, "--json", *flags).json
    residuals = recomputed_residuals(path, answer)
    if path.parent == DATA:
        assert answer["residuals"] == pytest.approx(residuals, rel=1e-6, abs=1e-12)
    assert residuals["gap"] / 2 - 1e-12 <= answer["residuals"]["gap"] <= residuals["gap"] + 1e-12
    assert (answer["status"] == "optimal") == (max(answer["residuals"].values()) <= 1e-6)


# Cut short, the residuals are large: agreement then shows that the definitions are the same.
finished_or_not = pytest.mark.parametrize("flags", [[], ["--max-iter", 1]])


@finished_or_not
@pytest.mark.parametrize("name", ["bakery", "farmer", "transport"])
def test_residuals_of_examples_can_be_recomputed(name, flags):
    assert_residuals_agree(DATA / f"{name}.mps", flags)


# e226 has a constant, boeing2 ranges, capri free and fixed columns, kb2 upper bounds.
@finished_or_not
@pytest.mark.parametrize("name", ["afiro", "e226", "boeing2", "capri", "kb2"])
def test_residuals_on_netlib_can_be_recomputed(name, flags, problems, tmp_path):
    path = tmp_path / f"{name}.mps"
    path.write_bytes(gzip.decompress((problems / "netlib" / f"{name}.mps.gz").read_bytes()))
    assert_residuals_agree(path, flags)


@pytest.mark.parametrize(
    ("status", "code"),
    [("infeasible", 3), ("unbounded", 4), ("stalled", 5), ("interrupted", 130)],
)
def test_exit_code_follows_the_status(outcome, status, code):
    outcome(made_up_result(status))
    run = affsolve("solve", FARMER)
    assert run.code == code
    assert re.search(rf"Status +{status}\n +This is why\.", run.out)


@pytest.mark.parametrize(
    ("flag", "status"), [("--max-iter", "iteration_limit"), ("--time-limit", "time_limit")]
)
def test_limits(flag, status):
    run = affsolve("solve", FARMER, "--json", flag, 0)
    assert (run.code, run.json["status"]) == (5, status)


def test_sense_can_be_overridden():
    run = affsolve("solve", DATA / "transport.mps", "--maximize")
    assert "maximize freight" in run.out
    assert float(*rows_by_first_word(run.out)["Objective"]) == pytest.approx(865)


def test_handover_is_shown(outcome):
    methods = ["primal", "primal", "predictor-corrector", "predictor-corrector"]
    history = [Iteration(i, method, "newton", *[0.5] * 7) for i, method in enumerate(methods)]
    outcome(made_up_result("stalled", history=history))
    shown = affsolve("solve", FARMER).out
    assert shown.count("handed over") == 1
    assert re.search(r"\n +1 .*\n-+ handed over to predictor-corrector -+\n +2 ", shown)


def test_factor_too_large(outcome):
    outcome(MemoryError("the factor needs 900 GB"))
    affsolve("solve", FARMER, "--json").assert_refused("900 GB", code=5)


def test_ctrl_c_outside_the_iterations(outcome):
    outcome(KeyboardInterrupt())
    run = affsolve("solve", FARMER, "--json")
    assert (run.code, run.out, run.err.strip()) == (130, "", "")


@pytest.mark.parametrize("flags", [[], ["--json"], ["--quiet"]])
def test_warning_goes_to_standard_error_once(flags, tmp_path):
    model = tmp_path / "integer.mps"
    model.write_text((DATA / "bakery.mps").read_text().replace(" UP ", " UI "))
    run = affsolve("solve", model, *flags)
    assert run.code == 0
    assert re.fullmatch(r"warning: .*integer.*\n", run.err, re.IGNORECASE)
    assert "warning:" not in run.out


@pytest.mark.parametrize(
    "content",
    [None, "folder", b"", bytes(range(256)) * 8, gzip.compress(FARMER.read_bytes())[:200]],
    ids=["missing", "folder", "empty", "binary", "truncated"],
)
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_bad_input_is_one_line(content, flags, tmp_path):
    path = tmp_path / "model.mps.gz"
    if content == "folder":
        path.mkdir()
    elif content is not None:
        path.write_bytes(content)
    affsolve("solve", path, *flags).assert_refused(path.name)


@pytest.mark.parametrize(("dash", "pack"), [(["-"], bytes), ([], gzip.compress)])
def test_pipe(dash, pack):
    run = child("solve", *dash, "--json", input=pack(FARMER.read_bytes()))
    assert run.json["objective"] == pytest.approx(-167666.667)


def test_empty_pipe():
    child("solve", input=b"").assert_refused("empty")


@posix_only
def test_terminal_without_a_model_gets_help():
    code, shown = on_terminal("solve")
    assert code == 2
    assert shown.startswith("Usage: affsolve solve")


def farmer_with_row(name, folder):
    path = folder / "model.mps"
    path.write_text(FARMER.read_text().replace("quota", name), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("name", "shown"),
    [("[red]x[/]", "[red]x[/]"), ("=1+1", "=1+1"), ('{"\\}', '{"\\}'), ("a\x1b[2J", r"a\x1b[2J")],
)
def test_names_are_text(name, shown, tmp_path):
    model = farmer_with_row(name, tmp_path)
    assert shown in rows_by_first_word(affsolve("solve", model).out)
    run = affsolve("solve", model, "--json")
    assert name in run.json["duals"]
    assert "\x1b" not in run.out


def test_file_names_are_text():
    affsolve("solve", "a\nb\x1b[2J.mps").assert_refused(r"a\nb\x1b[2J.mps")


def test_name_that_the_terminal_cannot_encode(tmp_path):
    run = child("solve", farmer_with_row("blé", tmp_path), env={"PYTHONIOENCODING": "ascii"})
    assert run.code == 0
    assert r"bl\xe9" in run.out
