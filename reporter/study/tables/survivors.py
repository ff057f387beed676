"""The l(x) column of a life table."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from reporter.demography.types import Sex, Survival
from reporter.messages import _
from reporter.study.ages import exact_age
from reporter.study.grid import Cell, Grid
from reporter.study.tables.base import AGE_COLUMN, Table, sex_columns


@dataclass(frozen=True)
class Survivors(Table):
    """The file gives l(x) on 0..1, or on any radix if it has a row for age 0.

    A lone column `lx` is of both sexes.
    """

    by_sex: Mapping[Sex, Survival]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        cells = grid.column(AGE_COLUMN)
        ages = [exact_age(cell) for cell in cells]
        for cell, (above, age) in zip(cells[1:], pairwise(ages), strict=True):
            if age <= above:
                raise cell.error(
                    _("age {age} comes after age {above}.", age=age, above=above),
                    _("Give each age once, from the youngest to the oldest."),
                )
        if ages == [0]:
            raise cells[0].error(_("the table has no age above 0."), _("Add the other ages."))
        unnamed: dict[Sex, str] = {"both": "lx"}
        columns = (unnamed if "lx" in grid.columns else sex_columns(grid)).items()
        return cls(grid.file, {sex: _survival(ages, grid.column(name)) for sex, name in columns})


def _survival(ages: list[int], cells: list[Cell]) -> Survival:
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
    curve = Survival(np.array(ages), np.array([cell.number() / radix for cell in cells]))
    return curve.where(curve.ages > 0)
