"""Rows of text and numbers as an .xlsx workbook, to the last bit. Text is never a formula."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from affsolve.formats.text.addresses import address
from affsolve.formats.text.writing import spelled

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-"
# What XML cannot hold is written as _xHHHH_, and so is the start of text that looks like that.
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# The styles: plain, bold, right-aligned, both. Excel insists on the two fills and the border.
_FONT = '<sz val="11"/><name val="Calibri"/>'
_RIGHT = 'applyAlignment="1"><alignment horizontal="right"/></xf>'
_STYLES = (
    f"<fonts><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>"
    '<fills><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>'
    '<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId="0"/>'
    '<xf xfId="0" fontId="1" applyFont="1"/>'
    f'<xf xfId="0" {_RIGHT}<xf xfId="0" fontId="1" applyFont="1" {_RIGHT}</cellXfs>'
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
)
_FROZEN_TOP = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    "</sheetView></sheetViews>"
)
_WIDEST_NAMES = 60

Rows = Iterable[Sequence[str | float]]


def workbook_bytes(sheets: dict[str, Rows], *, is_report: bool = False) -> bytes:
    """A report gets wide columns, and a bold top line that stays in sight.

    No time is stored, so the bytes repeat.
    """
    files = [f"worksheets/sheet{k}.xml" for k in range(1, len(sheets) + 1)]
    parts = [("worksheet", file) for file in files] + [("styles", "styles.xml")] * is_report
    listed = (f'<sheet name="{s}" sheetId="{k}" r:id="rId{k}"/>' for k, s in enumerate(sheets, 1))
    members = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_TYPES}package.relationships+xml"/>'
            + "".join(_type(*part) for part in [("sheet.main", "workbook.xml"), *parts])
            + "</Types>"
        ),
        "_rels/.rels": _links([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
            f"<sheets>{''.join(listed)}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": _links(parts),
    }
    for file, rows in zip(files, sheets.values(), strict=True):
        members[f"xl/{file}"] = _sheet(list(rows), is_report)
    if is_report:
        members["xl/styles.xml"] = f'<styleSheet xmlns="{_MAIN}">{_STYLES}</styleSheet>'
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, xml in members.items():
            text = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
            archive.writestr(ZipInfo(name), text, ZIP_DEFLATED)
    return data.getvalue()


def _type(kind: str, member: str) -> str:
    content_type = f"{_TYPES}officedocument.spreadsheetml.{kind}+xml"
    return f'<Override PartName="/xl/{member}" ContentType="{content_type}"/>'


def _links(parts: Sequence[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{k}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for k, (kind, target) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _sheet(rows: Sequence[Sequence[str | float]], is_report: bool) -> str:
    lines = []
    for number, row in enumerate(rows, 1):
        styles = [f' s="{style + (number == 1)}"' * is_report for style in (0, 2)]
        cells = (
            _cell(address(number, k), value, styles[k > 0])
            for k, value in enumerate(row)
            if value != ""
        )
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    layout = ""
    if is_report:
        names = min(max(len(str(row[0])) for row in rows) + 3, _WIDEST_NAMES)
        layout = (
            f'{_FROZEN_TOP}<cols><col min="1" max="1" width="{max(names, 12)}" customWidth="1"/>'
            f'<col min="2" max="{max(2, len(rows[0]))}" width="18" customWidth="1"/></cols>'
        )
    return f'<worksheet xmlns="{_MAIN}">{layout}<sheetData>{"".join(lines)}</sheetData></worksheet>'


def _cell(place: str, value: str | float, style: str) -> str:
    if not isinstance(value, str) and math.isfinite(value):
        return f'<c r="{place}"{style}><v>{spelled(value)}</v></c>'
    text = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(str(value)))
    return f'<c r="{place}"{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
