"""Set a projection made from the earlier years of a trend against its later ones."""

import math
from collections.abc import Iterator

import numpy as np

from reporter.demography.e0_path import abridged_rates
from reporter.demography.types import Floats, Sex, Span
from reporter.engine.projections import Flaw
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.trends.steps.forecast import Forecast
from reporter.methods.trends.steps.projection_options import ProjectionOptions
from reporter.methods.trends.steps.trend import Trend

# Years of e0. An exact series has intervals of no width, which its last digits would miss.
_SLACK = 1e-4


def judge(
    options: ProjectionOptions, run: Run, trend: Trend, sex: Sex, start: Span, forecast: Forecast
) -> Iterator[Flaw]:
    """Record the errors of a forecast that set out from `start`, and yield what they show."""
    observed = {span: float(trend.unpooled[span][sex].ex[0]) for span in forecast.tables}
    errors, inside = [], []
    for span, e0 in observed.items():
        errors.append((projected := forecast.tables[span].ex[0]) - e0)
        run.record(sex, [0], span.label, backtest_ex=projected, backtest_error=errors[-1])
        if span in forecast.bounds:
            low, high = forecast.bounds[span]
            run.record(sex, [0], span.label, backtest_ex_lower=low, backtest_ex_upper=high)
            inside.append(low - _SLACK <= e0 <= high + _SLACK)
            run.record(sex, [0], span.label, backtest_inside=inside[-1])
    absolute = float(np.abs(errors).mean())
    constant = float(
        np.mean([abs(trend.unpooled[start][sex].ex[0] - x) for x in observed.values()])
    )
    run.record(sex, [0], backtest_mean_error=np.mean(errors), backtest_absolute_error=absolute)
    run.record(sex, [0], backtest_constant_error=constant)
    logs = np.concatenate([_log_errors(options, trend, sex, *x) for x in forecast.rates.items()])
    run.record(sex, backtest_log_rate_error=math.sqrt(np.mean(logs**2)))
    if inside:
        run.record(sex, backtest_coverage=np.mean(inside), backtest_inside=sum(inside))
        run.record(sex, backtest_bounded=len(inside))
    if 2 * sum(inside) < len(inside):
        yield "narrow"
    if not options.follows_given_e0 and round(absolute, 2) >= round(constant, 2):
        run.warn(_("In the back-test, the model does no better than assuming no change."), sex)
        yield "failed"


def _log_errors(
    options: ProjectionOptions, trend: Trend, sex: Sex, span: Span, projected: Floats
) -> Floats:
    if options.model == "lee-carter":
        observed = trend.rates[span][sex]
    else:
        observed = abridged_rates(trend.unpooled[span][sex])[1]
    if len(observed) != len(projected):  # A study's own tables may end at different ages.
        closed = min(len(observed), len(projected)) - 1
        observed, projected = observed[:closed], projected[:closed]
    kept = (observed > 0) & (projected > 0)
    return np.asarray(np.log(projected[kept] / observed[kept]))
