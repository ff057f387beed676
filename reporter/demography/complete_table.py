"""A life table by single years from its rates, which a logistic curve carries on to age 130.

Source of Kannisto's curve with one slope for both sexes: Ševčíková and others, 2016. Starting it
from the last rate, and closing a gap in men's favour, are this project's own rules.
"""

from collections.abc import Mapping

import numpy as np

from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.period_table import KANNISTO_END
from reporter.demography.types import Floats, Ints, Sex

_YEARS_TO_MEET = 10


def common_slope(rates: Mapping[Sex, Floats], ages: Ints) -> float:
    """Return the mean, over the sexes, of the least-squares slope of ln(m / (1 - m)) at `ages`."""
    return float(np.mean([period_table.kannisto(ages, m[ages])[1] for m in rates.values()]))


def female_excess(rates: Mapping[Sex, Floats]) -> float:
    """Return by how much the log odds of women's last rate exceed men's, or 0 if they do not."""
    if "male" not in rates or "female" not in rates:
        return 0.0
    return max(_log_odds(rates["female"][-1]) - _log_odds(rates["male"][-1]), 0.0)


def extended(rates: Mapping[Sex, Floats], slope: float) -> dict[Sex, Floats]:
    """Continue rates from age 0 to 130, with log odds that rise by `slope` a year from the last.

    The sexes run parallel; but if women's is the higher, they meet halfway in ten years.
    """
    half_gap, whole = female_excess(rates) / 2, {}
    for sex, own in rates.items():
        years = np.arange(1, KANNISTO_END + 2 - len(own))
        meeting = (half_gap if sex == "male" else -half_gap) * np.minimum(years / _YEARS_TO_MEET, 1)
        log_odds = _log_odds(own[-1]) + slope * years + meeting
        whole[sex] = np.append(own, 1 / (1 + np.exp(-log_odds)))
    return whole


def from_rates(rates: Floats, infant_separation: float) -> LifeTable:
    """Return the table on radix 1, open at its last rate. Past age 0, deaths fall at midyear."""
    nAx = _separations(len(rates) - 1, infant_separation)
    return period_table.from_rates(np.arange(len(rates)), rates, nAx)


def rates_of(lx: Floats, infant_separation: float) -> Floats:
    """Return m = q / (1 - (1 - a) q), from the survivors at every age."""
    q = 1 - lx[1:] / lx[:-1]
    return np.asarray(q / (1 - (1 - _separations(len(q), infant_separation)) * q))


def yearly_survival_ratios(table: LifeTable) -> Floats:
    """Return L(x+1) / L(x) at each closed age. The last ratio is the open T(w) / T(w-1)."""
    return np.append(table.nLx[1:-1] / table.nLx[:-2], table.Tx[-1] / table.Tx[-2])


def _separations(count: int, infant: float) -> Floats:
    return np.append(infant, np.full(count - 1, 0.5))


def _log_odds(rate: float) -> float:
    return float(np.log(rate / (1 - rate)))
