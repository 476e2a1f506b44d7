"""All that it takes to make one model's rows, on a machine that has none of the user's files."""

import errno
import hashlib
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from affsolve.bench.contestants import Contestant
from affsolve.bench.finding import files_of, model_name


@dataclass(frozen=True)
class FileCopy:
    """A file's bytes, or why they cannot be had. `path` is for messages only."""

    path: str
    content: bytes | OSError | MemoryError

    @classmethod
    def of(cls, path: Path) -> "FileCopy":
        try:
            if path.is_char_device() or path.is_block_device():
                # It may have no end.
                raise OSError(errno.EINVAL, "it is a device, not a file", str(path))
            return cls(str(path), path.read_bytes())
        except (OSError, MemoryError) as error:
            return cls(str(path), error)

    def open(self) -> io.BytesIO:
        """Raises what reading the file raised."""
        if not isinstance(self.content, bytes):
            raise self.content
        stream = io.BytesIO(self.content)
        stream.name = self.path
        return stream


@dataclass(frozen=True)
class Plan:
    """What the jobs of a run share. `reading` goes to `read`; `start` is the file of `x0`."""

    contestants: Sequence[Contestant]
    reading: Mapping[str, Any]
    start: FileCopy | None

    @classmethod
    def of(cls, contestants: Sequence[Contestant], **reading: Any) -> "Plan":
        starts = (each.options.x0 for each in contestants if not each.is_peer)
        start = next((FileCopy.of(x0) for x0 in starts if isinstance(x0, Path)), None)
        return cls(contestants, reading, start)


@dataclass(frozen=True)
class Job:
    """`files` are one model file, or A, b and c."""

    name: str
    files: Sequence[FileCopy]
    plan: Plan

    @classmethod
    def of(cls, path: Path, plan: Plan) -> "Job":
        return cls(model_name(path), [FileCopy.of(file) for file in files_of(path)], plan)

    @property
    def path(self) -> str:
        return self.files[0].path


def digest(files: Iterable[FileCopy]) -> str:
    """The SHA-256 of each file, as sha256sum gives it. Progress files hold these."""
    return " ".join(
        hashlib.sha256(file.content).hexdigest() if isinstance(file.content, bytes) else "unread"
        for file in files
    )
