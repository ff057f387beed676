"""A census: people by age and sex."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from reporter.demography.types import AgeCounts, Sex
from reporter.errors import Place
from reporter.messages import _
from reporter.study.ages import contiguous_groups
from reporter.study.grid import Grid
from reporter.study.tables.base import (
    AGE_COLUMN,
    SEX_COLUMNS,
    Table,
    sex_columns,
    split_unknown_ages,
)


@dataclass(frozen=True)
class Population(Table):
    """Groups of any width, the last one open. `lines` gives each group's line in the file."""

    signed: ClassVar[bool] = False

    by_sex: Mapping[Sex, AgeCounts]
    unknown_age: Mapping[Sex, float]
    lines: Mapping[int, int | None]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        known, rest = split_unknown_ages(grid)
        cells = known.column(AGE_COLUMN)
        groups = contiguous_groups(cells)
        if groups[-1].end is not None:
            raise cells[-1].error(
                _("the table does not end in an open age group."),
                _("Add the oldest people in a last row, with a label like 85+."),
            )
        ages = np.array([group.start for group in groups])
        columns = sex_columns(grid)
        return cls(
            grid.file,
            {
                sex: AgeCounts(ages, np.array(known.counts(name, signed=cls.signed)))
                for sex, name in columns.items()
            },
            {sex: sum(rest.counts(name, signed=cls.signed)) for sex, name in columns.items()},
            {group.start: cell.place.line for group, cell in zip(groups, cells, strict=True)},
        )

    def place(self, age: int, sex: Sex | None = None) -> Place:
        """Return the row that holds an age."""
        start = max((start for start in self.lines if start <= age), default=min(self.lines))
        return Place(self.file, self.lines[start], SEX_COLUMNS[sex] if sex else AGE_COLUMN)


class Migration(Population):
    """Net immigration between two censuses, by age at the first. Emigration is negative."""

    signed = True
