"""Grids as people lay them out. A | ends a line."""

from math import inf

import pytest
from support.csv import load, numbers, refusal

HEAD, PROFIT, WOOD, ORDER = (
    ",a,b,,limit",
    "profit,45,0.5,max,",
    "wood,5,-2,<=,4000",
    "order,,1,>=,4",
)
GRID = f"{HEAD}|{PROFIT}|{WOOD}|{ORDER}"
MODEL = [[[5, -2], [0, 1]], [45, 0.5], [-inf, 4], [4000, inf], [0, 0], [inf, inf]]


def with_column(place, *cells):
    lines = [line.split(",") for line in GRID.split("|")]
    return "|".join(
        ",".join([*line[:place], cell, *line[place:]])
        for line, cell in zip(lines, cells, strict=True)
    )


@pytest.mark.parametrize(
    "text",
    [
        GRID.replace(",", "\t").replace("|", "\r\n").encode("utf-16"),
        GRID.replace(",", ";").replace(".", ","),
        "sep=;|" + GRID.replace(",", " ; "),
        '"' + GRID.replace(",", '","').replace("|", '"|"') + '"',
        "Plan for 2026|Date:,2026|,,,|" + GRID.replace("|", "|,,,,|") + "|All per week, in $",
        ",," + GRID.replace("|", "|,,"),
        GRID.replace("|", "\n").replace(",", " | ").replace("limit", "limit\n--|--|--").encode(),
        "  a  b  limit|profit 45 0.5 max|wood 5 -2 <= 4000|order - 1 >= 4",
        "My plan|name a b sense rhs|profit 45 0.5 max|wood 5 -2 <= 4000|order 0 1 >= 4",
        GRID.replace("max", "MAXIMISE").replace("<=", "<").replace(">=", "'>="),
        GRID.replace("<=", "at most").replace(">=", "G"),
        GRID.replace("<=", "max").replace(">=", "min"),
        GRID.replace("max,", ",max"),
        GRID.replace("profit,45,0.5,max", "Maximize profit,45,0.5,"),
        GRID.replace("45", "$45.00").replace("0.5", "50%").replace("-2", "(2.00)"),
        GRID.replace("4000", "4 000").replace("order,", "order, $ -  ").replace("-2", "-$2"),
        GRID.replace("4000", '"$4,000"').replace("45", "EUR 45").replace("-2", "$(2)"),
        f",a,b,limit|{PROFIT}|wood,5,-2,<= 4000|order,,1,≥4",
        f"{HEAD}|{WOOD}|{ORDER}|{PROFIT}",
        f"{HEAD}|,pcs,pcs,,|{PROFIT}|Limits,a,b,,most|{WOOD}|{ORDER}",
        ",a,b,limit,|profit,45,0.5,,max|wood,5,-2,4000,<=|order,,1,4,>=",
        "name,sense,rhs,a,b|profit,max,,45,0.5|wood,<=,4000,5,-2|order,>=,4,,1",
        with_column(0, "", "0", "1", "2"),
        with_column(0, "Kind", "", "Limits", "Limits"),
        with_column(1, "unit", "$", "m3", "pieces"),
        with_column(3, "", "", "", ""),
        with_column(5, "unit", "", "L", "g"),
        GRID + "|lower,,0,,|Upper bound,inf,∞,,",
    ],
)
def test_layouts(text):
    problem = load(text)
    assert (numbers(problem), problem.maximize, problem.warnings) == (MODEL, True, ())
    assert (problem.row_names, problem.col_names) == (("wood", "order"), ("a", "b"))


def test_names_may_be_numbers_or_missing():
    problem = load(",2025,2026,,|cost,45,0.5,min,|7,5,-2,<=,4000|,,1,>=,4|7,1,1,=,1")
    assert (problem.row_names, problem.col_names) == (("7", "row_4", "7_5"), ("2025", "2026"))
    assert numbers(load("a,b,,limit|45,0.5,max,|5,-2,<=,4000|,1,>=,4")) == MODEL


def test_one_variable_and_no_limits():
    assert load(",x,,|p,3,max,|cap,2,<=,8").A.toarray().tolist() == [[2]]
    assert load(",x,y,|p,3,4,max|upper,1,2").col_upper.tolist() == [1, 2]


