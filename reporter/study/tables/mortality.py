"""Measures of mortality by age: survival ratios, probabilities of dying and death rates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Ints, Sex
from reporter.messages import _
from reporter.study.ages import AgeGroup, contiguous_groups, five_year_groups
from reporter.study.grid import Cell, Grid
from reporter.study.tables.base import AGE_COLUMN, Table, sex_columns

_ABRIDGED = [AgeGroup(0, 1), AgeGroup(1, 5), *(AgeGroup(x, x + 5) for x in range(5, 85, 5))]


@dataclass(frozen=True)
class Ratios(Table):
    """Survival ratios between two censuses, by age at the first, from 0-4 to an open group."""

    ages: Ints
    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        cells = grid.column(AGE_COLUMN)
        ages = five_year_groups(cells, open_last=True)
        if ages[0] != 0 or len(ages) < 4 or cells[-1].text[-1].isdigit():
            raise cells[0 if ages[0] else -1].error(
                _("the ratios do not run from 0-4 to an open group of 15 or more."),
                _("Give a row for each age group of the first census, the last one like 75+."),
            )
        by_sex = {sex: _values(grid.column(name), 10) for sex, name in sex_columns(grid).items()}
        return cls(grid.file, np.array(ages), by_sex)


@dataclass(frozen=True)
class DeathProbabilities(Table):
    """nqx for 0, 1-4, 5-9 ... 80-84, NaN where the file starts later or ends earlier."""

    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        return cls(grid.file, _abridged(grid, 0))


@dataclass(frozen=True)
class DeathRates(Table):
    """Several patterns, a row each: 1q0, and then the central rates of 1-4 to 70-74."""

    names: tuple[str, ...]
    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        rows: dict[str, list[tuple[Cell, ...]]] = {}
        for name, row in zip(grid.column("patron", "patrón"), grid.rows, strict=True):
            rows.setdefault(name.text, []).append(row)
        needed = _ABRIDGED.index(AgeGroup(70, 75)) + 1
        patterns = [_abridged(replace(grid, rows=tuple(own)), needed) for own in rows.values()]
        by_sex = {sex: np.array([x[sex][:needed] for x in patterns]) for sex in patterns[0]}
        return cls(grid.file, tuple(rows), by_sex)


def _abridged(grid: Grid, needed: int) -> dict[Sex, Floats]:
    """Read values at the ages of an abridged table, whose first `needed` groups must be there."""
    cells = grid.column(AGE_COLUMN)
    groups = contiguous_groups(cells)
    for cell, group in zip(cells, groups, strict=True):
        if group not in _ABRIDGED:
            raise cell.error(
                _("{group} is not a group of an abridged table.", group=group),
                _("Use 0, 1-4, 5-9 and so on, up to 80-84."),
            )
    for group in (group for group in _ABRIDGED[:needed] if group not in groups):
        raise cells[0 if group.start < groups[0].start else -1].error(
            _("age group {group} is missing, and the estimate needs it.", group=group),
            _("Add its row, keeping the groups from the youngest to the oldest."),
        )
    by_sex = {}
    for sex, name in sex_columns(grid).items():
        by_sex[sex] = np.full(len(_ABRIDGED), np.nan)
        by_sex[sex][[_ABRIDGED.index(group) for group in groups]] = _values(grid.column(name), 1)
    return by_sex


def _values(cells: list[Cell], limit: int) -> Floats:
    for cell in cells:
        if not 0 < cell.number() < limit:
            raise cell.error(
                _("{text} is not between 0 and {limit}.", text=cell.text, limit=limit),
                _("Give it per person, not per hundred or per thousand."),
            )
    return np.array([cell.number() for cell in cells])
