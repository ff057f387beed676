"""Put a report together: resumen, introducción, chapters, conclusions, annexes, bibliography."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from markupsafe import Markup

from reporter.archive.program import PROGRAM, versions
from reporter.document import audit_annex, reproducibility_annex, spanish, whole_study
from reporter.document.author import Author
from reporter.document.cuadro import Cuadro
from reporter.document.data_sheets import data_sheets
from reporter.document.grafico import Grafico
from reporter.document.model import Block, Document, Heading, Shown
from reporter.document.outline import Chapter, Location, make_outline
from reporter.document.prose import Piece, Show, Subheading, pieces, run_template
from reporter.document.references import refer
from reporter.document.roles import roles_in
from reporter.document.side_by_side import side_by_side
from reporter.document.titles import title_of, told_apart, with_dates_last
from reporter.document.view import Context
from reporter.document.writer import Writer, describe_all
from reporter.engine.runner import Outcome
from reporter.review.audit import audit
from reporter.review.plausibility import Review
from reporter.study.schema import ReportEntry
from reporter.version import __version__

Exhibits = Mapping[str, Cuadro | Grafico]

# Study files know the audit's annex by an older name.
_TEMPLATES = {"collation": "audit"}
_HEADLINE = "cifras-principales"


def compose(outcome: Outcome, judged: Review | None = None) -> Document:
    """`judged` is the outcome's review, if it is already made."""
    context = Context(outcome, make_outline(outcome.plan), judged)
    describe_all(context)
    composer = _Composer(context)
    summary, body = list(composer.summary()), composer.body()
    composer.author.finish()
    report, resolve = context.study.report, context.numbering.resolve
    return Document(
        report,
        imprint(report),
        resolve(summary),
        resolve(body),
        composer.author.formulas,
        is_provisional=context.review.is_provisional,
        sheets=data_sheets(context),
    )


