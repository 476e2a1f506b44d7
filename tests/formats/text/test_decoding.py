"""From any source to clean lines of UTF-8."""

import bz2
import gzip
import io
import itertools
import lzma
import random
import tarfile
import tracemalloc
import zlib

import pytest
from support.cli import SAMPLES

from affsolve.formats import FormatError, read
from affsolve.formats.text.decoding import LINE_LIMIT, open_text

TEXT = "NAME größe\n\n" + "* café 12345\n" * 100 + "end\n"
MODEL = (SAMPLES / "mps" / "bound_fx.mps").read_bytes()
packers = pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress], ids=["gz", "bz2", "xz"]
)


class Pipe:
    """Cannot seek, and hands over its data in the given pieces."""

    def __init__(self, pieces):
        self.pieces = filter(None, pieces)

    def read(self, size):
        return next(self.pieces, b"")


def trickle(data):
    return Pipe(data[k : k + 1] for k in range(len(data)))


def decoded(source):
    with open_text(source) as text:
        chunks = list(text.chunks)
    assert all(chunk.endswith(b"\n") for chunk in chunks)
    return b"".join(chunks).decode()


@pytest.mark.parametrize("stream", [io.BytesIO, trickle])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_ends(encoding, line_end, stream):
    assert decoded(stream(TEXT.replace("\n", line_end).encode(encoding))) == TEXT


@pytest.mark.parametrize("ending", [b"", b"\x1a", b"\r\n\x1a", b"\n\x1a\x1a\n"])
def test_last_line(ending):
    assert decoded(io.BytesIO(b"end" + ending)).rstrip("\n") == "end"


def test_windows_1252():
    assert decoded(io.BytesIO("5 € “a” ".encode("cp1252") + b"\x81")) == "5 € “a” \x81\n"


def test_latin_1_comment_leaves_utf_8_names_alone():
    assert decoded(io.BytesIO("é ".encode() + "$ é\n".encode("latin-1"))) == "é $ é\n"


@packers
@pytest.mark.parametrize("stream", [io.BytesIO, trickle])
def test_joined_and_padded_archives(pack, stream):
    data = TEXT.encode("utf-16")
    assert decoded(stream(pack(data[:99]) + pack(b"") + pack(data[99:]) + bytes(8))) == TEXT


@packers
def test_archive_of_many_blocks(pack):
    text = "".join(f"line {k} é\n" for k in range(60_000))
    assert decoded(io.BytesIO(pack(text.encode()))) == text


@packers
def test_every_truncation_is_refused(pack):
    data = pack(MODEL)
    for size in range(10, len(data)):
        with pytest.raises(FormatError, match="truncated"):
            read(io.BytesIO(data[:size]))


@packers
def test_corruption_is_refused(pack):
    data = bytearray(pack(MODEL))
    for damaged in (data + b"other bytes, not an archive", data[:-6] + bytes(6)):
        with pytest.raises(FormatError, match="corrupt"):
            read(io.BytesIO(damaged))


@pytest.mark.parametrize(
    ("start", "filler", "cause"),
    [
        (b"", b"\0", "binary"),
        (b"", b"a", "longer than"),
        (b"", b"* a comment\n", "expands to more"),
        (b"ROWS\n N c\nCOLUMNS\n", b" x c 1\n y c 1\n", "second entry"),
        (MODEL, b"more\n", "add nothing"),
    ],
    ids=["zeros", "one line", "comments", "entries", "after the end"],
)
def test_endless_archive_is_refused_in_little_memory(start, filler, cause):
    packer = zlib.compressobj(wbits=31)
    blocks = itertools.chain([start], itertools.repeat(filler * 100_000))
    tracemalloc.start()
    try:
        with pytest.raises(FormatError, match=cause):
            read(Pipe(map(packer.compress, blocks)))
        assert tracemalloc.get_traced_memory()[1] < 16 << 20
    finally:
        tracemalloc.stop()


def test_line_limit():
    longest = b"a\n" + b"*" * LINE_LIMIT
    assert len(decoded(io.BytesIO(longest + b"\n"))) == LINE_LIMIT + 3
    with pytest.raises(FormatError, match="line 2: the line is longer"):
        decoded(io.BytesIO(longest + b"*\n"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n\n", "empty"),
        (b"\xff\xfe", "empty"),
        (gzip.compress(b""), "empty"),
        (random.Random(0).randbytes(5000), "binary"),
        (MODEL.decode().encode("utf-16")[:-1], "damaged UTF-16"),
        (gzip.compress(bz2.compress(MODEL)), "compressed twice"),
        (gzip.compress(tarfile.TarInfo("model.mps").tobuf()), "tar archive"),
        (b"PK\x03\x04\x14\0", "zip archive"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_not_text(data, cause):
    with pytest.raises(FormatError, match=cause):
        read(io.BytesIO(data))


def test_sources(tmp_path):
    path = tmp_path / "plain.gz"
    path.write_bytes(TEXT.encode())
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in (path, str(path), binary, text, io.StringIO(TEXT)):
            assert decoded(source) == TEXT
        assert not binary.closed
    with path.open(encoding="ascii") as text, pytest.raises(FormatError, match="binary mode"):
        read(text)


def test_sources_that_cannot_be_opened(tmp_path):
    with pytest.raises(FileNotFoundError):
        read(tmp_path / "missing.mps")
    with pytest.raises((IsADirectoryError, PermissionError)):
        read(tmp_path)
    with pytest.raises(TypeError, match="path or an open file"):
        read(MODEL)
