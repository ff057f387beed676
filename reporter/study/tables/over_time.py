"""Tables with figures for each year or period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from reporter.demography.types import AgeCounts, Floats, Ints, Sex, Span
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study import spans
from reporter.study.ages import AgeGroup, groups_from
from reporter.study.reading import ByAge, Cell, Reader, Shape
from reporter.study.reading.advice import ABSENT
from reporter.study.reading.cells.cell import added
from reporter.study.reading.cells.words import COUNT, DERIVED
from reporter.study.reading.wording import quoted, treatment
from reporter.study.tables.base import Table, not_per_person
from reporter.study.tables.drawing import Drawing, Sampling
from reporter.study.tables.events import LIVE_BIRTHS, LiveBirths
from reporter.study.tables.population import Deaths, Population

# The span of a table with no years, in the kinds that allow one.
ALWAYS = Span(1000, 3000, "")
# Above the rate of any centenarians.
_HIGHEST_RATE = 3


def shape_of_rates(name: str, open_ended: bool = False) -> Shape:
    """Figures that do not add up, under any head. `name` is theirs in a tidy file."""
    return Shape(((name, DERIVED, COUNT),), counts=False, open_ended=open_ended)


@dataclass(frozen=True)
class OverTime(Table):
    """Figures by span, sex and age, in order of time. Every span has the same sexes and `groups`.

    A kind gives its `shape`, and may bring the ages into other groups or check each figure.
    One that `may_be_timeless` takes a table with no years as of the span `ALWAYS`.
    """

    shape: ClassVar[Shape]
    may_be_timeless: ClassVar[bool] = False

    groups: Sequence[AgeGroup]
    by_span: Mapping[Span, Mapping[Sex, Floats]]
    places: Mapping[Span, Mapping[Sex, Sequence[Place]]]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        measure = cls.shape.measures[0][0]
        tables = {span: cls._regrouped(x) for span, x in cls._tables(reader).items()}
        _require_alike(tables, measure)
        cells = {
            span: {sex: table.cells(measure, sex) for sex in table.sexes(measure)}
            for span, table in tables.items()
        }
        return cls(
            reader.file,
            next(iter(tables.values())).groups,
            {
                span: {sex: np.array(list(map(cls._number, x))) for sex, x in own.items()}
                for span, own in cells.items()
            },
            {
                span: {sex: [cell.place for cell in x] for sex, x in own.items()}
                for span, own in cells.items()
            },
        )

    @classmethod
    def _tables(cls, reader: Reader) -> dict[Span, ByAge]:
        if not cls.needs_ages:
            reader.do_without_ages()
        dimensions = reader.labels_left(cls.shape)
        if (name := spans.time_dimension(reader.file, dimensions)) is None:
            if cls.may_be_timeless:
                return {ALWAYS: reader.by_age(cls.shape)}
            raise InputError(
                Place(reader.file),
                _("the table has no years."),
                _('Give it a column "anio", or "periodo" with labels like 2015-2020.'),
            )
        if unknown := list(filter(spans.is_unknown, dimensions[name])):
            note = _("Those of unknown year were left out: {names}.", names=quoted(unknown))
            reader.tell([treatment(note)])
        found = spans.spans_of(reader.file, name, dimensions[name], reader.period_offset)
        tables = reader.by_year(cls.shape, name, {x: span.label for x, span in found.items()})
        return {span: tables[label] for label, span in found.items()}

    @classmethod
    def _regrouped(cls, table: ByAge) -> ByAge:
        return table

    @classmethod
    def _number(cls, cell: Cell) -> float:
        return cell.number(cls.shape.signed)

    @property
    def ages(self) -> Ints:
        return np.array([group.start for group in self.groups])

    @property
    def spans(self) -> list[Span]:
        return list(self.by_span)

    @property
    def sexes(self) -> list[Sex]:
        return list(self.by_span[self.spans[0]])

    @property
    def extent(self) -> str:
        return spans.extent(self.spans)


class _Events(OverTime):
    @property
    def sampling(self) -> Sampling:
        return "poisson"

    def drawn(self, drawing: Drawing) -> Self:
        by_span = {
            span: {sex: drawing.poisson(deaths) for sex, deaths in own.items()}
            for span, own in self.by_span.items()
        }
        return replace(self, by_span=by_span)


class BySpan(OverTime):
    """One figure for each span and sex, from a table with no ages."""

    needs_ages = False

    @classmethod
    def _regrouped(cls, table: ByAge) -> ByAge:
        if len(table.groups) > 1:
            cause = _("the table has several ages, and one figure for each year is wanted.")
            raise table.error(1, cause, _("Keep only the rows of that figure."))
        return table

    def of(self, sex: Sex) -> dict[Span, float]:
        return {span: float(own[sex][0]) for span, own in self.by_span.items()}


class CountsOverTime(OverTime):
    """People or events of every age."""

    @classmethod
    def _regrouped(cls, table: ByAge) -> ByAge:
        Population.require_open(table)
        return table

    def at(self, span: Span) -> Population:
        """Return one span's counts, for the steps that group ages."""
        ages, places = self.ages, self.places[span]
        rows = (replace(place, column=None) for place in places[self.sexes[0]])
        return Population(
            self.file,
            {sex: AgeCounts(ages, counts) for sex, counts in self.by_span[span].items()},
            dict(zip(ages.tolist(), rows, strict=True)),
            {sex: own[0].column for sex, own in places.items()},
        )


