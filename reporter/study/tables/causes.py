"""Deaths by cause, age and sex."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex
from reporter.study.reading import Reader
from reporter.study.reading.causes import DEATHS
from reporter.study.tables.base import Table
from reporter.study.tables.drawing import Drawing, Sampling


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
