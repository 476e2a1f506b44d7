"""A converted model reads back the same, or the difference is reported."""

import csv
import dataclasses
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.convert import (
    INF,
    assert_same_for_highs,
    mps_only,
    names,
    numbers,
    round_trip,
)

from affsolve import Problem, read, solve
from affsolve.formats.text.writing import Unwritable
from affsolve.jobs.convert import converted

SHORT = st.sampled_from([0.0, -0.0, 1.0, -1.0, 0.1, 0.3, -2.5, 7.0, 1e-5, 0.12345678901, 12e12])
AWKWARD = SHORT | st.sampled_from([0.1 + 0.2, 1 / 3, 5e-324, 2.0**53 + 2]) | st.floats(-4e19, 4e19)
# HiGHS drops smaller entries, and refuses larger ones.
MODERATE = SHORT | st.floats(1e-11, 1e14) | st.floats(-1e14, -1e-11)

WORDS = "x y 1 -1 1e5 nan obj OBJ lower Upper rhs RHS Sense max row column value name NAME ROWS"
WORDS += " ENDATA BOUNDS OBJSENSE QSECTION MARKER 'MARKER' 'INTORG' BND RNG UP N * $ *x $x #x # _x"
WORDS += ' =1+1 _=1+1 +x @x \'x a,b a;b " "x" é 行 \x1b[31m \ufeffx sep=; x_y a_rather_long_name'
SPACED = st.sampled_from(
    ["x", "y", "1", "x y", "x 1", "x  y", "y x 1", "1 1", "x $y", "$ x", "* x", "name x", "RHS 1"]
)
ANY_NAME = st.sampled_from(WORDS.split(" ")) | SPACED | st.text(" \t\n\r\0\xa0\x85=#,x", max_size=3)


@st.composite
def models(draw, number, name, bound=None):
    rows = draw(st.lists(name, max_size=4, unique=True))
    columns = draw(st.lists(name, min_size=1, max_size=4, unique=True))
    m, n = len(rows), len(columns)

    def several(strategy, size):
        return draw(st.lists(strategy, min_size=size, max_size=size))

    bound = number if bound is None else number | bound
    pair = st.tuples(bound | st.just(-INF), bound | st.just(INF)) | bound.map(lambda x: (x, x))
    return Problem(
        several(number, n),
        np.reshape(several(number | st.just(0), m * n), (m, n)),
        *np.reshape(several(pair.map(sorted), m), (m, 2)).T,
        *np.reshape(several(pair, n), (n, 2)).T,
        constant=draw(number),
        maximize=draw(st.booleans()),
        integer=several(st.booleans(), n),
        name=draw(name),
        objective_name=draw(name),
        row_names=rows,
        col_names=columns,
    )


INFINITE = st.sampled_from([INF, -INF])
ANY_MODEL = models(AWKWARD, ANY_NAME, INFINITE) | models(SHORT, SPACED, INFINITE)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("round_trips") / "model.mps"


def reports(losses, start):
    return any(loss.startswith(start) for loss in losses)


@settings(max_examples=300)
@given(ANY_MODEL)
def test_mps_keeps_or_reports_everything(file, model):
    back, losses = round_trip(model, "mps", file)
    if reports(losses, "Where no range"):
        for side in ("row_lower", "row_upper"):
            np.testing.assert_array_max_ulp(getattr(back, side), getattr(model, side), 2)
        assert numbers(back) != numbers(model)
        model = dataclasses.replace(model, row_lower=back.row_lower, row_upper=back.row_upper)
    assert numbers(back) == numbers(model)
    assert back.integer.tolist() == model.integer.tolist()
    same_names = (names(back), mps_only(back)) == (names(model), mps_only(model))
    assert same_names != reports(losses, "Renamed")


@settings(max_examples=300)
@given(models(MODERATE, ANY_NAME) | models(SHORT, SPACED))
def test_highs_reads_our_mps_as_we_do(file, model):
    assert_same_for_highs(round_trip(model, "mps", file)[0], file)


@settings(max_examples=300)
@given(ANY_MODEL)
def test_table_keeps_or_reports_everything_and_holds_no_formula(file, model):
    back, losses = round_trip(model, "table", file)
    # A zero cost only declares its column, so it has no sign.
    assert numbers(back) == numbers(dataclasses.replace(model, c=model.c + 0.0))
    assert (names(back) == names(model)) != reports(losses, "Renamed")
    assert model.integer.any() == reports(losses, "CSV has no integrality")
    with file.open(encoding="utf-8", newline="") as table:
        for row, column, _ in csv.reader(table):
            assert {row.lstrip()[:1], column.lstrip()[:1]}.isdisjoint("=+-@")


@given(AWKWARD, AWKWARD, st.booleans())
def test_any_range_that_mps_can_state_is_kept(file, rhs, width, downward):
    assume(width > 0)
    bounds = (rhs - width, rhs) if downward else (rhs, rhs + width)
    model = Problem([1], [[1]], *bounds)
    back, losses = round_trip(model, "mps", file)
    assert (numbers(back), losses) == (numbers(model), [])


def test_range_without_an_exact_form_moves_one_bound_by_one_bit(file):
    # Both bounds are odd multiples of 2**-52, but a range above 2 is an even one, as is 1.5.
    lower, upper = -1.5, math.nextafter(1.75, 2)
    back, losses = round_trip(Problem([1], [[1]], lower, upper), "mps", file)
    assert (back.row_lower[0], back.row_upper[0]) == (lower, 1.75)
    assert losses == [
        "Where no range gives both bounds of a row exactly, one moves: "
        "r1 from 1.7500000000000002 to 1.75."
    ]


