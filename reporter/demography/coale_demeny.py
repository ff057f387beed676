"""The regional model life tables, generated from their regressions.

Source: Coale and Demeny, Regional Model Life Tables and Stable Populations, 1966.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from reporter.demography.life_table import LifeTable, coale_demeny_expectancy
from reporter.demography.types import SEX_RATIO_AT_BIRTH, Floats, Sex, Survival, both_sexes

FamilyName = Literal["west", "north", "east", "south"]
FAMILIES: tuple[FamilyName, ...] = ("west", "north", "east", "south")

LEVELS = tuple(range(1, 26))
_ALL_LEVELS = np.array(LEVELS)
LAST_PRINTED_LEVEL = 24
GROUP_AGES = np.array([0, 1, *range(5, 85, 5)])
EXACT_AGES = np.array([1, 2, 3, 4, *range(5, 85, 5)])
_GROUP_LIMITS = np.isin(EXACT_AGES, GROUP_AGES)

# Above this 1q0 the separation factors and the weights of ages 2 to 4 are constant.
_HIGH_INFANT_MORTALITY = 0.1


@dataclass(frozen=True)
class Separation:
    """Years lived in a group by those who die in it, as a function of 1q0."""

    high: float
    intercept: float
    slope: float

    def __call__(self, infant_mortality: Floats | float) -> Floats:
        falling = self.intercept + self.slope * infant_mortality
        return np.where(infant_mortality >= _HIGH_INFANT_MORTALITY, self.high, falling)


@dataclass(frozen=True)
class Regressions:
    """The constants of one family and sex. Arrays run over the closed groups, or ages 2 to 4."""

    a_linear: Floats
    b_linear: Floats
    a_log: Floats
    b_log: Floats
    child_weight: Floats
    child_slope: Floats
    infant_separation: Separation
    child_separation: Separation

    def tables(self, index: Floats) -> tuple[Floats, Floats]:
        """Return l(x) at EXACT_AGES and nLx at GROUP_AGES, on radix 1, a row for each index."""
        e = index[:, np.newaxis]
        line = self.a_linear + self.b_linear * e
        curve = 10 ** (self.a_log + self.b_log * e) / 10_000
        # The two regressions cross twice: the line rules at high mortality, the curve at low.
        high_side = math.log(10) * self.b_log * curve < self.b_linear
        nqx = np.where(line > curve, (line + curve) / 2, np.where(high_side, line, curve))

        lx = np.cumprod(1 - nqx, axis=1)
        q0, l1, l5, l80 = nqx[:, :1], lx[:, :1], lx[:, 1:2], lx[:, -1]
        weight = self.child_weight + self.child_slope * np.maximum(0, _HIGH_INFANT_MORTALITY - q0)
        k0, k1 = self.infant_separation(q0), self.child_separation(q0)
        person_years = [
            k0 + (1 - k0) * l1,
            k1 * l1 + (4 - k1) * l5,
            2.5 * (lx[:, 1:-1] + lx[:, 2:]),
            [[last * coale_demeny_expectancy(last)] for last in l80],
        ]
        survivors = [l1, weight * l1 + (1 - weight) * l5, lx[:, 1:]]
        return np.hstack(survivors), np.hstack(person_years)


@dataclass(frozen=True)
class Family:
    """One family. The male index is `pairing_intercept + pairing_slope` times the female one."""

    regressions: Mapping[Sex, Regressions]
    pairing_intercept: float
    pairing_slope: float

    def tables(self, sex: Sex, sex_ratio: float = SEX_RATIO_AT_BIRTH) -> "ModelTables":
        if sex != "both":
            return self._by_sex[sex]
        male, female = self._by_sex["male"], self._by_sex["female"]
        return ModelTables(
            both_sexes(male.lx, female.lx, sex_ratio), both_sexes(male.nLx, female.nLx, sex_ratio)
        )

    @cached_property
    def _by_sex(self) -> dict[Sex, "ModelTables"]:
        female_index = self._female_index()
        male_index = self.pairing_intercept + self.pairing_slope * female_index
        return {
            "male": ModelTables(*self.regressions["male"].tables(male_index)),
            "female": ModelTables(*self.regressions["female"].tables(female_index)),
        }

    def _female_index(self) -> Floats:
        """Bisect, for all levels at once, to the index whose e0 is 17.5 + 2.5 level."""
        target = 17.5 + 2.5 * np.array(LEVELS)
        low, high = np.full(len(LEVELS), 15.0), np.full(len(LEVELS), 90.0)
        for _ in range(50):
            middle = (low + high) / 2
            short = self.regressions["female"].tables(middle)[1].sum(axis=1) < target
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.asarray(middle)


@dataclass(frozen=True)
class ModelTables:
    """The whole levels of one family and sex, a row each. Between them, l(x) and nLx are linear."""

    lx: Floats
    nLx: Floats

    def survival(self, level: float) -> Survival:
        """Return l(x) at ages 1, 2, 3, 4, 5, 10 ... 80."""
        return Survival(EXACT_AGES, _at_level(self.lx, level))

    def survival_to(self, age: int, levels: Floats) -> Floats:
        """Return l(age) at each of several levels; NaN at one that is NaN."""
        by_level = self.lx[:, EXACT_AGES.tolist().index(age)]
        lower = np.fmin(levels, LEVELS[-2]).astype(int)
        share = levels - lower
        return np.asarray((1 - share) * by_level[lower - 1] + share * by_level[lower])

    def life_table(self, level: float) -> LifeTable:
        """Return the table in groups 0, 1-4, 5-9 ... 80+, on radix 1."""
        lx = np.append(1.0, _at_level(self.lx, level)[_GROUP_LIMITS])
        return LifeTable(GROUP_AGES, lx, _at_level(self.nLx, level))

    def level_of_survival(self, age: int, survival: float, grid: Sequence[int] = LEVELS) -> float:
        """Return the level with that l(age), interpolating on `grid`; NaN outside it."""
        return _level_of(self.lx[:, EXACT_AGES.tolist().index(age)], survival, grid)

    def level_of_expectancy(self, ex: float, grid: Sequence[int] = LEVELS, age: int = 0) -> float:
        """Return the level with that e(age), interpolating on `grid`; NaN outside it."""
        above = self.nLx[:, age <= GROUP_AGES].sum(axis=1)
        return _level_of(
            above / self.lx[:, EXACT_AGES.tolist().index(age)] if age else above, ex, grid
        )


def _at_level(rows: Floats, level: float) -> Floats:
    if not LEVELS[0] <= level <= LEVELS[-1]:
        raise ValueError(f"the level must lie between 1 and 25, got {level}")
    lower = min(int(level), LEVELS[-2])
    share = level - lower
    return np.asarray((1 - share) * rows[lower - 1] + share * rows[lower])


def _level_of(by_level: Floats, value: float, grid: Sequence[int]) -> float:
    levels = _ALL_LEVELS if grid is LEVELS else np.array(grid)
    known = by_level[levels - 1]
    # A value computed from the first or last level itself may miss it by rounding error.
    if not known[0] - 1e-9 <= value <= known[-1] + 1e-9:
        return math.nan
    return float(np.interp(value, known, levels))
