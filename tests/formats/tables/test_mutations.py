"""Damaged CSV files give a model or one clean message."""

import random

import pytest
from support.csv import DIALECTS, MATRICES, VECTORS, load
from support.mps import mutant

from affsolve import FormatError

SPLINTERS = [
    *(bytes([byte]) for byte in b',,,;;\t |\n\n""#0011..-'),
    *b'obj rhs sense lower upper <= max inf 1e12 1,234 1.234 "" #N/A sep=;\n'.split(b" "),
    *b"row,col,value\n name,value\n 0,1,2\n ,0\n \xc2\xa0 \xef\xbb\xbf \xe2\x88\x92".split(b" "),
]


def encoded(text):
    return text.replace("|", "\n").encode() if isinstance(text, str) else text


def damaged(rng, text):
    data = encoded(text)
    if rng.random() < 0.3:
        return mutant(rng, [data])
    for _ in range(rng.randint(1, 3)):
        at = rng.randint(0, len(data))
        data = data[:at] + rng.choice(SPLINTERS) + data[at + rng.choice([0, 0, 1, 3, 30]) :]
    return data


def damaged_model(rng):
    """One table or three files, and keywords to read them with."""
    if rng.random() < 0.35:
        files = [rng.choice(DIALECTS)]
    else:
        files = [rng.choice(list(MATRICES.values())), *rng.choice(list(VECTORS.values()))]
    for _ in range(rng.randint(1, len(files))):
        which = rng.randrange(len(files))
        files[which] = damaged(rng, files[which])
    settings = {"index_base": [0, 1], "decimal": ".,", "numeric_labels": [False, True]}
    return files, {key: rng.choice(settings[key]) for key in settings if rng.random() < 0.2}


def assert_clean(files, keywords):
    try:
        messages = load(*files, **keywords).warnings
    except FormatError as error:
        messages = [str(error)]
    assert all(message.isprintable() and len(message) < 600 for message in messages)


@pytest.mark.parametrize("seed", range(3))
def test_damaged_files_give_a_model_or_one_clean_message(seed):
    rng = random.Random(seed)
    for _ in range(500):
        assert_clean(*damaged_model(rng))
