"""Unpacks gzip, bzip2 and xz data a block at a time."""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Protocol

from affsolve.formats.messages import FormatError

# Small enough to stay in the processor's cache from one stage to the next.
BLOCK_SIZE = 1 << 18
# Enough of a file to tell what it is: tar's signature ends at byte 262.
HEAD_SIZE = 512

# Models shrink some tens of times; one line repeated without end shrinks 300 times and more.
EXPANSION_LIMIT = 250
EXPANSION_ALLOWANCE = 64 << 20
# More text than the largest model that 32-bit indices can hold.
UNPACKED_LIMIT = 64 << 30
# xz's strongest preset needs 65 MiB; a damaged header can ask for 4 GiB.
XZ_MEMORY_LIMIT = 1 << 30

SIGNATURES = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bzip2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
}


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, /, max_length: int) -> bytes: ...


def peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first HEAD_SIZE bytes, and all the blocks still."""
    start = b""
    while len(start) < HEAD_SIZE and (block := next(blocks, None)) is not None:
        start += block
    return start[:HEAD_SIZE], chain([start], blocks)


def compression_of(head: bytes) -> str | None:
    """The kind of archive that starts so, if any."""
    return next((kind for kind, signature in SIGNATURES.items() if signature.match(head)), None)


def unpacked(blocks: Iterator[bytes], file: str) -> Iterator[bytes]:
    """The content of `blocks`, whether they are compressed or not."""
    head, blocks = peek(blocks)
    kind = compression_of(head)
    return blocks if kind is None else _expand(blocks, kind, file)


def _library(kind: str) -> tuple[Callable[[], _Decompressor], type[Exception]]:
    """A maker of decompressors, and what they raise on corrupt data."""
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, OSError
    if kind == "xz":
        import lzma

        return lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ, XZ_MEMORY_LIMIT), lzma.LZMAError
    return lambda: zlib.decompressobj(16 + zlib.MAX_WBITS), zlib.error


def _expand(blocks: Iterator[bytes], kind: str, file: str) -> Iterator[bytes]:
    # BZ2File and LZMAFile would take a damaged later stream for the end of the file.
    try:
        new_stream, corrupt = _library(kind)
    except ImportError:
        raise FormatError(file, None, f"this Python was built without {kind} support") from None
    stream = None
    size_in = size_out = 0
    for data in blocks:
        size_in += len(data)
        while True:
            if stream is None:
                data = data.lstrip(b"\0")  # Streams may be joined, with zeros as padding.
                if not data:
                    break
                stream = new_stream()
            try:
                block = stream.decompress(data, BLOCK_SIZE)
            except corrupt as error:
                raise FormatError(file, None, f"the {kind} archive is corrupt ({error})") from None
            size_out += len(block)
            _check_expansion(size_in, size_out, file)
            yield block
            if stream.eof:
                data, stream = stream.unused_data, None
            else:
                data = getattr(stream, "unconsumed_tail", b"")  # Only zlib hands input back.
                if not data and not block:
                    break
    if stream is not None:
        raise FormatError(file, None, f"the {kind} archive is truncated")


def _check_expansion(size_in: int, size_out: int, file: str) -> None:
    if size_out > UNPACKED_LIMIT:
        excess = f"{UNPACKED_LIMIT >> 30} GiB"
    elif size_out > EXPANSION_ALLOWANCE + EXPANSION_LIMIT * size_in:
        excess = f"{EXPANSION_LIMIT} times its size"
    else:
        return
    cause = f"the archive expands to more than {excess}; if it is a model, unpack it first"
    raise FormatError(file, None, cause)
