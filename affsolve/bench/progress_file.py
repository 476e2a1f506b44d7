"""The progress file, from which a run is resumed: its settings, then a line for each model.

Every line is a JSON object. Lines are only ever added, so a crash can tear none but the last.
"""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any, get_type_hints

from affsolve import __version__
from affsolve.bench.job import Job, Plan, digest
from affsolve.bench.rows import Row
from affsolve.formats import FormatError
from affsolve.formats.solutions.json_writer import finite_or_none
from affsolve.options import Options

FORMAT_VERSION = 1


@dataclass(frozen=True)
class _Entry:
    sha256: str
    rows: list[Row]


class Progress:
    """The file is not touched until there is a row to save."""

    def __init__(self, path: Path, plan: Plan, warn: Callable[[str], None]) -> None:
        self._path, self._warn = path, warn
        self._settings, self._rows_per_model = _settings_of(plan), len(plan.contestants)
        # The saved models that this run has not come to, by name.
        self._unclaimed: dict[str, list[_Entry]] = {}
        # Where the whole lines of a resumed file end, if a torn one follows.
        self._end: int | None = None
        self._file: os.stat_result | None = None
        self._can_save = True

    @property
    def has_other_models(self) -> bool:
        return any(self._unclaimed.values())

    @property
    def is_saved(self) -> bool:
        return self._can_save and self._file is not None

    def resume(self) -> None:
        """Raises OSError, and FormatError unless the file is the progress of a run like this."""
        content = b""
        with suppress(FileNotFoundError):
            content = self._path.read_bytes()
        *lines, torn = content.split(b"\n")
        if not lines:
            self._warn(f"no progress is saved in {self._path}, so the run starts afresh")
            return
        with self._parsing(1):
            self._check_head(json.loads(lines[0]))
        for number, line in enumerate(lines[1:], 2):
            with self._parsing(number):
                entry = self._entry_from(json.loads(line))
            self._unclaimed.setdefault(entry.rows[0].name, []).append(entry)
        self._end = len(content) - len(torn) if torn else None
        self._file = self._path.stat()

    def take(self, job: Job) -> list[Row] | None:
        """The saved rows of a model with this name and content, wherever its files are now."""
        entries = self._unclaimed.get(job.name)
        if not entries:
            return None
        sha256 = digest(job.files)
        same = next((each for each in entries if each.sha256 == sha256), None)
        stale = [
            each for each in entries if each.rows[0].file == job.path and each.sha256 != sha256
        ]
        for entry in stale:
            entries.remove(entry)
        if same:
            entries.remove(same)
            return [replace(row, file=job.path) for row in same.rows]
        if stale:
            self._warn(f"{job.path} has changed, and is solved again")
        return None

    def save(self, job: Job, rows: Sequence[Row]) -> None:
        """A model with an `error` is not saved: the cause may be gone by the next try."""
        if not self._can_save or any(row.status == "error" for row in rows):
            return
        records = [
            {key: finite_or_none(value) for key, value in asdict(row).items()} for row in rows
        ]
        try:
            self._append(_line({"sha256": digest(job.files), "rows": records}))
        except OSError as error:
            self._can_save = False
            self._warn(
                f"{self._path}: {error.strerror}; the run goes on without saving its progress"
            )

    def discard(self) -> None:
        with suppress(OSError):
            if self._is_ours():
                self._path.unlink()

    def _append(self, line: bytes) -> None:
        if self._file is None:
            if self._path.exists():
                kept = self._path.rename(free_name_beside(self._path))
                self._warn(f"the earlier {self._path} is set aside as {kept}")
            head = {"format_version": FORMAT_VERSION, "affsolve": __version__}
            line = _line(head | {"settings": self._settings}) + line
        elif not self._is_ours():
            raise OSError(0, "another run has taken it over")
        with self._path.open("ab" if self._file else "xb") as file:
            if self._end is not None:
                file.truncate(self._end)
                self._end = None
            file.write(line)
            file.flush()
            os.fsync(file.fileno())
            self._file = os.fstat(file.fileno())

    def _is_ours(self) -> bool:
        return self._file is not None and os.path.samestat(self._file, self._path.stat())

    @contextmanager
    def _parsing(self, line: int) -> Iterator[None]:
        try:
            yield
        except FormatError:
            raise
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            cause = "this is not the progress that bench saves"
            raise FormatError(str(self._path), line, cause) from None

    def _check_head(self, head: dict[str, Any]) -> None:
        if head["format_version"] > FORMAT_VERSION:
            raise FormatError(str(self._path), None, "it was saved by a newer affsolve")
        then, now = head["settings"], self._settings
        if changes := [
            f"{key.replace('_', '-')} (then {then.get(key, 'unset')}, now {now.get(key, 'unset')})"
            for key in then | now
            if then.get(key) != now.get(key)
        ]:
            cause = f"these settings have changed: {', '.join(changes)}"
            raise FormatError(str(self._path), None, cause)
        if head["affsolve"] != __version__:
            self._warn(f"{self._path} was begun by affsolve {head['affsolve']}, not {__version__}")

    def _entry_from(self, record: dict[str, Any]) -> _Entry:
        rows = [Row(**row | {"warnings": tuple(row["warnings"])}) for row in record["rows"]]
        if len(rows) != self._rows_per_model or not all(map(_is_well_typed, rows)):
            raise ValueError
        return _Entry(record["sha256"], rows)


def free_name_beside(path: Path) -> Path:
    """The first of PATH.1, PATH.2, ... that is not taken."""
    names = (path.with_name(f"{path.name}.{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _settings_of(plan: Plan) -> dict[str, str]:
    """All that decides a row. Defaults are left out, so that a new option spoils no old file."""
    settings = {"solvers": ", ".join(each.name for each in plan.contestants), **plan.reading}
    for options in (each.options for each in plan.contestants):
        usual = asdict(Options(method=options.method))
        settings |= {key: value for key, value in asdict(options).items() if value != usual[key]}
    if plan.start:
        settings["x0"] = f"a file with SHA-256 {digest([plan.start])}"
    return {key: str(value) for key, value in settings.items()}


def _is_well_typed(row: Row) -> bool:
    kinds = get_type_hints(Row) | {"warnings": tuple}
    return all(isinstance(value, kinds[key]) for key, value in vars(row).items())


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record, allow_nan=False).encode() + b"\n"
