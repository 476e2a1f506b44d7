"""Vertices at the command line."""

import csv
import re

import pytest
from support.cli import FARMER, affsolve


def test_simplex_shows_pivots_basis_and_ranges():
    run = affsolve("solve", FARMER, "--method", "simplex", "--no-presolve", "--ranging")
    assert run.code == 0
    for line in (
        r"1 +feasibility +buy_wheat +wheat +200.0 +47600.0+ ",
        r"sell_corn +13.88889 +lower",
        r"buy_wheat +170 +inf",
        r"corn +0 +660",
    ):
        assert re.search(line, run.out), line
    assert max(map(len, run.out.splitlines())) <= 80


@pytest.mark.parametrize("method", ["primal", "textbook"])
def test_crossover_is_shown_and_is_no_handover(method):
    run = affsolve("solve", FARMER, "--vertex", "--method", method)
    assert "crossover" in run.out
    assert "handed over" not in run.out
    assert f"finished by {method}" in run.out


def test_json_has_the_basis_and_the_ranges():
    plain = affsolve("solve", FARMER, "--json").json
    assert (plain["basis"], plain["ranging"]) == (None, None)
    result = affsolve("solve", FARMER, "--ranging", "--json").json
    assert result["basis"]["columns"]["plant_wheat"] == "basic"
    assert result["basis"]["rows"]["land"] == "upper"
    assert result["ranging"]["costs"]["buy_wheat"] == [pytest.approx(170), None]
    assert result["ranging"]["rhs"]["corn"] == pytest.approx([0, 660], abs=1e-9)


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_check_accepts_what_was_written(tmp_path, ending):
    file = tmp_path / f"vertex.{ending}"
    assert affsolve("solve", FARMER, "--ranging", "--output", file).code == 0
    assert affsolve("check", FARMER, file).code == 0
    if ending == "csv":
        lines = {line["name"]: line for line in csv.DictReader(file.read_text().splitlines())}
        wheat = lines["buy_wheat"]
        assert (wheat["basis"], float(wheat["range_from"]), wheat["range_to"]) == ("lower", 170, "")
