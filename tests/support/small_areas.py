"""Synthetic small areas, whose deaths are Poisson at the UN's rates for Chile times a level."""

import numpy as np

from reporter.demography import topals
from support.modern import Observed
from support.studies import groups, table

LIMITS = np.array([0, 1, *range(5, 85, 5)])
LABELS = ["0", "1-4", *groups(5, 80)]
SEXES = {"hombres": "male", "mujeres": "female"}
TOPALS = """[estimate.t]
method = "topals"
population = "p"
deaths = "d"
"""
WITH_REGION = TOPALS + 'standard_population = "rp"\nstandard_deaths = "rd"\n'

_EDGES = np.arange(0, 120.05, 0.1)
_MIDDLES = _EDGES[1:] - 0.05


def _survival(sex, level):
    return Observed(code="CHL", year=2010, sex=sex).survival(_EDGES) ** level


def true_e0(sex, level=1.0):
    return float(np.trapezoid(_survival(sex, level), _EDGES))


def expected(sex, people, level=1.0, limits=LIMITS):
    """Return the people and yearly deaths of a stable population that grows by 1 per cent."""
    lx, born = _survival(sex, level), np.exp(-0.01 * _MIDDLES)
    alive, dying = born * (lx[1:] + lx[:-1]) / 20, -born * np.diff(lx)
    grouped = (np.histogram(_MIDDLES, [*limits, 200], weights=x)[0] for x in (alive, dying))
    return tuple(x * people / alive.sum() for x in grouped)


def counts(inhabitants, level=1.0, seed=None):
    """Return population and deaths by column. With no `seed`, the deaths are those expected."""
    random, people, deaths = np.random.default_rng(seed), {}, {}
    for column, sex in SEXES.items():
        own = level[sex] if isinstance(level, dict) else level
        people[column], deaths[column] = expected(sex, inhabitants / 2, own)
        if seed is not None:
            people[column] = np.round(people[column]).astype(int)
            deaths[column] = random.poisson(deaths[column])
    return people, deaths


def area_tables(inhabitants=10_000, level=1.0, seed=None, region=2_000_000):
    columns = (*counts(inhabitants, level, seed), *counts(region))
    return {x: table(LABELS, **y) for x, y in zip(("p", "d", "rp", "rd"), columns, strict=True)}


def simulate(inhabitants, prior_deaths, tables, level=None, years=1, seed=1):
    """Return the root mean square error of women's e0, and how often its interval holds the truth.

    Unless a `level` is given, the areas' levels differ by 12 per cent around the region's.
    """

    def infant(_rate):
        return 0.14

    random, (people, deaths) = np.random.default_rng(seed), expected("female", 1e7)
    standard = topals.standard_of(topals.Counts(LIMITS, deaths, people), infant)
    stationary, errors, covered = topals.life_table(standard, infant).nLx, [], 0
    for _table in range(tables):
        own = level or random.lognormal(0, 0.12)
        people, deaths = expected("female", years * inhabitants / 2, own)
        if not (drawn := random.poisson(deaths)).any() and not prior_deaths:
            continue
        area = topals.Counts(LIMITS, drawn.astype(float), people)
        fit = topals.fit(area, standard, stationary, [0, 1, 10, 20, 40, 70], 1, prior_deaths)
        errors.append(topals.life_table(fit.log_rates, infant).ex[0] - true_e0("female", own))
        covered += abs(errors[-1]) <= 1.96 * topals.expectancy_errors(fit, infant, LIMITS[:1])[0][0]
    return float(np.sqrt(np.mean(np.square(errors)))), covered / len(errors)
