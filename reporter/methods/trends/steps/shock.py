"""What a crisis cost: years of life expectancy, and deaths above those expected."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reporter.demography.trend import Baseline, dispersion, student_95
from reporter.demography.types import AgeCounts, Floats, Ints, Sex, Span, ratio_or_nan
from reporter.engine.kinds import has_two_sexes
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.trends.steps.options import TrendOptions
from reporter.methods.trends.steps.series import tables_of
from reporter.methods.trends.steps.trend import Trend
from reporter.study.spans import stretches
from reporter.study.tables.over_time import YearlyRates

_EXPECTANCY_AGES = (0, 60)
_BROAD_AGES = np.arange(0, 81, 20)
_USUAL_BASELINE = 10
_FAR = 5


@dataclass(frozen=True)
class Shock:
    """`judged` are its `spans`, and all that follow the `baseline`."""

    spans: Sequence[Span]
    baseline: Sequence[Span]
    judged: Sequence[Span]

    @property
    def distant(self) -> list[Span]:
        """Its spans that lie too far from the baseline for what is expected to be trusted."""
        first, last = self.baseline[0].date - _FAR, self.baseline[-1].date + _FAR
        return [span for span in self.spans if not first <= span.date <= last]


@dataclass(frozen=True)
class _Deaths:
    """By age. `variance` is that of the total excess, were all the chance Poisson's."""

    observed: Floats
    expected: Floats
    variance: float

    def __add__(self, other: "_Deaths") -> "_Deaths":
        return _Deaths(
            self.observed + other.observed,
            self.expected + other.expected,
            self.variance + other.variance,
        )


def measure_shock(options: TrendOptions, run: Run, trend: Trend, spans: Sequence[Span]) -> Shock:
    parameters = 2 if options.expected == "trend" else 1
    baseline = _baseline(options, run, list(trend.unpooled), spans, parameters + 2)
    judged = [span for span in trend.unpooled if span in spans or span > baseline[-1]]
    shock = Shock(spans, baseline, judged)
    if years := stretches(shock.distant):
        message = _(
            "The mortality expected in {years} is carried over five years from its baseline.",
            years=years,
        )
        run.warn(
            message, advice=_("Give each crisis an estimate of its own, or a nearer baseline.")
        )
    fits = {sex: _fit(options, run, trend, sex, baseline) for sex in trend.sexes}
    _record_expectancies(run, trend, shock, fits)
    if trend.deaths:
        by_sex = {sex: _deaths(trend, sex, fit, {*baseline, *judged}) for sex, fit in fits.items()}
        if has_two_sexes(by_sex) and "both" not in by_sex:
            by_sex["both"] = {
                span: x + by_sex["female"][span] for span, x in by_sex["male"].items()
            }
        for sex, deaths in by_sex.items():
            _record_excess(run, trend, sex, shock, deaths, len(baseline) - parameters)
    return shock


def _baseline(
    options: TrendOptions, run: Run, spans: list[Span], shocks: Sequence[Span], fewest: int
) -> list[Span]:
    chosen = spans[: spans.index(shocks[0])][-_USUAL_BASELINE:]
    if options.baseline:
        chosen = [x for x in options.baseline.required(run, "baseline", spans) if x not in shocks]
    if len(chosen) < fewest:
        raise run.error(
            _(
                "the expected deaths need {fewest} years or periods without a shock, and the"
                " baseline has {count}.",
                fewest=fewest,
                count=len(chosen),
            ),
            _('Widen the baseline or add earlier years. With expected = "mean", three will do.'),
            "baseline" if options.baseline else "shock",
        )
    return chosen


