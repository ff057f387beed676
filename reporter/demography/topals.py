"""TOPALS: a small area's log death rates as a standard's plus a linear spline.

Sources: de Beer (2012); as a penalised Poisson regression, Gonzaga and Schmertmann (2016). The
weights of the open group, the making of the standard and the prior deaths are this project's.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Ints

LAST_AGE = 99
AGES = np.arange(LAST_AGE + 1)
_STANDARD_KNOTS = (0, 1, 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80)
# It only lends the standard a shape between knots.
_SHAPE = np.log(0.001 / np.maximum(AGES, 0.1) + 1 / (1 + np.exp(-0.11 * (AGES - 103))))
_ROUNDS, _SETTLED, _NUDGE = 100, 1e-8, 1e-4

# 1a0 for a death rate at age 0.
InfantFactor = Callable[[float], float]


class NoConvergenceError(ArithmeticError):
    pass


@dataclass(frozen=True)
class Counts:
    """Deaths and person-years in the groups that begin at `ages`. The last one is open."""

    ages: Ints
    deaths: Floats
    exposure: Floats


@dataclass(frozen=True)
class Fit:
    """`expected` are each group's deaths at the standard's rates.

    `covariance` measures the error of the offsets. `scatter` is how they would vary from one draw
    of the deaths to another, which is less, since the penalty and the prior deaths steady them.
    """

    standard: Floats
    basis: Floats
    offsets: Floats
    covariance: Floats
    scatter: Floats
    expected: Floats

    @property
    def log_rates(self) -> Floats:
        return np.asarray(self.standard + self.basis @ self.offsets)


@cache
def _basis(knots: tuple[int, ...]) -> Floats:
    return np.column_stack([np.interp(AGES, knots, unit) for unit in np.eye(len(knots))])


def _columns(log_rates: Floats, infant: InfantFactor) -> tuple[Floats, Floats]:
    """Return l(x) and L(x) = l(x) q(x) / m(x), with a row for each row of rates."""
    rates = np.exp(log_rates)
    surviving, dying = np.exp(-rates), -np.expm1(-rates)
    for row, rate in enumerate(rates[:, 0].tolist()):
        if (q0 := rate / (1 + (1 - infant(rate)) * rate)) < 1:
            surviving[row, 0], dying[row, 0] = 1 - q0, q0
    dying[:, -1] = 1
    lx = np.ones_like(rates)
    lx[:, 1:] = np.cumprod(surviving[:, :-1], axis=1)
    return lx, lx * dying / rates


def life_table(log_rates: Floats, infant: InfantFactor) -> LifeTable:
    """Return the complete table on radix 1, with a constant risk in each year past the first."""
    lx, lived = _columns(log_rates[None], infant)
    return LifeTable(AGES, lx[0], lived[0])


def _weights(ages: Ints, stationary: Floats) -> Floats:
    """Return each age's weight in its group's rate: equal, but in the open one as `stationary`."""
    weights = np.zeros((len(ages), len(AGES)))
    weights[np.searchsorted(ages, AGES, side="right") - 1, AGES] = 1
    weights[-1] *= stationary
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def fit(
    counts: Counts,
    standard: Floats,
    stationary: Floats,
    knots: Sequence[int],
    penalty: float = 1,
    prior_deaths: float = 0,
) -> Fit:
    """Maximise Σ (D ln M - N M) - penalty Σ (α(j+1) - α(j))², by Fisher scoring.

    `prior_deaths` are first added at the standard's rates. Groups with no exposure are left out.
    """
    basis, everyone = _basis((*knots, LAST_AGE)), _weights(counts.ages, stationary)
    expected, used = counts.exposure * (everyone @ np.exp(standard)), counts.exposure > 0
    added, weights = prior_deaths / expected.sum(), everyone[used]
    deaths = (counts.deaths + added * expected)[used]
    exposure = (1 + added) * counts.exposure[used]
    differences = np.diff(np.eye(basis.shape[1]), axis=0)
    roughness = 2 * penalty * differences.T @ differences
    offsets = np.full(basis.shape[1], np.log(deaths.sum() / (expected.sum() + prior_deaths)))
    for _round in range(_ROUNDS):
        rates = np.exp(standard + basis @ offsets)
        grouped, slopes = weights @ rates, (weights * rates) @ basis
        gradient = slopes.T @ (deaths / grouped - exposure) - roughness @ offsets
        information = (slopes.T * (exposure / grouped)) @ slopes
        try:
            covariance = np.linalg.inv(information + roughness)
        except np.linalg.LinAlgError:
            break
        step = covariance @ gradient
        if (longest := np.abs(step).max()) < _SETTLED:
            scatter = covariance @ information @ covariance / (1 + added)
            return Fit(standard, basis, offsets, covariance, scatter, expected)
        offsets = offsets + step / max(1, longest)
    raise NoConvergenceError


def standard_of(region: Counts, infant: InfantFactor) -> Floats:
    """Return a region's log rates: smoothed, split into single years and extended to 99."""
    knots, log_rates = [x for x in _STANDARD_KNOTS if x <= region.ages[-1]], _SHAPE
    for _round in range(3):  # Each fit gives the next the ages of the open group.
        log_rates = fit(region, _SHAPE, life_table(log_rates, infant).nLx, knots).log_rates
    return np.asarray(log_rates)


def expectancy_errors(found: Fit, infant: InfantFactor, ages: Ints) -> tuple[Floats, Floats]:
    """Return the standard error of e(x) at some ages, and its scatter, by the delta method."""
    nudges = _NUDGE * found.basis.T
    lx, lived = _columns(found.log_rates + np.vstack([nudges, -nudges]), infant)
    raised, lowered = np.split(np.cumsum(lived[:, ::-1], axis=1)[:, ::-1][:, ages] / lx[:, ages], 2)
    slopes = (raised - lowered) / (2 * _NUDGE)
    variances = ((slopes * (x @ slopes)).sum(axis=0) for x in (found.covariance, found.scatter))
    errors, scatter = map(np.sqrt, variances)
    return errors, scatter
