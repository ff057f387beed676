"""Births, marriages and infant deaths, by age."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Ints
from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.ages import exact_age, five_year_groups
from reporter.study.grid import Grid
from reporter.study.tables.base import AGE_COLUMN, Table, split_unknown_ages

UNIT_YEARS = {"dia": 1 / 365, "día": 1 / 365, "semana": 7 / 365, "mes": 1 / 12}


@dataclass(frozen=True)
class Events(Table):
    """Columns of events by five-year group. `unknown_age` holds those left out of each."""

    ages: Ints
    open_last: bool
    counts: Mapping[str, Floats]
    unknown_age: Mapping[str, float]

    @staticmethod
    def _fields(
        grid: Grid, columns: Mapping[str, str]
    ) -> tuple[str, Ints, bool, dict[str, Floats], dict[str, float]]:
        known, rest = split_unknown_ages(grid)
        cells = known.column(AGE_COLUMN)
        return (
            grid.file,
            np.array(five_year_groups(cells, open_last=True)),
            not cells[-1].text[-1].isdigit(),
            {key: _some(known, name) for key, name in columns.items()},
            {key: sum(rest.counts(name)) for key, name in columns.items()},
        )


@dataclass(frozen=True)
class Births(Events):
    """By age of one parent. `counts` is by year: `nacimientos_1972`, or "" for `nacimientos`."""

    women: Floats | None

    @classmethod
    def read(cls, grid: Grid) -> Self:
        known = split_unknown_ages(grid)[0]
        women = np.array(known.counts("mujeres")) if "mujeres" in grid.columns else None
        return cls(*cls._fields(grid, _yearly_columns(grid, "nacimientos")), women)


class Marriages(Events):
    """`counts` has brides under "female" and grooms under "male"."""

    @classmethod
    def read(cls, grid: Grid) -> Self:
        return cls(*cls._fields(grid, {"male": "esposos", "female": "esposas"}))


@dataclass(frozen=True)
class InfantDeaths(Table):
    """Deaths under one year, by completed days, weeks or months, and by year like births."""

    completed: Ints
    units: tuple[str, ...]
    counts: Mapping[str, Floats]
    unknown_age: Mapping[str, float]

    @classmethod
    def read(cls, grid: Grid) -> Self:
        known, rest = split_unknown_ages(grid)
        rows: list[tuple[int, str]] = []
        for age, unit in zip(known.column(AGE_COLUMN), known.column("unidad"), strict=True):
            if (name := unit.text.lower()) not in UNIT_YEARS:
                cause = _('"{text}" is not a unit of age.', text=unit.text)
                raise unit.error(cause, suggest(name, ("dia", "semana", "mes")))
            row = (exact_age(age), name.replace("í", "i"))
            if row in rows or (row[0] + 0.5) * UNIT_YEARS[name] >= 1:
                raise age.error(
                    _("this age is repeated, or is not under one year."),
                    _("Give each number of completed days, weeks or months once."),
                )
            rows.append(row)
        columns = _yearly_columns(grid, "defunciones")
        return cls(
            grid.file,
            np.array([completed for completed, _unit in rows]),
            tuple(unit for _completed, unit in rows),
            {year: _some(known, name) for year, name in columns.items()},
            {year: sum(rest.counts(name)) for year, name in columns.items()},
        )


def _yearly_columns(grid: Grid, stem: str) -> dict[str, str]:
    names = [name for name in grid.columns if name.startswith(stem)] or [stem]
    if len(names) == 1:
        return {"": names[0]}
    years = {name.removeprefix(f"{stem}_"): name for name in names}
    for year, name in years.items():
        if not year.isdigit():
            raise InputError(
                Place(grid.file, grid.header_line, name),
                _("several columns hold events, and this one names no year."),
                _("Name them like {stem}_1972, or keep only one.", stem=stem),
            )
    return years


def _some(grid: Grid, name: str) -> Floats:
    if not (counts := np.array(grid.counts(name))).any():
        raise grid.column(name)[0].error(_("the column holds only zeros."), _("Check the table."))
    return counts
