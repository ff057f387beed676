"""The l(x) column of a life table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from reporter.demography.types import Ints, Sex, Survival
from reporter.messages import _
from reporter.study.reading import Cell, Reader, Shape
from reporter.study.reading.cells.words import COUNT
from reporter.study.tables.base import Table

SURVIVORS = Shape((("lx", "sobrevivientes", COUNT),), counts=False, gaps=True)


@dataclass(frozen=True)
class Survivors(Table):
    """The file gives l(x) on 0..1, or on any radix if it has a row for age 0.

    A group stands for the age at which it begins.
    """

    by_sex: Mapping[Sex, Survival]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(SURVIVORS)
        for row, (above, group) in enumerate(pairwise(table.groups), start=1):
            if group.start == above.start:
                cause = _(
                    "age group {group} repeats or overlaps {above}.", group=group, above=above
                )
                raise table.error(row, cause, _("Give each age once."))
        if not table.ages.any():
            raise table.error(0, _("the table has no age above 0."), _("Add the other ages."))
        curves = {x: _survival(table.ages, table.cells("lx", x)) for x in table.sexes("lx")}
        return cls(table.file, curves)


def _survival(ages: Ints, cells: Sequence[Cell]) -> Survival:
    radix = cells[0].number() if ages[0] == 0 else 1.0
    for cell in cells:
        if not 0 < cell.number() <= radix:
            raise cell.error(
                _(
                    "{text} survivors are impossible out of {radix:g} births.",
                    text=cell.text,
                    radix=radix,
                ),
                _("Give l(x) above 0 and up to 1, or begin with a row for age 0 and the radix."),
            )
    curve = Survival(ages, np.array([cell.number() / radix for cell in cells]))
    return curve.where(curve.ages > 0)
