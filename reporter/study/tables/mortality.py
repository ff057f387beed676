"""Measures of mortality by age: survival ratios, probabilities of dying and death rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Ints, Sex
from reporter.messages import _
from reporter.study.ages import AgeGroup
from reporter.study.reading import ByAge, Cell, Reader, Shape
from reporter.study.reading.cells.words import COUNT
from reporter.study.tables.base import Table, not_per_person

_ABRIDGED = [AgeGroup(0, 1), AgeGroup(1, 5), *(AgeGroup(x, x + 5) for x in range(5, 85, 5))]


@dataclass(frozen=True)
class Ratios(Table):
    """Survival ratios between two censuses, by age at the first, from 0-4 to an open group."""

    ages: Ints
    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape(((COUNT, "relacion"),), counts=False, open_ended=True))
        table = table.in_five_year_groups(open_last=True, adding=False)
        if table.ages[0] != 0 or len(table.ages) < 4 or table.groups[-1].end is not None:
            raise table.error(
                0 if table.ages[0] else -1,
                _("the ratios do not run from 0-4 to an open group of 15 or more."),
                _("Give a row for each age group of the first census, the last one like 75+."),
            )
        by_sex = {sex: _values(table.cells(COUNT, sex), 10) for sex in table.sexes(COUNT)}
        return cls(table.file, table.ages, by_sex)


@dataclass(frozen=True)
class DeathProbabilities(Table):
    """nqx for 0, 1-4, 5-9 ... 80-84, NaN where the file starts later or ends earlier."""

    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape((("qx", COUNT),), counts=False))
        return cls(table.file, _abridged(table, "qx", 0))


@dataclass(frozen=True)
class DeathRates(Table):
    """Several patterns, a row each: 1q0, and then the central rates of 1-4 to 70-74."""

    by_area = False

    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        shape, needed = Shape(((COUNT,),), counts=False), _ABRIDGED.index(AgeGroup(70, 75)) + 1
        tables = reader.each_area(shape)
        patterns = [_abridged(table, COUNT, needed) for table in tables.values()]
        sexes = [sex for sex in patterns[0] if all(sex in pattern for pattern in patterns)]
        by_sex = {sex: np.array([x[sex][:needed] for x in patterns]) for sex in sexes}
        return cls(reader.file, by_sex)


def _abridged(table: ByAge, measure: str, needed: int) -> dict[Sex, Floats]:
    """Read values at the ages of an abridged table, whose first `needed` groups must be there."""
    table = table.regrouped(lambda group: group if group in _ABRIDGED else None)
    for group in (group for group in _ABRIDGED[:needed] if group not in table.groups):
        raise table.error(
            0 if group.start < table.groups[0].start else -1,
            _("age group {group} is missing, and the estimate needs it.", group=group),
            _("Add its row, keeping the groups from the youngest to the oldest."),
        )
    by_sex, rows = {}, [_ABRIDGED.index(group) for group in table.groups]
    for sex in table.sexes(measure):
        by_sex[sex] = np.full(len(_ABRIDGED), np.nan)
        by_sex[sex][rows] = _values(table.cells(measure, sex), 1)
    return by_sex


def _values(cells: Sequence[Cell], limit: int) -> Floats:
    for cell in cells:
        if not 0 < cell.number() < limit:
            raise not_per_person(cell, limit)
    return np.array([cell.number() for cell in cells])
