"""Which files a run takes, and what each is called. The three CSV files go by their A."""

import re
from collections.abc import Iterable
from pathlib import Path

from affsolve.words.file_names import COMPRESSIONS

_PACKED = "|".join(map(re.escape, COMPRESSIONS))
_MEMBER = re.compile(rf"(?P<name>.+)_(?P<part>[abc])(?P<ending>\.csv({_PACKED})?)", re.I | re.S)
_OWN_ENDINGS = (".mps", ".lp")
_PROSE = re.compile(r"readme.*|.*\.(md|rst|html?)", re.I | re.S)


def find_models(paths: Iterable[Path]) -> list[Path]:
    """Each file as given, and each folder's models in order of name. A group comes once.

    Raises OSError for a path that cannot be looked at, and ValueError for a folder without models.
    """
    models = []
    for path in paths:
        if path.is_dir():
            models += _models_in(path)
            continue
        path.stat()
        files = files_of(path)
        if len(files) == 1 or files[0] not in models:
            models.append(files[0])
    return models


def files_of(path: Path) -> list[Path]:
    """A, b and c if `path` is one of a group, though one of them be missing. Else `path` alone."""
    member = _MEMBER.fullmatch(path.name)
    if not member:
        return [path]
    name, ending = member["name"], member["ending"]
    endings = [
        ending,
        *(csv + end for csv in (".csv", ".CSV") for end in ("", *COMPRESSIONS)),
    ]
    group = []
    for part in "Abc":
        spellings = [
            path.with_name(f"{name}_{letter}{end}")
            for end in endings
            for letter in (part, part.swapcase())
        ]
        is_own = part.lower() == member["part"].lower()
        group.append(path if is_own else next(filter(Path.exists, spellings), spellings[0]))
    # plan_a.csv and plan_b.csv may be two tables.
    is_group = member["part"] == "A" or sum(map(Path.exists, group)) > 1
    return group if is_group and not all(map(_is_model, filter(Path.exists, group))) else [path]


def model_name(path: Path) -> str:
    """The file's name without the endings of its format and compression, or the group's name."""
    member = _MEMBER.fullmatch(path.name)
    if member and len(files_of(path)) > 1:
        return member["name"]
    return _parts(path)["name"] or path.name


def _models_in(folder: Path) -> list[Path]:
    models = set()
    for path in folder.iterdir():
        if path.name.startswith(".") or path.is_dir():
            continue
        files = files_of(path)
        # A table may hold anything, but a model format's own ending is taken at its word.
        has_own_ending = (_parts(path)["ending"] or "").lower() in _OWN_ENDINGS
        if len(files) > 1 or has_own_ending or _is_model(path):
            models.add(files[0])
    if not models:
        raise ValueError(
            f"{folder}: the folder has no model: "
            "no .mps or .lp file, grid, triplet table or NAME_A.csv"
        )
    return sorted(models, key=lambda path: (model_name(path).lower(), path.name))


def _is_model(path: Path) -> bool:
    from affsolve.formats import FormatError, is_surely_model

    if _PROSE.fullmatch(path.name) or not path.is_file():
        return False
    try:
        return is_surely_model(path)
    except (FormatError, OSError):
        return False


def _parts(path: Path) -> re.Match[str]:
    from affsolve.formats import FORMATS, WORKBOOK_ENDINGS

    # Only known endings come off, because names have dots too: pilot.ja.mps.bz2.
    endings = "|".join(map(re.escape, [*(each.ending for each in FORMATS), *WORKBOOK_ENDINGS]))
    pattern = rf"(?P<name>.*?)(?P<ending>{endings}|\.tsv)?({_PACKED})?"
    parts = re.fullmatch(pattern, path.name, re.I | re.S)
    assert parts, "the pattern matches any name"
    return parts
