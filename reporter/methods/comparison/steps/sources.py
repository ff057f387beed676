"""The figures of an outside source for the time of an estimate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from reporter.demography.projection import bridging_weights, time_weights
from reporter.demography.types import Span
from reporter.engine.dates import calendar_years, span_of_table
from reporter.engine.kinds import ProjectedTables
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.comparison.steps.benchmarks import Benchmark
from reporter.methods.comparison.steps.indicators import indicators, weighted_mean
from reporter.study.options import KeyPath
from reporter.study.outside.figures import Edition, FigureKey, Figures, Outside, Quoted, Years
from reporter.study.tables import QuotedFigures

# How the time of the figures stands to that of the estimate.
Timing = Literal["same", "earlier", "other", "unknown"]

_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Source:
    """`figures` are the mean of some of its `periods`, with those `weights`, and are of `date`.

    `areas` were read, of tables with several. A `projection` of the study's own has no `tables`,
    and knows the exact `spans` of its periods.
    """

    tables: Sequence[str]
    edition: Edition | None
    periods: Mapping[Years, Figures]
    rate_ends: Mapping[int, int]
    figures: Figures
    weights: Mapping[Years, float] = field(default_factory=dict)
    date: str = ""
    timing: Timing = "unknown"
    interpolated: bool = False
    years_earlier: float | None = None
    areas: Sequence[str] = ()
    last_estimate: int | None = None
    is_projection: bool = False
    projection: str = ""
    spans: Mapping[Years, Span] = field(default_factory=dict)

    def is_projected(self, years: Years) -> bool:
        return years.last > self.last_estimate if self.last_estimate else self.is_projection


def sources_in(tables: Mapping[str, QuotedFigures]) -> list[list[str]]:
    """Group the files of one download, which may come one for each sex or indicator."""
    groups: dict[object, list[str]] = {}
    for name, table in tables.items():
        if table.outside:
            groups.setdefault(table.outside.edition or name, []).append(name)
    return [list(dict.fromkeys(names)) for names in groups.values()]


def read_source(run: Run, benchmark: Benchmark, key: KeyPath) -> Source:
    """Return all the periods of a source, none of them chosen yet."""
    if benchmark.projection:
        return _own_projection(run, benchmark.projection)
    names = benchmark.quoted or []
    outside = _joined(run, names, key)
    edition = outside.edition
    _check_country(run, edition)
    read = (run.table(name, QuotedFigures).outside for name in names)
    source = Source(
        names,
        edition,
        {years: figures for years, figures in outside.periods.items() if years},
        outside.rate_ends,
        outside.periods.get(None, {}),
        areas=list(dict.fromkeys(x.part.name for x in read if x and x.part)),
        last_estimate=benchmark.last_estimate or (edition.last_estimate if edition else None),
        is_projection=benchmark.kind == "projection",
    )
    spans = list(spans_of(source).values())
    if any(a.end > b.start for a, b in pairwise(spans)) or any(x.years <= 0 for x in spans):
        raise run.error(
            _("the periods of the quoted table overlap."),
            _("Keep some of them with where, like where = {{ anio = 2019 }}."),
            *key,
        )
    return source


def _own_projection(run: Run, name: str) -> Source:
    by_span = run.result(name, ProjectedTables).by_span
    spans = {Years(int(x.label[:4]), int(x.label[-4:])): x for x in by_span}
    periods = {years: indicators(by_span[span]) for years, span in spans.items()}
    return Source((), None, periods, {}, {}, projection=name, spans=spans, is_projection=True)


def spans_of(source: Source, in_calendar_years: bool = True) -> Mapping[Years, Span]:
    """Periods that share a year, like 2010-2015 and 2015-2020, run from mid-year to mid-year."""
    shared, shift = _share_years(source), _shift(source, in_calendar_years)
    return source.spans or {
        x: Span(x.first + shift, x.last + shift + (not shared), str(x))
        for x in sorted(source.periods)
    }


def _share_years(source: Source) -> bool:
    return any(a.last == b.first > a.first for a, b in pairwise(sorted(source.periods)))


def _shift(source: Source, in_calendar_years: bool) -> float:
    """A period in `from` and `to` is on the labels' own scale, as in `figures`."""
    return 0.5 * (in_calendar_years and not source.spans and _share_years(source))


