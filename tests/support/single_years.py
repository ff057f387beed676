"""A synthetic stable population and its deaths by single years, under a smooth known mortality."""

from dataclasses import dataclass

import numpy as np

from support.studies import groups, table

_STEP = 0.01
_AGES = np.arange(0, 125, _STEP) + _STEP / 2


@dataclass(frozen=True)
class Law:
    """A hazard that falls in childhood, has a hump in youth, and is logistic in old age."""

    infancy: float = 0.02
    hump: float = 0.001
    at_80: float = 0.08
    slope: float = 0.1

    @property
    def hazard(self):
        childhood = self.infancy * (7 * np.exp(-8 * _AGES) + 0.14 * np.exp(-0.45 * _AGES))
        youth = self.hump * np.exp(-4 * np.log(_AGES / 24) ** 2)
        odds = self.at_80 * np.exp(self.slope * (_AGES - 80))
        return childhood + 0.0002 + youth + odds / (1 + odds)

    @property
    def alive(self):
        return np.exp(-_STEP * (np.cumsum(self.hazard) - self.hazard / 2))

    @property
    def e0(self):
        return _STEP * self.alive.sum()

    @property
    def nqx(self):
        return -np.expm1(-_STEP * self.hazard.reshape(125, -1).sum(axis=1))

    def counts(self, births, open_age):
        people = births * _STEP * np.exp(-0.01 * _AGES) * self.alive
        limits = [*range(open_age + 1), 200]
        return [np.histogram(_AGES, limits, weights=x)[0] for x in (people, people * self.hazard)]


MEN, WOMEN = Law(), Law(0.016, 0.0003, 0.055)


def single_year_tables(
    births=100_000, open_age=100, seed=None, laws=None, people=1.0, deaths=1.0, heaping=0.0
):
    """Return `p` and `d`. `people` and `deaths` multiply the counts, and may be by age.

    With a `seed` the deaths are drawn. `heaping` moves that share of the people from the ages
    beside each multiple of five to it, and may be by sex.
    """
    random, columns = np.random.default_rng(seed), {"p": {}, "d": {}}
    laws = laws or {"hombres": MEN, "mujeres": WOMEN}
    for (name, law), moved in zip(laws.items(), np.broadcast_to(heaping, len(laws)), strict=True):
        living, dying = law.counts(births, open_age)
        for age in range(20, open_age - 1, 5):
            living[age] += moved * (living[age - 1] + living[age + 1])
            living[[age - 1, age + 1]] *= 1 - moved
        columns["p"][name] = living * people
        columns["d"][name] = dying * deaths if seed is None else random.poisson(dying * deaths)
    return {key: table(groups(0, open_age, 1), **own) for key, own in columns.items()}


def by_age(changes, open_age=100):
    """Return factors of 1, but for some ages."""
    return np.array([changes.get(age, 1.0) for age in range(open_age + 1)])
