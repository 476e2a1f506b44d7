"""The files in tests/samples/lp and tests/samples/sheets, against their expected.csv."""

import csv
import gzip
import io
import random
import re

import pytest
from support.cli import SAMPLES, affsolve, child

from affsolve import FormatError, read

CASES = {
    f"{folder}/{case['file']}": case
    for folder in ("lp", "sheets")
    for case in csv.DictReader((SAMPLES / folder / "expected.csv").read_text().splitlines())
}
MUTANTS = 1500
PIECES = [
    *(b"<=", b"=", b">", b"-", b"+", b":", b",", b";", b"\t", b'"', b"\n", b" ", b"\\", b"[", b"("),
    *(b"max", b"st", b"end", b"bounds", b"free", b"inf", b"1e999", b"upper", b"Total", b"%", b"$"),
    *(b"0", b".", b"\xe2\x89", b"\xe2\x89\xa4", b"\x1b[2J", b",,,", b"\n,,\n", b"<= 4", b"\xc2"),
]


def cases(*, refused):
    chosen = [name for name, case in CASES.items() if (case["status"] == "refused") == refused]
    return pytest.mark.parametrize("name", chosen)


@cases(refused=True)
def test_refused_at_the_right_line(name):
    line = re.match(r"line \d+:|", CASES[name]["note"])[0]
    affsolve("solve", SAMPLES / name).assert_refused(f"{SAMPLES / name}, {line}")


@cases(refused=False)
def test_model_has_the_right_answer(name):
    case, run = CASES[name], affsolve("solve", SAMPLES / name, "--json")
    is_doubtful = case["status"] == "warned" or "warning" in case["note"] or "binary" in name
    assert len(run.json["warnings"]) == is_doubtful
    if case["status"] != "warned":
        objective = pytest.approx(float(case["objective"])) if case["objective"] else None
        assert (run.json["status"], run.json["objective"]) == (case["status"], objective)


@pytest.mark.parametrize("name", ["lp/plain.lp", "sheets/grid_plain.csv", "sheets/workbook.xlsx"])
def test_every_command_reads_it(name, tmp_path):
    objective, answer = float(CASES[name]["objective"]), tmp_path / "answer.json"
    packed = gzip.compress((SAMPLES / name).read_bytes())
    assert child("solve", "--json", input=packed).json["objective"] == pytest.approx(objective)
    assert affsolve("solve", SAMPLES / name, "--output", answer).code == 0
    assert affsolve("check", SAMPLES / name, answer).code == 0
    (tmp_path / f"{name.partition('/')[2]}.gz").write_bytes(packed)
    (row,) = affsolve("bench", tmp_path, "--json").json["problems"]
    assert (row["name"], row["status"]) == ((SAMPLES / name).stem, "optimal")


def mutant(rng, data):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        start = rng.randrange(len(data) + 1)
        patch = rng.choice([b"", rng.choice(PIECES), data[start : start + rng.randrange(30)]])
        data = data[:at] + patch + data[at + rng.choice([0, 0, 1, 2, 9]) :]
    return data


@pytest.mark.parametrize("folder", ["lp", "sheets"])
def test_damaged_files_give_a_model_or_one_clean_message(folder):
    rng = random.Random(0)
    originals = [(SAMPLES / name).read_bytes() for name in CASES if name.startswith(folder)]
    for _ in range(MUTANTS):
        data = mutant(rng, rng.choice(originals))
        try:
            messages = read(io.BytesIO(data)).warnings
        except FormatError as error:
            messages = [str(error)]
        assert all(message.isprintable() and len(message) < 600 for message in messages), data
