"""Brass's logit system: Y(x) = alpha + beta Ys(x).

Source: Brass, Sobre la escala de la mortalidad, CELADE, Serie DS, no. 7, 1971.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reporter.demography.types import Floats, Mask, Survival

# Coale and Demeny's separation factors for West males at high mortality.
_INFANT_SEPARATION = 0.33
_CHILD_SEPARATION = 1.352


def logit(survival: ArrayLike) -> Floats:
    """Return ½ ln((1 - l) / l), which rises with mortality, for l strictly inside 0..1."""
    lx = np.asarray(survival, dtype=np.float64)
    if not has_logit(lx).all():
        raise ValueError(f"survival must lie strictly between 0 and 1, got {lx}")
    return 0.5 * np.log((1 - lx) / lx)


def has_logit(survival: Floats) -> Mask:
    return (survival > 0) & (survival < 1)


def logit_or_nan(survival: Floats) -> Floats:
    """Return the logits, with NaN (an empty cell) where there is none."""
    defined = has_logit(survival)
    return np.where(defined, logit(np.where(defined, survival, 0.5)), np.nan)


def inverse_logit(logits: ArrayLike) -> Floats:
    """Return l = 1 / (1 + exp(2Y)), without overflow for any Y."""
    return np.exp(-np.logaddexp(0.0, 2 * np.asarray(logits, dtype=np.float64)))


@dataclass(frozen=True)
class Line:
    """A line in logits: y = alpha + beta x."""

    alpha: float
    beta: float

    def __call__(self, logits: Floats) -> Floats:
        return self.alpha + self.beta * logits

    def survival(self, standard: Survival) -> Survival:
        """Return the curve that this line makes of a standard, at all its ages."""
        values = inverse_logit(self(logit(standard.values)))
        return Survival(standard.ages, values, standard.grouped)


@dataclass(frozen=True)
class Fit(Line):
    """A fitted line, with figures that describe the fit. NaN is "not defined"."""

    standard_error: float
    r: float
    f_statistic: float
    points: int


def least_squares(x: Floats, y: Floats) -> Fit:
    """Fit by unweighted least squares of y on x."""
    centred = x - x.mean()
    beta = float(centred @ (y - y.mean()) / (centred @ centred))
    return _describe(x, y, float(y.mean() - beta * x.mean()), beta, parameters=2)


def two_means(x: Floats, y: Floats, younger: Mask) -> Fit:
    """Fit the line through the mean point of the younger group and that of the rest (Brass)."""
    older = ~younger
    beta = float((y[older].mean() - y[younger].mean()) / (x[older].mean() - x[younger].mean()))
    return _describe(x, y, float(y[younger].mean() - beta * x[younger].mean()), beta, parameters=2)


def fixed_slope(x: Floats, y: Floats, beta: float) -> Fit:
    """Fit the line of a given slope through the mean point."""
    return _describe(x, y, float(y.mean() - beta * x.mean()), beta, parameters=1)


def given_line(x: Floats, y: Floats, line: Line) -> Fit:
    """Describe how well a line that was not fitted to these points suits them.

    Its error counts two parameters, so that it can be set beside that of a fitted line.
    """
    return _describe(x, y, line.alpha, line.beta, parameters=2)


def _describe(x: Floats, y: Floats, alpha: float, beta: float, parameters: int) -> Fit:
    points = len(x)
    residuals = y - alpha - beta * x
    freedom = points - parameters
    error = math.sqrt(residuals @ residuals / freedom) if freedom > 0 else math.nan
    r = float(np.corrcoef(x, y)[0, 1]) if np.ptp(x) > 0 and np.ptp(y) > 0 else math.nan
    unexplained = 1 - r**2
    # A perfect fit has an infinite F, which rounding error would turn into a huge one.
    f_statistic = (points - 2) * r**2 / unexplained if unexplained > 1e-12 else math.nan
    return Fit(alpha, beta, error, r, f_statistic, points)


def group_survival(exact: Survival) -> Survival:
    """Return 5Lx / 5 for a standard that has only l(x), for each group whose limits it has.

    From age 5, 5Lx = 2.5 (l(x) + l(x+5)). Group 0-4 needs l(1):
    5L0 = 0.33 + 0.67 l(1) + 1.352 l(1) + 2.648 l(5).
    """
    lx = dict(zip(exact.ages.tolist(), exact.values.tolist(), strict=True))
    groups = {}
    if 1 in lx and 5 in lx:
        infants = _INFANT_SEPARATION + (1 - _INFANT_SEPARATION) * lx[1]
        children = _CHILD_SEPARATION * lx[1] + (4 - _CHILD_SEPARATION) * lx[5]
        groups[0] = (infants + children) / 5
    groups |= {x: (lx[x] + lx[x + 5]) / 2 for x in lx if x % 5 == 0 and x + 5 in lx}
    ages = np.array(list(groups), dtype=np.int64)
    return Survival(ages, np.array(list(groups.values())), grouped=True)
