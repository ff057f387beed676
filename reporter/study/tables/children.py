"""Children ever born and surviving, by age of the women."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Ints
from reporter.errors import Place
from reporter.messages import _
from reporter.study.ages import AgeGroup, contiguous_groups
from reporter.study.grid import Grid
from reporter.study.tables.base import AGE_COLUMN, Table

_GROUPS = [AgeGroup(start, start + 5) for start in range(15, 65, 5)]
_SURVIVING = ("hijos_sobrevivientes", "sobrevivientes")


@dataclass(frozen=True)
class Children(Table):
    """Each question has its own count of the women who answered it; often they are the same."""

    ages: Ints
    women_born: Floats
    born: Floats
    women_surviving: Floats
    surviving: Floats
    lines: tuple[int | None, ...]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        cells = grid.column(AGE_COLUMN)
        groups = contiguous_groups(cells)
        for cell, group in zip(cells, groups, strict=True):
            if group not in _GROUPS:
                raise cell.error(
                    _("the method has no use for women aged {group}.", group=group),
                    _("Keep only five-year groups, between 15-19 and 60-64."),
                )
        apart = any(name.startswith("mujeres_declaran") for name in grid.columns)
        table = cls(
            grid.file,
            np.array([group.start for group in groups]),
            np.array(grid.counts("mujeres_declaran_nacidos_vivos" if apart else "mujeres")),
            np.array(grid.counts("hijos_nacidos_vivos", "nacidos_vivos")),
            np.array(grid.counts("mujeres_declaran_sobrevivientes" if apart else "mujeres")),
            np.array(grid.counts(*_SURVIVING)),
            tuple(cell.place.line for cell in cells),
        )
        excess = table.surviving * table.women_born > table.born * table.women_surviving
        for row in np.flatnonzero(excess & (table.women_surviving > 0)):
            raise grid.column(*_SURVIVING)[row].error(
                _(
                    "women aged {group} have more surviving children than children born.",
                    group=groups[row],
                ),
                _("Check the row against its source; two columns may have changed places."),
            )
        return table

    def place(self, row: int) -> Place:
        return Place(self.file, self.lines[row])
