"""Fit Lee and Carter's model to some years of a trend, and carry it on."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reporter.demography.lee_carter import Factor, Walk, first_factor
from reporter.demography.roots import nearest_root
from reporter.demography.types import Floats, Sex, Span
from reporter.engine.kinds import has_two_sexes
from reporter.engine.projections import Flaw
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.methods.trends.steps.forecast import Forecast
from reporter.methods.trends.steps.projection_options import ProjectionOptions
from reporter.methods.trends.steps.trend import TableRules, Trend
from reporter.study.ages import groups_from
from reporter.study.spans import stretches

FEWEST_YEARS = 20
_WELL_EXPLAINED = 0.7
# The change in ln M with which the search for an index begins.
_FIRST_STEP = 0.01
# e0 is smooth in k, so the paths read it off this many tables, and make none of their own.
_GRID = 401


@dataclass(frozen=True)
class _Model:
    """One sex's rates, when k has moved on from its value at `date`."""

    rules: TableRules
    sex: Sex
    start: Floats
    b: Floats
    walk: Walk
    date: float

    def rates(self, change: float) -> Floats:
        return np.asarray(self.start * np.exp(self.b * change))

    def e0(self, change: float) -> float:
        """NaN, if the rates give no table."""
        with suppress(InputError, ArithmeticError):
            return float(self.rules.whole(self.sex, self.rates(change)).ex[0])
        return math.nan


def project(
    options: ProjectionOptions, run: Run, trend: Trend, used: Sequence[Span], spans: Sequence[Span]
) -> dict[Sex, Forecast]:
    rules = _rules(options, run, trend)
    dates, forecasts = np.array([span.date for span in used]), {}
    for sexes in [trend.sexes] if options.coherent else [[sex] for sex in trend.sexes]:
        logs = {sex: np.log(_rates(run, trend, sex, used)) for sex in sexes}
        a = {sex: own.mean(axis=0) for sex, own in logs.items()}
        if not (factor := first_factor(np.mean([logs[x] - a[x] for x in sexes], axis=0))):
            cause = _("the rates show no change of level that the model could follow.")
            raise run.error(cause, _('Use model = "e0-path".'), "trend")
        k = _adjusted(options, run, trend, used, a, factor)
        walk = Walk.through(dates, k)
        for sex in sexes:
            start = logs[sex][-1] if options.jump_off == "observed" else a[sex] + factor.b * k[-1]
            model = _Model(rules, sex, np.exp(start), factor.b, walk, used[-1].date)
            run.record(sex, rules.ages, lc_a=a[sex], lc_b=factor.b)
            run.record(sex, rules.ages, rate_annual_change=np.expm1(factor.b * walk.drift))
            run.record(sex, lc_drift=walk.drift, lc_sigma=walk.sigma, lc_explained=factor.explained)
            run.record(sex, lc_drift_standard_error=walk.drift_error)
            for span, index in zip(used, k, strict=True):
                run.record(sex, None, span.label, lc_k=index)
            forecasts[sex] = _forecast(options, run, model, factor, spans)
    _check_length(run, used, spans)
    return forecasts


def _rules(options: ProjectionOptions, run: Run, trend: Trend) -> TableRules:
    if trend.rules is None:
        raise run.error(
            _("Lee and Carter's model needs the rates of several years."),
            _('Use model = "e0-path", or a trend made from deaths or rates.'),
            "trend",
        )
    if options.adjust == "deaths" and not trend.deaths:
        cause = _("the trend was made from rates, and has no deaths.")
        raise run.error(cause, _('Use adjust = "e0".'), "adjust")
    if options.coherent and not has_two_sexes(trend.sexes):
        cause = _("the trend does not have the two sexes.")
        raise run.error(cause, _("Remove that key."), "coherent")
    return trend.rules


def _rates(run: Run, trend: Trend, sex: Sex, used: Sequence[Span]) -> Floats:
    """Return a row for each span. A cell with no deaths counts half of one."""
    rates = np.array([trend.rates[span][sex] for span in used])
    if not (empty := [span for span, own in zip(used, rates, strict=True) if not own.all()]):
        return rates
    if not trend.deaths:
        raise run.error(
            _("a rate of {years} is zero, which has no logarithm.", years=stretches(empty)),
            _("Make the trend from deaths and populations, or list those years in exclude."),
            "trend",
            sex=sex,
        )
    message = _(
        "Groups with no deaths in a year count as half a death; their number is {count}.",
        count=int((rates == 0).sum()),
    )
    run.warn(message, sex)
    return np.where(rates > 0, rates, 0.5 / np.array([trend.exposure[x][sex] for x in used]))


