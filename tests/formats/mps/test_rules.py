"""MPS rules and traps beyond the files in tests/samples/mps."""

import io
import math
import pickle
import random
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from affsolve.formats import FormatError, read
from affsolve.formats.text.number_parser import parse_number

# Lines 1 to 7. In these texts "|" ends a line.
BASE = "ROWS| N c| L r| G s|COLUMNS| x c 1 r 2| y c 3 s 4|"


def load(text):
    return read(io.BytesIO(text.replace("|", "\n").encode()))


def card(kind="", name="", row="", value="", row2="", value2=""):
    return f" {kind:2} {name:8}  {row:8}  {value:>12}   {row2:8}  {value2:>12}|"


def entries(problem):
    matrix = problem.A.tocoo()
    return {
        (problem.row_names[i], problem.col_names[j]): value
        for i, j, value in zip(matrix.row, matrix.col, matrix.data, strict=True)
    }


def warned(problem, words):
    return any(words in warning for warning in problem.warnings)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (BASE + " x r 5|ENDATA", 8, "second entry"),
        (BASE + " x s 0| y r 1| x s 1|ENDATA", 10, "second entry"),
        (BASE + " z c 1 c 1|ENDATA", 8, "second entry"),
        (BASE + " z r|ENDATA", 8, "must have"),
        (BASE + " z r 1 s|ENDATA", 8, "must have"),
        (BASE + " z c 1 r 1 s 1|ENDATA", 8, "must have"),
        (BASE + "    z  oops      r                    1|ENDATA", 8, "must have"),
        (BASE + " z r 1e999|ENDATA", 8, "infinite"),
        (BASE + " z r 1.000,5|ENDATA", 8, "decimal comma"),
        (BASE + " *z typo 1|ENDATA", 8, "row typo"),
        (BASE + " $z r 1,5|ENDATA", 8, "decimal comma"),
        (BASE + "RHS typo 1|ENDATA", 8, "row typo"),
        (BASE + "RHS r|ENDATA", 8, "must have"),
        (BASE + " m 'MARKER' 'SOSORG'|ENDATA", 8, "special ordered"),
        (BASE + " S2 m 'MARKER' 'SOSORG'|ENDATA", 8, "special ordered"),
        (BASE + " m 'MARKER' 'OTHER'|ENDATA", 8, "marker OTHER"),
        (BASE + "RHS| b r 1| b r 1|ENDATA", 10, "second RHS"),
        (BASE + "RHS| b r 1|RHS| b r 1|ENDATA", 11, "second RHS"),
        (BASE + "RHS| $b typo 1|ENDATA", 9, "row typo"),
        (BASE + "RHS| r $ no value|ENDATA", 9, "not a number"),
        (BASE + "RHS| b r 1| other typo 1|ENDATA", 10, "row typo"),
        (BASE + "RHS| b c 1e30|ENDATA", 9, "constant is infinite"),
        (BASE + "RHS| b r 1e30|RANGES| g r 1|ENDATA", 11, "finite range"),
        (BASE + "RANGES| r 1 r 2|ENDATA", 9, "second RANGES"),
        (BASE + "BOUNDS| UP b x 1| UP b x 2|ENDATA", 10, "second UP"),
        (BASE + "BOUNDS| UP b z 1|ENDATA", 9, "column z"),
        (BASE + "BOUNDS| FR b z|ENDATA", 9, "column z"),
        (BASE + "BOUNDS| UP b x nan|ENDATA", 9, "not a number"),
        (BASE + "BOUNDS| UP b x 1| UP b y|ENDATA", 10, "must have"),
        (BASE + "BOUNDS| XX b x 1|ENDATA", 9, "bound type XX"),
        (BASE + "BOUNDS| si b x 1|ENDATA", 9, "semi-integer"),
        (BASE + "BOUND| UP b x 1|ENDATA", 8, "not a known section"),
        (BASE + "ENDATA|NAME q|QMATRIX| x x 1|ENDATA", 10, "quadratic"),
        (BASE + "NAME second|" + BASE + "ENDATA", 8, "second model"),
        (BASE + "QSECTION c| x x 1|ENDATA", 8, "quadratic"),
        (BASE + "RHS|qcmatrix r|x x 1|ENDATA", 9, "quadratic"),
        (BASE + "BOUNDS|CSECTION k 0.0 QUAD| x|ENDATA", 9, "conic"),
        (BASE + "INDICATORS| IF r x 1|ENDATA", 8, "indicator"),
        ("ROWS| N c| L $r|COLUMNS| x c 1 $typo 1|ENDATA", 5, "row $typo"),
        ("ROWS| X c", 2, "row type X"),
        ("ROWS| N c 2 1 0 0", 2, "multiple objectives"),
        ("ROWS| N c|ENDATA", 3, "before any COLUMNS"),
        ("NAME a|COLUMNS", 2, "before any ROWS"),
        ("OBJSENSE|" + BASE + "ENDATA", 1, "no value"),
        ("OBJSENSE| UP|" + BASE + "ENDATA", 2, "MAX or MIN"),
        ("OBJSENSE MAX|OBJSENSE MIN|" + BASE + "ENDATA", 2, "contradicts"),
        ("OBJNAME| r|" + BASE + "ENDATA", 2, "as an N row"),
        ("* nothing|* else", 2, "only comments"),
        ("max: 3x + 2y;", 1, "lp_solve"),
        ("NAME   A|  28  32  0  88  1  7  0  0|  0 0 33", 2, "affsolve fetch"),
        ("Dear reader,", 1, "not MPS"),
        ("NAME a|MAXIMIZE|" + BASE + "ENDATA", 2, "needs an OBJSENSE line"),
        ("NAME a|REFROW| r|" + BASE + "ENDATA", 2, "not a known section"),
        (BASE + "# the limits|RHS|ENDATA", 8, "comment starts with *"),
        ("*   Variables : 3|" + BASE + "BOUNDS| PL b z| PL b typo|ENDATA", 11, "column typo"),
    ],
)
def test_refused(text, line, cause):
    with pytest.raises(FormatError) as caught:
        load(text)
    assert caught.value.line == line
    assert cause in caught.value.cause