def test_a_last_variable_of_zeros_stays():
    assert load(with_column(3, "c", "0", "0", "0")).col_names == ("a", "b", "c")


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        (with_column(3, "Hours used", "", "20", "4"), ["Column D, 'Hours used', is taken for"]),
        (with_column(3, "", "0", "0", "0"), ["Column D is taken for the rows' totals"]),
        (
            with_column(3, "Stand", "92", "2", "4") + "|Menge,2,4",
            ["Line 5, 'Menge', has no <=", "Column D, 'Stand', is taken for"],
        ),
        (with_column(5, "Slack", "", "3", "0"), ["Column F, 'Slack', stands beyond the limits"]),
        (with_column(3, "in", "euro", "m3", "pieces"), ["Column D, 'in', holds text"]),
        (GRID + "|Total,50,-0.5,,4004", ["Line 5, 'Total', has no <="]),
        (GRID + "|demand,3,4", ["Line 5, 'demand', has no <=, >= or ="]),
        (GRID.replace("max,", "max,2250"), ["the number in place of a limit is ignored"]),
    ],
)
def test_what_is_passed_over_is_named(text, warnings):
    problem = load(text)
    assert numbers(problem) == MODEL
    assert all(part in whole for part, whole in zip(warnings, problem.warnings, strict=True))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (with_column(3, "total", "1", "-1", ""), "'total', is read as a variable"),
        (GRID + "|max,3,4", "Line 5, 'max', is read as upper bounds"),
        (GRID + "|upper,-,4", "The dash in B5 is an upper bound of 0"),
        (GRID + "|paint,,,<=,3", "Line 5 has a limit, but no coefficients"),
        (f"{HEAD}|{WOOD}", "the objective is zero"),
    ],
)
def test_doubtful_readings(text, warning):
    assert [warning in each for each in load(text).warnings] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRID.replace("-2", "2 kg"), "line 3: the cell C3, in the column b, is '2 kg'"),
        (with_column(1, "c", "$1 each", "2 kg", ""), "line 2: the cell B2"),
        (with_column(3, "c", "", "tbd", ""), "line 3: the cell D3"),
        (GRID.replace("45", "tbd"), "line 2: the cell B2"),
        (GRID.replace("45", "#REF!"), "line 2: the cell B2"),
        (GRID.replace("45", "inf"), "which is infinite"),
        (GRID.replace("4000", ""), "line 3: the cell E3, in the column limit, is empty"),
        (GRID.replace("4000", "4,000"), "line 3: a number follows the limit"),
        (GRID.replace("4000", '"4,000"').replace("0.5", "1"), "may be a fraction"),
        (GRID.replace("<=", ""), "line 3: the row has a limit, but the cell D3 has no"),
        (GRID.replace("<=", "under"), "line 3: the cell D3 is 'under'"),
        (GRID + "|paint,1,<=,3", "line 5: the cell C5 is out of line"),
        (GRID + "|cost,1,1,min,", "line 5: a second row is marked max or min"),
        (GRID.replace("max", "") + "|cost,1,1,,", "line 5: two rows could be the objective"),
        (GRID + "|upper,1|upper,,2", "line 6: a second row holds upper bounds"),
        (GRID + "|,b,a|paint,1,2,<=,3", "line 5: the variables are named again"),
        (GRID.replace(",b,", ",a,"), "line 1: the cell C1 repeats the name 'a'"),
        (GRID.replace(",a,b", "a,b"), "line 1: the cell C1 is empty"),
        (GRID.removeprefix(HEAD), "no row above this one names the variables"),
        ("rhs,sense,a,b,name|,max,1,2,p|4,<=,1,1,wood", "the limits must stand on the right"),
        (",a,b,|p,1,2,max|wood,1,2,<=", "no column of limits"),
        (",profit,wood,order|a,45,5,0|b,1,2,1|,max,<=,>=|limit,,400,4", "a row for each limit"),
        ("a b|profit 45 1 max|wood 5 <= 4", "line 3: the line has 1 number, but another has 2"),
        ("name,x,y|obj,1,2|cap,1,1", "line 1: the file looks like a grid"),
        (",x,y,z|obj,1,2,3|cap,1,1,1", "line 1: the file looks like a grid"),
    ],
)
def test_refused(text, message):
    assert message in refusal(text)
