"""Turns any source into chunks of clean UTF-8 lines. Knows no model format."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np

from affsolve.formats.messages import FormatError
from affsolve.formats.text.unpacking import BLOCK_SIZE, compression_of, peek, unpacked

# A line is held whole, so this bounds what text without line ends can cost.
LINE_LIMIT = 1 << 20
# A row of a dense matrix: 2.6 million columns, as numpy.savetxt writes them.
DENSE_LINE_LIMIT = 64 << 20

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
WIDE_MARKS = {
    "UTF-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "UTF-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
ZIP_MARK = b"PK\x03\x04"
OLD_WORKBOOK_MARK = b"\xd0\xcf\x11\xe0"
OTHER_CONTAINERS = {
    "a zip archive or a workbook": re.compile(ZIP_MARK),
    "a Zstandard archive": re.compile(rb"\x28\xb5\x2f\xfd"),
    "a 7z archive": re.compile(rb"7z\xbc\xaf"),
    "a Unix compress (.Z) archive": re.compile(rb"\x1f\x9d"),
    "a tar archive": re.compile(rb".{257}ustar(\x00|  \x00)", re.DOTALL),
}
NON_ASCII_RUN = re.compile(rb"[\x80-\xff]+")
NON_ASCII = bytes(range(0x80, 0x100))
CTRL_Z = b"\x1a"
# What Windows-1252 has in place of Latin-1's control characters.
WINDOWS_LETTERS = {
    code: letter
    for code in range(0x80, 0xA0)
    if (letter := bytes([code]).decode("cp1252", "ignore"))
}


class Readable(Protocol):
    """An open file, binary or text."""

    def read(self, size: int, /) -> bytes | str: ...


Source = str | os.PathLike[str] | Readable


@dataclass(frozen=True)
class Text:
    """A file's name for messages, and its content.

    Each chunk is valid UTF-8 without NUL, and holds whole lines that each end in one LF.
    Iteration raises FormatError if the content is empty, not text, or a damaged archive.
    """

    file: str
    chunks: Iterator[bytes]
    separator: str | None = None  # of the cells, where that is known


class CutLine(bytes):
    """A chunk that ends inside a line which is over the limit."""

    fault: FormatError

    @classmethod
    def of(cls, data: bytes, fault: FormatError) -> CutLine:
        part = cls(data)
        part.fault = fault
        return part


@dataclass(frozen=True)
class Content:
    """A file's name for messages, and its bytes, unpacked."""

    file: str
    blocks: Iterator[bytes]


@contextmanager
def open_content(source: Source) -> Iterator[Content]:
    """Of a path or of an open file. Closes only what it opened."""
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as stream:
            yield Content(os.fspath(source), _unpacked_later(stream, os.fspath(source)))
    elif hasattr(source, "read"):
        name = getattr(source, "name", None)
        file = name if name and isinstance(name, str) else "<input>"
        yield Content(file, _unpacked_later(source, file))
    else:
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")


@contextmanager
def open_text(source: Source, line_limit: int = LINE_LIMIT) -> Iterator[Text]:
    with open_content(source) as content:
        yield in_whole_lines(cut_text(content, line_limit))


def cut_text(content: Content, line_limit: int = LINE_LIMIT) -> Text:
    """Some of its chunks may be a `CutLine`."""
    return Text(content.file, _chunks(content.blocks, content.file, line_limit))


def in_whole_lines(text: Text) -> Text:
    return Text(text.file, map(_uncut, text.chunks))


def _uncut(chunk: bytes) -> bytes:
    if isinstance(chunk, CutLine):
        raise chunk.fault
    return chunk


def _unpacked_later(stream: Readable, file: str) -> Iterator[bytes]:
    yield from unpacked(_blocks(stream, file), file)


