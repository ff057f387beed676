"""Mean ages at marriage, at the birth of children and at infant death.

Source of the singulate mean age: Hajnal, Population Studies 7(2), 1953. Groups are five years
wide and named by their first age.
"""

import numpy as np

from reporter.demography.types import Floats, Ints

EARLIEST_MARRIAGE = 15


def mean_age(ages: Ints, weights: Floats) -> float:
    """Return Σ (x + 2.5) B(x) / Σ B(x)."""
    return float((ages + 2.5) @ weights / weights.sum())


def median_age(ages: Ints, weights: Floats) -> float:
    """Return the age that halves the events, spread evenly within each group."""
    reached = np.cumsum(weights) / weights.sum()
    group = int(np.searchsorted(reached, 0.5))
    return float(ages[group] + 5 - 5 * (reached[group] - 0.5) * weights.sum() / weights[group])


def never_marrying(single: Floats) -> float:
    """Return u, the mean of the proportions single on either side of the limit."""
    return float(single[-2:].mean())


def singulate_mean_age(single: Floats) -> float:
    """Return (15 + 5 Σ U(x) - w u) / (1 - u), given U from 15-19 to the group that starts at w."""
    limit, never = EARLIEST_MARRIAGE + 5 * (len(single) - 1), never_marrying(single)
    return float((EARLIEST_MARRIAGE + 5 * single[:-1].sum() - limit * never) / (1 - never))


def first_marriages(single: Floats, population: Floats) -> tuple[Floats, Floats]:
    """Return ages at first marriage, and the marriages that this population has at each.

    Both arguments run from 15-19 to the group that starts at the limit. Groups are halved by
    Newton's formula, so that the fall in U between two of them meets the people between their
    middles.
    """
    n = population
    edge = (3 * n[0] - 4 * n[1] + n[2]) / 16
    younger = n[:-1] / 2 + np.append(edge, (n[:-2] - n[2:]) / 16)
    between = n[:-2] - younger[:-1] + younger[1:]
    marriages = np.append((1 - single[0]) * younger[0], -np.diff(single[:-1]) * between)
    return np.append(16.25, 20.0 + 5 * np.arange(len(between))), marriages


def mean_age_at_marriage(ages: Floats, marriages: Floats) -> float:
    """Return the population's mean age at first marriage, from `first_marriages`."""
    return float(ages @ marriages / marriages.sum())


def infant_separation(completed: Ints, widths: Ints, unit_years: Floats, deaths: Floats) -> float:
    """Return f0, the mean age at death in years, placing deaths at the middle of their group."""
    return float(((completed + widths / 2) * unit_years) @ deaths / deaths.sum())
