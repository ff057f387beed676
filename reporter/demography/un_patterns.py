"""The model life tables of the United Nations: five patterns, moved along one component.

Source: United Nations, Model Life Tables for Developing Countries, 1982. The years lived in each
group and the closing at age 85 are this project's own.
"""

import bisect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from reporter.demography import period_table
from reporter.demography.coale_demeny import Separation
from reporter.demography.life_table import LifeTable
from reporter.demography.roots import root
from reporter.demography.types import Floats

PatternName = Literal["latin-american", "chilean", "south-asian", "far-eastern", "general"]
PATTERNS: tuple[PatternName, ...] = get_args(PatternName)
AGES = np.array([0, 1, *range(5, 90, 5)])
# The life expectancies at birth of the published tables.
EXPECTANCIES = range(35, 76)

_SCORES = (-6.0, 5.0)
_EXTENDED = np.array([0, 1, *range(5, period_table.KANNISTO_END + 1, 5)])
_FITTED = slice(-4, None)


@dataclass(frozen=True)
class Pattern:
    """One family and sex. Its arrays run over the closed groups."""

    logits: Floats
    component: Floats
    infant_separation: Separation
    child_separation: Separation

    def table(self, score: float) -> LifeTable:
        """Return it on radix 1: ½ ln(nqx / (1 - nqx)) = pattern + score × component."""
        nqx = 1 / (1 + np.exp(-2 * (self.logits + score * self.component)))
        closed, rates = AGES[:-1], -np.log1p(-nqx) / np.diff(AGES)
        c, d = period_table.kannisto(closed[_FITTED], rates[_FITTED])
        oldest = slice(len(closed), None)
        rates = np.append(rates, period_table.kannisto_rates(_EXTENDED[oldest], c, d))
        young = [self.infant_separation(nqx[0]), self.child_separation(nqx[0])]
        nAx = np.append(young, period_table.greville(rates[1:]))
        closing = period_table.from_rates(_EXTENDED[oldest], rates[oldest], nAx[oldest])
        lx = np.cumprod(np.append(1.0, 1 - nqx))
        return LifeTable.from_survivors(AGES, lx, nAx[: len(closed)], float(closing.ex[0]))

    def score_of_expectancy(self, e0: float) -> float:
        return root(lambda score: float(self.table(score).ex[0]) - e0, *_SCORES)

    def score_of_survival(self, age: int, lx: float) -> float:
        """Return NaN if no table has it."""
        row = AGES.tolist().index(age)
        return root(lambda score: float(self.table(score).lx[row]) - lx, *_SCORES)


def implied_expectancy(survival: Callable[[int], float], observed: float) -> float:
    """Return the e0 at which a `survival` is the observed one, linearly between whole years.

    It is NaN outside the published tables.
    """
    if not survival(EXPECTANCIES[0]) <= observed <= survival(EXPECTANCIES[-1]):
        return np.nan
    above = EXPECTANCIES[max(bisect.bisect_left(EXPECTANCIES, observed, key=survival), 1)]
    return above - (survival(above) - observed) / (survival(above) - survival(above - 1))


def between_tables(figure: Callable[[int], float], e0: float) -> float:
    """Return a `figure` of the tables at any e0, linearly between whole years. NaN stays so."""
    if np.isnan(e0):
        return np.nan
    below = min(int(e0), EXPECTANCIES[-2])
    return figure(below) + (e0 - below) * (figure(below + 1) - figure(below))
