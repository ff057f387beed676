"""Dates of a register that contradict one another."""

import re
from collections.abc import Iterator

from reporter.demography.types import Span
from reporter.engine.dates import calendar_years, span_of_table
from reporter.engine.kinds import FromRegister
from reporter.messages import Message, _
from reporter.review.finding import Check, Doubt
from reporter.review.populations import populations_of
from reporter.review.subject import Subject
from reporter.study.schema import DataEntry
from reporter.study.tables import Deaths

_FEW_MONTHS = 0.3


def _years_chosen(entry: DataEntry) -> list[list[int]]:
    """Return the calendar years kept under each dimension: of occurrence, say, and registration."""
    chosen = ([str(label) for label in labels] for labels in entry.where.values())
    years = (x for x in chosen if all(re.fullmatch(r"(18|19|20)\d\d", label) for label in x))
    return [sorted(map(int, x)) for x in years]


def _contradictions(entry: DataEntry, censuses: list[float]) -> Iterator[Message]:
    chosen, span = _years_chosen(entry), span_of_table(entry)
    own = [Span(years[0], years[-1] + 1) for years in chosen]
    if entry.date and own and all(abs(x.date - entry.date) > 1 for x in own):
        yield _(
            "The deaths are of {own}, and were dated in {date}.",
            own=calendar_years(own[0]),
            date=int(entry.date),
        )
    if span and len(censuses) == 2:
        between = Span(min(censuses), max(censuses))
        if abs(span.date - between.date) > max((between.end - between.start) / 4, 1):
            yield _(
                "The deaths, of {own}, are far from the middle of the time between the censuses.",
                own=calendar_years(span),
            )


def _moved_elsewhere(subject: Subject) -> Iterator[Doubt]:
    register, populations = subject.gives(FromRegister), populations_of(subject)
    if not register or len(populations) != 1:
        return
    entries, date = subject.outcome.plan.study.entries.data, populations[0].date
    span = span_of_table(entries[register.deaths])
    is_moved = date != entries[populations[0].census].date
    if span and date and is_moved and abs(date - span.date) > _FEW_MONTHS:
        facts = _(
            "The population was moved to {date:.2f}, and the middle of the deaths is {middle:.2f}.",
            date=date,
            middle=span.date,
        )
        cause = _("The rates are then off by as much as the population grows in between.")
        remedy = _("Move it to date = {date}.", date=round(span.date, 2))
        yield Doubt("both", "caution", facts, cause, remedy)


def _dates(subject: Subject) -> Iterator[Doubt]:
    entries = subject.outcome.plan.study.entries.data
    censuses = [x.date for x in populations_of(subject) if x.date]
    yield from _moved_elsewhere(subject)
    for name, _table in subject.data(Deaths):
        for facts in _contradictions(entries[name], censuses):
            yield Doubt(
                "both",
                "caution",
                facts,
                _("The rates, or the completeness, may then be off by several per cent or more."),
                _("Check where, years and date in [data.{name}].", name=name),
            )


CHECKS = (Check("dates", _("dates that do not agree"), _dates),)