def test_message_is_one_short_harmless_line():
    with pytest.raises(FormatError) as caught:
        load(BASE + f" z \x1b[2J\u202e{'n' * 5000} 1")
    error = caught.value
    assert str(error).startswith("<input>, line 8: COLUMNS names the row \\x1b[2J\\u202ennn")
    assert len(str(error)) < 200
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "warning"),
    [
        ("UP b x -1", -inf, -1, "negative upper"),
        ("UI b x -1", -inf, -1, "negative upper"),
        ("UP b x -1| LO b x 0", 0, -1, None),
        ("LO b x 0| UP b x -1", 0, -1, None),
        ("UP b x 5| MI b x", -inf, 5, None),
        ("FR b x| UP b x 5", -inf, 5, None),
        ("UP b x 5| FX b x 2", 2, 2, "replaces"),
        ("MI b x 0", -inf, inf, None),
        ("MI x 0", -inf, inf, None),
        ("FR b x 1e30 $ why", -inf, inf, None),
        ("BV b x 1", 0, 1, "relaxation"),
        ("LI x 2", 2, inf, "relaxation"),
        ("LO b x -1e20| UP b x 9.9e19", -inf, 9.9e19, None),
        ("LO b x 1| UP x 2", 1, 2, None),
        ("LO b x 1| UP other x 2| FX x 7| UP b x 3", 1, 3, "set other"),
        ("*UP b x 1| * UP b x 1| $ UP b x 1", 0, inf, None),
    ],
)
def test_bounds(lines, lower, upper, warning):
    problem = load(f"{BASE}BOUNDS| {lines}|ENDATA")
    assert (problem.col_lower[0], problem.col_upper[0]) == (lower, upper)
    assert warned(problem, warning) if warning else not problem.warnings


@pytest.mark.parametrize(
    ("lines", "free"),
    [(" FR 1 2", "2"), (" UP 2 9| FR 1 2", "1"), (card("FR", "", "1", "2"), "1")],
)
def test_valueless_bound_among_numeric_names(lines, free):
    problem = load(f"ROWS| N c|COLUMNS| 1 c 1| 2 c 1|BOUNDS|{lines}|ENDATA")
    assert list(problem.col_lower) == [-inf if name == free else 0 for name in "12"]


@pytest.mark.parametrize(
    ("kind", "rhs", "width", "bounds"),
    [
        ("G", 5, -2, (5, 7)),
        ("L", 5, 2, (3, 5)),
        ("E", 5, 0, (5, 5)),
        ("E", 5, -1e20, (-inf, 5)),
        ("E", 5, "Infinity", (5, inf)),
        ("L", 1e30, 1e30, (-inf, inf)),
        ("G", -1e30, 2e30, (-inf, inf)),
        ("L", 9e19, 1e20, (-inf, 9e19)),
    ],
)
def test_ranges(kind, rhs, width, bounds):
    problem = load(f"ROWS| N c| {kind} r|COLUMNS| x r 1|RANGES| r {width}|RHS| r {rhs}|ENDATA")
    assert (problem.row_lower[0], problem.row_upper[0]) == bounds


