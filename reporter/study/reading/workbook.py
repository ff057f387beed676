"""The sheets of an xlsx, xls or ods file."""

import datetime
import io
import re
import zipfile
from functools import cache

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.decoding import DataFile
from reporter.study.options import clean_text
from reporter.study.reading.formulas import faults_by_sheet, with_faults
from reporter.study.reading.notices import RAISED_DIGITS
from reporter.study.reading.sheet import MOST_ROWS, Native, Sheet, position, too_many_rows

MOST_UNPACKED = 500_000_000

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 50_000_000
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_TEXTS = "xl/sharedStrings.xml"
_RAISED = re.compile(
    rb'(\d</t></r><r><rPr>(?:<[^<>]*/>){0,20}?<vertAlign val="superscript"/>(?:<[^<>]*/>){0,20}'
    rb"</rPr><t[^<>]*>)\d+/?(?=</t>)"
)
_ODS_PART = re.compile(rb"<table:table-(row|cell)\b([^>]*)>")
_ODS_REPEAT = re.compile(rb'-repeated="(\d{1,9})')


def is_workbook(file: DataFile) -> bool:
    return file.content.startswith((_ZIP, _OLE))


def read_workbook(file: DataFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        faults, content = {}, file.content
        if file.content.startswith(_ZIP):
            _check_size(file)
            faults = faults_by_sheet(file.content)
            content = _with_calls_marked(content)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            values = {
                name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                for name in book.sheet_names
            }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the Rust library is no Exception.
        raise InputError(
            Place(file.name),
            _("the workbook is damaged or protected ({detail}).", detail=str(error)[:80]),
            _("Open it in a spreadsheet and save it as xlsx or CSV."),
        ) from None
    if sum(map(len, values.values())) > MOST_ROWS:
        raise too_many_rows(file.name)
    text = cache(_text)
    sheets, notes = [], (RAISED_DIGITS,) if content is not file.content else ()
    for name, cells in values.items():
        rows = {n: row for n, raw in enumerate(cells, start=1) if any(row := tuple(map(text, raw)))}
        sheet = Sheet(file.name, name, list(rows), list(rows.values()), notes=notes)
        sheets.append(with_faults(sheet, faults[name]) if name in faults else sheet)
    return sheets


def _with_calls_marked(content: bytes) -> bytes:
    """Put a star for a raised digit after a figure, which the library would join to it."""
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        texts = book.read(_TEXTS) if _TEXTS in book.namelist() else b""
        if (marked := _RAISED.sub(rb"\1*", texts)) == texts:
            return content
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as other:
            for name in dict.fromkeys(book.namelist()):
                other.writestr(name, marked if name == _TEXTS else book.read(name))
    return copy.getvalue()


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return Native(f"{value:.15g}")
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return clean_text(str(value)).strip()


def _check_size(file: DataFile) -> None:
    """Refuse before reading: the library holds the whole rectangle up to the farthest cell."""
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                Place(file.name),
                _("unpacked, it is over the limit of {size} MB.", size=MOST_UNPACKED // 10**6),
                _("Keep only the rows and columns that the study needs."),
            )
        cells = 0
        for part in archive.infolist():
            if part.filename.endswith(".xml"):
                with archive.open(part) as stream:
                    xml = stream.read(part.file_size)
                cells += _ods_cells(xml) if part.filename == "content.xml" else _xlsx_cells(xml)
    if cells > _MOST_CELLS:
        raise too_many_rows(file.name)


def _xlsx_cells(xml: bytes) -> int:
    columns, rows = {b"A"}, 0
    for found in _XLSX_CELL.finditer(xml):
        columns.add(found[1])
        rows = max(rows, int(found[2]))
    last = max(columns, key=lambda letters: (len(letters), letters))
    return rows * (position(f"{last.decode()}1")[1] + 1)


def _ods_cells(xml: bytes) -> int:
    row = column = rows = columns = 0
    for part in _ODS_PART.finditer(xml):
        repeats = int(found[1]) if (found := _ODS_REPEAT.search(part[2])) else 1
        row, column = (row + repeats, 0) if part[1] == b"row" else (row, column + repeats)
        if b"value-type" in part[2]:
            rows, columns = row, max(columns, column)
    return rows * columns
