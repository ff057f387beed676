"""The key figures of a study's estimates."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from reporter.cli.printing.columns import aligned
from reporter.demography.types import SEXES
from reporter.engine.figures import Key
from reporter.engine.kinds import LifeTables, TablesThroughTime
from reporter.engine.projections import ProjectedPopulation
from reporter.engine.run import Estimate
from reporter.engine.runner import Outcome
from reporter.errors import SEX_NAMES
from reporter.messages import Language
from reporter.methods.trends.steps.years import landmarks
from reporter.numerals import spanish_marks

# The figures that sum an estimate up, in the order in which they are shown.
_KEY_FIGURES = (
    ("ex", 0, "e0", 2),
    ("xq0", 5, "5q0", 4),
    ("q_15_60", None, "45q15", 4),
    ("infant_mortality", None, "1q0", 4),
    ("ex_low", 0, "e0_low", 2),
    ("ex_high", 0, "e0_high", 2),
    ("ex_lower", 0, "e0_lower", 2),
    ("ex_upper", 0, "e0_upper", 2),
    ("ex", 10, "e10", 2),
    ("whipple", None, "whipple", 1),
    ("myers", None, "myers", 1),
    ("age_sex_accuracy", None, "age_sex_accuracy", 1),
    ("completeness", None, "completeness", 3),
    ("under_five_mortality", None, "5q0", 4),
    ("implied_45q15", 20, "implied_45q15(20-24)", 4),
    ("smoothed_survival", 2, "l(2)", 5),
    ("smam", None, "smam", 2),
    ("empm", None, "empm", 2),
    ("mean_age", None, "mean_age", 2),
    ("sex_factor", None, "sex_factor", 5),
    ("infant_separation", None, "infant_separation", 3),
    ("points", None, "points", 0),
    ("e0_infant_corrected", None, "e0_infant_corrected", 2),
    ("median_level", None, "median_level", 2),
    ("level", None, "level", 2),
    ("alpha", None, "alpha", 4),
    ("beta", None, "beta", 4),
    ("standard_error_sum", None, "standard_error_sum", 4),
    ("ex_difference", 0, "ex_difference", 2),
    ("mean_absolute_residual", None, "mean_absolute_residual", 4),
    ("ratio", None, "ratio", 4),
    ("absolute_difference_percent", None, "absolute_difference_percent", 1),
)
_OF_A_SERIES = (
    ("ex", 0, "e0", 2),
    ("ex_lower", 0, "e0_lower", 2),
    ("ex_upper", 0, "e0_upper", 2),
    ("xq0", 1, "1q0", 4),
    ("ex_lost", 0, "e0_lost", 2),
    ("ex_annual_gain", 0, "e0_annual_gain", 3),
    ("excess_deaths", None, "excess_deaths", 0),
    ("lc_drift", None, "lc_drift", 3),
    ("lc_explained", None, "lc_explained", 3),
    ("backtest_absolute_error", 0, "backtest_absolute_error", 2),
)
_OF_A_POPULATION = (
    ("population", None, "population", 0),
    ("share_65", None, "share_65", 3),
    ("ratio", None, "ratio", 4),
    ("absolute_difference_percent", None, "absolute_difference_percent", 1),
)
_MOST_SPANS = 5


def summary(outcome: Outcome, language: Language) -> Iterator[str]:
    report = outcome.plan.study.entries.report
    yield f"{report.title}. {report.place}, {report.period}"
    for estimate in outcome.estimates.values():
        yield ""
        yield f"{estimate.name} ({estimate.method.name})"
        yield from (f"  {line}" for line in aligned(list(_key_rows(estimate, language))))


def _key_rows(estimate: Estimate[Any, Any], language: Language) -> Iterator[list[str]]:
    variants = dict.fromkeys(key.variant for key, _value in estimate.figures)
    shown: Sequence[tuple[str, int | None, str, int]] = _KEY_FIGURES
    if isinstance(series := estimate.result, TablesThroughTime):
        # The first and the last table, the round years and the shock; and then the whole series.
        spans = sorted({*landmarks(list(series.by_span), (), _MOST_SPANS), *series.shocks})
        variants, shown = dict.fromkeys([*(span.label for span in spans), ""]), _OF_A_SERIES
    if isinstance(estimate.result, ProjectedPopulation):
        between, shown = estimate.result.years[1:-1], _OF_A_POPULATION
        variants = dict.fromkeys(x for x in variants if x not in between)
    for variant, sex in product(variants, SEXES):
        cells = []
        for quantity, age, label, decimals in shown:
            if (value := estimate.figures.get(Key(variant, sex, quantity, age))) is None:
                continue
            if (quantity, age) == ("xq0", 5) and not isinstance(estimate.result, LifeTables):
                label = "q(5)"  # Of one group of women, beside the 5q0 that is adopted.
            text = f"{value:z.{decimals}f}"
            cells.append(f"{label} {spanish_marks(text) if language == 'es' else text}")
        if cells:
            yield [variant, SEX_NAMES[sex].text(language), "   ".join(cells)]