@pytest.mark.parametrize(
    ("before", "after", "maximize"),
    [
        ("OBJSENSE| MAX|NAME a|", "", True),
        ("objsense|maximize|", "", True),
        ("", "OBJSENSE MAX $ profit|", True),
        ("* SENSE: maximize|", "", True),
        ("*SENSE:Minimize|", "", False),
        ("*SENSE:Maximize|OBJSENSE MIN|", "", False),
        ("*<meta origsense='MAX'>|", "", True),
        ("NAME MAX|", "*SENSE:Maximize|", False),
    ],
)
def test_sense(before, after, maximize):
    assert load(f"{before}{BASE}{after}ENDATA").maximize == maximize


@pytest.mark.parametrize(
    ("line", "name"),
    [("", ""), ("NAME", ""), ("NAME my model", "my model"), ("NAME  AB (CD)  remark", "AB")],
)
def test_model_name(line, name):
    assert load(f"{line}|{BASE}ENDATA").name == name


@pytest.mark.parametrize("name", ["d", "ROWS", "$d", "*d"])
@pytest.mark.parametrize("gap", [" ", "| "])
def test_objective_by_name(name, gap):
    problem = load(
        f"OBJNAME{gap}{name}|ROWS| N c| N {name}|COLUMNS| x c 1 {name} 2|"
        f"RHS| b c 3 {name} 4|RANGES| g {name} 1|ENDATA"
    )
    assert (problem.objective_name, problem.c[0], problem.constant) == (name, 2, -4)
    assert problem.A.shape == (0, 1)
    assert warned(problem, "range on an N row")


def test_no_objective_row():
    problem = load("ROWS| E obj|COLUMNS| x obj 1|ENDATA")
    assert (problem.c[0], problem.objective_name) == (0, "obj_")
    assert warned(problem, "no N row")


KEYWORDS = [
    "RHS",
    "ENDATA",
    "NAME",
    "ROWS",
    "BOUNDS",
    "OBJSENSE",
    "SOS",
    "QSECTION",
    "MARKER",
    "'MARKER'",
    "INTORG",
    "N",
    "FR",
]
ODD_NAMES = ["$a", "a$", "a*", "1e5", "inf", "nan", "x[1,2]", "größe", "a\N{NO-BREAK SPACE}b"]


@pytest.mark.parametrize(
    ("indent", "name"),
    [(indent, name) for indent in ("", " ", "\t") for name in KEYWORDS + ODD_NAMES] + [(" ", "*a")],
)
def test_any_name_for_row_column_and_set(indent, name):
    text = "ROWS|>N c|>L @|COLUMNS|>@ c 1 @ 2|RHS|>@ @ 3|RANGES|>@ 1|BOUNDS|>UP @ @ 4|ENDATA"
    problem = load(text.replace(">", indent).replace("@", name))
    assert entries(problem) == {(name, name): 2}
    assert (problem.row_lower[0], problem.row_upper[0], problem.col_upper[0]) == (2, 3, 4)


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"   {line}|" for line in (BASE + "RHS|b r 5|ENDATA").split("|")),
        BASE + "RHS b| b r 5|ENDATA",
        BASE + "RHS $ limits| b r 5 $s 1|ENDATA",
        BASE + "  * x s 1|  *a remark|$y r 1|RHS| r 5|ENDATA",
        BASE + " x2 $ empty|RHS| r 5|ENDATA",
        BASE + " z r 0|RHS| r 5|QUADOBJ|SOS|ENDATA",
        BASE.replace(" G s", "LAZYCONS| G s") + "RHS| r 5|ENDATA",
        "*SENSE:M\u0130N|" + BASE + "RHS| r 5|ENDATA",
    ],
)
def test_layouts_of_one_model(text):
    problem = load(text)
    assert entries(problem) == {("r", "x"): 2, ("s", "y"): 4}
    assert list(problem.row_upper) == [5, inf]
    assert not problem.warnings


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (BASE + "ENDATA|BOUNDS| UP b x 1|Regards", "after ENDATA, from line 9"),
        (BASE.replace("COLUMNS", "USERCUTS| L u|COLUMNS") + " y u 1|ENDATA", "USERCUTS"),
        (BASE.replace("| ", "|") + "*z r 1|ENDATA", "Line 8 was read as a comment"),
        (BASE + " *z c 1|ENDATA", "Line 8 was read as data"),
        (BASE + "#z c 1|ENDATA", "Line 8 was read as data"),
        ("NAME  PLAN (MAX)|" + BASE + "ENDATA", "MAX on the NAME line is ignored"),
        (BASE + card("", "", "$", "r", "1") + "ENDATA", "Line 8 was read as a comment"),
        (BASE + card("", "z z", "c", "1") + "ENDATA", "Line 8 was read as fixed"),
        (BASE + " m 'MARKER' 'INTORG'|ENDATA", "no INTEND"),
    ],
)
def test_doubt_is_a_warning(text, warning):
    problem = load(text)
    assert entries(problem) == {("r", "x"): 2, ("s", "y"): 4}
    assert warned(problem, warning)