def _chunks(blocks: Iterator[bytes], file: str, line_limit: int) -> Iterator[bytes]:
    head, blocks = peek(blocks)
    _refuse_container(head, file)
    if encoding := _wide_encoding(head):
        blocks = _narrowed(blocks, encoding, file)
    blank = True
    for number, (chunk, fault) in enumerate(_lines(_unix_line_ends(blocks), file, line_limit)):
        if number == 0:
            chunk = chunk.removeprefix(codecs.BOM_UTF8)
        if CTRL_Z in chunk:
            chunk = b"\n".join(line.rstrip(CTRL_Z) for line in chunk.split(b"\n"))
        blank = blank and chunk.isspace()
        yield CutLine.of(_as_utf8(chunk), fault) if fault else _as_utf8(chunk)
    if blank:
        raise FormatError(file, None, "the file is empty")


def _blocks(stream: Readable, file: str) -> Iterator[bytes]:
    try:
        while block := stream.read(BLOCK_SIZE):
            yield block.encode("utf-8", "surrogateescape") if isinstance(block, str) else block
    except UnicodeError as error:
        cause = f"the file does not decode as it was opened; open it in binary mode ({error})"
        raise FormatError(file, None, cause) from None


def _refuse_container(head: bytes, file: str) -> None:
    if compression_of(head):
        raise FormatError(file, None, "the file is compressed twice; unpack it first")
    if head.startswith(OLD_WORKBOOK_MARK):
        cause = "the file is an .xls workbook, or has a password; save it as plain .xlsx"
        raise FormatError(file, None, cause)
    for container, signature in OTHER_CONTAINERS.items():
        if signature.match(head):
            raise FormatError(file, None, f"the file is {container}; take the model out of it")


def _wide_encoding(head: bytes) -> str | None:
    for encoding, marks in WIDE_MARKS.items():
        if head.startswith(marks):
            return encoding
    # Without a mark, ASCII characters show as zeros in every other byte and hardly elsewhere.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 + 4 * min(even, odd):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None


def _narrowed(blocks: Iterator[bytes], encoding: str, file: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(blocks, encoding):
            yield text.encode()
    except UnicodeError:
        raise FormatError(file, None, f"the file is binary, or damaged {encoding} text") from None


def _unix_line_ends(blocks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for block in filter(None, blocks):
        split_pair = after_return and block.startswith(b"\n")
        after_return = block.endswith(b"\r")
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield block[1:] if split_pair else block


def _lines(
    blocks: Iterator[bytes], file: str, limit: int
) -> Iterator[tuple[bytes, FormatError | None]]:
    """Whole lines; or the start of one that is too long, with the error for those who mind."""
    rest, lines = bytearray(), 0
    for block in blocks:
        if (zero := block.find(b"\0")) >= 0:
            line = lines + block.count(b"\n", 0, zero) + 1
            raise FormatError(file, line, "the file is binary, not text: it holds a zero byte")
        first_end = block.find(b"\n")
        if len(rest) + (len(block) if first_end < 0 else first_end) > limit:
            fault = FormatError(file, lines + 1, f"the line is longer than {limit:,} bytes")
            # A run of other characters is decoded as one.
            if not (part := bytes(rest).rstrip(NON_ASCII)):
                raise fault
            yield part, fault
            del rest[: len(part)]
        if first_end < 0:
            rest += block
            continue
        end = block.rfind(b"\n") + 1
        chunk, rest = b"".join((rest, block[:end])), bytearray(block[end:])
        yield chunk, None
        lines += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))  # the fastest
    if rest:
        yield b"".join((rest, b"\n")), None


def _as_utf8(chunk: bytes) -> bytes:
    """Windows-1252 is told from UTF-8 run by run, so that a name decodes alike everywhere."""
    if chunk.isascii() or _is_utf8(chunk):
        return chunk
    recoded = {
        run: run if _is_utf8(run) else windows_text(run).encode()
        for run in set(NON_ASCII_RUN.findall(chunk))
    }
    return NON_ASCII_RUN.sub(lambda run: recoded[run[0]], chunk)


def windows_text(data: bytes) -> str:
    return data.decode("latin-1").translate(WINDOWS_LETTERS)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
