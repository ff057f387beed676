"""A path of life expectancy at birth, and a table for each of its values."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from reporter.constants import Sheet
from reporter.demography import e0_path
from reporter.demography.roots import nearest_root
from reporter.demography.types import Floats, Ints, Sex, Span, sexes_within
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps.option_rules import require
from reporter.methods.steps.table_from_rates import RateOptions, SeparationOptions
from reporter.methods.trends.steps.forecast import Forecast
from reporter.methods.trends.steps.projection_options import LOWEST_E0, ProjectionOptions
from reporter.methods.trends.steps.trend import TableRules, Trend
from reporter.study.spans import stretches
from reporter.study.tables.assumptions import Gains, YearlyExpectancy

_OLDEST = 100
# The pattern adds up to 1 over 22 groups, so this is about 2 per cent of each rate.
_FIRST_STEP = 0.4


def project(
    options: ProjectionOptions, run: Run, trend: Trend, used: Sequence[Span], spans: Sequence[Span]
) -> dict[Sex, Forecast]:
    """Spans that the trend has are a back-test's, where a given path takes their own e0."""
    run.check_sexes(trend.sexes)
    forecasts = {}
    for sex in trend.sexes:
        past = {span: float(trend.unpooled[span][sex].ex[0]) for span in used}
        if options.path == "given" and spans[0] in trend.unpooled:
            path = np.array([trend.unpooled[span][sex].ex[0] for span in spans])
        else:
            path = _PATHS[options.path](options, run, sex, past, spans)
        forecasts[sex] = _tables(
            options, run, trend, sex, used[-1], dict(zip(spans, path, strict=True))
        )
    return forecasts


def _ahead(past: dict[Span, float], spans: Sequence[Span]) -> Floats:
    return np.array([span.date - max(past).date for span in spans])


def _by_gains(
    options: ProjectionOptions, run: Run, sex: Sex, past: dict[Span, float], spans: Sequence[Span]
) -> Floats:
    if options.gains:
        table = run.table(options.gains, Gains)
        levels, gains = table.levels, run.of_sex(table.by_sex, sex, options.gains, "gains")
    else:
        # The constants are of men and of women. Both sexes take their mean.
        sheet = run.constants.coefficients("e0-gains")
        levels = sheet.column("e0")
        gains = np.mean([sheet.column(one) for one in sexes_within(sex)], axis=0)
    return e0_path.by_gains(past[max(past)], _ahead(past, spans), levels, gains)


def _given(
    options: ProjectionOptions, run: Run, sex: Sex, past: dict[Span, float], spans: Sequence[Span]
) -> Floats:
    require(options, run, "e0", _("a given path needs its table of life expectancies."))
    table, start = run.table(name := options.e0 or "", YearlyExpectancy), max(past)
    run.of_sex(table.by_span[table.spans[0]], sex, name, "e0")
    if spans[-1].date > table.spans[-1].date:
        raise run.error(
            _(
                "the life expectancies given end with {last}, whose middle is before that of"
                " {year}.",
                last=table.spans[-1].label,
                year=spans[-1].label,
            ),
            _("Give later ones, or project fewer years."),
            "e0",
        )
    later = {span.date: e0 for span, e0 in table.of(sex).items() if span.date > start.date}
    dates, values = [start.date, *later], [past[start], *later.values()]
    return np.asarray(np.interp([span.date for span in spans], dates, values))


def _logistic(
    options: ProjectionOptions, run: Run, sex: Sex, past: dict[Span, float], spans: Sequence[Span]
) -> Floats:
    low, high = options.e0_lower.or_default(sex, LOWEST_E0), options.e0_upper.get(sex)
    if high is None:
        remedy = _("Add the key {name}.", name="e0_upper")
        raise run.error(_("a logistic path needs a ceiling."), remedy, "e0_upper", sex=sex)
    for span in (span for span, e0 in past.items() if not low < e0 < high):
        raise run.error(
            _(
                "life expectancy at birth is {e0:.2f} in {year}, outside the limits of the curve.",
                e0=past[span],
                year=span.label,
            ),
            _("Put e0_lower under every year's, and e0_upper above."),
            "e0_upper" if past[span] >= high else "e0_lower",
            sex=sex,
        )
    dates, e0 = np.array([span.date for span in past]), np.array(list(past.values()))
    return e0_path.logistic(dates, e0, _ahead(past, spans), low, high)


_PATHS = {"gains": _by_gains, "given": _given, "logistic": _logistic}


def _tables(
    options: ProjectionOptions,
    run: Run,
    trend: Trend,
    sex: Sex,
    start: Span,
    path: dict[Span, float],
) -> Forecast:
    initial = trend.unpooled[start][sex]
    ages, last = e0_path.abridged_rates(initial)
    if ages[:3].tolist() != [0, 1, 5] or ages[-1] > _OLDEST:
        raise run.error(
            _("a path needs a table with the groups 0 and 1-4, and an open one from 100 at most."),
            _('Give that table under_five = "two-groups", or a lower open_age.'),
            "trend" if options.trend else "life_table",
        )
    rules = _rules(run, trend, ages, initial.radix)
    pattern = run.constants.coefficients("mortality-decline-pattern")
    declines = {one: _declines(pattern.where(sex=one), len(ages)) for one in sexes_within(sex)}
    tables, rates = {}, {}
    for span, e0 in path.items():
        rho = np.mean([_at_level(own, e0) for own in declines.values()], axis=0)
        if (found := _rates_for(rules, sex, last, rho, e0)) is None:
            cause = _(
                "no rates give a life expectancy of {e0:.2f} in {year}.", e0=e0, year=span.label
            )
            raise run.error(cause, _("Check the figures of the path."), "path", sex=sex)
        rates[span] = last = found
        tables[span] = rules.table(sex, found)
    steps = np.diff([initial.ex[0], *path.values()])
    if falls := stretches(span for span, gain in zip(path, steps, strict=True) if gain < -1e-6):
        run.warn(_("The projected mortality rises in {years}.", years=falls), sex)
    return Forecast(tables, rates, flaws=frozenset(["rising"] if falls else []))


def _rules(run: Run, trend: Trend, ages: Ints, radix: float) -> TableRules:
    """Keep the trend's separation factors, if it has any, and close by the open group's rate."""
    usual = RateOptions(method="", radix=round(radix))
    if trend.rules is None:
        return TableRules(usual, run.aside(), ages)
    names = (*SeparationOptions.own_fields(), "adult_rule")
    kept = {name: getattr(trend.rules.options, name) for name in names}
    return TableRules(usual.model_copy(update=kept), trend.rules.run, ages)


def _declines(sheet: Sheet, groups: int) -> dict[float, list[float]]:
    by_level: dict[float, list[float]] = {}
    for level, rho in sheet.numbers("e0_from", "rho"):
        by_level.setdefault(level, []).append(rho)
    return {level: rho[:groups] for level, rho in by_level.items()}


def _at_level(declines: dict[float, list[float]], e0: float) -> list[float]:
    return declines[max((level for level in declines if level <= e0), default=min(declines))]


def _rates_for(rules: TableRules, sex: Sex, last: Floats, rho: Floats, e0: float) -> Floats | None:
    def miss(kappa: float) -> float:
        return float(rules.whole(sex, last * np.exp(-kappa * rho)).ex[0] - e0)

    with suppress(InputError, ArithmeticError):
        if not math.isnan(kappa := nearest_root(miss, 0, _FIRST_STEP)):
            return np.asarray(last * np.exp(-kappa * rho))
    return None
