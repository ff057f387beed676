"""How much areas differ, once chance is taken out."""

import math
from typing import NamedTuple

import numpy as np

from reporter.demography.types import Z95, Floats


class Spread(NamedTuple):
    deviation: float
    lower: float
    upper: float


def error_of_both_sexes(male: float, female: float, sex_ratio: float) -> float:
    """Return the standard error of (s male + female) / (1 + s), for independent estimates."""
    return math.hypot(sex_ratio * male, female) / (1 + sex_ratio)


def poisson_deviance(observed: float, expected: float) -> float:
    """Return 2 (D ln(D / E) - D + E), which is near the square of a standard normal deviate."""
    return 2 * ((observed and observed * math.log(observed / expected)) - observed + expected)


def unpulled(
    values: Floats, errors: Floats, centres: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """Undo, to first order, the pull of estimates that keep only `weights` of their departures.

    `errors` are how much chance moves the estimates as they are, pull and all.
    """
    return centres + (values - centres) / weights, errors / weights


def true_spread(values: Floats, errors: Floats) -> Spread:
    """Return the standard deviation τ of the true values, with its limits at 95 per cent.

    With weights 1 / (error² + τ²), the squared departures from the mean add up to a chi-square.
    τ equates them to its mean (Paule and Mandel, 1982), and the limits to its quantiles.
    """
    freedom = len(values) - 1

    def reaching(target: float) -> float:
        low, high = 0.0, float(np.sqrt(values.var() * len(values) / target))
        for _round in range(60):
            middle = (low + high) / 2
            weights = 1 / (errors**2 + middle**2)
            squares = weights @ (values - np.average(values, weights=weights)) ** 2
            low, high = (middle, high) if squares > target else (low, middle)
        return low

    # Wilson and Hilferty's cube, within 7 per cent from 4 degrees of freedom.
    variance = 2 / (9 * freedom)
    upper, lower = (freedom * (1 - variance + z * math.sqrt(variance)) ** 3 for z in (Z95, -Z95))
    return Spread(reaching(freedom), reaching(upper), reaching(lower))
