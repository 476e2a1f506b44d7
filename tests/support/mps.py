"""The sample MPS files, and damaged copies of them."""

import csv

from support.cli import SAMPLES

CASES = SAMPLES / "mps"

EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines()))

SPLINTERS = [
    *(bytes([byte]) for byte in b" \t\n\r$*'-.,eD\0\x1a\x1b\xff\xc3"),
    *b"RHS ENDATA 'MARKER' 'INTORG' OBJSENSE OBJNAME NAME ROWS SOS FR N 1e999 -inf nan".split(),
    "\N{NO-BREAK SPACE}".encode(),
    b"9" * 400,
    b" a" * 30,
    b" " * 40,
]


def mutant(rng, originals):
    data = bytearray(rng.choice(originals))
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(data))
        line = rng.choice(rng.choice(originals).split(b"\n"))
        new = rng.choice([b"", rng.choice(SPLINTERS), rng.randbytes(1), b"\n" + line + b"\n"])
        data[at : at + rng.choice([0, 1, len(new), rng.randrange(30)])] = new
    return bytes(data)