def at_time_of(
    run: Run, source: Source, benchmark: Benchmark, own: Span | None, as_written: bool, key: KeyPath
) -> Source:
    """Take a source's figures for our `own` time, which the study may give `as_written`."""
    periods = source.periods
    asked = Span(benchmark.period.start, benchmark.period.end) if benchmark.period else None
    if benchmark.kind == "earlier" and len(periods) > 1 and own and not asked:
        before = [x for x, span in spans_of(source).items() if span.date < own.date]
        latest = max(before, default=min(periods))
        chosen = replace(source, figures=periods[latest], weights={latest: 1.0})
        return _timed(run, chosen, benchmark, Span(latest.first, latest.last + 1), own, key)
    if len(periods) > 1 or (periods and (asked or source.projection)):
        if not (span := asked or own):
            raise undated(run)
        source = _averaged(run, source, span, not (asked or as_written), key)
    elif periods:
        ((years, figures),) = periods.items()
        source = replace(source, figures=figures, weights={years: 1.0})
        span = Span(years.first, years.last + 1)
    else:
        span = asked
    return _timed(run, source, benchmark, span, own, key)


def covers(source: Source, span: Span, as_written: bool) -> bool:
    spans, span = _aligned(source, span, not as_written)
    return bool(bridging_weights(spans, span.start, span.end).sum() >= 1 - _TOLERANCE)


def _aligned(
    source: Source, span: Span, in_calendar_years: bool
) -> tuple[list[tuple[float, float]], Span]:
    """Return a source's periods, and a span of several years read as they are."""
    shift = _shift(source, in_calendar_years) * (span.end - span.start > 1)
    spans = [(x.start, x.end) for x in spans_of(source, in_calendar_years).values()]
    return spans, Span(span.start + shift, span.end - shift)


def undated(run: Run) -> InputError:
    return run.error(
        _(
            'the period of the report, "{text}", does not give two dates.',
            text=run.plan.study.entries.report.period,
        ),
        _("Add one to this estimate, like period = {{ from = 1960, to = 1970 }}."),
        "period",
    )


def _joined(run: Run, names: Sequence[str], key: KeyPath) -> Outside:
    periods: dict[Years | None, dict[FigureKey, Quoted]] = {}
    rate_ends: dict[int, int] = {}
    editions = set()
    for name in dict.fromkeys(names):
        if (outside := run.table(name, QuotedFigures).outside) is None:
            raise run.error(
                _('"{name}" names its estimates, row by row.', name=name),
                _("Give it as the estimate's own quoted, and name its rows in figures."),
                *key,
            )
        editions.add(outside.edition)
        rate_ends |= outside.rate_ends
        for years, figures in _dated(run, name, outside).items():
            known = periods.setdefault(years, {})
            if any(known[x] != figures[x] for x in known.keys() & figures.keys()):
                raise run.error(
                    _('"{name}" gives other figures for the same year, sex and age.', name=name),
                    _("Compare each table on its own, under a name in against."),
                    *key,
                )
            known |= figures
    if len(editions) > 1 or (None in periods and len(periods) > 1):
        raise run.error(
            _("these tables differ in source, place or variant, or only some have a date."),
            _("Compare each table on its own, under a name in against."),
            *key,
        )
    return Outside(periods, rate_ends, editions.pop())


