"""Life tables of the years ahead, by Lee and Carter's model or along a path of e0."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

from reporter.demography.types import SEX_RATIO_AT_BIRTH, Sex, Span
from reporter.engine.kinds import LifeTables, TableOfSpan, working_sexes
from reporter.engine.method import Method
from reporter.engine.projections import Flaw, JudgedProjection
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps.life_table_figures import with_both_sexes
from reporter.methods.steps.option_rules import refuse_idle, require
from reporter.methods.trends.steps import backtest, e0_path, lee_carter
from reporter.methods.trends.steps.each_span import EachSpan
from reporter.methods.trends.steps.forecast import Forecast
from reporter.methods.trends.steps.horizon import periods_until, require_horizon
from reporter.methods.trends.steps.projection_options import ProjectionOptions
from reporter.methods.trends.steps.trend import Trend

_MODELS = {"lee-carter": lee_carter.project, "e0-path": e0_path.project}


@dataclass(frozen=True, kw_only=True)
class Projection(JudgedProjection):
    """`trained` are the spans that the back-test rests on, and `printed` those shown whole."""

    trained: Sequence[Span]
    printed: Sequence[Span]


def estimate(options: ProjectionOptions, run: Run) -> Projection:
    refuse_idle(options, run)
    trend = run.result(options.trend, Trend) if options.trend else _one_table(options, run)
    known, used = _known_and_used(options, run, trend)
    spans = _spans(options, run, max(trend.unpooled))
    forecasts = _MODELS[options.model](options, run, trend, used, spans)
    by_span, each = {}, EachSpan(run)
    for span in spans:
        tables = {sex: forecast.tables[span] for sex, forecast in forecasts.items()}
        by_span[span] = with_both_sexes(run, tables, trend.sex_ratio_at_birth)
        each.record_tables(span, by_span[span])
    each.warn_once()
    _record_course(run, trend, used[-1], forecasts)
    if "both" in by_span[spans[0]] and (both := trend.unpooled[used[-1]].get("both")):
        run.record("both", [0], used[-1].label, ex_observed=both.ex[0])
    flaws = {sex: set(forecast.flaws) for sex, forecast in forecasts.items()}
    trained, tested = _halves(options, run, known, used)
    if tested and run.records:
        for sex, forecast in _projected_back(options, run, trend, trained, tested).items():
            flaws[sex].update(backtest.judge(options, run, trend, sex, trained[-1], forecast))
    years = options.print_years
    return Projection(
        by_span=by_span,
        unpooled={**trend.unpooled, **by_span},
        shocks=trend.shocks,
        bounds=_bounds(forecasts, spans),
        confidence=options.confidence if options.model == "lee-carter" else None,
        sexes=trend.sexes,
        used=used,
        trained=trained,
        tested=tested,
        flaws=_by_flaw(flaws),
        unsound=[sex for sex, own in flaws.items() if _is_unsound(own)],
        printed=years.required(run, "print_years", spans) if years else spans[-1:],
    )


def _bounds(
    forecasts: Mapping[Sex, Forecast], spans: Sequence[Span]
) -> dict[Span, dict[Sex, tuple[float, float]]]:
    found = {
        span: {sex: x.bounds[span] for sex, x in forecasts.items() if span in x.bounds}
        for span in spans
    }
    return {span: own for span, own in found.items() if own}


def _by_flaw(flaws: Mapping[Sex, set[Flaw]]) -> dict[Flaw, list[Sex]]:
    showing = {flaw: [sex for sex, own in flaws.items() if flaw in own] for flaw in get_args(Flaw)}
    return {flaw: sexes for flaw, sexes in showing.items() if sexes}


def _is_unsound(flaws: set[Flaw]) -> bool:
    """It takes two signs: chance alone makes a small population's rates noisy."""
    return len(flaws & {"noisy", "level", "unbounded"}) > 1 or flaws >= {"noisy", "failed"}


def _one_table(options: ProjectionOptions, run: Run) -> Trend:
    """Take a life table as a series of one date."""
    run.survival(name := options.life_table or "")
    given = run.result(name, LifeTables)
    if isinstance(given, TableOfSpan) and not options.period:
        span = given.span
    else:
        require(options, run, "period", _("the projection needs the date of that life table."))
        assert options.period
        span = options.period.span
    ratio = getattr(run.plan.steps[name].options, "sex_ratio_at_birth", SEX_RATIO_AT_BIRTH)
    return Trend(
        by_span={span: given.tables},
        unpooled={span: given.tables},
        shocks=[span] if isinstance(given, TableOfSpan) and given.is_shock else [],
        sexes=working_sexes(given.tables),
        sex_ratio_at_birth=ratio,
    )


