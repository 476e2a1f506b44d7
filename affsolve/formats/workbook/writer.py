"""Rows of text and numbers as an .xlsx workbook, to the last bit. Text is never a formula."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from affsolve.formats.grid.writer import grid_rows
from affsolve.formats.text.addresses import address
from affsolve.formats.text.writing import Written, spelled
from affsolve.problem import Problem

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-"
# What XML cannot hold is written as _xHHHH_, and so is the start of text that looks like that.
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(problem: Problem) -> Written:
    losses: list[str] = []
    return Written([iter([workbook_bytes("Model", grid_rows(problem, losses))])], losses)


def workbook_bytes(sheet: str, rows: Iterable[Sequence[str | float]]) -> bytes:
    """No time is stored, so the bytes repeat."""
    members = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_TYPES}package.relationships+xml"/>'
            + _type("workbook.xml", "sheet.main")
            + _type("worksheets/sheet1.xml", "worksheet")
            + "</Types>"
        ),
        "_rels/.rels": _link("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><sheets>'
            f'<sheet name="{sheet}" sheetId="1" r:id="rId1"/></sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": _link("worksheet", "worksheets/sheet1.xml"),
        "xl/worksheets/sheet1.xml": (
            f'<worksheet xmlns="{_MAIN}"><sheetData>{"".join(_rows(rows))}</sheetData></worksheet>'
        ),
    }
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, xml in members.items():
            text = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
            archive.writestr(ZipInfo(name), text, ZIP_DEFLATED)
    return data.getvalue()


def _type(member: str, kind: str) -> str:
    content_type = f"{_TYPES}officedocument.spreadsheetml.{kind}+xml"
    return f'<Override PartName="/xl/{member}" ContentType="{content_type}"/>'


def _link(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_LINKS}/{kind}" Target="{target}"/></Relationships>'
    )


def _rows(rows: Iterable[Sequence[str | float]]) -> Iterator[str]:
    for number, row in enumerate(rows, 1):
        cells = (_cell(address(number, k), value) for k, value in enumerate(row) if value != "")
        yield f'<row r="{number}">{"".join(cells)}</row>'


def _cell(place: str, value: str | float) -> str:
    if not isinstance(value, str) and math.isfinite(value):
        return f'<c r="{place}"><v>{spelled(value)}</v></c>'
    text = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(str(value)))
    return f'<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
