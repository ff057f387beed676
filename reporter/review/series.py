"""Review each table of a series, and tell once what several of them have."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from reporter.demography.types import Span
from reporter.engine.kinds import FromRegister, LifeTables, ProjectedTables, TablesThroughTime
from reporter.errors import SEX_NAMES
from reporter.messages import _, merged
from reporter.review.finding import Check, Doubt
from reporter.review.subject import Subject
from reporter.study.spans import stretches
from reporter.study.tables import Table

T = TypeVar("T", bound=Table)

# A shock explains any level or shape of mortality, but not these.
_OF_THE_DATA = ("thousands", "age-curve", "completeness", "correction", "small-numbers")
_OF_THE_TABLE = (
    "sexes-exchanged",
    "life-expectancy",
    "old-age",
    "sex-gap",
    "childhood-level",
    "child-adult",
    "falling-rates",
    "united-nations",
)


@dataclass(frozen=True, kw_only=True)
class _Counted(LifeTables, FromRegister):
    pass


@dataclass(frozen=True)
class Year(Subject):
    """One span of a series, as if its estimate had made that table alone."""

    own: Span
    is_shock: bool

    @property
    def span(self) -> Span:
        return self.own

    def data(self, kind: type[T]) -> Iterator[tuple[str, T]]:
        """The tables of data are examined once, with the series."""
        return iter(())


def years_of(subject: Subject) -> list[Year]:
    """Return the observed tables that a series made. Those that it took have their own review."""
    series = subject.gives(TablesThroughTime)
    if not series or isinstance(series, ProjectedTables):
        return []
    found = []
    for span, tables in series.by_span.items():
        result = LifeTables(tables=tables, survival={})
        if counted := series.registers.get(span):
            result = _Counted(**vars(result), **vars(counted))
        estimate = replace(subject.estimate, result=result)
        found.append(Year(subject.outcome, estimate, span, series.holds_shock(span)))
    return [year for year in found if year.tables]


def doubts_in(check: Check, years: Iterable[Year]) -> Iterator[Doubt]:
    """Yield at most one doubt: that of the latest of the gravest years, with the list of all."""
    if check.name not in (*_OF_THE_DATA, *_OF_THE_TABLE):
        return
    found = [
        (year.own, doubt)
        for year in years
        if check.name in _OF_THE_DATA or not year.is_shock
        for doubt in check.examine(year)
    ]
    if not found:
        return
    span, worst = max(found, key=lambda x: (x[1].severity == "grave", x[0]))
    alike = {
        doubt.sex: doubt.facts
        for own, doubt in found
        if own == span and doubt.facts.template == worst.facts.template
    }
    facts = merged([(SEX_NAMES[sex], x) for sex, x in alike.items()])
    sexes = {doubt.sex for _span, doubt in found}
    table = _("Table of {year}.", year=span.label)
    if len(sexes) > 1 == len(alike):
        table = _("Table of {year}, {sex}.", year=span.label, sex=SEX_NAMES[worst.sex])
    said = _("{table} {facts}", table=table, facts=facts)
    if others := stretches(own for own, _doubt in found if own != span):
        said = _("{facts} The like is found in {years}.", facts=said, years=others)
    yield replace(worst, sex=worst.sex if len(sexes) == 1 else "both", facts=said)