def _known_and_used(
    options: ProjectionOptions, run: Run, trend: Trend
) -> tuple[list[Span], list[Span]]:
    """Return the spans that are not excluded, and those of them that the model takes."""
    spans, left_out = list(trend.unpooled), trend.shocks if options.trend else []
    if options.exclude:
        left_out = options.exclude.required(run, "exclude", spans)
    known = [span for span in spans if span not in left_out]
    chosen = options.fit_years.required(run, "fit_years", spans) if options.fit_years else spans
    used = [span for span in chosen if span in known]
    given = (
        key for key in ("fit_years", "exclude", "trend", "life_table") if getattr(options, key)
    )
    _require_dates(options, run, used, next(given))
    if used[-1] in trend.shocks:
        message = _(
            "The projection sets out from {year}, in a crisis, and carries its mortality on.",
            year=used[-1].label,
        )
        run.warn(message)
    return known, used


def _require_dates(options: ProjectionOptions, run: Run, used: Sequence[Span], key: str) -> None:
    fewest = 3 if options.model == "lee-carter" else 2 if options.path == "logistic" else 1
    if len(used) < fewest:
        cause = _(
            "the model is left with too few dates: {count}, and it needs {fewest}.",
            count=len(used),
            fewest=fewest,
        )
        raise run.error(cause, _("Give it more years of the past."), key)


def _spans(options: ProjectionOptions, run: Run, last: Span) -> list[Span]:
    first = math.ceil(last.end)
    require_horizon(run, options.to, first if options.step == 1 else math.floor(last.end) + 1)
    if options.step == 5:
        return periods_until(last.end, options.to)
    return [Span(year, year + 1, str(year)) for year in range(first, options.to + 1)]


def _record_course(run: Run, trend: Trend, start: Span, forecasts: Mapping[Sex, Forecast]) -> None:
    for sex, forecast in forecasts.items():
        for span, tables in trend.unpooled.items():
            run.record(sex, [0], span.label, ex_observed=tables[sex].ex[0])
        for span, (low, high) in forecast.bounds.items():
            run.record(sex, [0], span.label, ex_lower=low, ex_upper=high)
        run.record(sex, [1], start.label, xq0=trend.unpooled[start][sex].dying(0, 1) or 0)
        end = max(forecast.tables)
        gain = forecast.tables[end].ex[0] - trend.unpooled[start][sex].ex[0]
        run.record(
            sex, [0], ex_projected_gain=gain, ex_projected_pace=gain / (end.date - start.date)
        )


def _halves(
    options: ProjectionOptions, run: Run, known: Sequence[Span], used: Sequence[Span]
) -> tuple[list[Span], list[Span]]:
    """Return the spans on which a back-test is fitted, and those on which it is judged."""
    if options.backtest_from is None:
        return [], []
    trained = [span for span in used if span.date < options.backtest_from]
    _require_dates(options, run, trained, "backtest_from")
    if not (tested := [span for span in known if span > trained[-1]]):
        cause = _("the trend has no later year on which to test the model.")
        raise run.error(cause, _("Write an earlier year."), "backtest_from")
    return trained, tested


def _projected_back(
    options: ProjectionOptions, run: Run, trend: Trend, trained: list[Span], tested: list[Span]
) -> Mapping[Sex, Forecast]:
    # The model gives intervals only to a run that records, and this one's records are dropped.
    aside = run.aside(records=True)
    try:
        return _MODELS[options.model](options, aside, trend, trained, tested)
    except InputError as error:
        cause = _("in the back-test, {cause}", cause=error.cause)
        raise InputError(run.place("backtest_from"), cause, error.remedy) from None


METHOD = Method(
    "mortality-projection",
    _("Life tables of the years ahead, by Lee-Carter or a path of e0, with a back-test."),
    ("lee-carter-1992", "lee-miller-2001", "li-lee-2005", "andreev-gu-gerland-2013"),
    ProjectionOptions,
    Projection,
    estimate,
)
