"""What a census missed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Ints, Sex
from reporter.messages import _
from reporter.study.reading import Cell, Reader, Shape
from reporter.study.reading.words import COUNT
from reporter.study.tables.base import Table

LEAST_OMISSION, MOST_OMISSION = -0.2, 0.5


@dataclass(frozen=True)
class Omission(Table):
    """Shares of the true population, in groups of any width from age 0, the last one open."""

    ages: Ints
    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape(((COUNT,),), counts=False, open_ended=True, signed=True))
        if table.ages[0] != 0 or table.groups[-1].end is not None:
            raise table.error(
                0 if table.ages[0] else -1,
                _("the omission is not given for every age."),
                _("Begin at age 0 and end in a group like 65+. Write 0 where nobody was missed."),
            )
        by_sex = {x: np.array([*map(_share, table.cells(COUNT, x))]) for x in table.sexes(COUNT)}
        return cls(table.file, table.ages, by_sex)


def _share(cell: Cell) -> float:
    if not LEAST_OMISSION <= (share := cell.number(signed=True)) <= MOST_OMISSION:
        raise cell.error(
            _("{text} is not an omission between -0.2 and 0.5.", text=cell.text),
            _("Give the share that was missed: 0.03 for 3 per cent, or for a coverage of 0.97."),
        )
    return share
