"""Put a report together: resumen, introducción, chapters, conclusions, annexes, bibliography."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from markupsafe import Markup

from reporter.document import overview, spanish
from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.model import Block, Document, Heading, Shown
from reporter.document.outline import Chapter, Location, make_outline
from reporter.document.prose import Show, Subheading, pieces, run_template
from reporter.document.references import refer
from reporter.document.view import Context
from reporter.document.writer import Writer, describe
from reporter.methods.runner import Outcome
from reporter.study.schema import ReportEntry

Exhibits = Mapping[str, Cuadro | Grafico]


def compose(outcome: Outcome) -> Document:
    context = Context(outcome, make_outline(outcome.plan))
    for name in outcome.estimates:  # In running order: a source line cites its inputs' cuadros.
        context.views[name].description = describe(context.views[name])
    composer = _Composer(context)
    summary, body = list(composer.summary()), list(composer.body())
    report, resolve = context.study.report, context.numbering.resolve
    return Document(report, _imprint(report), resolve(summary), resolve(body))


class _Composer:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._outline = context.outline
        self._writers = {name: Writer(view) for name, view in context.views.items()}
        self._variables = overview.variables(context, self._writers)
        self._subsections = count(1)

    def summary(self) -> Iterator[Block]:
        yield Heading("chapter", 1, "resumen", "Resumen")
        for piece in pieces(run_template("summary.html", self._variables)):
            if isinstance(piece, Show):
                cuadro = overview.headline_cuadro(self._context)
                yield Shown(cuadro, "cifras-principales", None, self._title(cuadro))
            elif not isinstance(piece, Subheading):
                yield piece

    def body(self) -> Iterator[Block]:
        yield from self._division("introduccion", "Introducción", "introduction.html")
        parts = 0
        for chapter in self._outline.chapters:
            if chapter.entry.part:
                parts += 1
                label = f"{spanish.ordinal(parts, feminine=True).capitalize()} parte"
                yield Heading("part", 1, f"parte-{parts}", chapter.entry.part, label, True)
            yield from self._chapter(chapter, depth=2 if parts else 1)
        yield from self._division("conclusiones", "Conclusiones", "conclusions.html")
        yield from self._assumptions()
        for chapter in self._outline.annexes:
            yield from self._chapter(chapter, depth=1)
        yield from self._supporting_tables()
        if works := self._context.citations.bibliography():
            yield Heading("chapter", 1, "bibliografia", "Bibliografía", opens_page=True)
            yield from works

    def _division(self, anchor: str, title: str, template: str) -> Iterator[Block]:
        heading = Heading("chapter", 1, anchor, title, opens_page=True)
        if blocks := list(self._blocks(run_template(template, self._variables), heading, {})):
            yield from (heading, *blocks)

    def _chapter(self, chapter: Chapter, depth: int) -> Iterator[Block]:
        first = self._context.views[chapter.entry.estimates[0]]
        heading = _heading(chapter.location, depth, chapter.entry.title or first.title)
        yield heading
        if chapter.entry.brief:
            yield from self._cuadros_alone(chapter, heading)
            return
        for name, location in chapter.places:
            view = self._context.views[name]
            if location.is_section:
                yield (heading := _heading(location, depth + 1, view.title))
            exhibits = view.description.exhibits
            yield from self._blocks(self._writers[name].body, heading, exhibits, location)

    def _cuadros_alone(self, chapter: Chapter, heading: Heading) -> Iterator[Block]:
        writers = [self._writers[name] for name in chapter.entry.estimates]
        cuadros = [
            (writer.view.anchor(key), exhibit)
            for writer in writers
            for key, exhibit in writer.view.description.exhibits.items()
            if isinstance(exhibit, Cuadro) and key in (writer.view.description.essential or [key])
        ]
        variables = {"cuadros": refer(cuadros) if cuadros else None, "writers": writers}
        yield from self._blocks(run_template("brief.html", variables), heading, {})
        yield from (self._shown(anchor, cuadro) for anchor, cuadro in cuadros)

    def _assumptions(self) -> Iterator[Block]:
        location = self._outline.assumptions
        heading = _heading(location, 1, "Supuestos, decisiones y advertencias")
        yield replace(heading, opens_page=True)
        exhibits = {"options": overview.options_cuadro(self._context)}
        variables = {**self._variables, "options": overview.refer_to(location, exhibits)}
        yield from self._blocks(
            run_template("assumptions.html", variables), heading, exhibits, location
        )

    def _supporting_tables(self) -> Iterator[Block]:
        shown = [
            self._shown(view.anchor(key), view.description.exhibits[key])
            for view in self._context.views.values()
            for key in view.description.annexed
            if not view.brief
        ]
        if shown:
            yield replace(_heading(self._outline.support, 1, "Cuadros de apoyo"), opens_page=True)
            yield from shown

    def _blocks(
        self, html: object, under: Heading, exhibits: Exhibits, location: Location | None = None
    ) -> Iterable[Block]:
        """Give a template's headings and exhibits their place under the heading above them."""
        sections = count(1)
        for piece in pieces(html):
            match piece:
                case Subheading(title) if location and not location.is_section:
                    yield _heading(location.section(next(sections)), under.depth + 1, title)
                case Subheading(title):
                    anchor = f"h-{next(self._subsections)}"
                    yield Heading("subsection", under.depth + 1, anchor, title)
                case Show(key):
                    yield self._shown(f"{under.anchor}-{key}", exhibits[key])
                case _:
                    yield piece

    def _shown(self, anchor: str, exhibit: Cuadro | Grafico) -> Shown:
        number = self._context.numbering.assign(anchor, exhibit)
        is_local = exhibit.scope in (None, self._context.study.report.place)
        return Shown(exhibit, anchor, number, self._title(exhibit), is_local)

    def _title(self, exhibit: Cuadro | Grafico) -> Markup:
        report = self._context.study.report
        if exhibit.scope is None:
            return Markup("{}: {}, {}").format(report.place, exhibit.subject, report.period)
        return Markup("{}: {}").format(exhibit.scope, exhibit.subject)


def _heading(location: Location, depth: int, title: str) -> Heading:
    if location.is_section:
        return Heading("section", depth, location.anchor, title, location.number)
    label = f"Anexo {location.number}" if location.is_annex else location.number
    return Heading("chapter", depth, location.anchor, title, label)


def _imprint(report: ReportEntry) -> str:
    date = spanish.month_and_year(report.date) if report.date else None
    return spanish.capitalized(", ".join(filter(None, (report.city, date))))
