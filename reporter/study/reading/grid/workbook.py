"""The sheets of an xlsx, xls or ods file."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count

from reporter.errors import InputError, Place
from reporter.limits import WORKBOOK_CELLS
from reporter.messages import _
from reporter.study.decoding import DataFile
from reporter.study.options import clean_text
from reporter.study.reading.cells.cell import Native
from reporter.study.reading.grid.extent import TEXTS, closed_up, lines_to_keep
from reporter.study.reading.grid.formulas import faults_by_sheet, with_faults
from reporter.study.reading.grid.sheet import MOST_ROWS, Row, Sheet, too_many_rows
from reporter.study.reading.wording import RAISED_DIGITS

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_RAISED = re.compile(
    rb'(\d</t></r><r><rPr>(?:<[^<>]*/>){0,20}?<vertAlign val="superscript"/>(?:<[^<>]*/>){0,20}'
    rb"</rPr><t[^<>]*>)\d+/?(?=</t>)"
)


def is_workbook(file: DataFile) -> bool:
    return file.content.startswith((_ZIP, _OLE))


def read_workbook(file: DataFile) -> list[Sheet]:
    try:
        faults, content, lines, is_marked = {}, file.content, None, False
        if file.content.startswith(_ZIP):
            with zipfile.ZipFile(io.BytesIO(content)) as book:
                lines = lines_to_keep(file.name, book)
                marked = _with_calls_marked(book)
                if (is_marked := marked is not None) or lines:
                    content = _rewritten(book, marked, lines or ())
            faults = faults_by_sheet(file.content)
        values = dict(_filled_rows(file.name, content, lines))
    except (InputError, KeyboardInterrupt, MemoryError, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust library is no Exception.
        raise InputError(
            Place(file.name),
            _("the workbook is damaged or protected ({detail}).", detail=str(error)[:80]),
            _("Open it in a spreadsheet and save it as xlsx or CSV."),
        ) from None
    sheets, notes = [], (RAISED_DIGITS,) if is_marked else ()
    for name, rows in values.items():
        sheet = Sheet(file.name, name, list(rows), list(rows.values()), notes=notes)
        sheets.append(with_faults(sheet, faults[name]) if name in faults else sheet)
    return sheets


def _filled_rows(
    file: str, content: bytes, lines: Sequence[int] | None
) -> Iterator[tuple[str, dict[int, Row]]]:
    """Yield each sheet's name and its rows by line. `lines` numbers rows that were closed up."""
    from python_calamine import CalamineWorkbook

    text, height, cells = cache(_text), 0, 0
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            if sheet.end:
                height += sheet.end[0] + 1
                cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
            if height > MOST_ROWS:
                raise too_many_rows(file)
            WORKBOOK_CELLS.check(cells, Place(file, sheet=name))  # An xls is not measured before.
            rows = zip(lines or count(1), sheet.to_python(skip_empty_area=False), strict=False)
            yield name, {n: row for n, raw in rows if any(row := tuple(map(text, raw)))}


def _with_calls_marked(book: zipfile.ZipFile) -> bytes | None:
    """Put a star for a raised digit after a figure, which the library would join to it."""
    texts = book.read(TEXTS) if TEXTS in book.namelist() else b""
    marked, changes = _RAISED.subn(rb"\1*", texts)
    return marked if changes else None


def _rewritten(book: zipfile.ZipFile, texts: bytes | None, lines: Sequence[int]) -> bytes:
    """Return the workbook with other shared texts, or with no rows between `lines`."""
    copy, ranks = io.BytesIO(), {line: rank for rank, line in enumerate(lines, start=1)}
    with zipfile.ZipFile(copy, "w") as other:
        for name in dict.fromkeys(book.namelist()):
            part = texts if name == TEXTS and texts else book.read(name)
            other.writestr(
                name, closed_up(part, ranks) if ranks and name.endswith(".xml") else part
            )
    return copy.getvalue()


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return Native(f"{value:.15g}")
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return clean_text(str(value)).strip()
