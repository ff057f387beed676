"""Births, marriages and infant deaths, by age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints
from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.reading import ByAge, Cell, Reader, Records, Shape, words
from reporter.study.reading.age_labels import age_of
from reporter.study.reading.by_age import added, missing_column
from reporter.study.reading.records import AGE_COLUMN, exact_age
from reporter.study.reading.words import COUNT
from reporter.study.tables.base import Table
from reporter.study.tables.drawing import Drawing, Sampling

UNIT_YEARS = {"dia": 1 / 365, "semana": 7 / 365, "mes": 1 / 12}
_UNIT_WORDS = {"dia": "dias?|days?", "semana": "semanas?|weeks?", "mes": "mes(es)?|months?"}
_BIRTHS = "nacimientos"


@dataclass(frozen=True, kw_only=True)
class _Counted(Table):
    counts: Mapping[str, Floats]

    @property
    def sampling(self) -> Sampling:
        return "poisson"

    def drawn(self, drawing: Drawing) -> Self:
        return replace(self, counts={key: drawing.poisson(x) for key, x in self.counts.items()})


@dataclass(frozen=True)
class Events(_Counted):
    """Columns of events by five-year group."""

    ages: Ints
    open_last: bool


@dataclass(frozen=True)
class Births(Events):
    """By age of one parent. `counts` is by year, or under "" if the table has only one."""

    women: Floats | None

    @classmethod
    def read(cls, reader: Reader) -> Self:
        named = {_BIRTHS, "nacidos_vivos"} & set(reader.measures)
        measures = ((_BIRTHS, "nacidos_vivos"), (COUNT,)) if named else ((_BIRTHS, COUNT),)
        table = reader.by_age(Shape(measures, yearly=True)).in_five_year_groups(open_last=True)
        years = dict.fromkeys(head.year for head in table.columns if head.measure == _BIRTHS)
        counts = {year: _some(_births(table, year)) for year in years if year or len(years) == 1}
        women = table.numbers(COUNT, "female") if "female" in table.sexes(COUNT) else None
        return cls(
            table.file, table.ages, table.groups[-1].end is None, women, counts=_by_year(counts)
        )


class Marriages(Events):
    """`counts` has brides under "female" and grooms under "male"."""

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape((("contrayentes", COUNT),))).in_five_year_groups(open_last=True)
        counts = {str(sex): _some(table.cells("contrayentes", sex)) for sex in TWO_SEXES}
        return cls(table.file, table.ages, table.groups[-1].end is None, counts=counts)


@dataclass(frozen=True)
class InfantDeaths(_Counted):
    """Deaths under one year, by completed days, weeks or months, and by year like births."""

    by_area = False

    completed: Ints
    units: tuple[str, ...]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.records(whole=True)
        rows: dict[tuple[int, str], int] = {}
        pairs = zip(table.column(AGE_COLUMN), table.column("unidad", "unit"), strict=True)
        for row, (age, unit) in enumerate(pairs):
            if age_of(age.text) in ("total", "unknown"):
                reader.note(_('The row "{text}" was set aside.', text=age.text))
                continue
            key = exact_age(age), _unit(unit)
            if key in rows or (key[0] + 0.5) * UNIT_YEARS[key[1]] >= 1:
                raise age.error(
                    _("this age is repeated, or is not under one year."),
                    _("Give each number of completed days, weeks or months once."),
                )
            rows[key] = row
        columns = {year: table.column(name) for year, name in _death_columns(table).items()}
        return cls(
            table.file,
            np.array([completed for completed, _name in rows]),
            tuple(name for _completed, name in rows),
            counts=_by_year(
                {x: _some([y[row] for row in rows.values()] or y) for x, y in columns.items()}
            ),
        )


def _births(table: ByAge, year: str) -> list[Cell]:
    columns = (x for head, x in table.columns.items() if head[::2] == (_BIRTHS, year))
    return [added(cells) for cells in zip(*columns, strict=True)]


def _unit(cell: Cell) -> str:
    for name, pattern in _UNIT_WORDS.items():
        if words.has(pattern, words.fold(cell.text)):
            return name
    cause = _('"{text}" is not a unit of age.', text=cell.text)
    raise cell.error(cause, suggest(cell.text, UNIT_YEARS))


def _death_columns(table: Records) -> dict[str, str]:
    names = [x for x in table.columns if words.meaning(x).measure == "defunciones" or x.isdigit()]
    if not names:
        raise missing_column(table.file, "defunciones", table.columns)
    years = {words.meaning(name).rest: name for name in names}
    if len(names) > 1 and not (len(years) == len(names) and all(map(str.isdigit, years))):
        raise InputError(
            Place(table.file),
            _("several columns hold deaths, and they do not each name a year."),
            _("Name them like defunciones_1972, or keep only one."),
        )
    return years


def _by_year(counts: dict[str, Floats]) -> dict[str, Floats]:
    return {"": next(iter(counts.values()))} if len(counts) == 1 else counts


def _some(cells: Sequence[Cell]) -> Floats:
    if not (counts := np.array([cell.number() for cell in cells])).any():
        raise cells[0].error(_("the column holds only zeros."), _("Check the table."))
    return counts
