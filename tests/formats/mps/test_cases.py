"""The files in tests/samples/mps, one trap each, against their expected.csv."""

import gzip
import io
import random
import re

import pytest
from support.cli import affsolve, child
from support.mps import CASES, EXPECTED, mutant

from affsolve.formats import FormatError, read

EXIT_CODES = {"optimal": 0, "infeasible": 3, "unbounded": 4}


def cases(*, refused):
    chosen = [case for case in EXPECTED if (case["status"] == "refused") == refused]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["file"])


def test_every_file_has_an_expectation():
    assert {path.name for path in CASES.glob("*.mps")} == {case["file"] for case in EXPECTED}


@cases(refused=True)
def test_refused_at_the_right_line(case):
    with pytest.raises(FormatError) as caught:
        read(CASES / case["file"])
    line = re.match(r"line (\d+)", case["note"])
    assert caught.value.line == (int(line[1]) if line else None)
    place = f", {line[0]}:" if line else ":"
    affsolve("solve", CASES / case["file"]).assert_refused(f"{CASES / case['file']}{place}")


@cases(refused=False)
def test_model_has_the_right_answer(case):
    problem = read(CASES / case["file"])
    assert bool(problem.warnings) == bool(re.search("warning|_two_sets|int_bv", str(case)))
    run = affsolve("solve", CASES / case["file"], "--json")
    assert (run.json["status"], run.code) == (case["status"], EXIT_CODES[case["status"]])
    objective = pytest.approx(float(case["objective"])) if case["objective"] else None
    assert run.json["objective"] == objective
    assert all(warning in run.err for warning in problem.warnings)


def test_standard_input():
    packed = gzip.compress((CASES / "fmt_utf16.mps").read_bytes())
    assert child("solve", "--json", input=packed).json["objective"] == pytest.approx(-25.5)
    child("solve", "-", input=(CASES / "bad_nan.mps").read_bytes()).assert_refused("line 11:")


@pytest.mark.parametrize("seed", range(3))
def test_damaged_files_give_a_model_or_one_clean_message(seed):
    rng = random.Random(seed)
    originals = [(CASES / case["file"]).read_bytes() for case in EXPECTED]
    for _ in range(1000):
        try:
            messages = read(io.BytesIO(mutant(rng, originals))).warnings
        except FormatError as error:
            messages = [str(error)]
        assert all(message.isprintable() and len(message) < 600 for message in messages)
