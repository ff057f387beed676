"""Straight lines through time, and the deaths that they lead one to expect.

Source of the log-linear Poisson regression: McCullagh and Nelder, Generalized Linear Models, 1989.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import Floats

_FEWEST_FOR_SLOPE = 3
_MOST_STEPS = 100


def slope(dates: Floats, values: Floats) -> tuple[float, float]:
    """Return the least-squares slope and its standard error, which is NaN for two dates."""
    u = dates - dates.mean()
    b = float(u @ values / (u @ u))
    residuals = values - values.mean() - b * u
    if len(dates) == 2:
        return b, math.nan
    return b, math.sqrt(residuals @ residuals / (len(dates) - 2) / (u @ u))


@dataclass(frozen=True)
class Baseline:
    """ln M = alpha + beta (t - centre) at each age. A `level` of 0 is an age with no deaths.

    `covariance` has that of alpha and beta at each age, or zeros if the fit was not to counts.
    """

    centre: float
    level: Floats
    beta: Floats
    covariance: Floats

    @classmethod
    def of_counts(cls, dates: Floats, deaths: Floats, exposure: Floats, sloped: bool) -> Self:
        """Fit by maximum likelihood to Poisson deaths, with a row for each date."""
        u, count = dates - dates.mean(), deaths.shape[1]
        level, beta, covariance = np.zeros(count), np.zeros(count), np.zeros((count, 2, 2))
        for age in np.flatnonzero(deaths.any(axis=0)).tolist():
            size = 2 if sloped and np.count_nonzero(deaths[:, age]) >= _FEWEST_FOR_SLOPE else 1
            design = np.vander(u, size, increasing=True)
            found, covariance[age, :size, :size] = _poisson(
                design, deaths[:, age], exposure[:, age]
            )
            level[age], beta[age] = math.exp(found[0]), found[1:].sum()
        return cls(float(dates.mean()), level, beta, covariance)

    @classmethod
    def of_rates(cls, dates: Floats, rates: Floats, sloped: bool) -> Self:
        """Fit by least squares to the logarithms of the rates."""
        u, logs = dates - dates.mean(), np.log(rates)
        beta = u @ logs / (u @ u) if sloped else np.zeros(rates.shape[1])
        level = np.exp(logs.mean(axis=0))
        return cls(float(dates.mean()), level, beta, np.zeros((len(beta), 2, 2)))

    def rates(self, date: float) -> Floats:
        return np.asarray(self.level * np.exp(self.beta * (date - self.centre)))

    def variance(self, date: float, expected: Floats) -> float:
        """Return that of all the deaths less those expected: chance, and the error of the fit."""
        row = np.array([1, date - self.centre])
        return float(np.sum(expected + expected**2 * (self.covariance @ row @ row)))


def _poisson(design: Floats, deaths: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """Return the coefficients and their covariance, by Newton's method."""
    found = np.zeros(design.shape[1])
    found[0] = math.log(deaths.sum() / exposure.sum())
    for _step in range(_MOST_STEPS):
        fitted = exposure * np.exp(design @ found)
        covariance = np.linalg.inv(design.T @ (fitted[:, None] * design))
        step = covariance @ design.T @ (deaths - fitted)
        if np.abs(step).max() < 1e-10:
            return found + step, np.asarray(covariance, dtype=np.float64)
        # A full step can overshoot when one year has nearly all the deaths.
        found += step / max(1, np.abs(design @ step).max())
    raise FloatingPointError("the baseline does not converge")


def dispersion(deaths: Floats, fitted: Floats, freedom: int) -> float:
    """Return Pearson's chi-square over its degrees of freedom, and never less than 1."""
    return max(1.0, float(np.sum((deaths - fitted) ** 2 / fitted)) / freedom)


def student_95(freedom: int) -> float:
    """Return the t within which 95 per cent of Student's distribution lies, on both sides.

    With t = sqrt(freedom) tan(a), the density of the angle a goes as cos(a) ** (freedom - 1).
    """
    nodes, weights = np.polynomial.legendre.leggauss(64)

    def area(angle: float) -> float:
        return float(angle * weights @ np.cos(angle * (nodes + 1) / 2) ** (freedom - 1))

    low, high, wanted = 0.0, math.pi / 2, 0.95 * area(math.pi / 2)
    for _halving in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if area(middle) < wanted else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def population_at(date: float, dates: Floats, censuses: Floats) -> Floats:
    """Return N1 (N2 / N1) ** ((t - t1) / (t2 - t1)), by the censuses around t or the nearest two.

    `censuses` has a row for each of the `dates`, which are in order.
    """
    later = int(np.clip(np.searchsorted(dates, date), 1, len(dates) - 1))
    share = (date - dates[later - 1]) / (dates[later] - dates[later - 1])
    return np.asarray(censuses[later - 1] * (censuses[later] / censuses[later - 1]) ** share)
