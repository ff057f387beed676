"""A document as HTML."""

import re
from collections.abc import Callable, Mapping
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template, select_autoescape

from reporter.document.compiled import CompiledTemplates
from reporter.document.cuadro import Number
from reporter.document.model import Document, Formula, Heading, Paragraph
from reporter.messages import Message, _
from reporter.publish import footnotes, geometry, scripts
from reporter.publish.boxes import ROW_PADDINGS, ChartBox, TableBox, notes_of, title_inset
from reporter.publish.contents import make_contents
from reporter.publish.drawings import start_drawing
from reporter.publish.fonts import FACES, FAMILY, font_file
from reporter.publish.formulas import Formulas
from reporter.publish.page import Asset, Page
from reporter.publish.pagination import on_one_page, paginate
from reporter.resources import shipped_folder
from reporter.spare_core import SpareCore

_NUMERALS = re.compile(r"[\d\s,()−-]+")


def render_html(
    document: Document,
    identity: Mapping[str, Asset],
    progress: Callable[[Message], None],
    core: SpareCore,
) -> Page:
    """Give the page while another core may still be drawing its gráficos."""
    paper = geometry.PAPERS[document.report.paper]
    footnotes.require_room([*document.summary, *document.body], paper)
    formulas = Formulas(paper.text_width, document.formula_places)
    texts = (block.tex for block in document.body if isinstance(block, Formula))
    body = paginate(document.body, paper, {tex: formulas.drawing(tex).height for tex in texts})
    summary = on_one_page(document.summary, paper)
    charts = [box for box in (*summary, *body) if isinstance(box, ChartBox)]
    if charts:
        progress(_("drawing the gráficos ({count})", count=len(charts)))

    drawings = start_drawing(charts, paper.text_width, core)
    tables = [box for box in (*summary, *body) if isinstance(box, TableBox)]
    html = _page_template().render(
        document=document,
        report=document.report,
        summary=summary,
        contents=make_contents(document, paper),
        body=body,
        paper=paper,
        formulas=formulas,
        insets=sorted({inset for box in tables for inset in box.columns.insets}),
    )
    html = formulas.with_inline(footnotes.with_repeated_calls(html))
    fonts = {f"{face}.ttf": Asset("font/ttf", font_file(face).read_bytes()) for face in FACES}
    return scripts.with_scripts(Page(html, {**fonts, **formulas.assets, **identity}, drawings))


@cache
def _page_template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(shipped_folder("templates")),
        autoescape=select_autoescape(["html"]),
        undefined=StrictUndefined,
        bytecode_cache=CompiledTemplates(),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        geometry=geometry,
        font_family=FAMILY,
        scripts_family=scripts.FAMILY,
        faces=FACES,
        with_case_kept=scripts.with_case_kept,
        style_of=geometry.style_of,
        opening_room=footnotes.opening_room,
        row_paddings=ROW_PADDINGS,
        notes_of=notes_of,
        title_inset=title_inset,
    )
    kinds = {
        "heading": Heading,
        "paragraph": Paragraph,
        "formula": Formula,
        "table": TableBox,
        "figure": Number,
    }
    for name, kind in kinds.items():
        environment.tests[name] = lambda value, kind=kind: isinstance(value, kind)
    environment.tests["numerals"] = _NUMERALS.fullmatch
    return environment.get_template("report.html")