class _Composer:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._outline = context.outline
        self._writers = {name: Writer(view) for name, view in context.views.items()}
        self._audit = audit(context.outcome)
        names = ["collation", "reproducibility"] if self._audit else ["reproducibility"]
        self._closing = {
            name: self._outline.closing(index)
            for index, name in enumerate(names, start=context.has_support)
        }
        roles = roles_in(context.outcome)
        self._compared = side_by_side(context, roles)
        self._variables = {
            **whole_study.variables(context, self._writers, roles),
            "closing": self._closing,
            "compared": _refs("conclusiones", self._compared.cuadros),
            "reasons": self._compared.reasons,
        }
        self._periods = {
            view.anchor(key): view.period_of(key)
            for view in context.views.values()
            for key in view.description.exhibits
        }
        self._of_years = {
            view.anchor(key)
            for view in context.views.values()
            for key in view.description.exhibits
            if view.years_taken and view.period_of(key) == view.period
        }
        self._periods[_HEADLINE] = str(self._variables["period"])
        self._texts = context.study.text
        self._unnumbered = count(1)
        self._keys = {
            view.anchor(key): f"{name}/{key}"
            for name, view in context.views.items()
            for key in view.description.exhibits
        }
        self.author = Author(context)

    def summary(self) -> Iterator[Block]:
        yield (heading := Heading("chapter", 1, "resumen", "Resumen"))
        for piece in (*self._fixed("reservation"), *self._text("summary", self._variables)):
            if not isinstance(piece, Show):
                yield from self._blocks([piece], heading, {})
            elif piece.key == "headline":
                cuadro = whole_study.headline_cuadro(self._context)
                yield Shown(cuadro, _HEADLINE, None, self._title(cuadro, _HEADLINE))
            else:
                place = self._context.outcome.plan.study.source.place("report", "summary_grafico")
                anchor, grafico = self.author.grafico(piece.key, place)
                grafico = with_dates_last(grafico, self._context.study.report.place)
                yield Shown(grafico, "grafico-del-resumen", None, self._title(grafico, anchor))

    def body(self) -> list[Block]:
        places = {
            view.anchor(key): view.brief * view.description.label or view.section.html.striptags()
            for view in self._context.views.values()
            for key in view.description.exhibits
        }
        return told_apart(self._body(), self._periods, places)

    def _body(self) -> Iterator[Block]:
        yield from self._division("introduccion", "Introducción", "introduction")
        parts = 0
        for chapter in self._outline.chapters:
            if chapter.entry.part:
                parts += 1
                label = f"{spanish.ordinal(parts, feminine=True).capitalize()} parte"
                yield Heading("part", 1, f"parte-{parts}", chapter.entry.part, label, True)
            yield from self._chapter(chapter, depth=2 if parts else 1)
        yield from self._division(
            "conclusiones", "Conclusiones", "conclusions", self._compared.cuadros
        )
        yield from self._assumptions()
        for chapter in self._outline.annexes:
            yield from self._chapter(chapter, depth=1)
        yield from self._supporting_tables()
        yield from self._closing_annexes()
        if works := self._context.citations.bibliography():
            yield Heading("chapter", 1, "bibliografia", "Bibliografía")
            yield from works

    def _text(self, division: str, variables: Mapping[str, object]) -> list[Piece]:
        generated = pieces(run_template(f"{_TEMPLATES.get(division, division)}.html", variables))
        closing = "Consideraciones finales" if division == "conclusions" else ""
        return self.author.around(self._texts.get(division), generated, closing=closing)

    def _fixed(self, template: str) -> Iterator[Piece]:
        return pieces(run_template(f"{template}.html", self._variables))

    def _division(
        self, anchor: str, title: str, division: str, exhibits: Exhibits | None = None
    ) -> Iterator[Block]:
        yield (heading := Heading("chapter", 1, anchor, title, opens_page=True))
        yield from self._blocks(self._text(division, self._variables), heading, exhibits or {})

    def _chapter(self, chapter: Chapter, depth: int) -> Iterator[Block]:
        entry, views = chapter.entry, self._context.views
        heading = _heading(chapter.location, depth, entry.title or views[entry.estimates[0]].title)
        yield heading
        if len(entry.estimates) < 2 and not entry.brief:
            yield from self._whole_chapter(chapter, heading)
            return
        opening = [*self.author.read(entry.before), *self.author.read(entry.instead)]
        yield from self._blocks(opening, heading, {})
        if entry.brief:
            yield from self._cuadros_alone(chapter, heading)
        for name, location in () if entry.brief else chapter.places:
            yield (section := _heading(location, depth + 1, views[name].title))
            text = self._section(name, exhibits_only=bool(entry.instead))
            yield from self._blocks(text, section, views[name].description.exhibits, location)
        yield from self._blocks(self.author.read(entry.after), heading, {})

    def _whole_chapter(self, chapter: Chapter, heading: Heading) -> Iterable[Block]:
        """A chapter of one estimate, or of none, numbers its subheadings as sections."""
        text: list[Piece] = []
        exhibits: Exhibits = {}
        for name in chapter.entry.estimates:
            text, exhibits = self._section(name), self._context.views[name].description.exhibits
        text = self.author.around(chapter.entry, text, lambda key: f"{heading.anchor}-{key}")
        return self._blocks(text, heading, exhibits, chapter.location)

    def _section(self, name: str, exhibits_only: bool = False) -> list[Piece]:
        writer = self._writers[name]
        body = [piece for piece in writer.body if isinstance(piece, Show) or not exhibits_only]
        return [*self.author.around(self._texts.get(name), body, writer.view.anchor), *writer.notes]

    def _cuadros_alone(self, chapter: Chapter, heading: Heading) -> Iterator[Block]:
        writers = [self._writers[name] for name in chapter.entry.estimates]
        cuadros = [
            (writer.view.anchor(key), exhibit)
            for writer in writers
            for key, exhibit in writer.view.description.exhibits.items()
            if isinstance(exhibit, Cuadro) and key in (writer.view.description.essential or [key])
        ]
        variables = {
            "cuadros": refer(cuadros) if cuadros else None,
            "count": len(writers),
            "years": whole_study.years_in(self._context, chapter),
        }
        text = [] if chapter.entry.instead else list(pieces(run_template("brief.html", variables)))
        text += [piece for name in chapter.entry.estimates for piece in self._section(name)]
        yield from self._blocks(text, heading, {})
        yield from (self._shown(anchor, cuadro) for anchor, cuadro in cuadros)

    def _assumptions(self) -> Iterator[Block]:
        location = self._outline.assumptions
        heading = _heading(location, 1, "Revisión, supuestos y advertencias")
        yield replace(heading, opens_page=True)
        text = [*self._fixed("review"), *self._text("assumptions", self._variables)]
        yield from self._blocks(text, heading, {}, location)

    def _closing_annexes(self) -> Iterator[Block]:
        context = self._context
        if self._audit:
            exhibits = audit_annex.exhibits(context, self._audit)
            title = "Cotejo con la publicación original"
            yield from self._annex("collation", title, exhibits, {"audit": self._audit})
        variables = {
            "withheld": any(data.confidential for data in context.study.data.values()),
            "version": __version__,
            "libraries": [f"{x} {version}" for x, version in versions().items() if x != PROGRAM],
        }
        cuadros = reproducibility_annex.exhibits(context)
        yield from self._annex("reproducibility", "Reproducibilidad", cuadros, variables)

    def _annex(
        self, name: str, title: str, exhibits: Exhibits, variables: Mapping[str, object]
    ) -> Iterator[Block]:
        location = self._closing[name]
        yield (heading := replace(_heading(location, 1, title), opens_page=True))
        text = self._text(name, {**variables, "refs": _refs(location.anchor, exhibits)})
        yield from self._blocks(text, heading, exhibits, location)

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
        self,
        text: Iterable[Piece],
        under: Heading,
        exhibits: Exhibits,
        location: Location | None = None,
    ) -> Iterable[Block]:
        """Give a template's headings and exhibits their place under the heading above them."""
        sections = count(1)
        for piece in text:
            match piece:
                case Subheading(title, False) if location and not location.is_section:
                    yield _heading(location.section(next(sections)), under.depth + 1, title)
                case Subheading(title):
                    anchor = f"h-{next(self._unnumbered)}"
                    yield Heading("subsection", under.depth + 1, anchor, title)
                case Show(key):
                    yield self._shown(f"{under.anchor}-{key}", exhibits[key])
                case Cuadro():
                    yield Shown(piece, f"h-{next(self._unnumbered)}", None, Markup())
                case _:
                    yield piece

    def _shown(self, anchor: str, exhibit: Cuadro | Grafico) -> Shown:
        number = self._context.numbering.assign(anchor, exhibit)
        report = self._context.study.report
        if anchor in self._of_years and exhibit.scope is None:
            # The índice leaves out a title's period, which here is all that tells it from others.
            subject = exhibit.subject + f", {self._periods[anchor]}"
            exhibit = replace(exhibit, subject=subject, scope=report.place)
        exhibit = with_dates_last(exhibit, report.place)
        is_local = exhibit.scope in (None, report.place)
        return Shown(
            exhibit,
            anchor,
            number,
            self._title(exhibit, anchor),
            is_local,
            self._keys.get(anchor, ""),
        )

    def _title(self, exhibit: Cuadro | Grafico, anchor: str = "") -> Markup:
        report = self._context.study.report
        return title_of(exhibit, report.place, self._periods.get(anchor, report.period))


def _refs(anchor: str, exhibits: Exhibits) -> dict[str, spanish.Phrase]:
    return {key: refer([(f"{anchor}-{key}", exhibit)]) for key, exhibit in exhibits.items()}


def _heading(location: Location, depth: int, title: str) -> Heading:
    if location.is_section:
        return Heading("section", depth, location.anchor, title, location.number)
    label = f"Anexo {location.number}" if location.is_annex else location.number
    return Heading("chapter", depth, location.anchor, title, label)


def imprint(report: ReportEntry) -> str:
    date = spanish.month_and_year(report.date) if report.date else None
    return spanish.capitalized(", ".join(filter(None, (report.city, date))))
