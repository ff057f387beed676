"""A difference in life expectancy, by age and by cause. Tables are on radix 1 and the same ages.

Shares of causes have a row for each cause and a column for each age group.
"""

import math
from collections.abc import Sequence

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Ints

_STAGES = (0, 1, 15, 45, 65, 80)
# Rates nearly tie when they differ by less than this share of their sum.
_NEAR_TIE = 0.025
# Past this share of the open group's deaths, life without a cause would be all but endless.
_MOST_REMOVED = 0.9


def stages_among(ages: Sequence[int]) -> list[int]:
    """Return the usual stages of life, each from the first of some ages that it can begin with."""
    if len(ages) <= len(_STAGES):
        return list(ages)
    return sorted({next((x for x in ages if x >= start), ages[-1]) for start in _STAGES})


def regrouped(table: LifeTable, ages: Ints) -> LifeTable:
    """Return a table on radix 1, in groups that begin at some of its ages."""
    return table.regrouped(ages).scaled(1)


def effects(first: LifeTable, second: LifeTable) -> Floats:
    """Return three rows, the direct, indirect and interaction effects of each group on e0.

    Together they add up to the second e0 less the first. Source: Arriaga (1984), Measuring and
    explaining the change in life expectancies, Demography 21(1).
    """
    direct = first.lx * (second.nLx / second.lx - first.nLx / first.lx)
    saved = first.lx * _next(second.lx) / second.lx - _next(first.lx)
    return np.array([direct, saved * _next(first.ex), saved * _next(second.ex - first.ex)])


def contributions(first: LifeTable, second_ex: Floats) -> Floats:
    """Return the sum of each group's effects, for which the second table's e(x) is enough."""
    ahead = first.lx * (second_ex - first.ex)
    return ahead - _next(ahead)


def shares_of(deaths: Floats) -> Floats:
    """Return each cause's share of its group's deaths; equal ones where nobody died."""
    totals = deaths.sum(axis=0)
    equal = np.full(deaths.shape, 1 / len(deaths))
    return np.asarray(np.divide(deaths, totals, out=equal, where=totals > 0))


def by_cause(first: LifeTable, second: LifeTable, shares: Floats, second_shares: Floats) -> Floats:
    """Divide each group's contribution as the causes divide the change in its death rate.

    Source: Preston, Heuveline and Guillot (2001), Demography, chapter 4. Where the rates nearly
    tie that quotient is unstable. There, by this project's rule, each cause's change is multiplied
    by the derivative of e0, and what is left over is divided by the mean shares.
    """
    whole, change = contributions(first, second.ex), second.nMx - first.nMx
    tied = np.abs(change) <= _NEAR_TIE * (first.nMx + second.nMx)
    ahead = first.lx * second.ex
    slope = np.append(
        -np.diff(first.ages) * (ahead[:-1] + ahead[1:]) / 2, -ahead[-1] * first.ex[-1]
    )
    np.divide(whole, change, out=slope, where=~tied)
    own = slope * (second_shares * second.nMx - shares * first.nMx)
    return np.asarray(own + (whole - slope * change) * (shares + second_shares) / 2)


def temporary_expectancy(table: LifeTable, start: int, end: int) -> float:
    """Return (T(x) - T(x+i)) / l(x), the years lived between two ages of the table."""
    rows = np.searchsorted(table.ages, [start, end])
    return float((table.Tx[rows[0]] - table.Tx[rows[1]]) / table.lx[rows[0]])


def relative_change(first: float, second: float, width: int) -> float:
    """Return the share achieved of the most that a temporary expectancy could gain, or NaN."""
    return math.nan if math.isclose(first, width) else (second - first) / (width - first)


def annual_change(relative: float, years: float) -> float:
    """Return the constant yearly share that compounds to a relative change."""
    return 1 - math.pow(1 - min(relative, 1), 1 / years)


def gain_without(table: LifeTable, share: Floats) -> float:
    """Return the years that e0 would gain without a cause, or NaN if it holds the open group.

    Survival in a group becomes p^(1 - R), as in Chiang (1968), Introduction to Stochastic
    Processes in Biostatistics. Those who still die do so a little later in it.
    """
    if share[-1] > _MOST_REMOVED:
        return math.nan
    widths, closed = np.diff(table.ages), share[:-1]
    lx = np.cumprod(np.append(1.0, (1 - table.nqx[:-1]) ** (1 - closed)))
    nAx = np.minimum(widths, table.nAx[:-1] + widths**2 * closed * table.nMx[:-1] / 12)
    without = LifeTable.from_survivors(table.ages, lx, nAx, table.ex[-1] / (1 - share[-1]))
    return float(without.ex[0] - table.ex[0])


def _next(column: Floats) -> Floats:
    """Return a column at the end of each group; nobody outlives the open one."""
    return np.append(column[1:], 0.0)
