"""The files that gather a series: its volume, and a workbook of its areas."""

import io

import xlsxwriter

from reporter.archive.packing import pack
from reporter.document.model import DataSheet
from reporter.document.volume.composing import compose_volume
from reporter.document.volume.model import Volume
from reporter.publish.rendering import render
from reporter.publish.report import Progress
from reporter.publish.workbook import creation_time
from reporter.spare_core import SpareCore
from reporter.study.schema import ReportEntry


def print_volume(volume: Volume, progress: Progress, core: SpareCore) -> bytes:
    study, archive = volume.outcome.plan.study, pack(volume.outcome, is_volume=True)
    archive.require_room(study.source.name)
    return render(compose_volume(volume), study, "pdf", archive, progress, core)


def plain_workbook(data: DataSheet, report: ReportEntry) -> bytes:
    """Return one sheet laid out as its CSV is. No text in it becomes a formula or a number."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": report.title, "created": creation_time(report)})
        sheet, bold = book.add_worksheet(data.name), book.add_format({"bold": True, "bottom": 1})
        for column, (head, decimals) in enumerate(data.heads.items()):
            cells = [row[column] for row in data.rows]
            digits = "@" if decimals is None else f"0.{'0' * decimals}".rstrip(".")
            style = book.add_format({"num_format": digits})
            widest = max((len(x) for x in cells if isinstance(x, str)), default=0)
            sheet.set_column(column, column, min(max(widest + 2, 12), 40))
            sheet.write_string(0, column, head, bold)
            write = sheet.write_string if decimals is None else sheet.write_number
            for row, cell in enumerate(cells, start=1):
                if cell not in (None, ""):
                    write(row, column, cell, style)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(data.rows), len(data.heads) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    return content.getvalue()
