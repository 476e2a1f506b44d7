"""`solve --exact` and `check --exact`."""

import json
import sys
from fractions import Fraction as F

import pytest
from exact_answers import with_a_digit_changed
from support.cli import DATA, FARMER, SAMPLES, affsolve, child

BAKERY, WORKSHOP, WINDFALL = (DATA / f"{name}.mps" for name in ("bakery", "workshop", "windfall"))


@pytest.fixture
def checked(tmp_path):
    def run(model, document, *flags):
        (tmp_path / "answer.json").write_text(json.dumps(document))
        return affsolve("check", model, tmp_path / "answer.json", *flags)

    return run


@pytest.fixture
def written(tmp_path):
    def write(text):
        (tmp_path / "model.lp").write_text(text)
        return tmp_path / "model.lp"

    return write


def proof(model, *flags):
    return affsolve("solve", model, "--exact", "--json", *flags).json


def test_json():
    assert affsolve("solve", BAKERY, "--json").json["exact"] is None
    assert proof(BAKERY)["exact"] == {
        "objective": "552",
        "x": {"bread": "10", "rolls": "3", "cakes": "6"},
        "duals": {"flour": "2", "oven": "0", "hours": "8"},
        "certificate": None,
    }
    assert list(proof(WORKSHOP)["exact"]["certificate"].values()) == ["4", "1", "-2", "0"]
    assert proof(WINDFALL)["exact"]["certificate"]["export"] == "4"


def test_display():
    out = affsolve("solve", FARMER, "--exact").out
    assert "Exact      -503000/3\n" in out
    assert "183.3333 550/3" in " ".join(out.split())
    assert max(map(len, out.splitlines())) <= 80


@pytest.mark.parametrize("model", [BAKERY, FARMER, WORKSHOP, WINDFALL])
def test_both_checks_accept_it(model, checked):
    document = proof(model)
    assert checked(model, document).code == 0
    report = checked(model, document, "--exact", "--json").json
    assert (report["ok"], report["proved"]) == (True, document["status"])


@pytest.mark.parametrize("name", ["bakery", "workshop", "windfall"])
def test_stored_files(name):
    stored = SAMPLES / "solutions" / f"{name}.exact.v1.json"
    assert affsolve("check", DATA / f"{name}.mps", stored, "--exact").code == 0


@pytest.mark.parametrize("model", [BAKERY, FARMER])
def test_any_changed_digit_is_rejected(model, checked):
    document = proof(model)
    bare = {key: document[key] for key in ("status", "exact")}
    assert checked(model, bare, "--exact").code == 0
    codes = {checked(model, with_a_digit_changed(bare, k), "--exact").code for k in range(25)}
    assert codes == {1}


NEARLY = "1000000000000000000000000000001/1000000000000000000000000000000"


@pytest.mark.parametrize(
    ("model", "changes", "words"),
    [
        (BAKERY, {"x": {"bread": "11"}}, "row 'flour' is outside its bounds"),
        (BAKERY, {"x": {"cakes": "7"}}, "column 'cakes' is outside"),
        (BAKERY, {"x": {"bread": "9"}}, "row 'flour' has a price, but"),
        (BAKERY, {"duals": {"oven": "-1/1" + "0" * 30}}, "has a price, but"),
        (BAKERY, {"objective": "553"}, "the objective is not"),
        (BAKERY, {"duals": None}, "missing"),
        (WORKSHOP, {"certificate": {"legs": "-1"}}, "infinite bound"),
        (WORKSHOP, {"certificate": {"order": "0"}}, "not positive"),
        (WORKSHOP, {"certificate": dict.fromkeys(["order", "legs", "lathe"], "0")}, "not positive"),
        (WORKSHOP, {"certificate": None}, "no multipliers"),
        (WINDFALL, {"certificate": {"wheat": NEARLY}}, "runs into a bound"),
        (WINDFALL, {"certificate": {"wheat": "0", "export": "0"}}, "does not improve"),
        (WINDFALL, {"x": {"wheat": "-1"}}, "outside its bounds"),
        (WINDFALL, {"x": None}, "missing"),
    ],
)
def test_flaws_are_named(model, changes, words, checked):
    document = proof(model)
    for key, change in changes.items():
        is_part = isinstance(change, dict)
        document["exact"][key] = document["exact"][key] | change if is_part else change
    run = checked(model, document, "--exact", "--json")
    assert (run.code, run.json["proved"]) == (1, None)
    assert words in run.json["message"]


def test_other_optimal_duals_need_another_basis(written, checked):
    model = written("min x\nst\n a: x >= 1\n b: y = 0\nend\n")
    document = proof(model)
    document["basis"] = {"columns": {"x": "basic", "y": "basic"}, "rows": {"a": "lower"}}
    assert checked(model, document, "--exact").code == 0
    document["exact"]["duals"]["b"] = "-1/1" + "0" * 400
    assert "'y' is not basic" in checked(model, document, "--exact", "--json").json["message"]
    assert checked(model, document | {"basis": None}, "--exact").code == 0
    assert checked(model, document | {"basis": {"columns": {"x": "lower"}}}, "--exact").code == 1


