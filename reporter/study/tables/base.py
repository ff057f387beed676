"""What all kinds of table share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from reporter.demography.types import Sex
from reporter.errors import InputError, Place
from reporter.messages import _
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
