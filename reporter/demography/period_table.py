"""A life table from death rates in groups 0, 1-4, 5-9 ... A+, and its chance error.

Sources: Greville's factors as in United Nations, Model Life Tables for Developing Countries, 1982,
with the conventions of the R package DemoTools; Chiang, 1968; Silcocks, Jenner and Reza, 2001.
"""

import math
from collections.abc import Sequence

import numpy as np

from reporter.demography.coale_demeny import Separation
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Ints, Mask, above

KANNISTO_END = 130


def infant_factor(rate: float, rule: Separation) -> float:
    """Return Coale and Demeny's 1a0, which is a function of 1q0, from the death rate."""
    if rate == 0:
        return rule.intercept
    b = 1 + rate * (1 - rule.intercept)
    square = b**2 - 4 * rule.slope * rate**2
    # The smaller root of the quadratic in 1q0, in the form that keeps its digits.
    return float(rule(2 * rate / (b + math.sqrt(square)))) if square >= 0 else rule.high


def greville(rates: Floats) -> Floats:
    """Return nAx for the closed groups from age 5. `rates` run from 1-4 to the open group."""
    factors = []
    for index, (younger, own, older) in enumerate(zip(rates, rates[1:], rates[2:], strict=False)):
        width, low, high = (10, 2, 3) if index else (9.5, 0, 5)
        factor = math.nan
        if younger > 0 and older > 0:
            factor = 2.5 - 25 / 12 * (own - (math.log(older) - math.log(younger)) / width)
        factors.append(factor if own > 0 and low <= factor <= high else _constant_hazard(own))
    return np.array(factors)


def _constant_hazard(rate: float, width: float = 5) -> float:
    return width + 1 / rate + width / math.expm1(-width * rate) if rate > 1e-6 else width / 2


def too_high(ages: Ints, rates: Floats, nAx: Floats) -> Mask:
    """Mark the closed groups where nobody could survive both their rate and their nAx."""
    return np.asarray(_surviving(ages, rates, nAx) <= 1e-9)


def _surviving(ages: Ints, rates: Floats, nAx: Floats) -> Floats:
    n, closed = np.diff(ages), rates[:-1]
    return np.asarray(1 - n * closed / (1 + (n - nAx) * closed))


def from_rates(ages: Ints, rates: Floats, nAx: Floats) -> LifeTable:
    """Return the table on radix 1, closed by e(A) = 1 / M(A+). Every group keeps its rate.

    One that is `too_high` takes a constant risk instead: 1 - exp(-n M), with the nAx that implies.
    """
    n, surviving, nAx = np.diff(ages), _surviving(ages, rates, nAx), nAx.copy()
    for group in np.flatnonzero(too_high(ages, rates, nAx)).tolist():
        surviving[group] = math.exp(-n[group] * rates[group])
        nAx[group] = _constant_hazard(rates[group], n[group])
    return LifeTable.from_survivors(ages, np.cumprod(np.append(1.0, surviving)), nAx, 1 / rates[-1])


def kannisto(ages: Ints, rates: Floats) -> tuple[float, float]:
    """Return c and d of M(x) = c exp(d x) / (1 + c exp(d x)), by least squares on the log odds."""
    d, log_c = np.polyfit(ages, np.log(rates / (1 - rates)), 1)
    return math.exp(log_c), float(d)


def kannisto_rates(ages: Ints, c: float, d: float) -> Floats:
    return np.asarray(1 / (1 + np.exp(-d * ages) / c))


def closed_at(table: LifeTable, open_age: int) -> LifeTable:
    kept = int(np.searchsorted(table.ages, open_age))
    nLx = np.append(table.nLx[:kept], table.Tx[kept])
    return LifeTable(table.ages[: kept + 1], table.lx[: kept + 1], nLx)


def expectancy_errors(table: LifeTable, deaths: Floats) -> Floats:
    """Return the standard error of each e(x), from the deaths actually counted."""
    q = table.nqx[:-1]
    lost = np.diff(table.ages) - table.nAx[:-1] + table.ex[1:]
    spread = np.append(lost**2 * q**2 * (1 - q), table.ex[-1] ** 2) * table.lx**2
    variance = np.divide(spread, deaths, out=np.zeros(len(deaths)), where=deaths > 0)
    return np.asarray(np.sqrt(above(variance)) / table.lx)


def andreev_kingkade(rate: float, segments: Sequence[Sequence[float]]) -> float:
    """Return 1a0 = a + b 1m0, on the segment (from, a, b) that holds the rate.

    Source: Andreev and Kingkade, 2015.
    """
    return [a + b * rate for start, a, b in segments if start <= rate][-1]


def infant_probability(rate: float, separation: float) -> float:
    """Return 1q0 = 1m0 / (1 + (1 - 1a0) 1m0)."""
    return rate / (1 + (1 - separation) * rate)


def mean_population(first: Floats, second: Floats) -> Floats:
    """Return the geometric mean of two censuses: the middle of an exponential growth."""
    return np.asarray(np.sqrt(first * second))


def coverage(ages: Ints, completeness: float, from_age: int) -> Floats:
    """Return the c of nMx = D / (y P c) at each age. It is 1 under `from_age`."""
    return np.where(ages >= from_age, completeness, 1.0)
