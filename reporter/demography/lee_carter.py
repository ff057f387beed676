"""Lee and Carter's model, ln M(x,t) = a(x) + b(x) k(t), with k a random walk with drift.

Sources: Lee and Carter, 1992; for a factor common to the sexes, Li and Lee, 2005.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Self

import numpy as np

from reporter.demography.types import Floats

_NIL = 1e-9


@dataclass(frozen=True)
class Factor:
    """`b` adds up to 1 and `k` to 0. `explained` is their share of the squared deviations."""

    b: Floats
    k: Floats
    explained: float


def first_factor(deviations: Floats) -> Factor | None:
    """Fit ln M - a, with a row for each date. There is no factor if its ages cancel out."""
    u, s, v = np.linalg.svd(deviations, full_matrices=False)
    if s[0] < _NIL or abs(total := v[0].sum()) < _NIL:
        return None
    return Factor(v[0] / total, s[0] * u[:, 0] * total, float(s[0] ** 2 / (s @ s)))


@dataclass(frozen=True)
class Walk:
    """`drift` and `sigma` are per year, and were measured over `years`."""

    drift: float
    sigma: float
    years: float

    @classmethod
    def through(cls, dates: Floats, k: Floats) -> Self:
        """With gaps g that add up to S, sigma² = Σ(Δk - d g)² / (S - Σg² / S), without bias."""
        gaps, years = np.diff(dates), float(dates[-1] - dates[0])
        drift = float(k[-1] - k[0]) / years
        residuals = np.diff(k) - drift * gaps
        return cls(drift, math.sqrt(residuals @ residuals / (years - gaps @ gaps / years)), years)

    @property
    def drift_error(self) -> float:
        return self.sigma / math.sqrt(self.years)

    def reach(self, ahead: float, confidence: float) -> float:
        """Return z sigma sqrt(h + h² / S): the chance of the steps, and the error of the drift."""
        z = NormalDist().inv_cdf(0.5 + confidence / 200)
        return z * self.sigma * math.sqrt(ahead + ahead**2 / self.years)

    def paths(self, ahead: Floats, draws: int, seed: int) -> Floats:
        """Return changes in k, with a row for each of the times `ahead` and a column a path."""
        # numpy promises never to change the numbers of this generator, unlike its newer ones.
        random, gaps = np.random.RandomState(seed), np.diff(ahead, prepend=0.0)
        drifts = self.drift + self.drift_error * random.standard_normal(draws)
        steps = self.sigma * np.sqrt(gaps)[:, None] * random.standard_normal((len(gaps), draws))
        return np.asarray(np.outer(ahead, drifts) + np.cumsum(steps, axis=0))
