"""Future courses of life expectancy at birth, and the rates from which one sets out."""

import math

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.trend import slope
from reporter.demography.types import Floats, Ints, abridged_rows


def by_gains(start: float, ahead: Floats, levels: Floats, gains: Floats) -> Floats:
    """Return e0 some years `ahead`, by e(t + 5) = e(t) + G(e(t)) and linearly in between."""
    path = [start]
    for _step in range(math.ceil(ahead[-1] / 5)):
        path.append(path[-1] + float(np.interp(path[-1], levels, gains)))
    return np.asarray(np.interp(ahead, 5 * np.arange(len(path)), path))


def logistic(dates: Floats, e0: Floats, ahead: Floats, low: float, high: float) -> Floats:
    """Carry y = ln((e0 - low) / (high - e0)) on from its last value, at its least-squares slope."""
    y = np.log((e0 - low) / (high - e0))
    # tanh is the logistic curve, in the form that cannot overflow.
    return np.asarray(
        low + (high - low) * (1 + np.tanh((y[-1] + slope(dates, y)[0] * ahead) / 2)) / 2
    )


def abridged_rates(table: LifeTable) -> tuple[Ints, Floats]:
    """Return a table's ages and rates, with any finer groups added into 1-4, 5-9 ..."""
    starts = abridged_rows(table.ages)
    deaths, years = (np.add.reduceat(column, starts) for column in (table.ndx, table.nLx))
    return table.ages[starts], deaths / years
