"""Synthetic populations of known mortality, made without any code of the package."""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from support.studies import ROOT, groups, table

STEP = 0.02
AGES = np.arange(0, 115, STEP) + STEP / 2


@cache
def _standard():
    with (ROOT / "standards/tables/brass-general.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(line for line in file if not line.startswith("#")))[2:]
    ages, lx = np.array([(float(row[0]), float(row[2])) for row in rows]).T
    logits = 0.5 * np.log((1 - lx) / lx)
    # Beyond the standard: steep in the first weeks of life, and past age 85.
    early = [-9, logits[0] - 0.6, logits[0] - 0.25]
    return np.r_[0, 0.02, 0.2, ages, 95, 130], np.r_[early, logits, 3.6, 16]


@dataclass(frozen=True)
class Mortality:
    """A logit transform of Brass's standard, made continuous by interpolating its logits."""

    alpha: float
    beta: float = 1.0

    def survival(self, age):
        ages, logits = _standard()
        return 1 / (1 + np.exp(2 * (self.alpha + self.beta * np.interp(age, ages, logits))))

    def person_years(self, start, end=200):
        return STEP * self.survival(AGES[(start <= AGES) & (end > AGES)]).sum()

    @property
    def e0(self):
        return self.person_years(0)

    def census(self, limits, year=0.0, growth=0.025):
        """Count a stable population at some date, between age limits and above the last."""
        people = 100_000 * STEP * np.exp(growth * (year - AGES)) * self.survival(AGES)
        return np.histogram(AGES, [*limits, 200], weights=people)[0].tolist()


MALE, FEMALE = Mortality(-0.25, 1.0), Mortality(-0.35, 0.95)


def census_table(year=0.0, first=0, open_age=75, width=5, growth=0.025):
    limits = range(first, open_age + 1, width)
    return table(
        groups(first, open_age, width),
        hombres=MALE.census(limits, year, growth),
        mujeres=FEMALE.census(limits, year, growth),
    )


def survivors_table(ages=(1, *range(5, 90, 5)), male=MALE, female=FEMALE):
    return table(ages, hombres=male.survival(ages).tolist(), mujeres=female.survival(ages).tolist())


def first_groups(count=2):
    """Return the true 5L0, 5L5 and so on, as the option of an intercensal estimate."""
    male, female = (
        [float(100_000 * truth.person_years(x, x + 5)) for x in range(0, 5 * count, 5)]
        for truth in (MALE, FEMALE)
    )
    return f"first_groups = {{ male = {male}, female = {female} }}\n"


def emigration_tables(years, growth=0.025):
    """Return the later census, and the net migration by cohort, when the young leave all along.

    The rate of leaving peaks at 2 per cent a year, at age 25.
    """
    limits, counted, net = [*range(0, 80, 5), 200], {}, {}
    for name, truth in (("hombres", MALE), ("mujeres", FEMALE)):
        people = 100_000 * STEP * np.exp(-growth * AGES) * truth.survival(AGES)
        gone = np.zeros(len(AGES))
        for year in np.arange(0, years, 0.25):
            leaving = people * 0.25 * 0.02 * np.exp(-(((AGES + year - 25) / 12) ** 2))
            gone += leaving
            surviving = truth.survival(AGES + year + 0.25) / truth.survival(AGES + year)
            people = (people - leaving) * surviving
        counted[name] = np.histogram(AGES, limits, weights=people)[0].tolist()
        net[name] = np.histogram(AGES, limits, weights=-gone)[0].tolist()
    return table(groups(years, 75 + years), **counted), table(groups(0, 75), **net)


def deaths_table(year, open_age, registered=1.0, growth=0.025):
    """Return one year's deaths of the stable population, in five-year groups."""
    columns = {}
    for name, truth in (("hombres", MALE), ("mujeres", FEMALE)):
        dying = truth.survival(AGES - STEP / 2) - truth.survival(AGES + STEP / 2)
        deaths = registered * 100_000 * np.exp(growth * (year - AGES)) * dying
        columns[name] = np.histogram(AGES, [*range(0, open_age + 1, 5), 200], weights=deaths)[
            0
        ].tolist()
    return table(groups(0, open_age), **columns)
