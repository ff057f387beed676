"""The study's side of a comparison: a life table, a trend, or both."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex, Span
from reporter.engine import dates
from reporter.engine.kinds import LifeTables, ProjectedTables, TableOfSpan, TablesThroughTime
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.comparison.steps.benchmarks import Period
from reporter.methods.comparison.steps.own_time import own_span, report_period
from reporter.methods.comparison.steps.tracks import Point, Track, at, of_series


@dataclass(frozen=True)
class Own:
    """The `tables` that are compared in detail, the estimate that gives them, and any `trend`.

    They have a `span` if they are of one year or period of a series.
    """

    name: str
    tables: Mapping[Sex, LifeTable]
    span: Span | None = None
    is_projected: bool = False
    trend: str | None = None
    track: Track = ()


@dataclass(frozen=True)
class Time:
    """The time of our table as named rows take it, and as whole sources do, if either needs it.

    `as_written` says that the study gave it. `span` is where it is drawn.
    """

    of_rows: Period | None
    of_sources: Span | None
    as_written: bool
    span: Span | None


def time_of(run: Run, own: Own, period: Period | None, for_rows: bool, for_sources: bool) -> Time:
    if period and own.name == own.trend:
        cause = _("the tables of a trend have their own dates.")
        remedy = _(
            'Choose one like life_table = "{name}:{year}".',
            name=own.name,
            year=own.track[-1].span.label,
        )
        raise run.error(cause, remedy, "period")
    if period:
        span = Span(period.start, period.end)
        named = (
            Span(span.start, span.end, dates.calendar_years(span)) if for_sources else period.span
        )
        return Time(period, span, True, named)
    if own.span:
        ends = Period.model_validate({"from": own.span.start, "to": own.span.end})
        return Time(ends, own.span, False, own.span)
    of_rows = report_period(run, own.name) if for_rows else None
    of_sources = own_span(run, own.name) if for_sources or own.trend else None
    drawn = of_sources and Span(of_sources.start, of_sources.end, dates.calendar_years(of_sources))
    return Time(of_rows, of_sources, False, of_rows.span if of_rows else drawn)


def own_tables(run: Run, life_table: str | None, trend: str | None, others: Iterable[Track]) -> Own:
    if trend and isinstance(run.result(trend, TablesThroughTime), ProjectedTables):
        cause = _('"{name}" is a projection.', name=trend)
        raise run.error(cause, _("Name it in the key projection."), "trend")
    if life_table is None:
        if trend is None:
            cause = _("no life table of the study is named.")
            raise run.error(cause, _("Give life_table, or trend."), "life_table")
        series = run.result(trend, TablesThroughTime)
        track = of_series(series)
        span = _most_telling(track, list(others)).span
        return Own(trend, series.by_span[span], span, trend=trend, track=track)
    result = run.result(life_table, LifeTables)
    year = result if isinstance(result, TableOfSpan) else None
    if year and not year.is_projected and trend is None:
        (trend,) = run.plan.steps[life_table].inputs
    track = of_series(run.result(trend, TablesThroughTime)) if trend else ()
    is_projected = bool(year and year.is_projected)
    return Own(life_table, result.tables, year.span if year else None, is_projected, trend, track)


def _most_telling(own: Track, others: list[Track]) -> Point:
    """Return the latest point that most projections cover, then most sources; no shock if any."""

    def merit(point: Point) -> tuple[object, ...]:
        covering = [theirs for track in others if (theirs := at(track, point.span))]
        projected = sum(theirs.is_projected for theirs in covering)
        return projected, len(covering), bool(covering) and not point.is_shock, point.span

    return max(own, key=merit)
