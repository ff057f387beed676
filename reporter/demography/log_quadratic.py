"""The log-quadratic model: a whole life table from 5q0 and one more parameter, k.

Source: Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer, Population Studies 66(1), 2012.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats

AGES = np.array([0, 1, *range(5, 115, 5)])
# The 5q0 of the tables to which it was fitted.
FITTED_RANGE = (0.0025, 0.43)


@dataclass(frozen=True)
class LogQuadratic:
    """One sex. `coefficients` has a, b, c and v for ages 0, 5, 10 ... 110.

    `separations` gives 1a0 and 4a1 for a death rate at age 0.
    """

    coefficients: Floats
    separations: Callable[[float], Floats]

    def table(self, under_five: float, k: float) -> LifeTable:
        """Return it on radix 1: ln nMx = a + b h + c h² + v k, with h = ln 5q0.

        Ages 1-4 have the deaths that 5q0 leaves after the first year.
        """
        h = math.log(under_five)
        rates = np.exp(self.coefficients @ np.array([1, h, h**2, k]))
        infant, child = young = self.separations(float(rates[0]))
        dying = 1 - (1 - under_five) / (1 - period_table.infant_probability(rates[0], infant))
        rates = np.insert(rates, 1, dying / (4 - (4 - child) * dying))
        nAx = np.append(young, period_table.greville(rates[1:]))
        return period_table.from_rates(AGES, rates, nAx)
