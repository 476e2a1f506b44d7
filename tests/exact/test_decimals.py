"""With `exact=True`, every reader gives the decimals that were written, and their exact sums."""

import io
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.cli import DATA

import affsolve
from affsolve.forms.rational_form import rational_form

LONG = "1.00000000000000000001"
MPS = "NAME\nROWS\n N obj\n G r\nCOLUMNS\n x obj -1 r {}\nRHS\n b r {}\nRANGES\n b r {}\nENDATA\n"
# Each makes x as large as one row allows, and has that optimum.
MODELS = {
    "mps range": (MPS.format(1, 0.1, 0.2), F(3, 10)),
    "mps range beside a large side": (MPS.format(1, 1e17, "1D-3"), 10**17 + F(1, 1000)),
    "mps long": (MPS.format(LONG, 0, 1), 1 / F(LONG)),
    "mps 17 digits": (MPS.format(1, 0, "0.10000000000000001"), F("0.10000000000000001")),
    "mps 16 digits": (MPS.format(1, 0, "9.000000000000001"), F("9.000000000000001")),
    "mps whole": (MPS.format(1, 0, 2**53 + 1), 2**53 + 1),
    "mps under any double": (MPS.format(1, 0, "3e-400"), F(3, 10**400)),
    "lp terms": ("min -0.3 x - 0.6 x - 0.1 x\nst\n 0.1 x + 0.2 x <= 1\nend", F(10, 3)),
    "lp constants": ("min 0.1 + 0.2 - x - 0.3\nst\n x + 0.1 + 0.7 <= 1.1\nend", F(3, 10)),
    "lp two sides": ("min -x\nst\n 0 <= x - 0.1 <= 0.2\nend", F(3, 10)),
    "lp cancelling": (f"min -x\nst\n {LONG} x - x <= 1e-19\nend", 10),
    "triplets": ("obj,x,-1\nr,x,0.1\nr,x,0.2\nr,rhs,0.7\nr,rhs,0.1\n", F(8, 3)),
    "triplets long": (f"obj;x;-1\nr;x;1\nr;rhs;{LONG.replace('.', ',')}\n", F(LONG)),
    "grid": (",x,,\nmin,-1,,\nr,7%,<=,0.33333333333333333333\n", F("33.333333333333333333") / 7),
}


def read(*texts, exact=True):
    return affsolve.read(*map(io.StringIO, texts), exact=exact)


@pytest.mark.parametrize("name", MODELS)
def test_optimum(name):
    text, x = MODELS[name]
    exact = affsolve.solve(read(text), exact=True).exact
    assert (exact.x, exact.objective) == ((x,), -x)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_the_objective_in_either_sense(sense):
    problem = read(
        f"{sense} {LONG} x - 1e-400 y - {LONG} z + 1e-500\nst\n x = 3\n y = 1\n z = 1\nend"
    )
    objective = affsolve.solve(problem, exact=True).exact.objective
    assert objective == 2 * F(LONG) - F("1e-400") + F("1e-500")


def test_three_files():
    problem = read("row,col,value\n1,1,0.1\n1,1,0.2\n", f"{LONG}\n", "1\n")
    assert affsolve.solve(problem, exact=True).exact.x == (F(LONG) / F(3, 10),)


@pytest.mark.parametrize(
    "rows", [f"a: x >= {LONG}\n b: x <= 1", f"a: x >= 0\nbounds\n{LONG}<=x<=1"]
)
def test_decimals_that_share_a_double_differ(rows):
    text = f"min x\nst\n {rows}\nend"
    assert affsolve.solve(read(text, exact=False)).status == "optimal"
    result = affsolve.solve(read(text), exact=True)
    assert (result.status, result.exact is None) == ("infeasible", False)
    assert [bound.side for bound in result.conflict.bounds] == ["lower", "upper"]


def test_an_edit_keeps_them():
    problem = read(f"max x + y\nst\n r: {LONG} x <= {LONG}\n s: {LONG} y <= {LONG}\nend")

    def x(edited):
        return affsolve.solve(edited, exact=True).exact.x

    assert x(problem.with_row("r", upper=1)) == (1 / F(LONG), 1)
    assert x(problem.with_row("r", {"x": 1})) == (F(LONG), 1)
    assert x(problem.with_column("y", {"s": 1})) == (1, F(LONG))
    smaller = problem.with_row("s", upper=1).without(rows="r", columns="x")
    assert x(smaller) == (1 / F(LONG),)
    assert x(smaller.with_row("r", {"y": 2}, upper=1)) == (F(1, 2),)


NUMBERS = st.builds(
    "{}{}{}e{}".format,
    st.sampled_from(["", "-"]),
    st.sampled_from(["1.", "0.1", "9.", "0.3333333333333333", "0.9999999999999999"]),
    st.text("00019", min_size=1, max_size=20),
    st.sampled_from([0, 0, 0, 5, -30, -310, -330, 300]),
)


@settings(max_examples=100)
@given(st.lists(NUMBERS, min_size=1, max_size=30))
def test_any_decimals_come_back(numbers):
    text = "".join(f"obj,x{k},{number}\n" for k, number in enumerate(numbers))
    problem = read(f"{text}r,x0,1\n")
    assert rational_form(problem).costs == list(map(F, numbers))
    assert problem.c.tolist() == list(map(float, numbers))


@pytest.mark.parametrize("number", ["1e-999999999", "1e-" + "9" * 30])
@pytest.mark.parametrize(
    "texts",
    [[MPS.format("{}", 0, 1)], ["min {} x\nend"], ["obj,x,{}\nr,x,1\n"], ["{}\n", "1\n", "1\n"]],
)
def test_a_number_that_would_fill_the_memory(texts, number):
    with pytest.raises(affsolve.FormatError, match="too small for exact arithmetic"):
        read(*(text.format(number) for text in texts))


@pytest.mark.parametrize("how", [{}, {"reader": "pysmps", "exact": True}])
def test_a_model_that_was_read_in_floating_point_says_so(how):
    result = affsolve.solve(affsolve.read(DATA / "farmer.mps", **how), exact=True)
    assert result.exact.objective == F(-503000, 3)
    assert "read in floating point" in result.warnings[-1]
