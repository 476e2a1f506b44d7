"""Advice for files that were given in the wrong place, or by a name that is nearly right."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from affsolve.words.file_names import COMPRESSIONS, three_files


def left_out(sources: Sequence[Path | None]) -> str | None:
    """For an A that is given without the b and c that lie beside it."""
    group = three_files(sources[0]) if len(sources) == 1 and sources[0] else []
    if group and all(map(os.path.isfile, group)):
        return f"give the model's three files: {' '.join(map(str, group))}"
    return None


def advice(sources: Sequence[Path | None]) -> str | None:
    """For files that are no model."""
    paths = [source for source in sources if source]
    models = [path for path in paths if re.search(r"(?i)\.(mps|lp|xlsx|ods)\b", path.name)]
    if any(map(os.path.isdir, paths)) or models[1:]:
        return "to solve several models, use affsolve bench"
    for missing in (path for path in paths if not os.path.exists(path)):  # noqa: PTH110 - never raises
        packed = (f"{missing}{ending}" for ending in COMPRESSIONS)
        if near := next(filter(os.path.exists, packed), None):
            return f"there is {near}"
    return left_out(sources)
