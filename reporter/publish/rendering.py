"""From a document to its PDF or HTML, and to its gráficos as files of their own."""

import threading
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Literal

from reporter.archive.packing import Archive
from reporter.document.model import Document
from reporter.messages import Message, _
from reporter.publish.boxes import ChartBox, box_of
from reporter.publish.geometry import PAPERS
from reporter.publish.glyphs import check_glyphs
from reporter.publish.html import render_html
from reporter.publish.identity import identity_assets
from reporter.publish.length import require_memory
from reporter.publish.pdf import print_pdf
from reporter.spare_core import SpareCore
from reporter.study.files import StudyFiles

# matplotlib, ziamath, fontconfig and PDFium work through globals, so threads take turns.
RENDERING = threading.Lock()


def render(
    document: Document,
    study: StudyFiles,
    format: Literal["pdf", "html"],
    archive: Archive | None,
    progress: Callable[[Message], None],
    core: SpareCore,
) -> bytes:
    with RENDERING:
        page = render_html(document, identity_assets(study), progress, core)
        check_glyphs(page.texts, study)
        if format == "html":
            return page.self_contained().encode()
        require_memory(page.html, study.source.name)
        progress(_("laying out the pages"))
        stylesheet = study.files.get(document.report.stylesheet or "")
        return print_pdf(page, archive, document.report.date, stylesheet)


def exported_charts(document: Document, formats: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    width = PAPERS[document.report.paper].text_width
    for shown, format in product(document.exhibits("Gráfico"), formats):
        from reporter.publish.charts import export_chart  # Slow to import, and seldom needed.

        box = box_of(shown, width)
        assert isinstance(box, ChartBox)
        name = f"grafico-{shown.number:02}.{format}"
        with RENDERING:
            picture = export_chart(box.grafico, width, box.drawing_height, format)
        yield name, picture
