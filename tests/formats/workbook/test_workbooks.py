"""Choosing a sheet, cells with no value, and the limits of a workbook."""

import io
import random
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from support.cli import FARMER, SAMPLES, affsolve
from support.csv import load, refusal

from affsolve import FormatError, read
from affsolve.formats.workbook import book
from affsolve.formats.workbook.writer import workbook_bytes

WRITERS = SAMPLES / "writers"
GRID = [["", "a", "b"], ["profit", 1 / 3, "1,5 €", "max"], ["cap", 1.0, 1.234, "<=", 4.0]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(data, change):
    """`change` gets the members' bytes by name."""
    with ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    out = io.BytesIO()
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def replaced(data, member, old, new):
    def change(members):
        assert old in members[member]
        members[member] = members[member].replace(old, new, 1)

    return edited(data, change)


def test_numbers_keep_their_bits_beside_text_with_commas():
    problem = load(workbook_bytes({"S": GRID}))
    assert (problem.c.tolist(), problem.A.data.tolist()) == ([1 / 3, 1.5], [1, 1.234])
    assert problem.warnings == ()


def test_a_sheet_may_hold_a_triplet_table():
    table = [["obj", "x", 0.5], ["cap", "x", 2.0], ["cap", "rhs", 3.0]]
    assert load(workbook_bytes({"S": table})).c.tolist() == [0.5]
    message = refusal(workbook_bytes({"S": [*table, ["cap", "y", "tbd"]]}))
    assert "line 4: on the sheet 'S', the cell C4: the value is 'tbd'" in message


def test_several_models_need_the_sheet(tmp_path):
    path = tmp_path / "two.xlsx"
    data = (WRITERS / "libreoffice.xlsx").read_bytes()
    path.write_bytes(edited(data, lambda m: m.update({SHEET: m[SHEET.replace("1", "2")]})))
    affsolve("solve", path).assert_refused("give --sheet with one of 'Read me', 'Plan'")
    affsolve("solve", path, "--sheet", "x").assert_refused("there is no sheet 'x'")
    affsolve("solve", FARMER, "--sheet", "x").assert_refused("--sheet is for a workbook")
    assert affsolve("solve", path, "--sheet", "plan", "--json").json["objective"] == 2250


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("openpyxl.xlsx", "the cell H6, in the column limit, is a formula with no stored value"),
        ("libreoffice_error.xlsx", "the cell D6, in the column tables, is '#DIV/0!'"),
        ("libreoffice_error.ods", "the cell D6, in the column tables, is '#DIV/0!'"),
    ],
)
def test_a_cell_without_a_value_is_not_empty(name, cause):
    assert f"line 6: on the sheet 'Plan', {cause}" in refusal((WRITERS / name).read_bytes())


def test_a_scripts_placeholder_gets_a_warning():
    data = replaced(workbook_bytes({"S": GRID}), SHEET, b"<v>4</v>", b"<f>2*2</f><v>0</v>")
    assert load(data).warnings == ()
    stale = replaced(
        data, "xl/workbook.xml", b"</sheets>", b'</sheets><calcPr fullCalcOnLoad="1"/>'
    )
    assert "the stored value of E3 is 0" in load(stale).warnings[0]


def test_limits(monkeypatch):
    data = workbook_bytes({"S": GRID})
    assert "reaches to XFD1048576" in refusal(replaced(data, SHEET, b'"E3"', b'"XFD1048576"'))
    ods, row = (WRITERS / "libreoffice.ods").read_bytes(), b"<table:table-row "
    flood = replaced(ods, "content.xml", row, row + b'table:number-rows-repeated="999999999" ')
    assert "may span 5,000,000 cells" in refusal(flood)
    assert "document type" in refusal(
        replaced(data, SHEET, b"<worksheet", b"<!DOCTYPE a><worksheet")
    )
    monkeypatch.setattr(book, "UNPACKED_LIMIT", 1 << 20)
    assert "more than 1 MiB" in refusal(edited(data, lambda m: m.update(more=bytes(1 << 20))))


def test_other_containers_are_named():
    assert "and no workbook" in refusal(
        edited(workbook_bytes({"S": GRID}), lambda m: m.clear() or m.update(a=b""))
    )
    assert ".xls workbook" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))


@pytest.mark.parametrize("name", ["libreoffice.xlsx", "libreoffice.ods"])
def test_damaged_workbooks_give_a_model_or_one_clean_message(name, capfd):
    rng, data = random.Random(0), (WRITERS / name).read_bytes()

    def damage(members):
        member = rng.choice(
            [each for each in members if "sheet2" in each or each == "content.xml"]
            + list(members)[:1]
        )
        marks = [k for k, byte in enumerate(members[member]) if byte in b"0123456789"] or [0]
        at, patch = rng.choice(marks), rng.choice([b"", b"0", b"-1", b"99999", b"x", b"9" * 30])
        members[member] = members[member][:at] + patch + members[member][at + 1 :]

    for _ in range(150):
        try:
            messages = read(io.BytesIO(edited(data, damage))).warnings
        except FormatError as error:
            messages = [str(error)]
        assert all(message.isprintable() and len(message) < 600 for message in messages)
    assert capfd.readouterr().err == ""
