"""The rules of docs/lp.md that the sample files leave open. A | ends a line."""

import io
from itertools import pairwise
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.csv import load, numbers, refusal

from affsolve import read
from affsolve.formats.lp.reader import read_lp
from affsolve.formats.text.decoding import LINE_LIMIT, Text

PLAIN = "Maximize| obj: 3 x + 2 y|Subject To| c1: x + y <= 4|Bounds| x <= 3|End"
MODEL = [[[1, 1]], [3, 2], [-inf], [4], [0, 0], [3, inf]]


def with_row(row):
    return PLAIN.replace("c1: x + y <= 4", row)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.upper(),
        PLAIN.replace("|", " "),
        PLAIN.replace("|", "\r\n\r\n").encode("utf-16"),
        PLAIN.replace("|", "\r").replace(" ", "\t"),
        PLAIN.replace(" ", "\xa0").replace("<=", "≤").replace("+", "\N{MINUS SIGN} \N{EN DASH}"),
        PLAIN.replace("Maximize| obj:", "Maximize:").replace("To", "To:"),
        PLAIN.replace("Subject To", "st:"),
        PLAIN.replace("3 x", "3*x").replace("2 y", "2 * y"),
        PLAIN.replace("|", "|   "),
        "max|3x+2y|st|x+y<=4|bounds|x<=3|end",
        "max 3x+2y|s.t. -0x+x+y<=4|bounds -0<=x<=3|end",
        *(
            PLAIN.replace("x ", f"{word} ")
            for word in ("gen", "end", "st", "max", "free", "bounds")
        ),
        *(PLAIN.replace("x ", f"{name} ") for name in ("f(a-b,1:2)", "x[+1][a]", ".x", "a.b#{1}")),
        with_row("gen: x + y <= 4"),
        with_row("1: x + y <= 4."),
        with_row("c1: -inf <= x + y <= .4e+1"),
        with_row("c1: 4 >= x| + y"),
        "\\ a comment|" * 150 + PLAIN,
    ],
)
def test_spellings(text):
    problem = load(text)
    assert (numbers(problem), problem.maximize, problem.warnings) == (MODEL, True, ())


@pytest.mark.parametrize(
    ("row", "lower", "upper"),
    [
        ("5 >= x + 1 >= 2", 1, 4),
        ("x - 1 = 2", 3, 3),
        ("2 = x", 2, 2),
        ("2 <= 3 + x", -1, inf),
        ("r: >= 1", 1, inf),
        ("r: 0 <= -1", -inf, -1),
        ("x + 5 <= 1e30", -inf, inf),
    ],
)
def test_sides_of_a_row(row, lower, upper):
    problem = load(with_row(f"{row}| last: y <= 9"))
    assert (problem.row_lower[0], problem.row_upper.tolist()) == (lower, [upper, 9])


def test_names():
    problem = load("\\Problem name: my plan|" + with_row("x <= 1| c1: y <= 2| x + y <= 3"))
    assert (problem.name, problem.row_names) == ("my plan", ("c1_2", "c1", "c3"))


