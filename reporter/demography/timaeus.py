"""Dates and a common index for orphanhood estimates.

Sources: Brass and Bamgboye, The Time Location of Reports of Survivorship, 1981; Moultrie and
others, Tools for Demographic Estimation, 2013.
"""

import math

from reporter.demography.types import Floats

GESTATION = 0.75


def years_before(exposure: float, start_age: float, surviving: float) -> float:
    """Return T = (N/2) (1 - ln(s)/3 + ln((80 - m - N) / (80 - m))/3), or NaN past age 80."""
    if (left := 80 - start_age - exposure) <= 0:
        return math.nan
    return exposure / 2 * (1 + (math.log(left / (80 - start_age)) - math.log(surviving)) / 3)


def level_of(conditional: float, standard_base: float, standard_end: float) -> float:
    """Return the alpha, with beta 1, that has this l(end) / l(base); NaN if there is none."""
    if not 0 < conditional < 1:
        return math.nan
    argument = 1 + (conditional / standard_end - 1 / standard_base) / (1 - conditional)
    return -0.5 * math.log(argument) if argument > 0 else math.nan


def dying_between(alpha: float, standard: Floats) -> float:
    """Return the probability of dying between two ages, given the standard's l(x) at them."""
    start, end = 1 / (1 + math.exp(2 * alpha) * (1 - standard) / standard)
    return float(1 - end / start)
