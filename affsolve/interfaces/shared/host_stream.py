"""The caller's standard output, which may be any object with `write`, and must stay as it is."""

import io
import sys
from contextlib import suppress


class HostStream(io.StringIO):
    """Only its methods are used: the display wants a text stream."""

    def __init__(self) -> None:
        super().__init__()
        self._host = sys.stdout

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._host, "encoding", None) or "ascii"

    def isatty(self) -> bool:
        with suppress(AttributeError, OSError, ValueError):
            return bool(self._host.isatty())
        return False

    def write(self, text: str) -> int:
        # A log that has failed is no reason to lose the answer.
        with suppress(AttributeError, OSError, ValueError):
            self._host.write(text)
            self._host.flush()
        return len(text)
