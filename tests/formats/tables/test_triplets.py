"""The triplet table."""

import csv
import io
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.csv import DIALECTS, TABLE, load, numbers, refusal

from affsolve.formats.text.unpacking import BLOCK_SIZE

MODEL = [[[1, 1]], [1, 2.5], [-inf], [8], [0, 0], [inf, inf]]


@pytest.mark.parametrize("text", DIALECTS)
def test_dialects(text):
    problem = load(text)
    assert numbers(problem) == MODEL
    assert (problem.row_names, problem.col_names, problem.warnings) == (("cap",), ("x", "y"), ())


def test_reserved_rows_and_columns():
    problem = load(
        "obj,sense,MAX|obj,rhs,3|obj,b,0|upper,a,-1|lower,c,-inf|upper,c,1e20|2,rhs,0|"
        "range,lower,1|range,upper,2|free,lower,-1e30|half,upper,4|1,sense,>=|1,rhs,5|"
        "integer,obj,7|integer,rhs,0|rhs,a,0|rhs,rhs,0"
    )
    assert (problem.maximize, problem.constant, problem.warnings) == (True, -3, ())
    assert problem.row_names == ("2", "range", "free", "half", "1", "integer", "rhs")
    assert problem.col_names == ("b", "a", "c", "obj")
    assert problem.A.data.tolist() == [7]
    assert numbers(problem)[2:] == [
        [0, 1, -inf, -inf, 5, 0, 0],
        [0, 2, inf, 4, inf, 0, 0],
        [0, 0, -inf, 0],
        [inf, -1, inf, inf],
    ]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (TABLE.replace("cap,x,1", "cap,x,.25|cap,x,.75"), "first line 4, which repeats line 3"),
        (TABLE.replace("rhs,8", "rhs,3|cap,RHS,5"), "summed"),
        ("#cap,x,1|" + TABLE, "Line 1 of t.csv looks like data"),
        ("Zeile,Spalte,Wert|" + TABLE, "Line 1 is taken for a title or a header"),
        ("Plan,for,2024|row,col,value|" + TABLE, "Line 1 is taken for a title"),
        ("0,1,2|" + TABLE, "Line 1 is taken for a title or a header"),
    ],
)
def test_warnings(text, warning):
    problem = load(text)
    assert numbers(problem) == MODEL
    assert [warning in text for text in problem.warnings] == [True]


def test_likely_slips_get_a_warning():
    for slip in ("Cap", "cap.", "\N{FULLWIDTH LATIN SMALL LETTER C}ap"):
        assert "look alike, but are two rows" in load(f"{TABLE}|{slip},x,1").warnings[0]
    assert load("obj,x,1|cap,x,1|cap,RHS.,8").warnings == (
        "Line 3: 'RHS.' looks like rhs, but is an ordinary column.",
    )
    assert "looks like upper, but is an ordinary row" in load("obj,x,1|upper.,x,4").warnings[0]
    assert "no obj row" in load("cap,x,1").warnings[0]
    assert "write lower,x or upper,x" in load("obj,x,1|x,upper,4").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("obj,x,abc", "line 1: the value is 'abc'"),
        ("obj,x,abc|" + TABLE, "line 1: the value is 'abc'"),
        ("new,x,abc|" + TABLE, "line 1: the value is 'abc'"),
        ("new,z,nan|" + TABLE, "line 1: the value is 'nan'"),
        ("new,z,1O|" + TABLE, "line 1: the value is '1O'"),
        ("obj,x|" + TABLE, "line 1: the line has 2 cells"),
        ("obj z 1|" + TABLE, "line 1: the line has 1 cell"),
        ("obj,z,1|row,col,value|" + TABLE, "line 1: an entry stands above the header"),
        (TABLE + "|cap,z,NaN", "line 7: the value is 'NaN'"),
        (TABLE + "|cap,z,", "line 7: the line has 2 cells"),
        (TABLE + "|cap,z,1,5", "line 7: the line has 4 cells"),
        (TABLE + "|cap,,1", "line 7: a name is empty"),
        (TABLE + "|cap,z,1e999", "line 7: the value of cap,z is infinite"),
        (TABLE + "|obj,rhs,inf", "line 7: the value of obj,rhs is infinite"),
        (TABLE + "|cap,z,1e308|cap,z,1e308", "line 8: the entry is repeated"),
        (TABLE + "|cap,sense,>=", "line 7: cap,sense contradicts"),
        (TABLE + "|upper,x,1|upper,x,2", "line 8: upper,x contradicts"),
        (TABLE + "|obj,sense,<=", "line 7: the sense must be max or min"),
        (TABLE + "|new,sense,max", "line 7: the sense must be <=, >= or ="),
        (TABLE + "|cap,lower,1", "line 7: the row cap has lower as well as rhs"),
        (TABLE + "|lower,rhs,1", "line 7: lower,rhs means nothing"),
        (TABLE + '|"a\nb",x,1|cap,z,?', "line 9: the value is '?'"),
        ("obj;x;1,234", "line 1: '1,234' may be a fraction"),
        ("row,column,value", "empty"),
        ("# nothing", "empty"),
        ("cap,rhs,1", "no variables"),
        ("1,2,3,4,5|6,7,8,9,0", "line 1: the file looks like a matrix"),
    ],
)
def test_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("name", ["NAME", "ROWS", "max", "*a", "$a", "//"])
@pytest.mark.parametrize("separator", [",", "\t"])
def test_first_name_may_start_another_format(name, separator):
    assert load(f"{name},x,1|obj,x,1".replace(",", separator)).row_names == (name,)


def test_mps_with_a_table_in_its_comments_is_mps():
    assert load("* obj,x,1|NAME a,b,1|ROWS| N c|COLUMNS| x c 2|ENDATA").c.tolist() == [2]


@given(
    st.lists(st.text(' \t\n,;|#"1.aé', min_size=1), min_size=1, unique=True),
    st.sampled_from(",;\t"),
)
def test_quoted_names_are_kept(names, separator):
    text = io.StringIO()
    lines = [("obj", name, 0.5 + k) for k, name in enumerate(names)]
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC).writerows(lines)
    problem = load(text.getvalue().encode())
    assert list(zip(problem.col_names, problem.c, strict=True)) == [line[1:] for line in lines]


def test_quoted_line_breaks_cross_blocks():
    names = tuple(f"{k}\n\n\n\n\n\n\n" for k in range(BLOCK_SIZE // 4))
    assert load("|".join(f'obj,"{name}",1' for name in names)).col_names == names
