"""Answers to a yes-or-no question, by five-year group of those who answered."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from reporter.demography.types import Floats, Ints, Sex
from reporter.errors import Place
from reporter.messages import _
from reporter.study.ages import age_group, five_year_groups
from reporter.study.grid import Grid
from reporter.study.tables.base import AGE_COLUMN, SEX_COLUMNS, Table, check_not_above, sex_columns


@dataclass(frozen=True)
class Answers(Table):
    """`columns` names the groups, those who answered, and those who said yes."""

    columns: ClassVar[tuple[str, str, str]]

    ages: Ints
    asked: Floats
    yes: Floats
    lines: Mapping[int, int | None]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        return cls.from_columns(grid, *cls.columns)

    @classmethod
    def from_columns(cls, grid: Grid, groups: str, asked: str, yes: str) -> Self:
        cells = grid.column(groups)
        ages = five_year_groups(cells)
        counts = np.array(grid.counts(asked)), np.array(grid.counts(yes))
        check_not_above(grid, yes, asked)
        lines = {age: cell.place.line for age, cell in zip(ages, cells, strict=True)}
        return cls(grid.file, np.array(ages), *counts, lines)

    def place(self, age: int) -> Place:
        """Return the row of a group, or the nearest one."""
        return Place(self.file, self.lines[min(self.lines, key=lambda x: abs(x - age))])


class MothersAlive(Answers):
    columns = (AGE_COLUMN, "declarantes", "madre_viva")


class FathersAlive(Answers):
    columns = (AGE_COLUMN, "declarantes", "padre_vivo")


@dataclass(frozen=True)
class NotWidowed(Table):
    """The ever-married whose first spouse is alive, by age or by years since the first union."""

    answers: Answers
    by_duration: bool

    @classmethod
    def read(cls, grid: Grid) -> Self:
        by_duration = "duracion" in grid.columns
        groups = "duracion" if by_duration else AGE_COLUMN
        answers = Answers.from_columns(grid, groups, "alguna_vez_unidos", "no_viudos")
        return cls(grid.file, answers, by_duration)


@dataclass(frozen=True)
class Singles(Table):
    """The population and the never-married, for one sex or for each."""

    by_sex: Mapping[Sex, Answers]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        single: dict[Sex, str] = {"male": "solteros", "female": "solteras"}
        sexes = [sex for sex in single if SEX_COLUMNS[sex] in grid.columns] or list(single)
        by_sex = {
            x: Answers.from_columns(grid, AGE_COLUMN, SEX_COLUMNS[x], single[x]) for x in sexes
        }
        return cls(grid.file, by_sex)


@dataclass(frozen=True)
class Proportions(Table):
    """Proportions that an analyst puts in place of observed ones. An empty cell keeps those."""

    by_sex: Mapping[Sex, Mapping[int, float]]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        ages = [age_group(cell).start for cell in grid.column(AGE_COLUMN)]
        by_sex: dict[Sex, dict[int, float]] = {}
        for sex, name in sex_columns(grid).items():
            by_sex[sex] = {}
            for age, cell in zip(ages, grid.column(name), strict=True):
                if not cell.is_available:
                    continue
                if cell.number() > 1 or age in by_sex[sex]:
                    raise cell.error(
                        _("{text} is above 1, or its age is repeated.", text=cell.text),
                        _("Give one proportion between 0 and 1 for each age group."),
                    )
                by_sex[sex][age] = cell.number()
        return cls(grid.file, by_sex)