@pytest.mark.parametrize(("bounds", "cause"), [((2, 1), "cross"), ((-9e19, 9e19), "so wide")])
def test_row_that_only_the_table_holds(bounds, cause, file):
    model = Problem([1], [[1]], *bounds)
    with pytest.raises(Unwritable, match=f"row r1: .*{cause}"):
        converted(model, "mps")
    assert numbers(round_trip(model, "table", file)[0]) == numbers(model)


def test_constant_that_only_the_table_holds(file):
    model = Problem([1], constant=1e20)
    with pytest.raises(Unwritable, match="constant"):
        converted(model, "mps")
    assert round_trip(model, "table", file)[0].constant == 1e20


@pytest.mark.parametrize("rows", [0, 2])
def test_only_mps_holds_a_model_without_columns(rows, file):
    model = Problem([], np.zeros((rows, 0)), 1, 1)
    assert numbers(round_trip(model, "mps", file)[0]) == numbers(model)
    for format in ("table", "three files"):
        with pytest.raises(Unwritable, match="a column at least"):
            converted(model, format)


def three_files_round_trip(model, folder):
    written = converted(model, "three files")
    paths = [folder / f"{part}.csv" for part in "Abc"]
    for path, lines in zip(paths, written.files, strict=True):
        path.write_bytes("".join(lines).encode())
    return read(*paths), written.losses


@pytest.mark.parametrize("name", ["a;", "\t,"])
def test_three_files_with_another_separator_in_every_name(name, tmp_path):
    back, _ = three_files_round_trip(Problem([1], [[1]], 1, 1, col_names=[name]), tmp_path)
    assert back.col_names == (name,)


@settings(max_examples=200)
@given(models(AWKWARD, ANY_NAME))
def test_three_files_keep_or_report_everything(file, model):
    assume(model.row_names)
    b = np.where(np.isfinite(model.row_upper), model.row_upper, 1 / 3) + 0.0
    labels = {"row_names": model.row_names, "col_names": model.col_names}
    model = Problem(model.c + 0.0, model.A, b, b, **labels)
    back, losses = three_files_round_trip(model, file.parent)
    assert numbers(back) == numbers(model)
    assert (names(back) == names(model)) != reports(losses, "Renamed")


@pytest.mark.parametrize(
    ("cost", "column", "expected"),
    [
        (0.12345678901, "x", ["cap 1", "cap_1"]),
        (1 / 3, "x", ["cap_1_2", "cap_1"]),
        (1, "nine_long", ["cap_1_2", "cap_1"]),
    ],
)
def test_spaces_stay_only_if_all_fits_the_fixed_layout(cost, column, expected, file):
    model = Problem([cost], [[1], [2]], 0, row_names=["cap 1", "cap_1"], col_names=[column])
    assert list(round_trip(model, "mps", file)[0].row_names) == expected


@pytest.mark.parametrize(
    ("format", "kept", "renamed"),
    [
        ("mps", ["RHS", "ENDATA", "BND", "*x", "$x", "=1+1", "é", "1"], {"name": "_name"}),
        ("table", ["obj", "#x", " x ", 'a,"b"', "'x", "1"], {"RHS": "_RHS", "=1+1": "_=1+1"}),
    ],
)
def test_only_names_that_cannot_stay_are_changed(format, kept, renamed, file):
    columns = [*kept, *renamed]
    back, losses = round_trip(Problem(np.ones(len(columns)), col_names=columns), format, file)
    assert list(back.col_names) == [*kept, *renamed.values()]
    assert all(f"'{old}' to '{new}'" in " ".join(losses) for old, new in renamed.items())


def one_sided(model):
    """Without what LP format and a grid would restate."""
    is_ranged = np.isfinite(model.row_lower) & (model.row_lower != model.row_upper)
    upper = np.where(is_ranged, INF, model.row_upper)
    return dataclasses.replace(model, row_upper=upper, constant=0)


@pytest.mark.parametrize("format", ["lp", "grid", "workbook"])
@settings(max_examples=150)
@given(ANY_MODEL.map(one_sided))
def test_lp_and_grids_keep_or_report_everything(file, format, model):
    back, losses = round_trip(model, format, file)
    assert numbers(back, zero=0.0) == numbers(model, zero=0.0)
    assert names(back) == names(model) or reports(losses, "Renamed")
    assert format != "lp" or back.integer.tolist() == model.integer.tolist()


@settings(max_examples=200)
@given(models(MODERATE, ANY_NAME))
def test_highs_reads_our_lp_as_we_do(file, model):
    file = file.with_suffix(".lp")
    assert_same_for_highs(round_trip(model, "lp", file)[0], file)


@pytest.mark.parametrize("format", ["lp", "grid", "workbook"])
def test_a_range_and_a_constant_keep_the_optimum(file, format):
    model = Problem([1, -1], [[1, 1], [1, 2]], [2, 1], [3, 4], constant=5)
    back, losses = round_trip(model, format, file)
    assert (solve(back).objective, back.row_names[:2]) == (3, ("r1_lower", "r1_upper"))
    assert reports(losses, "Split 2 rows")


def test_what_glpk_reads_otherwise_is_avoided_or_reported(file):
    model = Problem([1, 1], None, None, None, [-INF, 2], integer=True, constant=1, maximize=True)
    back, losses = round_trip(model, "mps", file)
    assert ("1e30" in file.read_text(), back.col_upper.tolist()) == (False, [INF, INF])
    assert ["GLPK" in loss for loss in losses] == [True, True]
