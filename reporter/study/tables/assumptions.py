"""What a projection assumes: life expectancy, fertility and migration in the years ahead."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Sex
from reporter.messages import _
from reporter.study.reading import ByAge, Cell, Reader
from reporter.study.tables.base import Table, sex_columns
from reporter.study.tables.over_time import BySpan, CountsOverTime, OverTime, shape_of_rates
from reporter.study.tables.population import Migration

_E0 = (15, 110)
_LARGEST_GAIN = 10
_FERTILE = (10, 55)
_MOST_CHILDREN = 15


def _between(cell: Cell, low: float, high: float) -> float:
    if not low <= (value := cell.number(signed=True)) <= high:
        raise cell.error(
            _("{text} is not between {low} and {high}.", text=cell.text, low=low, high=high),
            _("Check the figure against its source."),
        )
    return value


class YearlyExpectancy(BySpan):
    """Life expectancy at birth."""

    shape = shape_of_rates("e0")

    @classmethod
    def _number(cls, cell: Cell) -> float:
        return _between(cell, *_E0)


@dataclass(frozen=True)
class Gains(Table):
    """The years of e0 gained in five years, from each of some `levels` of it."""

    by_area = False

    levels: Floats
    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.records()
        cells = table.column("e0")
        for below, above in pairwise(cells):
            if above.number() <= below.number():
                cause = _("{text} is not above the level before it.", text=above.text)
                raise above.error(cause, _("List the levels of e0 from the lowest to the highest."))
        gains = {
            sex: np.array([_between(x, -_LARGEST_GAIN, _LARGEST_GAIN) for x in table.column(name)])
            for sex, name in sex_columns(table).items()
        }
        return cls(reader.file, np.array([_between(x, *_E0) for x in cells]), gains)


class Fertility(OverTime):
    """Births a year per woman, or their pattern on any scale, in five-year groups."""

    shape = replace(shape_of_rates("tasa"), sexless=True)
    may_be_timeless = True

    @classmethod
    def _regrouped(cls, table: ByAge) -> ByAge:
        for row, group in enumerate(table.groups):
            if group.start not in range(*_FERTILE, 5) or group.end != group.start + 5:
                raise table.error(
                    row,
                    _("{group} is not a group that the estimate can use.", group=group),
                    _("Give the rates of five-year groups, within 10-14 to 50-54."),
                )
        return table


class TotalFertility(BySpan):
    """Children per woman."""

    shape = replace(shape_of_rates("tgf"), sexless=True)
    may_be_timeless = True

    @classmethod
    def _number(cls, cell: Cell) -> float:
        return _between(cell, 0, _MOST_CHILDREN)


class YearlyMigration(CountsOverTime):
    """Net immigrants in the whole of each span. Emigration is negative."""

    shape = Migration.shape
