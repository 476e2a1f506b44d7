"""Text as UTF-8 bytes, compressed if the file's ending asks for it."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Protocol

from affsolve.formats.text.writing import Unwritable

# Spreads the cost of a call to a compressor, and still takes little memory.
_PIECES_PER_BLOCK = 4096


class _Compressor(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


def packed(pieces: Iterable[str | bytes], ending: str) -> Iterator[bytes]:
    """An `ending` of .gz, .bz2 or .xz compresses. No time is stored, so the bytes repeat."""
    try:
        compressor = _compressor(ending)
    except ImportError:
        raise Unwritable(f"this Python was built without support for {ending}") from None
    rest = iter(pieces)
    while batch := list(islice(rest, _PIECES_PER_BLOCK)):
        block = b"".join(each.encode() if isinstance(each, str) else each for each in batch)
        yield compressor.compress(block) if compressor else block
    if compressor:
        yield compressor.flush()


def _compressor(ending: str) -> _Compressor | None:
    if ending == ".bz2":
        import bz2

        return bz2.BZ2Compressor()
    if ending == ".xz":
        import lzma

        return lzma.LZMACompressor()
    return zlib.compressobj(wbits=16 + zlib.MAX_WBITS) if ending == ".gz" else None
