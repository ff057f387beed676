"""Deaths by cause, age and sex."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.reading import Reader
from reporter.study.reading.causes import DEATHS
from reporter.study.tables.base import Table
from reporter.study.tables.drawing import Drawing, Sampling

# What rounding may add to a sum of shares, and how many whole sums are no coincidence.
_ROUNDING, _MANY = 0.025, 6


@dataclass(frozen=True)
class DeathsByCause(Table):
    """`counts` have a row for each of the `causes`, as written. The last group is open."""

    ages: Ints
    causes: tuple[str, ...]
    counts: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        tables = reader.by_cause().tables
        first = next(iter(tables.values()))
        counts = {
            sex: np.array([table.numbers(DEATHS, sex) for table in tables.values()])
            for sex in first.sexes(DEATHS)
        }
        if _are_shares(list(counts.values())):
            raise InputError(
                Place(first.file),
                _("the figures add up to 100 or to 1 in each age group or cause, as shares do."),
                _("Give numbers of deaths, not percentages: the ages are weighted by them."),
            )
        return cls(first.file, first.ages, tuple(tables), counts)

    @property
    def by_sex(self) -> Mapping[Sex, Floats]:
        """The counts, with those of both sexes if each has its own."""
        if all(sex in self.counts for sex in TWO_SEXES):
            return {**self.counts, "both": self.counts["male"] + self.counts["female"]}
        return self.counts

    @property
    def sampling(self) -> Sampling:
        return "poisson"

    def drawn(self, drawing: Drawing) -> Self:
        return replace(self, counts={sex: drawing.poisson(x) for sex, x in self.counts.items()})


def _are_shares(by_sex: list[Floats]) -> bool:
    """Say whether every age group, or every cause, adds up to 100 or to 1."""
    has_decimals = any((own % 1).any() for own in by_sex)
    for axis in (0, 1):
        sums = np.concatenate([own.sum(axis=axis) for own in by_sex])
        sums = sums[sums > 0]
        wholes = (100, 1) if has_decimals else (100,)
        if len(sums) >= (2 if has_decimals else _MANY) and any(
            np.allclose(sums, whole, rtol=_ROUNDING) for whole in wholes
        ):
            return True
    return False
