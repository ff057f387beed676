"""Death rates by single years of age: graduated from counts, or opened from an abridged table.

Sources: Whittaker, 1923, in the Poisson form of Eilers and Marx, 1996. The weights of the
roughness, the grid of its parameter and the opening of groups are this project's own.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from reporter.demography import banded
from reporter.demography.types import Floats, Ints

_GRID = tuple(10 ** (quarters / 4) for quarters in range(20, 7, -1))
# Cross-validation with each degree of freedom counted once would follow the heaping of ages.
_FREEDOM_COST = 1.4
# Heaping shows in a dispersion above this. A curve over 30 times suppler would begin to follow it.
_HEAPED, _MOST_LOOSENING = 2, 30
_REACH = 2  # of a second difference
_STEPS = 100
_TOLERANCE = 1e-7


class ConvergenceError(ArithmeticError):
    """No smooth curve was found for these figures."""


@dataclass(frozen=True)
class Graduation:
    """Rates at ages 0, 1, 2 ..., with the smoothing parameter that gave them."""

    rates: Floats
    smoothing: float
    degrees_of_freedom: float
    deviance: float

    @property
    def dispersion(self) -> float:
        """Return the deviance for each degree of freedom left: near 1, if all of it is chance."""
        return self.deviance / (len(self.rates) - self.degrees_of_freedom)

    @property
    def score(self) -> float:
        """Return the generalised cross-validation score: the least is the best."""
        return self.deviance / (len(self.rates) - _FREEDOM_COST * self.degrees_of_freedom) ** 2


@cache
def _roughness(size: int) -> Floats:
    """Return K, with y'Ky the sum of (x/10)^2.5 (y(x-1) - 2 y(x) + y(x+1))^2 over ages x.

    The weights let the curve bend sharply in infancy and keep it stiff in old age.
    """
    bends = np.diff(np.eye(size), 2, axis=0)
    return np.asarray(bends.T * _weights(size) @ bends)


def _weights(size: int) -> Floats:
    return np.asarray((np.arange(1, size - 1) / 10) ** 2.5)


def graduate(deaths: Floats, exposure: Floats, smoothing: float | None = None) -> Graduation:
    """Return the rates m of least Poisson deviance plus `smoothing` times the roughness of ln m.

    Without a `smoothing`, it is that of the grid with the best score, and the larger on a tie.
    """
    stiffness, rates = _roughness(len(deaths)), (deaths + 0.5) / exposure
    fits = []
    for value in _GRID if smoothing is None else (smoothing,):
        fits.append(_fit(deaths, exposure, stiffness, value, rates))
        rates = fits[-1].rates
    return min(fits, key=lambda fit: fit.score)


def loosened(deaths: Floats, exposure: Floats, chosen: Graduation) -> Graduation | None:
    """Return the curve that would have been chosen without heaping, if there is any.

    Cross-validation takes heaping for chance, and raises the smoothing about as the dispersion.
    """
    if chosen.dispersion < _HEAPED:
        return None
    smoothing = max(chosen.smoothing / min(chosen.dispersion, _MOST_LOOSENING), _GRID[-1])
    rounded = float(f"{smoothing:.1g}")
    return _fit(deaths, exposure, _roughness(len(deaths)), rounded, chosen.rates)


def _fit(
    deaths: Floats, exposure: Floats, stiffness: Floats, smoothing: float, start: Floats
) -> Graduation:
    penalty = smoothing * stiffness

    def step(y: Floats) -> Floats:
        fitted = exposure * np.exp(y)
        # Solving for the change, with Ky taken by differences, keeps digits under a stiff penalty.
        pull = smoothing * np.diff(np.pad(_weights(len(y)) * np.diff(y, 2), 2), 2)
        return y + banded.solve(np.diag(fitted) + penalty, deaths - fitted - pull, _REACH)

    rates = np.exp(_converged(step, np.log(start)))
    fitted = exposure * rates
    log_ratio = np.log(deaths / fitted, out=np.zeros(len(deaths)), where=deaths > 0)
    deviance = 2 * np.sum(deaths * log_ratio - deaths + fitted)
    freedom = np.trace(banded.solve(np.diag(fitted) + penalty, np.diag(fitted), _REACH))
    return Graduation(rates, smoothing, float(freedom), float(deviance))


def single_year_survivors(limits: Ints, lx: Floats) -> Floats:
    """Return l(x) at every age from 0 to the last of `limits`, where it passes through `lx`.

    Of all yearly hazards that add up to each group's, these have the least rough logarithm.
    A group in which nobody dies stays so.
    """
    widths, totals = np.diff(limits), np.log(lx[:-1] / lx[1:])
    dying = totals > 0
    member = np.repeat(np.eye(len(widths)), widths, axis=1)[dying]
    totals, stiffness = totals[dying], _roughness(int(limits[-1]))
    reach = max(_REACH, int(widths.max()) - 1)

    def step(y: Floats) -> Floats:
        sums = member @ np.exp(y)
        shares = member * np.exp(y) / sums[:, np.newaxis]
        # The least y'Ky with Cy = t is X (CX)^-1 t, where X = (K + C'C)^-1 C'.
        curves = banded.solve(stiffness + np.einsum("gi,gj->ij", shares, shares), shares.T, reach)
        target = shares @ y + np.log(totals / sums)
        return np.asarray(curves @ np.linalg.solve(shares @ curves, target))

    hazards = np.exp(_converged(step, np.log(totals / widths[dying]) @ member))
    hazards *= (totals / (member @ hazards)) @ member
    return np.asarray(lx[0] * np.exp(-np.append(0.0, np.cumsum(hazards))))


def _converged(step: Callable[[Floats], Floats], y: Floats) -> Floats:
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            for _ in range(_STEPS):
                y, before = step(y), y
                if np.abs(y - before).max() < _TOLERANCE:
                    return y
    except (np.linalg.LinAlgError, FloatingPointError) as error:
        raise ConvergenceError(str(error)) from error
    raise ConvergenceError(f"still moving after {_STEPS} steps")
