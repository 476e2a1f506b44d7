"""pysmps as a second opinion, and the refusal of whatever it would misread."""

import contextlib
import io
import random
from unittest.mock import Mock

import numpy as np
import pytest
from pysmps import smps_loader
from support.mps import CASES, EXPECTED, mutant

from affsolve.formats import FormatError, read
from affsolve.formats.mps.pysmps_reader import TEXT_LIMIT, read_with_pysmps

pytestmark = pytest.mark.filterwarnings("ignore:the matrix subclass")

# The cases that pysmps cannot read, by section and line. It reads all the other valid ones.
MISREAD = {
    "bound_mi": ("BOUNDS", 18),
    "bound_negative_up": ("BOUNDS", 18),
    "bound_no_set_name": ("BOUNDS", 18),
    "fmt_d_exponents": ("COLUMNS", 8),
    "fmt_dollar_comments": ("COLUMNS", 10),
    "fmt_lower_case": ("NAME", 1),
    "fmt_spaces_in_names": ("ROWS", 3),
    "int_bv": ("BOUNDS", 12),
    "int_marker_default_bounds": ("BOUNDS", None),
    "int_marker_with_lo": ("BOUNDS", None),
    "obj_constant": ("RHS", 18),
    "obj_extra_n_row": ("ROWS", 7),
    "obj_objname": ("ROWS", 6),
    "obj_sense_maximize": ("OBJSENSE", 2),
    "obj_sense_one_line": ("OBJSENSE", 2),
    "range_e_negative": ("RANGES", 13),
    "range_e_positive": ("RANGES", 13),
    "range_l_negative": ("RANGES", 13),
    "range_two_sets": ("RANGES", 13),
    "range_zero": ("RANGES", 13),
    "rhs_no_set_name": ("RHS", 16),
    "writer_glpk_fixed_min": ("RANGES", 27),
    "writer_highs_max_const": ("NAME", 1),
    "writer_lpsolve_free_max_const": ("NAME", 8),
    "writer_pulp_max_comment": ("OBJSENSE", 1),
    "writer_pyomo_max_const": ("OBJSENSE", 5),
}
SMALL_NETLIB = "adlittle afiro agg bandm bore3d brandy capri israel kb2 lotfi recipe stair vtp.base"


def assert_same_model(one, other):
    assert (one.A != other.A).nnz == 0
    for key in vars(one).keys() - {"A"}:
        assert np.array_equal(getattr(one, key), getattr(other, key)), key


def refusal(source, reader=read_with_pysmps):
    with pytest.raises(FormatError) as caught:
        reader(source)
    return caught.value


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_case(case):
    path = CASES / case["file"]
    if case["status"] == "refused":
        assert str(refusal(path)) == str(refusal(path, read))
    elif path.stem in MISREAD:
        section, line = MISREAD[path.stem]
        error = refusal(path)
        assert f"the {section} section" in error.cause
        assert (error.file, error.line) == (str(path), line)
    else:
        assert_same_model(read_with_pysmps(path), read(path))


@pytest.mark.parametrize("name", SMALL_NETLIB.split())
def test_agrees_on_netlib(name, problems):
    path = problems / "netlib" / f"{name}.mps.gz"
    assert_same_model(read_with_pysmps(path), read(path))


@pytest.mark.parametrize("name", ["boeing1", "boeing2", "nesm", "seba"])
def test_ranges_are_refused_on_netlib(name, problems):
    assert "RANGES" in refusal(problems / "netlib" / f"{name}.mps.gz").cause


def test_fit2d_is_small_enough_to_be_tried(problems, monkeypatch):
    # pysmps reads it correctly, but takes several seconds.
    monkeypatch.setattr(smps_loader, "load_mps", Mock(side_effect=Exception("tried")))
    assert "(tried)" in refusal(problems / "netlib" / "fit2d.mps.gz").cause


def test_open_file_with_names_beyond_ascii():
    names = ("blé", "%41", "a\N{NO-BREAK SPACE}")
    text = "ROWS\n N c\nCOLUMNS\n" + "".join(f" {name} c 1\n" for name in names) + "ENDATA"
    assert read_with_pysmps(io.StringIO(text)).col_names == names


@pytest.mark.parametrize(
    ("rows", "columns"),
    [(30_000, 700), (1000, 4000), (45_000, 2)],
    ids=["cells", "copies", "search"],
)
def test_too_large(rows, columns):
    declared = "".join(f" E r{k}\n" for k in range(rows))
    entries = "".join(f" x{k} r0 1\n" for k in range(columns))
    text = f"ROWS\n N c\n{declared}COLUMNS\n{entries}ENDATA"
    assert f"{rows:,} rows, {columns:,} columns" in refusal(io.StringIO(text)).cause


def test_too_much_text():
    assert "MiB of text" in refusal(io.BytesIO(b"*\n" * (TEXT_LIMIT // 2 + 1))).cause


@pytest.mark.parametrize(("part", "section"), [(2, "ROWS"), (6, "COLUMNS"), (7, "COLUMNS")])
def test_last_guard(part, section, monkeypatch):
    def load_wrongly(path, load=smps_loader.load_mps):
        parts = list(load(path))
        parts[part] = parts[part][::-1]
        return parts

    monkeypatch.setattr(smps_loader, "load_mps", load_wrongly)
    assert f"the {section} section" in refusal(CASES / "fmt_crlf.mps").cause


def test_damaged_files_give_our_model_or_a_refusal():
    rng = random.Random(0)
    originals = [(CASES / case["file"]).read_bytes() for case in EXPECTED]
    accepted = 0
    for _ in range(2000):
        data = mutant(rng, originals)
        found = None
        with contextlib.suppress(FormatError):
            found = read_with_pysmps(io.BytesIO(data))
        if found is not None:
            assert_same_model(found, read(io.BytesIO(data)))
            accepted += 1
    assert accepted > 20
