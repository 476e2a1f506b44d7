"""Standard output and standard error: colour on a terminal, plain text elsewhere."""

import io
import os
import shutil
import sys
import textwrap
from contextlib import suppress
from pathlib import Path
from typing import Literal, TextIO

import click

from affsolve.cli.exits import Exit, Failure
from affsolve.words.phrasing import escaped

Tone = Literal["plain", "strong", "faint", "accent", "good", "doubtful", "bad"]

_TONES: dict[Tone, str] = {
    "strong": click.style("{}", bold=True),
    "faint": click.style("{}", dim=True),
    "accent": click.style("{}", fg="cyan"),
    "good": click.style("{}", fg="green", bold=True),
    "doubtful": click.style("{}", fg="yellow", bold=True),
    "bad": click.style("{}", fg="red", bold=True),
}

# The width that the display is laid out for.
PAGE_WIDTH = 80
_LABEL_WIDTH = 11


class Screen:
    """One stream, written line by line. Lines are plain strings: printing is inside the solve."""

    margin = " " * _LABEL_WIDTH

    def __init__(self, stream: TextIO | None, *, outlive_reader: bool = False) -> None:
        """With `outlive_reader`, a closed pipe does not end the command: it has a file to write."""
        self._stream = stream or io.StringIO()
        self._outlive_reader = outlive_reader
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
        terminal = self._stream.isatty()
        self.styled = terminal and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"
        columns = shutil.get_terminal_size().columns if terminal else PAGE_WIDTH
        # A table keeps its layout on a narrow terminal. Prose is wrapped to fit.
        self.width = max(columns, PAGE_WIDTH)
        self._prose_width = min(max(columns, PAGE_WIDTH // 2), PAGE_WIDTH)
        self._dash = "─" if self.styled and "utf" in self._stream.encoding.lower() else "-"

    def paint(self, text: str, tone: Tone) -> str:
        return _TONES[tone].format(text) if self.styled and tone != "plain" else text

    def write(self, text: str) -> None:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            self._discard_the_rest()
            if not isinstance(error, BrokenPipeError):
                raise Failure.at("cannot write to standard output", error) from None
            if not self._outlive_reader:
                raise click.exceptions.Exit(Exit.CLOSED_PIPE) from None

    def line(self, text: str = "") -> None:
        self.write(text + "\n")

    def rule(self, width: int, title: str = "") -> None:
        if title:
            self.line(self.paint(f" {title} ".center(width, self._dash), "doubtful"))
        else:
            self.line(self.paint(self._dash * width, "faint"))

    def fact(self, label: str, text: str, tone: Tone = "plain") -> None:
        """A label, and beside it any text, wrapped."""
        room = self._prose_width - _LABEL_WIDTH
        for part in textwrap.wrap(
            escaped(text), room, break_long_words=False, break_on_hyphens=False
        ):
            margin = self.paint(label.ljust(_LABEL_WIDTH), "accent")
            self.line(margin + self.paint(part, tone))
            label = ""

    def _discard_the_rest(self) -> None:
        # Or Python, on its way out, would flush the same text again and report the error.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


def complain(kind: Literal["warning", "error"], message: str) -> None:
    """One line on standard error."""
    screen = Screen(sys.stderr, outlive_reader=True)
    label = screen.paint(f"{kind}:", "bad" if kind == "error" else "doubtful")
    with suppress(Failure):
        screen.line(f"{label} {escaped(message)}")