def test_the_rest_of_the_file_must_agree(checked):
    document = proof(BAKERY)
    for change in (
        {"objective": 552.0000001},
        {"x": [10, 3, 6.0000001]},
        {"duals": [2, 1e-30, 8]},
        {"status": "infeasible"},
        {"status": "unbounded"},
        {"status": "stalled"},
        {"exact": None},
    ):
        assert checked(BAKERY, document | change, "--exact").code == 1
    run = checked(BAKERY, document, "--exact", "--minimize")
    assert (run.code, "give --maximize" in run.err) == (1, True)


@pytest.mark.parametrize("bad", ["1/0", "0.5", "1e9999999999", " 1", "1/-2", "\u0663", 3, [], None])
def test_what_is_no_fraction(bad, checked):
    document = proof(BAKERY)
    document["exact"]["x"]["rolls"] = bad
    checked(BAKERY, document, "--exact").assert_refused("answer.json", "column 'rolls'")
    assert checked(BAKERY, document).code == 0


def test_other_bad_input(checked):
    document = proof(BAKERY)
    checked(BAKERY, document, "--exact", "--tol", 1e-6).assert_refused("no tolerance")
    checked(BAKERY, document | {"exact": 5}, "--exact").assert_refused("an object")
    checked(BAKERY, document | {"exact": {"x": ["1"]}}, "--exact").assert_refused("{name:")
    checked(BAKERY, document | {"exact": {"x": {"a": "1"}}}, "--exact").assert_refused("no column")


def test_a_margin_that_floating_point_cannot_show(written, checked):
    model = written("min x\nst\n a: x + y >= 1.00000000000000000001\n b: x + y <= 1\nend\n")
    run = affsolve("solve", model, "--exact")
    assert (run.code, "Exactly, it is infeasible" in run.err) == (3, True)
    assert "add up to 1e-20." in " ".join(run.out.split())
    assert ">= 1.00000000000000000001" in run.out
    assert "repair" not in run.out
    assert checked(model, proof(model), "--exact").code == 0
    assert "--exact checks" in checked(model, proof(model), "--json").json["message"]


def test_the_conflict_is_the_exact_one(written):
    rows = "a: x + y >= 2\n b: x + 1.000000000001 y <= 1\n"
    model = written(f"min x\nst\n {rows}bounds\n x free\nend\n")
    assert proof(model)["exact"]["certificate"] == {"a": "1", "b": "-1"}
    assert "y column >= 0 " in " ".join(affsolve("solve", model, "--exact").out.split())
    rows += " c: p <= 0.3\n d: p >= 0.30000000000000004\n"
    conflict = proof(written(f"min p\nst\n {rows}bounds\n x free\n y free\nend\n"))["conflict"]
    assert [bound["name"] for bound in conflict["bounds"]] == ["c", "d"]


def test_tiny_prices_and_slacks_count(written):
    rows = "a: x + y <= 1\n b: y <= 1.0000000000001\n"
    model = written(f"max x + 1.0000000000001 y\nst\n {rows}end\n")
    document = proof(model)
    assert (document["unique"], document["slacks"]) == (True, {"a": 0, "b": 1e-13})
    assert affsolve("solve", model, "--exact").out.split("row with room")[1].count("\nb ") == 1
    assert proof(written(f"max x + y\nst\n {rows}end\n"))["unique"] is False


def test_a_value_beyond_the_doubles(written, checked):
    model = written("max x\nst\n 1e-400 x <= 1\nend\n")
    document = proof(model)
    assert (document["x"], document["exact"]["x"]) == ({"x": None}, {"x": "1" + "0" * 400})
    assert checked(model, document, "--exact").code == 0
    assert affsolve("solve", model, "--exact").code == 0


def test_a_large_whole_number_in_a_workbook(written, tmp_path):
    affsolve("convert", written("max 6.022e23 x\nst\n x <= 1\nend\n"), tmp_path / "model.xlsx")
    assert proof(tmp_path / "model.xlsx")["exact"]["objective"] == "6022" + "0" * 20


def test_fractions_too_long_for_str_and_for_a_double(written, checked):
    rows = "".join(f" 1e250 x{k + 1} - 3 x{k} >= 0\n" for k in range(20))
    model = written(f"min x20\nst\n x0 >= 1\n{rows}end\n")
    document = proof(model)
    assert document["exact"]["objective"] == f"{3**20}/1{'0' * 5000}"
    assert len(document["exact"]["objective"]) > sys.get_int_max_str_digits()
    assert checked(model, document, "--exact").code == 0
    assert "about 3.486784401e-4991" in affsolve("solve", model, "--exact", "--quiet").out


def test_without_gmpy2(tmp_path):
    (tmp_path / "gmpy2.py").write_text("raise ImportError")
    run = child("solve", FARMER, "--exact", "--json", env={"PYTHONPATH": str(tmp_path)})
    assert F(run.json["exact"]["objective"]) == F(-503000, 3)


def test_bench_takes_it():
    assert affsolve("bench", BAKERY, WORKSHOP, "--exact").code == 0
