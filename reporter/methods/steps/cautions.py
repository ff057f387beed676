"""Warnings that more than one method gives."""

import math

import numpy as np

from reporter.demography.coale_demeny import LAST_PRINTED_LEVEL
from reporter.demography.types import Floats, Ints, Sex
from reporter.engine.run import Run
from reporter.messages import _


def group_labels(ages: Ints) -> list[str]:
    return [f"{age}-{age + 4}" for age in ages]


def ages_of_rise(ages: Ints, values: Floats) -> Ints:
    """Return the ages whose value exceeds the one before."""
    return ages[1:][np.diff(values) > 0]


def check_sex_ratio(run: Run, sex_ratio: float) -> None:
    if not 1.0 <= sex_ratio <= 1.1:
        run.warn(
            _(
                "The sex ratio at birth, {ratio:.2f}, lies outside the usual 1.00 to 1.10.",
                ratio=sex_ratio,
            )
        )


def check_level(run: Run, level: float) -> None:
    if level > LAST_PRINTED_LEVEL:
        run.warn(
            _(
                "Level {level:.2f} lies above 24, the last in the 1966 edition of the model"
                " tables, whose rules are extended to reach it.",
                level=level,
            )
        )


def check_expectancies(run: Run, e0: dict[Sex, float]) -> None:
    # Two tables that were solved for the same e0 differ in their last digits.
    if e0.get("male", -math.inf) > e0.get("female", math.inf) + 1e-6:
        run.warn(_("Life expectancy at birth is higher for males than for females."))


def check_below_childhood(run: Run, sex: Sex, ages_above: Ints) -> None:
    if ages := ages_above.tolist():
        run.warn(_("Survival to age {ages} is not below survival to age 2.", ages=ages), sex)
