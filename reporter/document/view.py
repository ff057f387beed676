"""One estimate as its chapter sees it: its figures, its inputs, and the rest of the report."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.citations import Citations
from reporter.document.cuadro import Cell, Cuadro, numbers
from reporter.document.data_sources import data_sources
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico
from reporter.document.made_populations import sources_behind, with_made_populations
from reporter.document.outline import Location, Outline, phrases_of
from reporter.document.references import Numbering, cuadros, merge_cuadros, refer
from reporter.document.spanish import SEX, Phrase, letter, listed, named_table, ordinal
from reporter.document.standards import StandardWords, words_for
from reporter.document.table_dates import dates_apart
from reporter.engine.dates import periods_taken, span_in
from reporter.engine.figures import Key
from reporter.engine.kinds import LifeTables
from reporter.engine.method import OptionsT, ResultT
from reporter.engine.run import Estimate, table_of
from reporter.engine.runner import Outcome
from reporter.engine.standard_names import generated
from reporter.review.plausibility import Review, review
from reporter.study.tables import Table

T = TypeVar("T", bound=Table)


@dataclass(frozen=True)
class Description:
    """What a method adds to a report, but for its prose.

    `principal` are the cuadros that others name as their source, unless its results are those of
    the inputs `passed_on`. `annexed` exhibits go to the annex of supporting tables. A brief chapter
    shows the `essential` cuadros, or else them all. `facts` are what the prose needs to know of
    these data. `label` names the estimate in a cell or a legend, and `topic` names its method.
    An exhibit that shows one table of data is `dated_by` it, and not by the study's period.
    One whose key ends in a sex, like "rates-male", cites only that sex's cuadros as its source.
    """

    title: str
    exhibits: Mapping[str, Cuadro | Grafico]
    principal: Sequence[str] = ()
    annexed: Sequence[str] = ()
    facts: Mapping[str, object] = field(default_factory=dict)
    essential: Sequence[str] = ()
    passed_on: Sequence[str] = ()
    label: str = ""
    dated_by: Mapping[str, str] = field(default_factory=dict)
    topic: str = ""


class Context:
    """What all the chapters of one report share."""

    def __init__(self, outcome: Outcome, outline: Outline, judged: Review | None = None) -> None:
        self.outcome = outcome
        self.outline = outline
        self.study = outcome.plan.study.entries
        self.citations = Citations(outcome.plan.works)
        self.numbering = Numbering()
        self.explained: dict[str, Location] = {}
        entries = (x.entry for x in (*outline.chapters, *outline.annexes))
        self.briefs = {name for x in entries if x.brief for name in x.estimates}
        self.replaced = {name for x in self.study.chapter if x.instead for name in x.estimates}
        self.replaced |= {name for name, text in self.study.text.items() if text.instead}
        self.letters = _letters(outcome)
        self.data = data_sources(outcome.plan)
        self.sources = with_made_populations(outcome, self.data)
        self.dates = dates_apart(outcome, self.data)
        self.review = judged or review(outcome)
        self._first: dict[str, View[Any, Any]] = {}
        self.views: dict[str, View[Any, Any]] = {
            name: View(self, outcome.estimates[name], location)
            for name, location in outline.locations.items()
        }

    @property
    def has_support(self) -> bool:
        """Whether there is an annex of supporting tables; known once the views are described."""
        return any(view.description.annexed and not view.brief for view in self.views.values())

    def first_with(self, thing: str, view: "View[Any, Any]") -> "View[Any, Any]":
        """Return the first view to have asked about a thing, which is the one to show it."""
        return self._first.setdefault(thing, view)


def _letters(outcome: Outcome) -> dict[str, str]:
    """Letter the life tables of a long comparison, so that they can be told apart in few words."""
    letters: dict[str, str] = {}
    for estimate in outcome.estimates.values():
        if len(tables := estimate.options.side_by_side()) > 3:
            for name in tables:
                letters.setdefault(name, f"({letter(len(letters))})")
    return letters


class View(Generic[OptionsT, ResultT]):
    description: Description
    qualifier = ""

    def __init__(
        self, context: Context, estimate: Estimate[OptionsT, ResultT], location: Location
    ) -> None:
        self.context = context
        self.estimate = estimate
        self.location = location
        self.options = estimate.options
        self.result = estimate.result

    @property
    def title(self) -> str:
        own = self.description.title
        own = f"{own}: {self.label}" if self.has_namesake else own
        return self.options.title or (own if self.date in own else f"{own}, {self.date}")

    @property
    def has_namesake(self) -> bool:
        """Whether another life table would have the same heading."""
        return (
            bool(self.description.label)
            and isinstance(self.result, LifeTables)
            and any(
                other is not self
                and not other.brief
                and not other.letter
                and not other.options.title
                and hasattr(other, "description")
                and other.description.title == self.description.title
                for other in self.context.views.values()
            )
        )

    @property
    def label(self) -> str:
        return self.qualified(
            self.description.label or self.options.title or self.description.title
        )

    def label_after(self, *said: Markup) -> str:
        """Return the label in brackets, less what its sentence has `said`, or nothing."""
        told = " ".join(words.striptags() for words in said).lower()
        parts = re.split(r",? \(|\)|, (?=capítulo|sección|anexo)", self.label)
        new = [part for part in (x.strip(", ") for x in parts) if part.lower() not in told]
        return f" ({', '.join(new)})" if new else ""

    def qualified(self, label: str) -> str:
        """Return the analyst's label or else the one given, told apart from another table's."""
        own = self.options.label or label
        return f"{own}, {self.qualifier}" if self.qualifier else own

    @property
    def letter(self) -> str:
        return self.context.letters.get(self.estimate.name, "")

    @property
    def brief(self) -> bool:
        """Whether the outline asks for this estimate's cuadros alone."""
        return self.estimate.name in self.context.briefs

    @property
    def is_headline(self) -> bool:
        return self.estimate is self.context.outcome.headline

    @property
    def mention(self) -> Markup:
        """Where the reader finds it: "sección 3.1" or, for a lettered table, "tabla (c)"."""
        return Markup("tabla\N{NO-BREAK SPACE}") + self.letter if self.letter else self.section.html

    @property
    def section(self) -> Phrase:
        return self.location.phrase

    def fig(
        self, quantity: str, sex: Sex = "both", age: int | None = None, variant: str = ""
    ) -> Figure | None:
        key = Key(variant, sex, quantity, age)
        value = self.estimate.figures.get(key)
        return None if value is None else Figure.of(value, self.estimate.name, key)

    def series(self, quantity: str, sex: Sex = "both", variant: str = "") -> dict[int, Figure]:
        ages = self.estimate.figures.ages(variant, sex, quantity)
        found = ((age, self.fig(quantity, sex, age, variant)) for age in ages)
        return {age: figure for age, figure in found if figure is not None}

    def figs(
        self, quantity: str, sexes: Iterable[Sex], age: int | None = None, variant: str = ""
    ) -> list[Figure]:
        """Return a figure of each sex that has it, for a claim about them all."""
        found = (self.fig(quantity, sex, age, variant) for sex in sexes)
        return [figure for figure in found if figure is not None]

    def cells(
        self, quantity: str, sex: Sex, ages: Sequence[int | None], decimals: int, variant: str = ""
    ) -> list[Cell]:
        return numbers((self.fig(quantity, sex, age, variant) for age in ages), decimals)

    def anchor(self, key: str) -> str:
        own = f"-{list(self.context.views).index(self.estimate.name)}" if self.brief else ""
        return f"{self.location.anchor}{own}-{key}"

    @property
    def years_taken(self) -> list[str]:
        return periods_taken(self.context.outcome.plan, self.estimate.name)

    @property
    def date(self) -> str:
        """The years of its deaths, if they are not the study's."""
        return self.context.dates.get(self.estimate.name, "")

    @property
    def period(self) -> str:
        """The years of a series that it rests on, or of its deaths, or else the study's."""
        return listed(self.years_taken).unescape() or self.date or self.context.study.report.period

    def period_of(self, key: str) -> str:
        """Return the date of an exhibit's figures: nothing, if it is said or not the study's."""
        period, data = self.period, self.context.sources
        if self.date and self.description.exhibits[key].subject.endswith(f"{self.date})"):
            return ""
        behind = sources_behind(self.context.outcome, self.estimate.name, data)
        names = [x for x in behind if not data[x].is_quoted]
        if key in self.description.dated_by:
            names = [self.description.dated_by[key]]
        elif isinstance(self.result, LifeTables) or self.years_taken or not names:
            return period
        if len(dates := {data[name].date for name in names}) == 1 and (date := dates.pop()):
            return date
        span = span_in(period)
        return "" if len(names) == 1 and span and span.end - span.start > 3 else period

    def table(self, name: str, kind: type[T]) -> T:
        outcome = self.context.outcome
        return table_of(outcome.plan, outcome.estimates, name, kind)

    def ref(self, *keys: str) -> Phrase:
        """Cite this estimate's own cuadros, or its gráficos."""
        return refer([(self.anchor(key), self.description.exhibits[key]) for key in keys])

    def own_source(self, *keys: str) -> Markup:
        """Name this estimate's cuadros as a source, while they are still being described."""
        return cuadros(map(self.anchor, keys))

    def other(self, name: str) -> "View[Any, Any] | None":
        """Return the view of an input, if it is an estimate."""
        return self.context.views.get(name)

    def input_title(self, name: str, default: str | None = None) -> str:
        """Return what a cuadro calls a table, a standard or an estimate."""
        if entry := self.context.study.data.get(name):
            return entry.title or (self.context.data[name].title if default is None else default)
        if made := self.context.sources.get(name):
            return made.title
        if other := self.other(name):
            return other.label
        return self._standard(name).title

    def input_phrase(self, name: str, sex: Sex | None = None) -> Phrase:
        """Name a life table or a standard as a sentence would: "tabla femenina de Chile, 1952"."""
        table = f"tabla {SEX[sex].feminine}" if sex else "tabla"
        if other := self.other(name):
            return Phrase(Markup("{} {}").format(table, other.section.of), feminine=True)
        if name not in self.context.data:
            return Phrase(Markup.escape(self._standard(name).phrase(table)), feminine=True)
        text, data = named_table(table, self.input_title(name, "")), self.context.data[name]
        if data.number and data.given_title is None:
            text = f"{ordinal(data.number, feminine=True)} {text}"
        return Phrase(Markup.escape(text), feminine=True)

    def standard_title(self, name: str, sex: Sex) -> str:
        return f"{self.input_title(name)} ({SEX[sex].noun})"

    def standard_note(self, name: str) -> str:
        """Return what a reader should know of a published standard, if anything."""
        is_the_studys = name in self.context.data or self.other(name)
        return "" if is_the_studys else self._standard(name).note

    @property
    def generated_notes(self) -> list[str]:
        """What a reader should know of the generated standards that this estimate takes."""
        inputs = self.context.outcome.plan.steps[self.estimate.name].inputs
        return list(filter(None, map(self.standard_note, filter(generated, inputs))))

    def _standard(self, name: str) -> StandardWords:
        return words_for(name, self.context.outcome.plan.constants)

    def source(self, *inputs: str | Location) -> Markup:
        """Return the text after "Fuente:". Markup among the inputs is a source already named."""
        parts = dict.fromkeys(part for name in inputs for part in self._sources(name))
        places = phrases_of([part for part in parts if isinstance(part, Location)])
        texts = [part for part in parts if not isinstance(part, Location)]
        # Our own pages come first, or they would seem to belong to the work cited before them.
        return Markup("; ").join(merge_cuadros([*places, *texts])) + "."

    def _sources(self, name: str | Location) -> Sequence[str | Location]:
        if isinstance(name, Markup | Location):
            return [name]
        cite = self.context.citations.cite
        if entry := self.context.study.data.get(name):
            works = [cite(key) for key in entry.cites]
            if entry.source:
                return [entry.source.removesuffix(".")]
            return works or ["datos básicos del estudio"]
        if other := self.other(name):
            if passed_on := other.description.passed_on:
                return [part for source in passed_on for part in self._sources(source)]
            principal = other.description.principal
            return [other.own_source(*principal) if principal else other.location]
        return [listed(map(cite, self._standard(name).cites))]
