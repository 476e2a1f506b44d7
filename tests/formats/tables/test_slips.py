"""Valid tables that say what nobody means, and numbers as spreadsheets show them."""

import math

import pytest
from support.cli import SAMPLES
from support.csv import load, refusal

from affsolve.formats.text.numbers import formatted

CLEAN = (SAMPLES / "sheets" / "table_clean.csv").read_text().strip()


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("wood,rhs", "wood,limit", "Line 7: 'limit' is read as a variable. If it is a row's limit"),
        (",rhs", ",Grenze", "Line 7: 'Grenze' is read as a variable"),
        ("<=\nwood,rhs", ">=\nwood,need", "write wood,rhs,400."),
        ("wood,rhs,400", "wood,rhs,400|sets,chairs,1|sets,tables,-4|sets,sense,<=|sets,b,2", "'b'"),
        ("wood,rhs,400\n", "", "Line 4: the row wood has no rhs, so it forces all its variables"),
        ("<=\nwood,rhs,400", ">=", "Line 4: the row wood has no rhs, so it limits nothing"),
        ("450", "450|ub,chairs,10", "Line 12: the row ub has no rhs, so it forces"),
        ("450", "450|max,chairs,10|max,tables,3", "A bound is upper,chairs or lower,chairs"),
        ("450", "450|chairs,max,10", "Line 12:"),
        (
            "obj,chairs",
            "chairs,obj",
            "Line 2: 'chairs' is read as a row. The row comes first: obj,",
        ),
        ("wood,chairs", "chairs,wood", "The row comes first: wood,chairs."),
        ("450", "450|paint,chairs,1|paint,tables,-1|paint,sense,<=|rhs,paint,3", "paint,rhs"),
        ("obj,chairs", "obj,chair", "Line 2: 'chairs' and 'chair' look alike, but are two columns"),
        ("wood,tables", "wood,tabels", "Line 5: 'tables' and 'tabels' look alike"),
        ("labour,chairs", "labor,chairs", "Line 8: 'labour' and 'labor' look alike"),
        ("wood,sense,<=\n", "", "Line 4: the row wood alone has no sense, so it is an equation"),
    ],
)
def test_a_slip_gets_one_warning(old, new, warning):
    assert [warning in each for each in load(CLEAN.replace(old, new)).warnings] == [True]


@pytest.mark.parametrize(
    "more",
    [
        "sets,chairs,1|sets,tables,-4|sets,sense,>=",
        "none,chairs,1|none,sense,<=|none,rhs,0",
        "sum,chairs,1|sum,tables,1|sum,pieces,-1|sum,sense,=",
        "chairs,chairs,1|chairs,sense,<=|chairs,rhs,9",
        "wood,slack_a,1|labour,slack_b,1|obj,x1,0|obj,x2,0|obj,x12,0",
        "one,chairs,1|one,rhs,2|two,tables,1|two,rhs,3",
        "lower,chairs,-inf|mix,chairs,1|mix,tables,1|mix,sense,<=",
    ],
)
def test_a_clean_table_is_silent(more):
    assert load(f"{CLEAN}|{more}").warnings == ()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *(("$45.00", 45), ("45,00 €", 45), ("R$ 4,5", 4.5), ("£1,200", 1200), ("CHF 1'200", 1200)),
        *(("7%", 0.07), ("1,5 %", 0.015), ("12.345%", 0.12345), ("4 000", 4000), ("-∞", -math.inf)),
        *(("(5.00)", -5), ("($5)", -5), ("$(5)", -5), ("-$5", -5), ("$-5", -5), ("(5 €)", -5)),
        *(("-", 0), ("\N{EM DASH}", 0), ("$ -", 0), ("- €", 0)),
    ],
)
def test_formatted_numbers(text, value):
    assert formatted(text)[0] == value
    assert load(f"obj;x;1|lower;x;{text}").col_lower[0] == value


@pytest.mark.parametrize(
    "text", ["(5", "5)", "(-5)", "--5", "$5%", "4 00", "5 kg", "$", "5-", "--"]
)
def test_what_is_no_number(text):
    assert "which is not a number" in refusal(f"obj;x;1|lower;x;{text}")


def test_three_files_take_them_as_numbers_or_else_as_labels():
    problem = load("11%,44%|-,1", "$4|4 000;", "(1)|2")
    assert problem.A.toarray().tolist() == [[0.11, 0.44], [0, 1]]
    assert (problem.row_lower.tolist(), problem.c.tolist()) == ([4, 4000], [-1, 2])
    labelled = load(",5%,10%|(1),1,2|(2),3,4", "(2),6|(1),5", "5%,1|10%,2")
    assert (labelled.row_names, labelled.col_names) == (("(1)", "(2)"), ("5%", "10%"))
