"""What all kinds of table share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from reporter.demography.types import Sex
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.ages import is_unknown_age
from reporter.study.grid import Grid

AGE_COLUMN = "edad"
SEX_COLUMNS: Mapping[Sex, str] = {"male": "hombres", "female": "mujeres", "both": "ambos_sexos"}


@dataclass(frozen=True)
class Table(ABC):
    """`file` is kept so that a method can say where a figure that it cannot use came from."""

    file: str

    @classmethod
    @abstractmethod
    def read(cls, grid: Grid) -> Self: ...


def sex_columns(grid: Grid) -> dict[Sex, str]:
    found = {sex: name for sex, name in SEX_COLUMNS.items() if name in grid.columns}
    if not found:
        raise InputError(
            Place(grid.file, grid.header_line),
            _("no column is named after a sex."),
            _('Name the columns "hombres", "mujeres" or "ambos_sexos".'),
        )
    return found


def split_unknown_ages(grid: Grid) -> tuple[Grid, Grid]:
    """Return the rows of known age, of which there must be some, and the rest."""
    cells = grid.column(AGE_COLUMN)
    known = tuple(row for row, x in zip(grid.rows, cells, strict=True) if not is_unknown_age(x))
    if not known:
        raise cells[0].error(_("the table has no age above 0."), _("Add the other ages."))
    rest = tuple(row for row, x in zip(grid.rows, cells, strict=True) if is_unknown_age(x))
    return replace(grid, rows=known), replace(grid, rows=rest)


def check_not_above(grid: Grid, part: str, whole: str) -> None:
    """Refuse a count of people with some trait that exceeds the count of all."""
    for cell, total in zip(grid.column(part), grid.counts(whole), strict=True):
        if cell.number() > total:
            raise cell.error(
                _(
                    '{text} is more than the {total:,.0f} of column "{whole}": the proportion'
                    " would be above 1.",
                    text=cell.text,
                    total=total,
                    whole=whole,
                ),
                _("Check the row against its source; two columns may have changed places."),
            )
