"""Projections whose distance from a synthetic trend is known, made without the package."""

import numpy as np

from support.outside import lines
from support.through_time import COUNTED, SEXES, by_year, rates

AGES = np.array([0, 1, *range(5, 90, 5)])
TREND = COUNTED


def expectancies(own):
    """Return e(x) with a constant force in each group."""
    alive = np.exp(-np.cumsum(np.append(0, np.diff(AGES) * own[:-1])))
    lived = (alive - np.append(alive[1:], 0)) / own
    return np.cumsum(lived[::-1])[::-1] / alive


def official_e0(years, gap=0.0, women=None):
    """Return a series that is some years above the trend's e0."""
    gaps = dict(zip(SEXES, (gap, gap if women is None else women), strict=True))
    rows = ([x, *(f"{expectancies(rates(x, y))[0] + gaps[y]:.2f}" for y in SEXES)] for x in years)
    return lines([["anio", *(f"e0_{sex}" for sex in SEXES)], *rows])


def official_tables(years, young_adults=1.0):
    """Return life tables whose rates at 15-44 are some times the trend's."""
    factor = np.where((AGES >= 15) & (AGES < 45), young_adults, 1)
    rows = (
        [year, age, *(f"{x:.3f}" for x in ex)]
        for year in years
        for age, *ex in zip(
            AGES, *(expectancies(factor * rates(year, x)) for x in SEXES), strict=True
        )
    )
    return lines([["anio", "edad", *(f"ex_{sex}" for sex in SEXES)], *rows])


def old_rates(years):
    """Return the trend's own rates for earlier years, which waver but for the first and last."""
    waver = dict.fromkeys(years[1:-1:2], 1.02)
    return by_year(years, lambda year, sex: rates(year, sex) * waver.get(year, 1))


def comparison(*keys):
    return '[estimate.c]\nmethod = "projection-comparison"\n' + "\n".join(keys) + "\n"


def own_projection(rates_table="old", to=2030, name="j"):
    """Fit a projection on a table of rates."""
    return (
        f'[estimate.{name}-base]\nmethod = "mortality-trend"\nrates = "{rates_table}"\n'
        f'[estimate.{name}]\nmethod = "mortality-projection"\ntrend = "{name}-base"\nto = {to}\n'
    )