def test_a_binary_keeps_a_tighter_bound():
    problem = load(PLAIN.replace("End", " y = 0|Binaries| x y|End"))
    assert (problem.col_upper.tolist(), problem.integer.tolist()) == ([1, 0], [True, True])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PLAIN + "|x >= 1", "after End, from line 8"),
        (PLAIN.replace("Bounds", "User Cuts| x <= 0|Bounds"), "User Cuts, from line 6"),
        (PLAIN.replace("Bounds", "Bounds:"), "Bounds names a row"),
        (PLAIN.replace(" x <= 3", " X <= 3"), "'X' is in no row"),
        (with_row("x/2 + y <= 4"), "'x/2' is a variable of its own"),
        ("Subject To| x <= 1|End", "no objective"),
        (PLAIN.replace("Subject", "\\* constant term = 7 *\\|Subject"), "constant, 7, is taken"),
    ],
)
def test_warnings(text, warning):
    assert [warning in each for each in load(text).warnings] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_row("x <= 4 y| + x <= 3"), "line 4: found 'y'"),
        (with_row("x <= 4 + y| x <= 3"), "line 4: found '+'"),
        (with_row("x <= y"), "line 4: found 'y', but expected a number"),
        (with_row("x <= 4 000"), "line 4: found '000'"),
        (with_row("x <= 4,000"), "line 4: a number has a comma"),
        (with_row("1/2x <= 4"), "line 4: a number is a fraction"),
        (with_row("2 (x + y) <= 4"), "line 4: brackets"),
        (with_row("2(x+y) <= 4"), "line 4: brackets"),
        (with_row("x * y <= 4"), "line 4: the model has a quadratic"),
        (with_row("x^2 <= 4"), "line 4: the model has a quadratic"),
        (with_row("[ x ^ 2 ] <= 4"), "line 4: the model has a quadratic"),
        (with_row("1 <= x >= 0"), "line 4: two comparisons"),
        (with_row("1e999 x <= 1"), "line 4: the coefficient of x is infinite"),
        (with_row("1e308 x + 1e308 x <= 1"), "line 4: the coefficient of x is infinite"),
        (with_row("x + inf <= 1"), "line 4: the row has an infinite term"),
        (with_row("a: x + y| b: x <= 1"), "line 4: the row a has no <="),
        (with_row("a: x + y <= 1;"), "line 4: a statement ends in a semicolon"),
        (with_row("a: x <> 1"), "line 4: found '>'"),
        (with_row("x\x1b <= 1"), "line 4: the character '\\x1b'"),
        (with_row("x" * 2000 + " <= 1"), "line 4: a name or number has 1,000 bytes"),
        (PLAIN.replace("Subject To|", ""), "line 3: found 'c1', but expected a sign, or Subject"),
        (PLAIN.replace("Maximize", "Maximze"), "line 1: found 'Maximze', but expected Minimize"),
        (PLAIN.replace("Bounds", "Bonuds"), "line 5: 'Bonuds' is neither"),
        (PLAIN.replace(" x <= 3", " 2 x <= 3"), "line 6: a bound takes no coefficient"),
        (PLAIN.replace(" x <= 3", " x + y <= 3"), "line 6: 'x' is neither a section nor a bound"),
        (PLAIN.replace("End", "Semi-Continuous| x|End"), "line 8: the model has semi-continuous"),
        (PLAIN.replace("End", "General Constraints| g: x = MAX ( y )"), "general constraints"),
        (PLAIN.replace("End", "PWLObj| x: (1, 1)"), "piecewise-linear"),
        (PLAIN.replace("End", "Minimize| x|End"), "line 7: the model has several objectives"),
        (PLAIN.replace("mize", "mize multi-objectives"), "line 1: the model has several"),
        ("\\ nothing", "only comments"),
    ],
)
def test_refused(text, message):
    assert message in refusal(text)


def test_a_line_may_be_as_long_as_the_model():
    names = [f"é{k}" for k in range(LINE_LIMIT // 4)]
    terms = "+".join(f"1.5e+0{name}" for name in names)
    text = f"min {terms} st {terms}>=3 \\{'x' * 2 * LINE_LIMIT}\nend"
    problem = read(io.StringIO(text))
    assert (list(problem.col_names), problem.warnings) == (names, ())
    assert {*problem.c, *problem.A.data} == {1.5}


@given(st.lists(st.integers(0, 2000), max_size=6))
def test_blocks_may_end_anywhere(cuts):
    data = (PLAIN.replace("|", " " * 280 + "\\ note\n") + "\n").encode()
    ends = [0, *sorted(cuts), len(data)]
    chunks = (data[start:end] for start, end in pairwise(ends) if start < end)
    assert numbers(read_lp(Text("t.lp", chunks))) == MODEL