class YearlyPopulation(CountsOverTime):
    """At the middle of each span."""

    shape = Population.shape


class YearlyDeaths(CountsOverTime, _Events):
    """All those of each span."""

    shape = Deaths.shape


class YearlyBirths(_Events):
    """The mothers' ages, if the table has them, are added up."""

    shape = LIVE_BIRTHS
    needs_ages = False

    @classmethod
    def _regrouped(cls, table: ByAge) -> ByAge:
        columns = {head: [added(cells)] for head, cells in table.columns.items()}
        return replace(table, groups=[AgeGroup(0, None)], places=table.places[:1], columns=columns)

    def at(self, span: Span) -> LiveBirths:
        return LiveBirths(self.file, {sex: float(x[0]) for sex, x in self.by_span[span].items()})


class YearlyRates(OverTime):
    """Central death rates, in groups 0, 1-4, 5-9 ... A+."""

    shape = shape_of_rates("tasa", open_ended=True)

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = super().read(reader)
        if all(rates[-1] == 1 for own in table.by_span.values() for rates in own.values()):
            raise InputError(
                table.places[table.spans[0]][table.sexes[0]][-1],
                _("the open group always has 1, so these are probabilities of dying, not rates."),
                _("Give the central rates: the column mx of a life table."),
            )
        return table

    @classmethod
    def _regrouped(cls, table: ByAge) -> ByAge:
        starts = [0, 1, *range(5, max(table.groups[-1].start, 20) + 1, 5)]
        wanted = groups_from(starts)
        for row, group in enumerate(wanted):
            if group not in table.groups[row : row + 1]:
                raise table.error(
                    min(row, len(table.groups) - 1),
                    _("age group {group} is missing, and the estimate needs it.", group=group),
                    _("Give the rates of 0, 1-4, 5-9 and so on, up to an open group like 85+."),
                )
        return table

    @classmethod
    def _number(cls, cell: Cell) -> float:
        if (rate := cell.number()) >= _HIGHEST_RATE:
            raise not_per_person(cell, _HIGHEST_RATE)
        return rate


class YearlyCompleteness(BySpan):
    """The share of the deaths that is registered."""

    shape = shape_of_rates("cobertura")

    @classmethod
    def _number(cls, cell: Cell) -> float:
        if not 0 < (share := cell.number()) <= 2:
            raise not_per_person(cell, 2)
        return share


def _require_alike(tables: Mapping[Span, ByAge], measure: str) -> None:
    (first, model), *others = tables.items()
    for span, table in others:
        if table.groups != model.groups or table.sexes(measure) != model.sexes(measure):
            odd = (row for row, group in enumerate(table.groups) if group not in model.groups)
            raise table.error(
                next(odd, 0),
                _(
                    "{year} does not have the same age groups and sexes as {first}.",
                    year=span.label,
                    first=first.label,
                ),
                _(
                    "Give every year the same ones. If ages that have nobody have no row,"
                    " write {key}.",
                    key=ABSENT,
                ),
            )
