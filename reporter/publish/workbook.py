"""cuadros.xlsx: an index, and a sheet for each cuadro or series, with its figures as numbers."""

import datetime
import html
import io
import re
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any

import xlsxwriter

from reporter.document.cuadro import Cuadro, Number
from reporter.document.model import DataSheet, Document, Shown
from reporter.publish.boxes import notes_of
from reporter.study.schema import ReportEntry

_INDEX = "Índice"
# The clock never enters a report.
_NO_DATE = datetime.date(2000, 1, 1)
_LINE_HEIGHT = 14
_WIDEST = 60


def make_workbook(document: Document) -> bytes:
    content, report = io.BytesIO(), document.report
    title = f"{report.place}: {report.title}, {report.period}"
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties(
            {"title": title, "author": "; ".join(report.authors), "created": creation_time(report)}
        )
        writer, cuadros = _Writer(book), document.exhibits("Cuadro")
        writer.index(title, cuadros, document.sheets)
        for shown in cuadros:
            assert isinstance(shown.exhibit, Cuadro)
            writer.cuadro(shown, shown.exhibit)
        for sheet in document.sheets:
            writer.data(sheet)
    return content.getvalue()


def creation_time(report: ReportEntry) -> datetime.datetime:
    return datetime.datetime.combine(report.date or _NO_DATE, datetime.time())


def plain(text: str) -> str:
    """Return text without our tags. A user's text, which is no Markup, stays as it is."""
    if hasattr(text, "__html__"):
        text = html.unescape(re.sub("<[^>]*>", "", str(text)))
    return text.replace("\N{NO-BREAK SPACE}", " ")


class _Writer:
    """Text goes in through `write_string` alone, so that none becomes a formula or a date."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._style = cache(lambda **style: book.add_format({"valign": "top", **style}))

    def index(self, title: str, cuadros: Sequence[Shown], data: Sequence[DataSheet]) -> None:
        sheet = self._sheet(_INDEX, [12, 100, 32])
        sheet.write_string(0, 0, title, self._style(bold=True, font_size=13))
        for column, head in enumerate(("Cuadro", "Título", "Clave para citarlo")):
            sheet.write_string(2, column, head, self._style(bold=True, top=1, bottom=1))
        entries = [(f"Cuadro {x.number}", x.title, x.key) for x in cuadros]
        for row, (name, subject, key) in enumerate(
            [*entries, *((x.name, x.title, "") for x in data)], start=3
        ):
            sheet.write_url(row, 0, f"internal:'{name}'!A1", string=name)
            sheet.write_string(row, 1, plain(subject), self._style(num_format="@"))
            sheet.write_string(row, 2, key, self._style(num_format="@"))

    def cuadro(self, shown: Shown, cuadro: Cuadro) -> None:
        widths = [
            min(max(11, *(len(plain(cell.text)) + 2 for cell in column.cells if cell), 0), _WIDEST)
            for column in cuadro.columns
        ]
        sheet = self._sheet(f"Cuadro {shown.number}", widths)
        sheet.write_string(0, 0, f"Cuadro {shown.number}", self._style(bold=True))
        sheet.write_string(1, 0, plain(shown.title), self._style(bold=True))
        if cuadro.unit:
            sheet.write_string(2, 0, f"({plain(cuadro.unit)})", self._style(italic=True))
        row = self._heads(sheet, cuadro, 3, widths)
        sheet.freeze_panes(row, 1)
        row = self._body(sheet, cuadro, row)
        for column in range(len(widths)):
            sheet.write_blank(row, column, None, self._style(top=1))
        for offset, note in enumerate(notes_of(shown)):
            sheet.write_string(
                row + offset, 0, plain(note), self._style(font_size=9, top=not offset)
            )

    def data(self, data: DataSheet) -> None:
        """Write one header over plain rows, which a filter or a pivot table can take."""
        sheet = self._sheet(data.name, [14] * len(data.heads))
        sheet.write_string(0, 0, plain(data.title), self._style(bold=True))
        for column, (head, decimals) in enumerate(data.heads.items()):
            sheet.write_string(2, column, head, self._style(bold=True, top=1, bottom=1))
            digits = "@" if decimals is None else f"0.{'0' * decimals}".rstrip(".")
            write = sheet.write_string if decimals is None else sheet.write_number
            for row, cells in enumerate(data.rows, start=3):
                if cells[column] is not None:
                    write(row, column, cells[column], self._style(num_format=digits))
        sheet.freeze_panes(3, 1)
        sheet.autofilter(2, 0, 2 + len(data.rows), len(data.heads) - 1)

    def _sheet(self, name: str, widths: Sequence[int]) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.fit_to_pages(1, 0)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        return sheet

    def _heads(self, sheet: Any, cuadro: Cuadro, row: int, widths: Sequence[int]) -> int:
        head, marks = {"bold": True, "text_wrap": True, "num_format": "@"}, cuadro.marks
        has_spans = any(column.span for column in cuadro.columns)
        for text, group in groupby(enumerate(cuadro.columns), key=lambda pair: pair[1].span):
            for n, (index, _column) in enumerate(group if has_spans else ()):
                style = self._style(top=1, bottom=int(bool(text)), align="center_across", bold=True)
                if text and not n:
                    sheet.write_string(row, index, plain(text), style)
                else:
                    sheet.write_blank(row, index, None, style)
        row, lines = row + has_spans, 1
        for index, column in enumerate(cuadro.columns):
            text = plain(column.head) + (f" {marks[column.note]}" if column.note else "")
            align = "left" if column.is_text else "right"
            sheet.write_string(
                row, index, text, self._style(top=int(not has_spans), bottom=1, align=align, **head)
            )
            lines = max(lines, 1 + len(text) // (widths[index] - 1))
        sheet.set_row(row, _LINE_HEIGHT * lines + 2)
        return row + 1

    def _body(self, sheet: Any, cuadro: Cuadro, row: int) -> int:
        marks = cuadro.marks
        for index, cells in enumerate(cuadro.rows):
            if index in cuadro.panels:
                sheet.write_string(row, 0, plain(cuadro.panels[index]), self._style(bold=True))
                row += 1
            rule = int(index in cuadro.totals)
            for column, cell in enumerate(cells):
                mark = f" {marks[cell.note]}" if cell and cell.note else ""
                if isinstance(cell, Number):
                    digits = (
                        "#,##" * (not cell.is_year) + f"0.{'0' * cell.decimals}".rstrip(".")
                    ) + f'"{mark}"' * bool(mark)
                    sheet.write_number(
                        row, column, cell.value, self._style(num_format=digits, top=rule)
                    )
                elif cell:
                    style = self._style(num_format="@", text_wrap=True, top=rule)
                    sheet.write_string(row, column, plain(cell.text) + mark, style)
            row += 1
        return row
