"""What a file's name says. It imports no NumPy, so the command line can use it at start-up."""

import re
from pathlib import Path

COMPRESSIONS = (".gz", ".bz2", ".xz")

_MATRIX = re.compile(r"(?P<start>(.*_)?)A(?P<ending>\.(?i:csv)(\.\w+)?)", re.S)


def three_files(matrix: Path) -> list[Path]:
    """A, b and c, if `matrix` is named as A is. They need not exist."""
    if not (name := _MATRIX.fullmatch(matrix.name)):
        return []
    return [matrix.with_name(f"{name['start']}{part}{name['ending']}") for part in "Abc"]
