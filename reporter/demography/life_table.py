"""Life tables, abridged or complete. Columns are named as in the R package DemoTools."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import RADIX, Floats, Ints, Sex, above, abridged_rows, both_sexes

CORONA_AGE = 85
COALE_DEMENY_AGE = 80


@dataclass(frozen=True)
class LifeTable:
    """Survivors and person-years from birth; all else follows. The last group is open."""

    ages: Ints
    lx: Floats
    nLx: Floats

    @classmethod
    def from_survivors(cls, ages: Ints, lx: Floats, nAx: Floats, open_expectancy: float) -> Self:
        """Build with nLx = n l(x+n) + nAx ndx in the closed groups, and T(w) = e(w) l(w)."""
        closed = np.diff(ages) * lx[1:] - nAx * np.diff(lx)
        return cls(ages, lx, np.append(closed, open_expectancy * lx[-1]))

    @property
    def radix(self) -> float:
        return float(self.lx[0])

    @property
    def open_age(self) -> int:
        return int(self.ages[-1])

    @property
    def is_complete(self) -> bool:
        """Whether it is by single years at every age, and not only in childhood."""
        return 5 < self.open_age == len(self.ages) - 1

    @property
    def ndx(self) -> Floats:
        return np.concatenate([self.lx[:-1] - self.lx[1:], self.lx[-1:]])

    @property
    def nqx(self) -> Floats:
        return self.ndx / self.lx

    @property
    def nMx(self) -> Floats:
        return self.ndx / self.nLx

    @property
    def nAx(self) -> Floats:
        """Years lived in the group by those who die in it; half its width if nobody does."""
        widths, deaths = np.diff(self.ages), self.ndx[:-1]
        lived = self.nLx[:-1] - widths * self.lx[1:]
        return np.append(np.divide(lived, deaths, out=widths / 2, where=deaths > 0), self.ex[-1])

    @property
    def Tx(self) -> Floats:
        return above(self.nLx)

    @property
    def ex(self) -> Floats:
        return self.Tx / self.lx

    def dying(self, start: int, end: int) -> float | None:
        """Return the probability of dying between two ages, if the table has them."""
        lx = dict(zip(self.ages.tolist(), self.lx.tolist(), strict=True))
        return 1 - lx[end] / lx[start] if start in lx and end in lx else None

    def expectancy(self, age: int) -> float | None:
        found: float | None = dict(zip(self.ages.tolist(), self.ex.tolist(), strict=True)).get(age)
        return found

    def scaled(self, radix: float) -> Self:
        factor = radix / self.radix
        return type(self)(self.ages, self.lx * factor, self.nLx * factor)

    def in_five_year_groups(self) -> Self:
        return self._added_from(np.flatnonzero(self.ages % 5 == 0))

    def abridged(self) -> Self:
        """Add up a complete table in groups 0, 1-4, 5-9 ...; any other stays as it is."""
        if not self.is_complete:
            return self
        return self._added_from(abridged_rows(self.ages))

    def regrouped(self, ages: Ints) -> Self:
        """Add up in groups that begin at some of its ages."""
        return self._added_from(np.searchsorted(self.ages, ages))

    def _added_from(self, starts: Ints) -> Self:
        return type(self)(self.ages[starts], self.lx[starts], np.add.reduceat(self.nLx, starts))

    def birth_survival_ratio(self, span: int) -> float:
        """Return 5L0 / (5 l0) for a span of 5 years, and 5L5 / (5 l0) for one of 10."""
        return float(self.in_five_year_groups().nLx[span // 5 - 1] / (5 * self.radix))

    def survival_ratios(self, span: int) -> tuple[Ints, Floats]:
        """Return ages and 5L(x+span) / 5Lx. The last ratio is the open T(w) / T(w-span)."""
        table, steps = self.in_five_year_groups(), span // 5
        closed = table.nLx[steps:-1] / table.nLx[: -1 - steps]
        return table.ages[:-steps], np.append(closed, table.Tx[-1] / table.Tx[-1 - steps])

    def person_years_above(self, ages: Floats) -> Floats:
        """Return T(x) at any age.

        Inside a closed group l(x) is linear, scaled to keep the group's own nLx. In the open
        group the force of mortality is constant: T(x) = T(w) exp(-(x - w) / e(w)).
        """
        within = np.minimum(ages, self.open_age)
        group = np.searchsorted(self.ages[:-1], within, side="right") - 1
        u = (within - self.ages[group]) / np.diff(self.ages)[group]
        start, end = self.lx[group], self.lx[group + 1]
        share_lived = u * (2 * start + u * (end - start)) / (start + end)
        left = self.Tx[group] - self.nLx[group] * share_lived
        return np.asarray(left * np.exp(-(ages - within) / self.ex[-1]))


def of_both_sexes(male: LifeTable, female: LifeTable, sex_ratio: float) -> LifeTable:
    """Return the table of s boys and one girl, from two tables on the same ages."""
    female = female.scaled(male.radix)
    lx, nLx = both_sexes(male.lx, female.lx, sex_ratio), both_sexes(male.nLx, female.nLx, sex_ratio)
    return LifeTable(male.ages, lx, nLx)


def sex_gap(tables: Mapping[Sex, LifeTable]) -> float:
    """Return the years by which women outlive men."""
    return float(tables["female"].ex[0] - tables["male"].ex[0])


def gain_under_five(table: LifeTable, other: LifeTable) -> float:
    """Return the years that e0 would gain with the other table's mortality under age 5."""
    own, theirs = table.in_five_year_groups(), other.in_five_year_groups().scaled(1)
    return float(theirs.nLx[0] + theirs.lx[1] * own.ex[1] - own.ex[0])


def separation_of_first_group(table: LifeTable) -> float:
    """Return f, the share of their five years lived by those who die at 0-4."""
    return float(table.in_five_year_groups().nAx[0] / 5)


def corona_expectancy(survival_85: float) -> float:
    """Return e(85) from T85 = 6.23 l(85) - 11672.27, a relation fitted on radix 100 000.

    Source: Corona, Determinación de la mortalidad por medio de las técnicas de William Brass,
    CELADE, 1972. It is not positive for l(85) under 0.018736.
    """
    return 6.23 - 11672.27 / (RADIX * survival_85)


def logarithmic_expectancy(survival_85: float) -> float:
    """Return e(85) from T85 = l(85) log10 l(85), a rule that holds on radix 100 000."""
    return math.log10(RADIX * survival_85)


def coale_demeny_expectancy(survival_80: float) -> float:
    """Return e(80) = 3.725 + 6.25 l(80), on radix 1 (Coale and Demeny, 1966)."""
    return 3.725 + 6.25 * survival_80
