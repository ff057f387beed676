"""The time that a study, a table or an estimate speaks of, as far as the study file tells."""

import math
import re
from collections.abc import Iterable

from reporter.demography.types import Span
from reporter.engine.plan import Plan
from reporter.study.schema import DataEntry


def span_in(text: str) -> Span | None:
    """Read a period as people write it: "1976", "1961-1971", "2009/11", "trienio 2009 a 2011"."""
    found = re.findall(r"(?<!\d)([12]\d)(\d\d)(?:\s?[-–/]\s?(\d\d)(?![\d/-]))?(?!\d)", text)
    years = [int(century + x) for century, first, last in found for x in (first, max(first, last))]
    return Span(min(years), max(years) + 1) if years else None


def span_of_table(entry: DataEntry) -> Span | None:
    if entry.date is None:
        return span_in(entry.period or "")
    half = (entry.years or 0) / 2
    return Span(entry.date - half, entry.date + half)


def periods_taken(plan: Plan, name: str) -> list[str]:
    """Return the years of a series that an estimate rests on, or else those it has in one."""
    steps = (plan.steps[x] for x in plan.grounds(name) if x in plan.steps)
    taken = sorted({period for step in steps if (period := step.options.period_taken())})
    given = (step.options.periods_given().get(name) for step in plan.steps.values())
    return taken or list(filter(None, given))[:1]


def span_of(plan: Plan, name: str) -> Span | None:
    """Return the study's period, unless an estimate's own data are dated well outside it."""
    if taken := periods_taken(plan, name):
        return span_in(" ".join(taken))
    entries = plan.study.entries
    period = span_in(entries.report.period)
    tables = (span_of_table(entries.data[x]) for x in plan.grounds(name) if x in entries.data)
    data = joined([*tables, *moves_behind(plan, name)])
    if period and data and data.start - 2 <= period.date <= data.end + 2:
        return period
    return data or period


def moves_behind(plan: Plan, name: str) -> list[Span]:
    """Return the dates to which an estimate's censuses were moved."""
    steps = (plan.steps[x] for x in plan.grounds(name) if x in plan.steps)
    return [Span(date, date) for step in steps if (date := step.options.moved_to())]


def joined(spans: Iterable[Span | None]) -> Span | None:
    """Return the span from the first of some to the last, if any is known."""
    known = list(filter(None, spans))
    return Span(min(x.start for x in known), max(x.end for x in known)) if known else None


def calendar_years(span: Span) -> str:
    """Name the years that a span touches, less any that it only grazes."""
    margin = min(0.05, (span.end - span.start) / 2)
    first, last = math.floor(span.start + margin), math.floor(span.end - margin)
    return str(first) if first == last else f"{first}-{last}"