def _fit(
    options: TrendOptions, run: Run, trend: Trend, sex: Sex, baseline: Sequence[Span]
) -> Baseline:
    dates, sloped = np.array([span.date for span in baseline]), options.expected == "trend"
    if trend.deaths:
        deaths = np.array([trend.deaths[span][sex] for span in baseline])
        exposure = np.array([trend.exposure[span][sex] for span in baseline])
        return Baseline.of_counts(dates, deaths, exposure, sloped)
    rates = np.array([trend.rates[span][sex] for span in baseline])
    for row, age in np.argwhere(rates == 0).tolist():
        raise InputError(
            run.table(options.rates or "", YearlyRates).places[baseline[row]][sex][age],
            _("a rate of the baseline is zero, and has no logarithm."),
            _("Give the deaths and the population in place of the rates, or another baseline."),
        )
    return Baseline.of_rates(dates, rates, sloped)


def _record_expectancies(
    run: Run, trend: Trend, shock: Shock, fits: Mapping[Sex, Baseline]
) -> None:
    assert trend.rules
    spans = sorted({*shock.baseline, *shock.judged})
    rates = {span: {sex: fit.rates(span.date) for sex, fit in fits.items()} for span in spans}
    for span, tables in tables_of(trend.rules, rates).items():
        for sex, table in tables.items():
            if span not in shock.judged:
                run.record(sex, [0], span.label, ex_fitted=table.ex[0])
                continue
            for age in _EXPECTANCY_AGES:
                expected = table.expectancy(age)
                observed = trend.unpooled[span][sex].expectancy(age)
                if expected and observed:
                    lost = expected - observed
                    run.record(sex, [age], span.label, ex_expected=expected, ex_lost=lost)


def _deaths(trend: Trend, sex: Sex, fit: Baseline, spans: set[Span]) -> dict[Span, _Deaths]:
    expected = {span: trend.exposure[span][sex] * fit.rates(span.date) for span in spans}
    return {
        span: _Deaths(trend.deaths[span][sex], own, fit.variance(span.date, own))
        for span, own in expected.items()
    }


def _record_excess(
    run: Run, trend: Trend, sex: Sex, shock: Shock, deaths: Mapping[Span, _Deaths], freedom: int
) -> None:
    assert trend.rules
    observed = np.array([deaths[span].observed.sum() for span in shock.baseline])
    fitted = np.array([deaths[span].expected.sum() for span in shock.baseline])
    phi, reach = dispersion(observed, fitted, freedom), student_95(freedom)
    for span, total in zip(shock.baseline, fitted, strict=True):
        run.record(sex, None, span.label, fitted_deaths=total)
    for span in shock.judged:
        own, error = deaths[span], math.sqrt(phi * deaths[span].variance)
        excess = _record_difference(run, trend, sex, span.label, own)
        run.record(
            sex,
            None,
            span.label,
            excess_deaths_standard_error=error,
            excess_deaths_lower=excess - reach * error,
            excess_deaths_upper=excess + reach * error,
        )
    first, *others = (deaths[span] for span in shock.spans)
    _record_difference(run, trend, sex, "", total := sum(others, first))
    _record_broad_ages(run, sex, trend.rules.ages, total)
    run.record(sex, dispersion=phi)


def _record_broad_ages(run: Run, sex: Sex, ages: Ints, deaths: _Deaths) -> None:
    limits = _BROAD_AGES[: np.searchsorted(_BROAD_AGES, ages[-1], side="right")]
    observed, expected = (
        AgeCounts(ages, x).summed(limits).counts for x in (deaths.observed, deaths.expected)
    )
    excess = observed - expected
    run.record(sex, limits, broad_excess=excess, broad_percent=100 * ratio_or_nan(excess, expected))
    run.record(sex, observed_deaths=observed.sum())


def _record_difference(run: Run, trend: Trend, sex: Sex, label: str, deaths: _Deaths) -> float:
    assert trend.rules
    by_age = deaths.observed - deaths.expected
    excess, expected = float(by_age.sum()), deaths.expected.sum()
    run.record(sex, trend.rules.ages, label, expected_deaths=deaths.expected, excess_deaths=by_age)
    run.record(
        sex,
        None,
        label,
        expected_deaths=expected,
        excess_deaths=excess,
        excess_percent=100 * excess / expected,
    )
    return excess
