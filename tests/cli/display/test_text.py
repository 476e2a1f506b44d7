"""Numbers and names in tables."""

import io
import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from affsolve.cli.display.screen import Screen
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import at_the_point, brief, cells, fitted, ordinary
from affsolve.words.phrasing import escaped


@given(st.floats(allow_nan=False, min_value=-1e308, max_value=1e308, allow_subnormal=False))
@example(-9.99999999999)
@example(-9999999999.9)
@example(999999999.99)
@example(-9.9999999e99)
@example(-9.6e-100)
def test_fitted_number_fits_and_is_right(value):
    text = fitted(value, 12)
    assert len(text) <= 12
    assert math.isclose(float(text), value, rel_tol=1e-4)


@given(st.floats(min_value=1e-99, max_value=1e99))
@example(9.9999)
@example(9999.9)
@example(999.99)
def test_brief_number_fits_and_is_near(value):
    text = brief(value)
    assert len(text) <= 5
    assert value / 2 <= float(text) <= value * 2


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-464.753142857, "-464.7531429"),
        (-1.5e20, "-1.50000e+20"),
        (-0.0, "0"),
        (math.nan, "nan"),
        (-math.inf, "-inf"),
        (None, "-"),
    ],
)
def test_fitted(value, text):
    assert fitted(value, 12) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.02142857142, "0.02142857"),
        (962962936.25, "962962936.25"),
        (-1.25e14, "-125000000000000"),
        (6000.00000002, "6000"),
        (999999.99999, "1000000"),
        (2e-6, "0.000002"),
        (3e-10, "3e-10"),
        (-0.0, "0"),
        (-math.inf, "-inf"),
    ],
)
def test_ordinary(value, text):
    assert ordinary(value) == text


@given(st.floats(allow_nan=False, min_value=-1e308, max_value=1e308, allow_subnormal=False))
def test_ordinary_keeps_seven_digits(value):
    assert math.isclose(float(ordinary(value)), value, rel_tol=5.1e-7)


def test_decimal_points_line_up():
    assert at_the_point([6000, 0.25, -1.5]) == ["6000   ", "   0.25", "  -1.5 "]
    assert at_the_point([-2.2e-9, -6e-10]) == ["-2.2e-09", "-6e-10  "]


@given(st.text(st.characters()))
def test_escaped_leaves_no_control_character(text):
    assert escaped(text).isprintable()


def test_escaped_spells_out_only_what_it_must():
    assert escaped("é[red]\x1b[2J\n\u202e\udcff") == r"é[red]\x1b[2J\n\u202e\udcff"


def test_table_lines_up_wide_and_long_names():
    stream = io.StringIO()
    names = ["小麦", "a" * 78, "\tb"]
    table = Table.with_names(Screen(stream), "name", names, [Column("value", 5)])
    for name in names:
        table.row([name, "1"])
    lines = stream.getvalue().splitlines()
    assert [line.split() for line in lines] == [["小麦", "1"], ["a" * 78], ["1"], [r"\tb", "1"]]
    assert [cells(line) for line in lines] == [80, 78, 80, 80]
