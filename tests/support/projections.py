"""Synthetic series and assumptions for the projections, made without the package."""

import numpy as np

from support import through_time
from support.studies import groups, table
from support.through_time import SEXES, TREND, by_year

RATES = f'{TREND}rates = "r"\n'
PROJECTION = '[estimate.m]\nmethod = "mortality-projection"\ntrend = "t"\n'
COMPONENTS = '[estimate.c]\nmethod = "population-projection"\npopulation = "b"\nfertility = "f"\n'
FIVES = groups(0, 85)
PEOPLE = 50_000 * np.exp(-0.01 * np.arange(0, 90, 5) - (np.arange(0, 90, 5) / 80) ** 6)
PATTERN = np.array([0.1, 0.25, 0.28, 0.2, 0.12, 0.04, 0.01])


def walking(index, b=1.0, noise=0.0, seed=1, **keys):
    """Return rates whose logarithms move by b times an `index`, by year or by sex and year."""
    random = np.random.default_rng(seed)

    def rates(year, sex):
        start = through_time.rates(2010, sex)
        return start * np.exp(b * index.get(sex, index)[year] + random.normal(0, noise, len(start)))

    return by_year(list(index.get("hombres", index)), rates, **keys)


def falling(years, fall=0.02):
    return {year: -fall * (year - 2010) for year in years}


def population(counts=PEOPLE, sexes=SEXES, ages=FIVES):
    return table(ages, **dict.fromkeys(sexes, counts))


def fertility(children=2.4):
    return table(groups(15, 50)[:-1], tasa=children * PATTERN / 5)


def migration(periods, share=0.01):
    """Return net immigrants who are a share of each group of `PEOPLE`."""
    return by_year(periods, lambda _period, _sex: share * PEOPLE, head="periodo", ages=FIVES)