def _adjusted(
    options: ProjectionOptions,
    run: Run,
    trend: Trend,
    used: Sequence[Span],
    a: Mapping[Sex, Floats],
    factor: Factor,
) -> Floats:
    """Return the k that gives each span's own e0 or deaths, added over the sexes that share it."""
    if options.adjust == "none":
        return factor.k

    def miss(span: Span, sex: Sex, k: float) -> float:
        rates = np.exp(a[sex] + factor.b * k)
        if options.adjust == "deaths":
            return float(rates @ trend.exposure[span][sex] - trend.deaths[span][sex].sum())
        assert trend.rules
        return float(trend.rules.whole(sex, rates).ex[0] - trend.unpooled[span][sex].ex[0])

    def index(span: Span, first: float) -> float:
        with suppress(InputError, ArithmeticError):
            step = _FIRST_STEP / np.abs(factor.b).max()
            found = nearest_root(lambda k: sum(miss(span, sex, k) for sex in a), first, step)
            if not math.isnan(found):
                return found
        raise run.error(
            _("no value of the model's index gives the mortality of {year}.", year=span.label),
            _('The model fits these data badly. Use adjust = "none", or model = "e0-path".'),
            "adjust",
            sex=next(iter(a)) if len(a) == 1 else None,
        )

    return np.array([index(span, k) for span, k in zip(used, factor.k.tolist(), strict=True)])


def _forecast(
    options: ProjectionOptions, run: Run, model: _Model, factor: Factor, spans: Sequence[Span]
) -> Forecast:
    ahead, tables, rates = np.array([span.date - model.date for span in spans]), {}, {}
    for span, change in zip(spans, (model.walk.drift * ahead).tolist(), strict=True):
        try:
            rates[span] = model.rates(change)
            tables[span] = model.rules.table(model.sex, rates[span])
        except (InputError, ArithmeticError):
            raise run.error(
                _("the rates projected to {year} give no life table.", year=span.label),
                _('Project fewer years, or use model = "e0-path".'),
                "to",
                sex=model.sex,
            ) from None
    if not run.records:  # A rerun that wants only the tables spends nothing on the rest.
        return Forecast(tables, rates)
    limits = (_simulated if options.intervals == "simulated" else _analytic)(options, model, ahead)
    bounds = {
        span: (low, high)
        for span, (low, high) in zip(spans, limits.tolist(), strict=True)
        if low - 1e-6 <= tables[span].ex[0] <= high + 1e-6
    }
    unbounded = [span for span in spans if span not in bounds]
    return Forecast(tables, rates, bounds, _flaws(run, model, factor, unbounded))


def _analytic(options: ProjectionOptions, model: _Model, ahead: Floats) -> Floats:
    ends = [(model.walk.drift * h, model.walk.reach(h, options.confidence)) for h in ahead.tolist()]
    return np.sort([[model.e0(k - reach), model.e0(k + reach)] for k, reach in ends], axis=1)


def _simulated(options: ProjectionOptions, model: _Model, ahead: Floats) -> Floats:
    paths = model.walk.paths(ahead, options.draws, options.seed)
    grid = np.linspace(paths.min(), paths.max(), _GRID)
    e0, tail = np.interp(paths, grid, list(map(model.e0, grid))), (100 - options.confidence) / 2
    return np.asarray(np.percentile(e0, [tail, 100 - tail], axis=1).T)


def _flaws(run: Run, model: _Model, factor: Factor, unbounded: Sequence[Span]) -> frozenset[Flaw]:
    walk, groups = model.walk, groups_from(model.rules.ages.tolist())
    rising = [str(x) for x, b in zip(groups, factor.b, strict=True) if b < 0 and walk.drift < 0]
    found: dict[Flaw, tuple[object, Message]] = {
        "noisy": (
            round(factor.explained, 3) < _WELL_EXPLAINED,
            _(
                "The model explains only {share:.1f} per cent of the variation of the rates.",
                share=100 * factor.explained,
            ),
        ),
        "level": (
            round(abs(walk.drift), 3) < 2 * round(walk.drift_error, 3),
            _("The drift of the model's index is within two standard errors of zero."),
        ),
        "rising": (walk.drift >= 0, _("The model's index of mortality does not fall.")),
        "mixed": (rising, _("The projected rates rise at ages {ages}.", ages=rising)),
        "unbounded": (
            unbounded,
            _(
                "There is no interval for {years}: the model gives none that holds its own"
                " projection.",
                years=stretches(unbounded),
            ),
        ),
    }
    for message in (message for shown, message in found.values() if shown):
        run.warn(message, model.sex)
    return frozenset(flaw for flaw, (shown, _message) in found.items() if shown)


def _check_length(run: Run, used: Sequence[Span], spans: Sequence[Span]) -> None:
    years, ahead = used[-1].date - used[0].date, spans[-1].date - used[-1].date
    if years < FEWEST_YEARS:
        run.warn(_("The drift is measured over {years:.0f} years, fewer than 20.", years=years))
    if ahead > years:
        run.warn(_("The projection looks further ahead than its data look back."))
