"""From estimates to the files of a build."""

import threading
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Literal

from reporter.archive.packing import Archive, pack
from reporter.document.compose import compose
from reporter.document.model import Document
from reporter.engine.runner import Outcome
from reporter.messages import Message, _
from reporter.publish.boxes import ChartBox, box_of
from reporter.publish.geometry import PAPERS
from reporter.publish.glyphs import check_glyphs
from reporter.publish.html import render_html
from reporter.publish.identity import identity_assets
from reporter.publish.length import require_memory
from reporter.publish.pdf import print_pdf
from reporter.publish.workbook import make_workbook
from reporter.review.plausibility import Review
from reporter.study.files import StudyFiles

Format = Literal["pdf", "html"]
ChartFormat = Literal["svg", "png"]
Progress = Callable[[Message], None]

# matplotlib, ziamath, fontconfig and PDFium work through globals, so threads take turns.
RENDERING = threading.Lock()


def make_report(
    outcome: Outcome, format: Format, progress: Progress, judged: Review | None = None
) -> tuple[Document, bytes]:
    progress(_("writing the text"))
    document = compose(outcome, judged)
    archive = pack(outcome) if format == "pdf" else None
    if archive:
        archive.require_room(outcome.plan.study.source.name)  # Before the long work.
    return document, render(document, outcome.plan.study, format, archive, progress)


def render(
    document: Document,
    study: StudyFiles,
    format: Format,
    archive: Archive | None,
    progress: Progress,
) -> bytes:
    with RENDERING, render_html(document, identity_assets(study), progress) as page:
        check_glyphs(page.texts, study)
        if format == "html":
            return page.self_contained().encode()
        require_memory(page.html, study.source.name)
        progress(_("laying out the pages"))
        stylesheet = study.files.get(document.report.stylesheet or "")
        return print_pdf(page, archive, document.report.date, stylesheet)


def make_outputs(
    outcome: Outcome,
    format: Format,
    charts: Sequence[ChartFormat],
    progress: Progress,
    judged: Review | None = None,
) -> dict[str, bytes]:
    """Return a build's files by name: the report, results.csv, cuadros.xlsx and any gráficos."""
    document, report = make_report(outcome, format, progress, judged)
    return {
        f"{outcome.plan.study.name}.{format}": report,
        "results.csv": outcome.csv().encode(),
        "cuadros.xlsx": make_workbook(document),
        **dict(_exported_charts(document, charts)),
    }


def _exported_charts(
    document: Document, formats: Sequence[ChartFormat]
) -> Iterator[tuple[str, bytes]]:
    width = PAPERS[document.report.paper].text_width
    for shown, format in product(document.exhibits("Gráfico"), formats):
        from reporter.publish.charts import export_chart  # Slow to import, and seldom needed.

        box = box_of(shown, width)
        assert isinstance(box, ChartBox)
        name = f"grafico-{shown.number:02}.{format}"
        with RENDERING:
            picture = export_chart(box.grafico, width, box.drawing_height, format)
        yield name, picture
