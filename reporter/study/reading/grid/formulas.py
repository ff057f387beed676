"""Errors and uncalculated formulas of an xlsx file, which calamine gives as empty or as zero."""

import html
import io
import re
import zipfile
from dataclasses import dataclass, replace

from reporter.messages import _
from reporter.study.options import clean_text
from reporter.study.reading.cells.cell import Fault
from reporter.study.reading.grid.sheet import Sheet, position
from reporter.study.reading.wording import listed

_CELL = re.compile(
    r'<c r="([A-Z]{1,3}\d{1,7})"([^<>]*)>(?=<f|<v>#)'
    r"(<f[^<>]*/>|<f[^<>]*>([^<]*)</f>)?(?:<v>([^<]*)</v>)?"
)


@dataclass(frozen=True)
class Faults:
    """By cell, what stands in place of a value; and the formulas whose 0 may be no result."""

    cells: dict[str, Fault]
    zeros: list[str]


def faults_by_sheet(content: bytes) -> dict[str, Faults]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = set(archive.namelist())

        def text(name: str) -> str:
            return archive.read(name).decode(errors="replace") if name in names else ""

        book = text("xl/workbook.xml")
        links = _elements("Relationship", text("xl/_rels/workbook.xml.rels"))
        parts = {x.get("Id"): x.get("Target", "").lstrip("/").removeprefix("xl/") for x in links}
        # A program that cannot calculate stores 0, and asks for a calculation on opening.
        pending = re.search(r'fullCalcOnLoad="(1|true)"', book) is not None
        return {
            sheet.get("name", ""): _faults(text(f"xl/{parts.get(sheet.get('id'))}"), pending)
            for sheet in _elements("sheet", book)
        }


def _elements(tag: str, xml: str) -> list[dict[str, str]]:
    return [
        {name: html.unescape(value) for name, value in re.findall(r'\b(\w+)="([^"]*)"', found)}
        for found in re.findall(rf"<{tag} ([^<>]*)>", xml)
    ]


def _faults(xml: str, pending: bool) -> Faults:
    cells, zeros, calculated = {}, {}, not pending
    for cell, attributes, formula, source, value in _CELL.findall(xml):
        written = Fault(clean_text(f"={html.unescape(source[:60]) or '…'}"))
        if 't="e"' in attributes:
            cells[cell] = Fault(clean_text(value[:20]))
        elif formula and not value and 't="str"' not in attributes:
            cells[cell] = written
        elif formula and value == "0":
            zeros[cell] = written
        elif formula:
            calculated = True
    return Faults(cells, list(zeros) * pending) if calculated else Faults(cells | zeros, [])


def with_faults(sheet: Sheet, faults: Faults) -> Sheet:
    if not (faults.cells or faults.zeros):
        return sheet
    rows = dict(zip(sheet.lines, map(list, sheet.rows), strict=True))
    for cell, fault in faults.cells.items():
        line, column = position(cell)
        if column < len(rows.get(line, ())):
            rows[line][column] = fault
    cells = [*faults.cells, *faults.zeros]
    note = _(
        "These cells hold errors, or formulas that may never have been calculated: {cells}.",
        cells=listed(cells),
    )
    return replace(sheet, rows=list(map(tuple, rows.values())), notes=(note,))
