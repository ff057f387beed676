"""A finished document: a flat run of blocks, with every number and reference resolved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.spanish import capitalized
from reporter.errors import Place
from reporter.study.schema import ReportEntry

Role = Literal["part", "chapter", "section", "subsection"]
ParagraphStyle = Literal["text", "item", "subitem", "quote", "work"]


@dataclass(frozen=True)
class Heading:
    """`label` is "3.1", "Anexo A" or "Primera parte". `depth` is 1 at the top of the outline."""

    role: Role
    depth: int
    anchor: str
    title: str
    label: str = ""
    opens_page: bool = False

    @property
    def text(self) -> Markup:
        if not self.label:
            return Markup.escape(self.title)
        pattern = "{} {}" if self.role == "section" else "{}. {}"
        return Markup(pattern).format(self.label, self.title)


@dataclass(frozen=True)
class Paragraph:
    """Items of a list and entries of the bibliography are paragraphs of their own `style`.

    An item's `marker` replaces its dash, and `depth` counts the lists around it. An author's
    paragraph has its `place`.
    """

    html: Markup
    style: ParagraphStyle = "text"
    marker: str | None = None
    depth: int = 0
    place: Place | None = None


@dataclass(frozen=True)
class Formula:
    tex: str
    alt: str


@dataclass(frozen=True)
class Shown:
    """An exhibit in its place. One without a number stays out of the index.

    `is_local` says that it is about the study's own place. An author cites it by its `key`.
    The índice adds its `qualifier`.
    """

    exhibit: Cuadro | Grafico
    anchor: str
    number: int | None
    title: Markup
    is_local: bool = True
    key: str = ""
    qualifier: str = ""

    @property
    def short_title(self) -> str:
        """The title without the study's place and period, which an index need not repeat."""
        title = capitalized(self.exhibit.subject) if self.is_local else self.title
        return Markup("{} ({})").format(title, self.qualifier) if self.qualifier else title

    @property
    def noun(self) -> str:
        return "Cuadro" if isinstance(self.exhibit, Cuadro) else "Gráfico"


Block = Heading | Paragraph | Formula | Shown


@dataclass(frozen=True)
class DataSheet:
    """Rows that only the workbook has. `heads` has each column's decimals, or None for text."""

    name: str
    title: str
    heads: Mapping[str, int | None]
    rows: Sequence[Sequence[str | float | None]]


@dataclass(frozen=True)
class Document:
    """`formula_places` says where in an author's text each of its formulas stands.

    With a `short_front`, the índice follows the resumen on its page.
    """

    report: ReportEntry
    imprint: str
    summary: Sequence[Block]
    body: Sequence[Block]
    formula_places: Mapping[str, Place]
    short_front: bool = False
    is_provisional: bool = False
    sheets: Sequence[DataSheet] = ()

    @property
    def contents(self) -> list[Heading]:
        return [b for b in self.body if isinstance(b, Heading) and b.role != "subsection"]

    def exhibits(self, noun: str) -> list[Shown]:
        shown = (block for block in self.body if isinstance(block, Shown))
        return [block for block in shown if block.number and block.noun == noun]
