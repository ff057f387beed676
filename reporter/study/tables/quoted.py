"""Figures that other people published, which a report quotes. Cells may be empty."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self

from reporter.demography.types import Sex
from reporter.errors import suggest
from reporter.messages import _
from reporter.study.ages import AgeGroup
from reporter.study.reading import Cell, Reader, Records
from reporter.study.reading.records import AGE_COLUMN, age_group, exact_age
from reporter.study.tables.base import Table, sex_columns

Indicator = Literal["ex", "xq0"]
_INDICATORS: tuple[Indicator, ...] = ("ex", "xq0")


@dataclass(frozen=True)
class Quoted:
    """A figure and the decimals it was given with, which a report neither adds to nor cuts."""

    value: float
    decimals: int

    @classmethod
    def read(cls, cell: Cell) -> Self:
        return cls(cell.number(), min(cell.decimals, 6))


@dataclass(frozen=True)
class QuotedFigures(Table):
    """Life expectancies, or probabilities of dying by an age, under the name of each estimate."""

    by_area = False

    figures: Mapping[str, Mapping[tuple[Indicator, int, Sex], Quoted]]
    sources: Mapping[str, str]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.records()
        names = table.column("estimacion", "tabla", "estimate")
        figures: dict[str, dict[tuple[Indicator, int, Sex], Quoted]] = {}
        indicators = _indicators(table)
        ages = [exact_age(cell) for cell in table.column(AGE_COLUMN)]
        for sex, column in sex_columns(table).items():
            rows = zip(names, indicators, ages, table.column(column), strict=True)
            for name, indicator, age, cell in rows:
                own = figures.setdefault(name.text, {})
                if (indicator, age, sex) in own:
                    raise name.error(
                        _('"{name}" is given twice at age {age}.', name=name.text, age=age),
                        _("Remove one row, or give it another name."),
                    )
                if cell.is_available:
                    own[indicator, age, sex] = _checked(cell, indicator)
        sources = table.column("fuente") if table.find("fuente") else []
        pairs = zip(names, sources, strict=False)
        return cls(table.file, figures, {name.text: cell.text for name, cell in pairs if cell.text})


@dataclass(frozen=True)
class QuotedColumns(Table):
    """One index by age group, with a column for each population."""

    by_area = False

    groups: tuple[AgeGroup, ...]
    columns: Mapping[str, tuple[Quoted | None, ...]]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.records()
        ages = table.column(AGE_COLUMN)
        columns = {
            name: tuple(Quoted.read(c) if c.is_available else None for c in table.column(name))
            for name in table.columns
            if name not in (AGE_COLUMN, "")
        }
        if not any(any(column) for column in columns.values()):
            raise ages[0].error(_("the table has no figures."), _("Add a column of them."))
        return cls(table.file, tuple(map(age_group, ages)), columns)


def _indicators(table: Records) -> list[Indicator]:
    if "indicador" not in table.columns:
        return ["ex"] * len(table.rows)
    found = []
    for cell in table.column("indicador"):
        if cell.text not in _INDICATORS:
            raise cell.error(
                _('"{text}" is not an indicator.', text=cell.text), suggest(cell.text, _INDICATORS)
            )
        found.append(_INDICATORS[_INDICATORS.index(cell.text)])
    return found


def _checked(cell: Cell, indicator: Indicator) -> Quoted:
    figure = Quoted.read(cell)
    if not 0 < figure.value < (120 if indicator == "ex" else 1):
        raise cell.error(
            _("{text} is not a possible value of {name}.", text=cell.text, name=indicator),
            _("Give life expectancies in years, and probabilities between 0 and 1."),
        )
    return figure
