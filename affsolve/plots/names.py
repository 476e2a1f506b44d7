"""A user's name as plain text that can be drawn, in any script and with any fonts."""

import re
import unicodedata
from typing import Any, NamedTuple

from matplotlib import ft2font, patheffects, rcParams

from affsolve.plots.fonts import fonts_for
from affsolve.words.phrasing import escaped

# In Latin letters. Two of them are as wide as a Chinese one.
_LONGEST_NAME = 32
# Joiners, direction marks, keycaps, variants, skin tones and tags only tell how to draw the rest.
_HINTS = re.compile(
    "[\u200b\u200d-\u200f\u20e3\ufe00-\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e01ef]"
)
# Part of Persian spelling.
_NON_JOINER = "\u200c"
# Before version 3.11, matplotlib sets letters one by one from the left.
_CAN_SHAPE = hasattr(ft2font, "__libraqm_version__")
# That garbles the scripts from Hebrew to Sinhala, and Tibetan, Myanmar and Khmer.
_NEEDS_SHAPING = re.compile("[\u0590-\u0dff\u0f00-\u109f\u1780-\u17ff\ufb1d-\ufdff\ufe70-\ufefc]")


class Label(NamedTuple):
    text: str
    style: dict[str, Any]
    """Keywords for the text: its fonts, and that a dollar sign is no formula."""


def label(name: str, stand_in: str) -> Label:
    """`stand_in`, such as "column 2", serves if no font has the name's letters."""
    text = _shortened(_printable(name))
    fallbacks, missing = fonts_for(text)
    if not _CAN_SHAPE:
        missing |= set(_NEEDS_SHAPING.findall(text))
    if missing:
        text = _without(missing, text, stand_in)
    style: dict[str, Any] = {"parse_math": False, "usetex": False}
    if fallbacks:
        style["fontfamily"] = [*rcParams["font.family"], *fallbacks]
        # As outlines: some fonts come out blank when they are embedded in a PDF.
        style["path_effects"] = [patheffects.Normal()]
    return Label(text, style)


def title(name: str, caption: str) -> Label:
    """The model's name, if it has one, and then the caption."""
    text, style = label(name, "model")
    # Or a name that reads from the right would turn the whole line round.
    is_leftward = any(unicodedata.bidirectional(char) in ("R", "AL") for char in text)
    mark = "\N{LEFT-TO-RIGHT MARK}" if is_leftward else ""
    return Label(f"{mark}{text}: {caption}" if name else caption, style)


def _printable(name: str) -> str:
    # A Mac spells a file's name with the parts of each letter apart.
    text = _HINTS.sub("", unicodedata.normalize("NFC", name))
    text = "".join(" " if unicodedata.category(char) == "Zs" else char for char in text)
    return (_NON_JOINER if _CAN_SHAPE else "").join(map(escaped, text.split(_NON_JOINER)))


def _shortened(text: str) -> str:
    """Both ends stay: long names often differ at the end."""
    is_wide = any(unicodedata.east_asian_width(char) in "WF" for char in text)
    longest = _LONGEST_NAME // 2 if is_wide else _LONGEST_NAME
    return text if len(text) <= longest else f"{text[: longest // 2]}…{text[-longest // 2 :]}"


def _without(missing: set[str], text: str, stand_in: str) -> str:
    """A symbol goes by its Unicode name. Letters cannot, so what is left follows the stand-in."""
    symbols = {char for char in missing if unicodedata.category(char) in ("So", "Sk", "Sc", "Sm")}
    spelled = {ord(char): f"[{unicodedata.name(char, 'symbol').lower()}]" for char in symbols}
    gaps = dict.fromkeys(map(ord, missing - symbols), "…")
    rest = _shortened(re.sub(r"…(\W*…)+", "…", text.translate(spelled | gaps)))
    if not gaps:
        return rest
    return f"{stand_in} ({rest})" if any(map(str.isalnum, rest)) else stand_in
