"""What all kinds of table share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError
from reporter.messages import _
from reporter.study.reading import ByAge, Reader, Records
from reporter.study.reading.advice import missing_column
from reporter.study.reading.by_age import Head
from reporter.study.reading.cells import words
from reporter.study.reading.cells.cell import Cell
from reporter.study.tables.drawing import Drawing, Sampling


@dataclass(frozen=True)
class Table(ABC):
    """`file` is kept so that a method can say where a figure that it cannot use came from.

    A series can take an area's rows from a kind that is `by_area`.
    """

    by_area: ClassVar[bool] = True
    needs_ages: ClassVar[bool] = True

    file: str

    @property
    def sampling(self) -> Sampling:
        """How `drawn` gives this table's counts again."""
        return "fixed"

    def drawn(self, drawing: Drawing) -> Self:
        return self

    @classmethod
    @abstractmethod
    def read(cls, reader: Reader) -> Self: ...


def sex_columns(table: Records) -> dict[Sex, str]:
    named = {
        words.meaning(name).sex: name for name in table.columns if not words.meaning(name).rest
    }
    if not (found := {sex: named[sex] for sex in SEXES if sex in named}):
        raise missing_column(table.file, Head(words.COUNT, "male").name, table.columns)
    return found


def check_not_above(table: ByAge, part: str, whole: str, sex: Sex = "both") -> None:
    """Refuse a count of people with some trait that exceeds the count of all."""
    for cell, total in zip(table.cells(part, sex), table.cells(whole, sex), strict=True):
        if cell.number() > total.number():
            raise cell.error(
                _(
                    '{text} is more than the {total:,.0f} of column "{whole}": the proportion'
                    " would be above 1.",
                    text=cell.text,
                    total=total.number(),
                    whole=total.place.column,
                ),
                _("Check the row against its source; two columns may have changed places."),
            )


def not_per_person(cell: Cell, limit: int) -> InputError:
    return cell.error(
        _("{text} is not between 0 and {limit}.", text=cell.text, limit=limit),
        _("Give it per person, not per hundred or per thousand."),
    )
