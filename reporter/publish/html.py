"""A document as HTML, with the pictures and fonts that it refers to."""

import base64
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from reporter.document.cuadro import Number
from reporter.document.model import Document, Formula, Heading, Paragraph, Shown
from reporter.messages import Message, _
from reporter.publish import geometry
from reporter.publish.boxes import ROW_PADDINGS, ChartBox, TableBox, box_of, notes_of, title_inset
from reporter.publish.charts import draw_chart
from reporter.publish.contents import make_contents
from reporter.publish.fonts import FACES, FAMILY, font_file
from reporter.publish.formulas import draw_formula
from reporter.publish.pagination import paginate
from reporter.resources import shipped_folder

ASSET_SCHEME = "asset:"

# A user's text has its quotes escaped, so only our own attributes and rules match.
_ASSET_URL = re.compile(f'"{ASSET_SCHEME}([\\w.-]+)"')
_SVG = "image/svg+xml"


@dataclass(frozen=True)
class Asset:
    media_type: str
    content: bytes


@dataclass(frozen=True)
class Page:
    """HTML that names each of its assets as `asset:<name>`."""

    html: str
    assets: Mapping[str, Asset]

    def self_contained(self) -> str:
        def data_url(found: re.Match[str]) -> str:
            asset = self.assets[found[1]]
            return f'"data:{asset.media_type};base64,{base64.b64encode(asset.content).decode()}"'

        return _ASSET_URL.sub(data_url, self.html)


def render_html(document: Document, progress: Callable[[Message], None]) -> Page:
    paper = geometry.PAPERS[document.report.paper]
    assets = {f"{face}.ttf": Asset("font/ttf", font_file(face).read_bytes()) for face in FACES}

    texts = dict.fromkeys(block.tex for block in document.body if isinstance(block, Formula))
    formulas = {tex: draw_formula(tex, paper.text_width) for tex in texts}
    formula_names = {tex: f"formula-{number}.svg" for number, tex in enumerate(formulas, start=1)}
    assets |= {formula_names[tex]: Asset(_SVG, drawing.svg) for tex, drawing in formulas.items()}

    body = paginate(document.body, paper, {tex: x.height for tex, x in formulas.items()})
    charts = [box for box in body if isinstance(box, ChartBox)]
    if charts:
        progress(_("drawing the gráficos ({count})", count=len(charts)))
    for box in charts:
        svg = draw_chart(box.grafico, paper.text_width, box.drawing_height)
        assets[f"{box.shown.anchor}.svg"] = Asset(_SVG, svg)

    summary = [box_of(b, paper.text_width) if isinstance(b, Shown) else b for b in document.summary]
    tables = [box for box in (*summary, *body) if isinstance(box, TableBox)]
    html = (
        _environment()
        .get_template("report.html")
        .render(
            document=document,
            report=document.report,
            summary=summary,
            contents=make_contents(document, paper),
            body=body,
            paper=paper,
            formulas=formulas,
            formula_names=formula_names,
            insets=sorted({inset for box in tables for inset in box.columns.insets}),
        )
    )
    return Page(html, assets)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(shipped_folder("templates")),
        autoescape=select_autoescape(["html"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        geometry=geometry,
        font_family=FAMILY,
        faces=FACES,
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
    return environment