@pytest.mark.parametrize("marker", [" m 'MARKER' '{}'", " 'marker' '{}'", "MARKER MARKER {}"])
def test_markers(marker):
    problem = load(
        f"ROWS| N c|COLUMNS|{marker.format('INTORG')}| x c 1| y c 1|{marker.format('INTEND')}|"
        " z c 1|BOUNDS| MI b y|ENDATA"
    )
    assert list(problem.integer) == [True, True, False]
    assert list(problem.col_upper) == [1, inf, inf]


def test_rows_first_order_gives_one_warning():
    rows = "".join(f" E r{i}|" for i in range(40))
    lines = "".join(f" x{j} r{i} {1 + i + 100 * j}|" for i in range(40) for j in range(600))
    problem = load(f"ROWS| N c|{rows}COLUMNS|{lines}ENDATA")
    expected = {(f"r{i}", f"x{j}"): 1 + i + 100 * j for i in range(40) for j in range(600)}
    assert entries(problem) == expected
    assert len(problem.warnings) == 1
    assert warned(problem, "x0 and 599 others")


def test_punched_cards():
    lines = ["ROWS", card("N", "c"), card("L", "r"), "COLUMNS", card("", "x", "c", "1")]
    lines += [card("", "", "r", "2"), "RHS", card("", "", "r", "3"), "ENDATA"]
    problem = load("".join(f"{line.strip('|'):72}CARD{k:04}|" for k, line in enumerate(lines)))
    assert (entries(problem), problem.row_upper[0]) == ({("r", "x"): 2}, 3)
    assert not problem.warnings


def test_fixed_names_padded_by_bytes():
    problem = load("ROWS| N  c| L  ä ö|COLUMNS|    ü ü     ä ö     2|ENDATA")
    assert entries(problem) == {("ä ö", "ü ü"): 2}


def test_line_with_two_meanings_follows_the_lines_before():
    rest = card("L", "r") + card("L", "s") + "COLUMNS|" + card("", "x r 1", "s", "2") + "ENDATA"
    assert entries(load("ROWS| N c|" + rest)) == {("r", "x"): 1, ("s", "x"): 2}
    assert entries(load("ROWS|" + card("N", "c c") + rest)) == {("s", "x r 1"): 2}
    with pytest.raises(FormatError, match="line 6: the line has one meaning in fixed"):
        load("ROWS|" + card("N", "c") + rest)


@pytest.mark.parametrize("fixed", [True, False])
def test_random_names_round_trip(fixed):
    rng = random.Random(0)
    line = card if fixed else lambda *fields: " " + " ".join(fields) + "|"

    def names(count):
        letters = "a1$*é" + "  " * fixed
        drawn = ("".join(rng.choices(letters, k=rng.randint(1, 8))).strip() for _ in range(count))
        return [name for name in dict.fromkeys(drawn) if name not in ("", "$", "*")] or ["a"]

    for _ in range(1000):
        rows, columns, group = names(4), names(4), rng.choice(["", *names(1)])
        expected = {(row, column): rng.randint(1, 2) for column in columns for row in rows}
        text = "ROWS|" + line("N", "c c" if fixed else "c")
        text += "".join(line("L", row) for row in rows) + "COLUMNS|"
        text += "".join(line("", col, row, str(v)) for (row, col), v in expected.items())
        text += "RHS|" + "".join(line("", group, row, "1") for row in rows) + "BOUNDS|"
        text += "".join(line("MI", group, column) for column in columns) + "ENDATA"
        problem = load(text)
        assert entries(problem) == expected, text
        assert (set(problem.row_upper), set(problem.col_lower)) == ({1}, {-inf}), text


@given(
    st.from_regex(
        r"[+-]?([0-9]{1,25}\.?|[0-9]{0,9}\.[0-9]{1,25})([eEdD][+-]?[0-9]{1,3})?", fullmatch=True
    )
)
def test_numbers_round_as_python_does(text):
    assert parse_number(text).hex() == float(text.lower().replace("d", "e")).hex()


def test_numbers_around_the_exact_range():
    rng = random.Random(0)
    texts = ["4.9e-324", "1e" + "9" * 30, "1e-" + "9" * 30, "-0", "0." + "0" * 400 + "1e401"]
    for power in range(-25, 26):
        texts += [f"{2**53 + step}e{power}" for step in range(-2, 4)]
        texts += [f"{rng.randrange(10 ** rng.randint(1, 21))}e{power}" for _ in range(100)]
    assert [parse_number(text).hex() for text in texts] == [float(text).hex() for text in texts]


@pytest.mark.parametrize(
    "text",
    [
        "",
        *["-", ".", "e5", "1e", "1e+", "1.2.3", "--1", "1_0", "0x10", "1f", "infinit", "nan", "٣"],
    ],
)
def test_not_numbers(text):
    assert math.isnan(parse_number(text))
