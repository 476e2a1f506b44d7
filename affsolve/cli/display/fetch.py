"""What `fetch` shows: its progress, then a summary and one line for each kind of failure."""

import shlex
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.filesize import decimal

from affsolve.cli.display.progress import ProgressBar
from affsolve.cli.display.screen import Screen, complain
from affsolve.words.phrasing import counted

_MOST_NAMED = 5


class FetchDisplay:
    def __init__(self, screen: Screen, folder: Path, total: int, *, quiet: bool) -> None:
        self._screen, self._folder, self._total = screen, folder, total
        self._bar = ProgressBar(total, wanted=screen.styled and not quiet)
        self._lists_files = not (quiet or screen.styled)
        self._present = self._fetched = self._bytes = 0
        self._failures: defaultdict[str, list[str]] = defaultdict(list)
        self._last_words: str | None = None

    @property
    def is_complete(self) -> bool:
        return self._present + self._fetched == self._total

    @property
    def _done(self) -> int:
        return self._present + self._fetched + sum(map(len, self._failures.values()))

    @contextmanager
    def waiting(self, name: str) -> Iterator[None]:
        with self._bar.shown(self._done, name):
            yield

    def present(self) -> None:
        self._present += 1

    def fetched(self, name: str, size: int) -> None:
        self._fetched += 1
        self._bytes += size
        if self._lists_files:
            self._screen.fact(f"{self._done}/{self._total}", f"{name} ({decimal(size)})")

    def failed(self, name: str, cause: str) -> None:
        self._failures[cause].append(name)

    def gave_up(self, cause: str) -> None:
        self._last_words = f"{cause}. Check the network, or name a mirror with --base-url."

    def summary(self) -> None:
        folder = str(self._folder)
        if self._fetched:
            self._screen.fact(
                "Fetched", f"{counted(self._fetched, 'file')}, {decimal(self._bytes)}"
            )
        if self._fetched or (self._present and not self._last_words):
            have = f"{self._present + self._fetched} of {self._total} in {folder}, sums checked"
            self._screen.fact("Files", have, "good" if self.is_complete else "doubtful")
        if self.is_complete:
            self._screen.fact("Next", f"affsolve bench {shlex.quote(folder)}", "faint")
        for cause, names in self._failures.items():
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            complain("error", f"{', '.join(names[:_MOST_NAMED])}{more}: {cause}")
        if self._last_words:
            complain("error", self._last_words)
