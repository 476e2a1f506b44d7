"""Finds installed fonts for the letters that matplotlib's own font lacks."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.font_manager import FontEntry, FontProperties, fontManager
from matplotlib.ft2font import FT2Font

# Unicode never assigns it. A font that has it draws a box or a blank for every letter.
_NO_LETTER = 0xFDD0
_REGULAR_WEIGHT = 400
# What a missing, damaged or bitmap font raises.
_UNUSABLE = (OSError, RuntimeError, ValueError)


def fonts_for(letters: Iterable[str]) -> tuple[list[str], set[str]]:
    """The further font families that these letters need, and the letters that none has."""
    missing = set(letters)
    missing -= _drawn_by(font_manager.findfont(FontProperties()), missing)
    families = []
    offers = {file: _drawn_by(file, missing) for file in _font_files()} if missing else {}
    while missing and offers:
        # As few fonts as can be, so that the letters of a word look alike.
        best = max(offers, key=lambda file: len(offers[file] & missing))
        if not offers[best] & missing:
            break
        families.append(_family_of(best))
        missing -= offers[best]
    return families, missing


def _drawn_by(file: str, letters: set[str]) -> set[str]:
    try:
        font = FT2Font(file)
        font.set_size(10, 72)
        return {letter for letter in letters if _has_outline(font, letter)}
    except _UNUSABLE:
        return set()


def _has_outline(font: FT2Font, letter: str) -> bool:
    """A colour font has an emoji, but not as an outline, which is all that matplotlib draws."""
    if not font.get_char_index(ord(letter)):
        return False
    font.load_char(ord(letter))
    return not letter.isprintable() or letter.isspace() or len(font.get_path()[0]) > 0


@cache
def _font_files() -> list[str]:
    """The plainest first. matplotlib's own list lacks any font installed since it was made."""
    own = Path(matplotlib.get_data_path(), "fonts", "ttf").glob("*.ttf")
    ranked = []
    for file in {*map(str, own), *font_manager.findSystemFonts()}:
        try:
            font = FT2Font(file)
            face = font_manager.ttfFontProperty(font)
        except (*_UNUSABLE, NotImplementedError):
            continue
        # Computer Modern keeps its symbols in the places of other letters.
        if not (font.get_char_index(_NO_LETTER) or face.name.startswith("cm")):
            boldness = abs(int(face.weight) - _REGULAR_WEIGHT)
            ranked.append((face.style != "normal", boldness, "Sans" not in face.name, file))
    return [file for *_, file in sorted(ranked)]


@cache
def _family_of(file: str) -> str:
    """A family of this one file. Its real family may stand for another file, or another weight."""
    name = f"{FT2Font(file).family_name} ({Path(file).stem})"
    fontManager.ttflist.append(FontEntry(fname=file, name=name, size="scalable"))
    return name
