"""The time of the life table that is compared."""

import re

from reporter.demography.types import Span
from reporter.engine.dates import (
    calendar_years,
    joined,
    periods_taken,
    span_in,
    span_of,
    span_of_table,
)
from reporter.engine.plan import Plan
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.comparison.steps.benchmarks import Period
from reporter.methods.comparison.steps.sources import undated


def own_span(run: Run, life_table: str) -> Span | None:
    """A table made of data of one day stands for the year around it."""
    period = span_in(run.plan.study.entries.report.period)
    span = _apart_from(run, life_table, period) if period else None
    span = span or span_of(run.plan, life_table)
    if period and span and span != period:
        run.warn(
            _(
                "The life table is compared as of {own}, the time of its data, and not as of"
                " {period}, that of the report.",
                own=calendar_years(span),
                period=calendar_years(period),
            ),
            advice=_("Check the dates, or give this estimate its own period."),
        )
    return Span(span.start - 0.5, span.end + 0.5) if span and span.start == span.end else span


def report_period(run: Run, life_table: str) -> Period:
    """Return the report's period on the scale of `from` and `to`: 2010-2020 is ten years."""
    text = run.plan.study.entries.report.period
    years = re.fullmatch(r"([12]\d{3})(?: ?[-–] ?([12]\d{3}))?", text)
    if years is None or (years[2] and years[2] <= years[1]):
        raise undated(run)
    _check_period(run, life_table)
    start = int(years[1])
    ends = {"from": start, "to": int(years[2] or start + 1)}
    return Period.model_validate(run.settle("period", ends))


def _check_period(run: Run, life_table: str) -> None:
    """Warn where the report's period is to stand for a table that cannot be of that time."""
    period = span_in(run.plan.study.entries.report.period)
    if period and (span := _apart_from(run, life_table, period)):
        run.warn(
            _(
                "The life table is compared as of {period}, the time of the report, though its"
                " data are of {own}.",
                own=calendar_years(span),
                period=calendar_years(period),
            ),
            advice=_("Check the dates, or give this estimate its own period."),
        )


def _apart_from(run: Run, life_table: str, period: Span) -> Span | None:
    """Return the time of the data, if they cannot be of a period.

    The answers in a census may tell of earlier years, but not of later ones.
    """
    own, is_exact = _dated(run.plan, life_table)
    if own is None:
        return None
    is_before = own.end <= period.start and own.start < period.start
    return own if is_before or (is_exact and own.start >= period.end) else None


def span_of_data(plan: Plan, life_table: str) -> Span | None:
    """Return the time of a life table as its own inputs tell it, whatever the report's."""
    return _dated(plan, life_table)[0]


def _dated(plan: Plan, life_table: str) -> tuple[Span | None, bool]:
    """Deaths date a table exactly, as does the year taken from a series."""
    if periods_taken(plan, life_table):
        return span_of(plan, life_table), True
    data = plan.study.entries.data
    entries = [data[name] for name in plan.grounds(life_table) if name in data]
    events = [entry for entry in entries if entry.years]
    return joined(map(span_of_table, events or entries)), bool(events)
