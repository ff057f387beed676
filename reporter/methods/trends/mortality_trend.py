"""A life table for each year or period, the trend of the series, and what a shock cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reporter.demography.types import Span
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.option_rules import refuse_idle
from reporter.methods.trends.steps import series
from reporter.methods.trends.steps.each_span import EachSpan
from reporter.methods.trends.steps.options import TrendOptions
from reporter.methods.trends.steps.shock import Shock, measure_shock
from reporter.methods.trends.steps.slopes import record_slopes
from reporter.methods.trends.steps.trend import Trend

_MAKERS = {
    "deaths": series.from_deaths,
    "rates": series.from_rates,
    "life_tables": series.from_life_tables,
}
# Years of e0 between one year and the next, and the share of the deaths of the year before.
_JUMP, _LATE = 1.5, 0.9


@dataclass(frozen=True, kw_only=True)
class MeasuredTrend(Trend):
    """`fitted` are the spans of the slopes, and `printed` those of the tables shown whole."""

    fitted: Sequence[Span]
    shock: Shock | None
    printed: Sequence[Span]


def estimate(options: TrendOptions, run: Run) -> MeasuredTrend:
    refuse_idle(options, run)
    each = EachSpan(run)
    trend = _MAKERS[options.source](options, run, each)
    spans = list(trend.unpooled)
    shocks = options.shock.required(run, "shock", spans) if options.shock else []
    trend = replace(trend, shocks=shocks)
    for span, tables in trend.by_span.items():
        each.record_tables(span, tables)
        run.record("both", None, span.label, shock=trend.holds_shock(span))
    each.warn_once()
    fitted, shock = _fitted(options, run, spans, shocks), None
    if run.records:  # A rerun that wants only the tables spends nothing on the rest.
        _record_single_years(run, trend)
        record_slopes(run, trend, fitted)
        shock = measure_shock(options, run, trend, shocks) if shocks else None
        _check_steps(run, trend, shocks)
    printed = list(trend.by_span)[-1:]
    if options.print_years:
        printed = options.print_years.required(run, "print_years", list(trend.by_span))
    return MeasuredTrend(
        **vars(trend),
        fitted=fitted,
        shock=shock,
        printed=[] if options.life_tables else printed,
    )


def _fitted(
    options: TrendOptions, run: Run, spans: Sequence[Span], shocks: Sequence[Span]
) -> list[Span]:
    years = options.trend_years
    chosen = years.required(run, "trend_years", spans) if years else spans
    if len(fitted := [span for span in chosen if span not in shocks]) < 2:
        raise run.error(
            _("a trend needs two or more years or periods without a shock."),
            _('Add others. For a single table, use the method "registered-deaths".'),
            "trend_years" if years else options.source,
        )
    return fitted


def _record_single_years(run: Run, trend: Trend) -> None:
    """Record what trends and shocks are measured on, which a pool's tables do not show."""
    for span, tables in trend.unpooled.items():
        deaths = {sex: own.sum() for sex, own in trend.deaths.get(span, {}).items()}
        for sex, table in tables.items():
            run.record(sex, [0], span.label, ex_observed=table.ex[0])
            if deaths:
                run.record(
                    sex, None, span.label, observed_deaths=deaths.get(sex, sum(deaths.values()))
                )


def _check_steps(run: Run, trend: Trend, shocks: Sequence[Span]) -> None:
    """Warn of what changes too much from one year to the next, outside a shock."""
    pairs = [
        (earlier, later)
        for earlier, later in pairwise(trend.unpooled)
        if later.date - earlier.date == 1 and earlier not in shocks and later not in shocks
    ]
    for sex in trend.sexes:
        e0 = {span: tables[sex].ex[0] for span, tables in trend.unpooled.items()}
        if years := [
            later.label for earlier, later in pairs if abs(e0[later] - e0[earlier]) > _JUMP
        ]:
            message = _(
                "In {years}, life expectancy at birth is over a year and a half from that of the"
                " year before.",
                years=years,
            )
            run.warn(message, sex, advice=_("Check the data, or name a crisis in shock."))
    if trend.deaths and pairs and (last := pairs[-1][1]) == max(trend.deaths):
        before, after = (sum(x.sum() for x in trend.deaths[span].values()) for span in pairs[-1])
        if after < _LATE * before:
            message = _(
                "The deaths of {year} are {percent:.0f} per cent fewer than the year before: some"
                " may not have been registered yet.",
                year=last.label,
                percent=100 * (1 - after / before),
            )
            run.warn(message)


METHOD = Method(
    "mortality-trend",
    _("A life table for each year or period, with the trend and the cost of a crisis."),
    ("naciones-unidas-1982", "andreev-kingkade-2015", "chiang-1968", "mccullagh-nelder-1989"),
    TrendOptions,
    MeasuredTrend,
    estimate,
)
