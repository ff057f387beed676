"""Children ever born and surviving, by age of the women."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex
from reporter.errors import Place
from reporter.messages import _
from reporter.study.ages import AgeGroup, contiguous_groups
from reporter.study.grid import Grid
from reporter.study.tables.base import AGE_COLUMN, SEX_COLUMNS, Table

_GROUPS = [AgeGroup(start, start + 5) for start in range(15, 65, 5)]


@dataclass(frozen=True)
class Children(Table):
    """Each question has its own count of the women who answered it; often they are the same.

    `born` and `surviving` always have both sexes together, and each sex too if the file does.
    """

    ages: Ints
    women_born: Floats
    women_surviving: Floats
    born: Mapping[Sex, Floats]
    surviving: Mapping[Sex, Floats]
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
        women_born, women_surviving = (
            np.array(grid.counts(f"mujeres_declaran_{question}" if apart else "mujeres"))
            for question in ("nacidos_vivos", "sobrevivientes")
        )
        born, surviving = {}, {}
        for sex, (born_names, alive_names) in _columns(grid).items():
            born[sex] = np.array(grid.counts(*born_names))
            surviving[sex] = np.array(grid.counts(*alive_names))
            excess = surviving[sex] * women_born > born[sex] * women_surviving
            for row in np.flatnonzero(excess & (women_surviving > 0)).tolist():
                raise grid.column(*alive_names)[row].error(
                    _(
                        "women aged {group} have more surviving children than children born.",
                        group=groups[row],
                    ),
                    _("Check the row against its source; two columns may have changed places."),
                )
        for counts in (born, surviving):
            counts["both"] = np.sum(list(counts.values()), axis=0)
        ages = np.array([group.start for group in groups])
        lines = tuple(cell.place.line for cell in cells)
        return cls(grid.file, ages, women_born, women_surviving, born, surviving, lines)

    def place(self, row: int) -> Place:
        return Place(self.file, self.lines[row])


def _columns(grid: Grid) -> dict[Sex, tuple[list[str], list[str]]]:
    if any(f"nacidos_{SEX_COLUMNS[sex]}" in grid.columns for sex in TWO_SEXES):
        return {
            sex: ([f"nacidos_{SEX_COLUMNS[sex]}"], [f"sobrevivientes_{SEX_COLUMNS[sex]}"])
            for sex in TWO_SEXES
        }
    return {
        "both": (
            ["hijos_nacidos_vivos", "nacidos_vivos"],
            ["hijos_sobrevivientes", "sobrevivientes"],
        )
    }
