"""Forward projection of a census, and averages over a projection's periods.

Source of the principle: United Nations, Manual IV, 1968, chapter I.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.types import AgeCounts, Floats, Ints, above, ratio_or_nan


def project(
    census: AgeCounts, table: LifeTable, years: float, migration: Floats | float = 0
) -> Floats:
    """Return each cohort's survivors after `years`.

    A closed group survives as (T(x+h) - T(x+h+n)) / (T(x) - T(x+n)), the open one as
    T(w+h) / T(w). Half of a cohort's net migration is added before that, and half after.
    """

    def stationary(ages: Floats) -> Floats:
        return -np.diff(table.person_years_above(ages), append=0.0)

    ages = census.ages.astype(np.float64)
    surviving = stationary(ages + years) / stationary(ages)
    return (census.counts + migration / 2) * surviving + migration / 2


def cumulated_ratio(enumerated: Floats, projected: Floats) -> Floats:
    """Return enumerated over projected people of each age and above."""
    return ratio_or_nan(above(enumerated), above(projected))


def absolute_difference_percent(enumerated: Floats, projected: Floats) -> float:
    """Return 100 Σ|enumerated - projected| / Σ enumerated."""
    return float(100 * np.abs(enumerated - projected).sum() / enumerated.sum())


def time_weights(periods: Sequence[tuple[float, float]], start: float, end: float) -> Floats:
    """Return the share of start..end that each period covers."""
    starts, ends = np.array(periods, dtype=np.float64).T
    overlap = np.minimum(ends, end) - np.maximum(starts, start)
    return np.asarray(np.maximum(overlap, 0) / (end - start))


def bridging_weights(periods: Sequence[tuple[float, float]], start: float, end: float) -> Floats:
    """Return `time_weights`, with each gap read on the line between its neighbours' middles.

    The periods are in order and do not overlap. Time before the first or after the last gets none.
    """
    weights = time_weights(periods, start, end)
    for index, (before, after) in enumerate(pairwise(periods)):
        low, high = max(before[1], start), min(after[0], end)
        if high > low:
            along = (low + high - sum(before)) / (sum(after) - sum(before))
            weights[index : index + 2] += (
                np.array([1 - along, along]) * (high - low) / (end - start)
            )
    return weights


def closed_ratios(table: LifeTable, ages: Ints, span: int) -> Floats:
    """Return the ratio of each five-year group, empty where it would reach the open group."""

    def group(start: Ints) -> Floats:
        lower = start.astype(np.float64)
        return np.asarray(table.person_years_above(lower) - table.person_years_above(lower + 5))

    return np.where(ages + span + 5 <= table.open_age, group(ages + span) / group(ages), np.nan)


def mean_adult_ratio(ages: Ints, seen: Floats, expected: Floats) -> tuple[float, float] | None:
    """Return both geometric means of the cohorts aged 5 to 54, if three or more have both ratios.

    Heaping cancels out in such a mean; a difference in coverage does not.
    """
    if (used := (ages >= 5) & (ages < 55) & ~np.isnan(expected)).sum() < 3:
        return None
    one, other = (float(np.exp(np.log(x[used]).mean())) for x in (seen, expected))
    return one, other
