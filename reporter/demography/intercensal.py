"""A stationary population from two censuses ten years apart.

Source: Brass, Seminario sobre métodos para medir variables demográficas, CELADE, Serie DS,
no. 9, 1973. Arrays run over five-year groups from 0-4 on.
"""

import math

import numpy as np

from reporter.demography.types import Floats


def working_interval(years: float) -> int:
    """Return the multiple of 5 within half a year, if there is one, or else the nearest year."""
    multiple = 5 * max(1, round(years / 5))
    return multiple if abs(years - multiple) <= 0.5 else max(1, math.floor(years + 0.5))


def growth_rate(first_total: float, second_total: float, years: float) -> float:
    """Return r = ln(N2 / N1) / t."""
    return math.log(second_total / first_total) / years


def moved(counts: Floats, rate: float, years: float) -> Floats:
    """Return a census as it would have been `years` later: N exp(r years)."""
    return counts * math.exp(rate * years)


def chained_population(first_groups: Floats, ratios: Floats) -> Floats:
    """Return 5L(x+10) = 5Lx 10P(x), in two chains, from 5L0, 5L5 and the closed groups' ratios."""
    person_years = list(first_groups)
    for ratio in ratios:
        person_years.append(person_years[-2] * ratio)
    return np.array(person_years)


def consistent_closing(chains: Floats, open_ratio: float) -> float:
    """Return T(w+10) = (5Lw + 5L(w+5)) P / (1 - P), as P is T(w+10) / T(w); NaN if P >= 1."""
    if open_ratio >= 1:
        return math.nan
    return float(chains[-2:].sum() * open_ratio / (1 - open_ratio))


def last_group_closing(chains: Floats, open_ratio: float) -> float:
    """Return T(w+10) = 5Lw P, which understates the open group; NaN if P >= 1."""
    return float(chains[-2] * open_ratio) if open_ratio < 1 else math.nan


def five_year_ratios(ratios: Floats) -> Floats:
    """Return 5P(x) = (10P(x-5) 10P(x))^(1/4), from age 5, given the closed groups' ratios."""
    return (ratios[:-1] * ratios[1:]) ** 0.25


def smoothed_population(first_groups: Floats, ratios_5: Floats) -> Floats:
    """Return 5L0, 5L5 and then 5L(x+5) = 5Lx 5P(x)."""
    return np.append(first_groups, first_groups[-1] * np.cumprod(ratios_5))