def _dated(run: Run, name: str, outside: Outside) -> Mapping[Years | None, Figures]:
    """The study's own date for a lone table outweighs the one in its title."""
    span = span_of_table(run.plan.study.entries.data[name])
    if len(outside.periods) > 1 or outside.edition:
        return outside.periods
    ((written, figures),) = outside.periods.items()
    if span is None:
        if outside.dated_by_title:
            run.warn(
                _("A quoted table was dated {years} by its title.", years=str(written)),
                advice=_(
                    'To confirm it, add period = "{years}" to [data.{name}].',
                    years=str(written),
                    name=name,
                ),
            )
        return outside.periods
    first, _dash, last = calendar_years(span).partition("-")
    years = Years(int(first), int(last or first))
    if written and written != years:
        run.warn(
            _(
                "A quoted table is taken to be of {years}, though it mentions {written}.",
                years=str(years),
                written=str(written),
            ),
            advice=_("Check the period of [data.{name}].", name=name),
        )
    return {years: figures}


def _check_country(run: Run, edition: Edition | None) -> None:
    country = run.plan.study.entries.report.country
    if country and edition and edition.iso3 not in ("", country):
        run.warn(
            _("The quoted figures are of another country than the study's."),
            advice=_('Unless that is meant, write area = "{code}".', code=country),
        )


def _averaged(
    run: Run, source: Source, span: Span, in_calendar_years: bool, key: KeyPath
) -> Source:
    periods = sorted(source.periods)
    spans, span = _aligned(source, span, in_calendar_years)
    weights = bridging_weights(spans, span.start, span.end)
    if weights.sum() < 1 - _TOLERANCE:
        raise _not_covered(run, periods, span, key)
    used = {x: float(w) for x, w in zip(periods, weights, strict=True) if w > _TOLERANCE}
    parts = [source.periods[years] for years in used]
    mean = weighted_mean(parts, list(used.values()))
    # The oldest ages come and go with their survivors, and no estimate reaches them.
    if any(key not in mean and key[1] < 85 for part in parts for key in part):
        run.warn(_("Quoted figures that are missing in some of the years were left out."))
    if interpolated := bool(time_weights(spans, span.start, span.end).sum() < 1 - _TOLERANCE):
        message = _(
            "The quoted table lacks some or all of {period}, so its figures were interpolated.",
            period=calendar_years(span),
        )
        run.warn(message)
    return replace(source, figures=mean, weights=used, interpolated=interpolated)


def _not_covered(run: Run, periods: Sequence[Years], span: Span, key: KeyPath) -> InputError:
    nearest = min(periods, key=lambda x: abs((x.first + x.last + 1) / 2 - span.date))
    return run.error(
        _(
            "the quoted figures run from {first} to {last}, and do not cover {period}.",
            first=str(periods[0].first),
            last=str(periods[-1].last),
            period=calendar_years(span),
        ),
        _(
            "Nothing is extrapolated. To compare with one of their dates, add to that table"
            ' where = {{ anio = "{years}" }}.',
            years=str(nearest),
        ),
        *key,
    )


def _timed(
    run: Run,
    source: Source,
    benchmark: Benchmark,
    span: Span | None,
    own: Span | None,
    key: KeyPath,
) -> Source:
    years = own.date - span.date if span and own else None
    name = source.projection or source.tables[0]
    dating = _('Add its period to [data.{name}], like period = "2010".', name=name)
    if benchmark.kind == "earlier" and span is None:
        raise run.error(_("the quoted table has no date."), dating, *key)
    if benchmark.kind == "earlier" and (years or 0) <= 0:
        raise run.error(
            _("this table is not earlier than the estimate."),
            _('Check its period, or set kind = "other".'),
            *key,
        )
    if span is None:
        run.warn(
            _("The quoted table has no date, so it may not be of the same time as the estimate."),
            advice=dating,
        )
        return source
    source = replace(source, date=calendar_years(span))
    if own is None:
        return source
    if benchmark.kind == "earlier" or (benchmark.kind == "other" and span.end <= own.start):
        return replace(source, timing="earlier", years_earlier=years)
    return replace(source, timing="same" if source.date == calendar_years(own) else "other")
