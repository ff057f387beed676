"""The vocabulary that every layer shares."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

Sex = Literal["male", "female", "both"]
SEXES: tuple[Sex, ...] = ("male", "female", "both")
TWO_SEXES: tuple[Sex, Sex] = ("male", "female")

SEX_RATIO_AT_BIRTH = 1.05
RADIX = 100_000
# Standard errors on either side of a normal interval at 95 per cent.
Z95 = 1.959964


@dataclass(frozen=True)
class Survival:
    """Survival from birth on 0..1: l(x) at exact ages above 0 or, if `grouped`, 5Lx / (5 l0)."""

    ages: Ints
    values: Floats
    grouped: bool = False

    def where(self, chosen: Mask) -> Self:
        return type(self)(self.ages[chosen], self.values[chosen], self.grouped)

    def at(self, ages: Ints) -> Floats:
        """Return the values at ages that the curve has; it never interpolates."""
        if not set(self.ages.tolist()).issuperset(np.ravel(ages).tolist()):  # Faster than isin.
            raise ValueError(f"the curve has ages {self.ages}, not all of {ages}")
        return self.values[np.searchsorted(self.ages, ages)]


@dataclass(frozen=True)
class AgeCounts:
    """People by contiguous age groups, each named by its first age. The last group is open."""

    ages: Ints
    counts: Floats

    @property
    def open_age(self) -> int:
        return int(self.ages[-1])

    def summed(self, limits: Ints) -> "AgeCounts":
        """Add the groups from each limit to the next. Each limit must begin a group."""
        return AgeCounts(limits, np.add.reduceat(self.counts, np.searchsorted(self.ages, limits)))

    def between(self, first_age: int, open_age: int) -> Self:
        """Drop the groups under `first_age`, and merge those from `open_age` up."""
        closed = (self.ages >= first_age) & (self.ages < open_age)
        return type(self)(
            np.append(self.ages[closed], open_age),
            np.append(self.counts[closed], self.counts[self.ages >= open_age].sum()),
        )


@dataclass(frozen=True, order=True)
class Span:
    """Decimal years. In a series, `label` is its variant in results.csv: 2020, or 2015-2020."""

    start: float
    end: float
    label: str = ""

    @property
    def date(self) -> float:
        return (self.start + self.end) / 2

    @property
    def years(self) -> float:
        return self.end - self.start

    def shared_with(self, start: float, end: float) -> float:
        """Return the years that it has in common with another stretch."""
        return max(0.0, min(self.end, end) - max(self.start, start))


def sexes_within(sex: Sex) -> tuple[Sex, ...]:
    """Return men and women for both sexes, and otherwise that sex alone."""
    return TWO_SEXES if sex == "both" else (sex,)


def is_abridged(age: int) -> bool:
    """Say whether an age begins one of the groups 0, 1-4, 5-9 ..."""
    return age == 1 or age % 5 == 0


def abridged_rows(ages: Ints) -> Ints:
    return np.flatnonzero([is_abridged(age) for age in ages.tolist()])


def shared_ages(limits: Iterable[Ints]) -> list[int]:
    return sorted(set.intersection(*(set(ages.tolist()) for ages in limits)))


def both_sexes(male: Floats | float, female: Floats | float, sex_ratio: float) -> Floats:
    """Return (s male + female) / (1 + s), for s boys born for each girl."""
    return np.asarray((sex_ratio * male + female) / (1 + sex_ratio), dtype=np.float64)


def ratio_or_nan(numerator: Floats, denominator: Floats) -> Floats:
    """Divide, giving NaN (an empty cell) where the denominator is 0."""
    empty = np.full(np.shape(numerator), np.nan)
    np.divide(numerator, denominator, out=empty, where=denominator != 0)
    return empty


def both_or_own(by_sex: Mapping[Sex, AgeCounts]) -> Mapping[Sex, AgeCounts]:
    """Add the counts of both sexes, if each has its own."""
    if "male" not in by_sex or "female" not in by_sex:
        return by_sex
    total = AgeCounts(by_sex["male"].ages, by_sex["male"].counts + by_sex["female"].counts)
    return {**by_sex, "both": total}


def above(counts: Floats) -> Floats:
    """Return the counts of each group and all those after it."""
    return np.cumsum(counts[::-1])[::-1]
