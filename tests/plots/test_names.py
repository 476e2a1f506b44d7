"""Names in any script, on a machine with only matplotlib's fonts and those that a test makes."""

import io

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from support.cli import made_up_result

from affsolve import Problem
from affsolve.plots import fonts, names
from affsolve.plots.names import label, title
from affsolve.plots.solve import solve_figure
from affsolve.plots.style import new_figure

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")

WORDS = ["小麦", "こむぎ", "밀가루", "قمح", "חיטה", "गेहूँ", "ข้าว", "σιτάρι", "пшеница", "🍞😀"]


@pytest.fixture(autouse=True)
def installed(monkeypatch, tmp_path):
    """The folder of the machine's fonts. It starts empty."""
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: map(str, tmp_path.iterdir()))
    fonts._font_files.cache_clear()
    yield tmp_path
    fonts._font_files.cache_clear()


def make_font(file, letters, *, weight=400, blank=False):
    pen = TTGlyphPen(None)
    if not blank:
        pen.moveTo((0, 0))
        pen.lineTo((400, 800))
        pen.lineTo((800, 0))
        pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "letter"])
    font.setupCharacterMap(dict.fromkeys(map(ord, letters), "letter"))
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "letter": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (900, 0), "letter": (900, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": file.stem, "styleName": "Regular"})
    font.setupOS2(usWeightClass=weight)
    font.setupPost()
    font.save(file)


@pytest.mark.parametrize("ending", ["png", "svg", "pdf"])
@pytest.mark.parametrize("has_font", [True, False])
def test_every_script_is_drawn_without_a_warning(ending, has_font, installed, caplog):
    if has_font:
        # matplotlib logs a warning for a family that has no regular weight.
        make_font(installed / f"All{ending}.ttf", "".join(WORDS), weight=500)
    figure = new_figure(3, 1, WORDS[0], "caption")
    for word in WORDS:
        text, style = label(word, "row 1")
        figure.text(0, 0, text, **style)
    figure.savefig(io.BytesIO(), format=ending)
    assert figure.get_suptitle() == f"{WORDS[0] if has_font else 'model'}: caption"
    assert [record.message for record in caplog.records if record.levelname == "WARNING"] == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("小麦", "row 1"),
        ("गेहूँ ข้าว", "row 1"),
        ("小麦_2024", "row 1 (…_2024)"),
        ("cost 🍞", "cost [bread]"),
        ("👍🏽 1\ufe0f\u20e3", "[thumbs up sign] 1"),
        ("σιτάρι\N{IDEOGRAPHIC SPACE}пшеница", "σιτάρι пшеница"),
        ("e\u0301", "é"),
        ("\udcff", "\\udcff"),
    ],
)
def test_stand_ins(name, text):
    assert label(name, "row 1").text == text


def test_a_stand_in_tells_the_place():
    lines = {"row_names": ["a", "ข้าว"], "col_names": ["x", "小麦"]}
    problem = Problem([1, 2], [[1, 1], [1, 3]], row_upper=[8, 12], **lines)
    plane = solve_figure(problem, made_up_result("stalled"), []).axes[0]
    assert plane.get_ylabel() == "column 2"
    assert {"a", "row 2"} <= {text.get_text().strip() for text in plane.texts}


def test_only_fonts_that_really_draw_the_letters_count(installed):
    make_font(installed / "Blank.ttf", "小麦", blank=True)
    make_font(installed / "Boxes.ttf", "小麦\ufdd0")
    (installed / "Damaged.ttf").write_text("no font")
    assert label("小麦", "row 1").text == "row 1"


def test_one_font_for_a_word_is_preferred(installed):
    for family, letters in {"Half": "小", "Whole": "小麦", "Thai": "ข"}.items():
        make_font(installed / f"{family}.ttf", letters)
    assert fonts.fonts_for("a小麦ข밀") == (["Whole (Whole)", "Thai (Thai)"], {"밀"})


@pytest.mark.parametrize(
    ("can_shape", "text"), [(True, "\N{LEFT-TO-RIGHT MARK}חיטה: 1"), (False, "model: 1")]
)
def test_a_name_is_never_drawn_backwards(can_shape, text, monkeypatch):
    monkeypatch.setattr(names, "_CAN_SHAPE", can_shape)
    assert title("חיטה", "1").text == text
