"""How fast each indicator of a series moves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.trend import slope
from reporter.demography.types import Sex, Span
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.trends.steps.trend import Trend
from reporter.study.spans import stretches

_FEWEST_TO_HALVE, _LONG = 8, 20


@dataclass(frozen=True)
class Indicator:
    """An expectancy gains years. A probability changes in proportion: its logarithm is fitted."""

    quantity: str
    age: int | None
    of: Callable[[LifeTable], float | None]

    @property
    def is_expectancy(self) -> bool:
        return self.quantity == "ex"

    @property
    def slope(self) -> str:
        return f"{self.quantity}_annual_{'gain' if self.is_expectancy else 'change'}"

    @property
    def ages(self) -> list[int] | None:
        return None if self.age is None else [self.age]


INDICATORS = (
    Indicator("ex", 0, lambda table: table.expectancy(0)),
    Indicator("ex", 60, lambda table: table.expectancy(60)),
    Indicator("xq0", 1, lambda table: table.dying(0, 1)),
    Indicator("xq0", 5, lambda table: table.dying(0, 5)),
    Indicator("q_15_60", None, lambda table: table.dying(15, 60)),
)


def record_slopes(run: Run, trend: Trend, spans: Sequence[Span]) -> None:
    """An indicator that some table lacks has no slope."""
    for sex in trend.unpooled[spans[0]]:
        empty: list[Span] = []
        for indicator in INDICATORS:
            values = {span: indicator.of(trend.unpooled[span][sex]) for span in spans}
            empty += [span for span, value in values.items() if value == 0]
            if all(values.values()):
                _record_slope(run, sex, indicator, spans, [x or math.nan for x in values.values()])
        _record_halves(run, sex, spans, [trend.unpooled[span][sex].ex[0] for span in spans])
        if empty:
            message = _(
                "A probability of dying is zero in {years}, so its trend cannot be measured.",
                years=stretches(empty),
            )
            run.warn(message, sex)


def halves(spans: Sequence[Span]) -> list[Sequence[Span]]:
    """Return the two halves of a series that is long enough for its pace to have changed."""
    is_long = len(spans) >= _FEWEST_TO_HALVE and spans[-1].end - spans[0].start >= _LONG
    return [spans[: len(spans) // 2], spans[len(spans) // 2 :]] if is_long else []


def _record_halves(run: Run, sex: Sex, spans: Sequence[Span], e0: Sequence[float]) -> None:
    for name, half in zip(("ex_early_gain", "ex_late_gain"), halves(spans), strict=False):
        values = [e0[spans.index(span)] for span in half]
        pace, _error = slope(np.array([span.date for span in half]), np.array(values))
        run.record(sex, [0], **{name: pace})


def _record_slope(
    run: Run, sex: Sex, indicator: Indicator, spans: Sequence[Span], values: list[float]
) -> None:
    fitted = np.array(values) if indicator.is_expectancy else np.log(values)
    pace, error = slope(np.array([span.date for span in spans]), fitted)
    name = indicator.slope
    run.record(sex, indicator.ages, **{name: pace, f"{name}_standard_error": error})
