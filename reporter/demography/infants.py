"""Infant mortality from the deaths and the births of one period.

Source: Preston, Heuveline and Guillot, Demography, 2001, chapters 2 and 3.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from reporter.demography.life_table import LifeTable

_ITERATIONS = 50


@dataclass(frozen=True)
class InfantCounts:
    """Deaths under age 1 and live births, as registered, with the years and coverage of each."""

    deaths: float
    death_years: float
    death_completeness: float
    births: float
    birth_years: float
    birth_completeness: float

    @property
    def is_corrected(self) -> bool:
        return (self.death_completeness, self.birth_completeness) != (1, 1)

    @property
    def yearly_births(self) -> float:
        return self.births / (self.birth_years * self.birth_completeness)

    @property
    def registered(self) -> float:
        """Yearly deaths over yearly births, neither corrected."""
        return self.deaths / self.death_years / (self.births / self.birth_years)

    @property
    def probability(self) -> float:
        """1q0: yearly deaths over yearly births, each divided by its completeness."""
        return self.deaths / (self.death_years * self.death_completeness) / self.yearly_births

    def expected_infants(self, table: LifeTable) -> float:
        """Return the population under age 1 that these births leave: B 1L0 / l0."""
        return self.yearly_births * float(table.nLx[0]) / table.radix


def rate_of(probability: float, separation: Callable[[float], float]) -> float:
    """Return the 1m0 = q / (1 - (1 - 1a0) q) that gives a 1q0, where 1a0 depends on that rate."""
    rate = probability
    for _step in range(_ITERATIONS):
        last, rate = rate, probability / (1 - (1 - separation(rate)) * probability)
        if math.isclose(rate, last, rel_tol=1e-14):
            break
    return rate
