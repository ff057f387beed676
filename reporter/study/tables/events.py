"""Births, marriages and infant deaths, by age."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex
from reporter.messages import _
from reporter.study.ages import AgeGroup
from reporter.study.reading import ByAge, Cell, Reader, Shape
from reporter.study.reading.cells.cell import added
from reporter.study.reading.cells.words import COUNT
from reporter.study.reading.wording import set_aside
from reporter.study.tables.base import Table
from reporter.study.tables.drawing import Drawing, Sampling

UNIT_YEARS = {"dia": 1 / 365, "semana": 7 / 365, "mes": 1 / 12}
INFANTS = Shape((("defunciones", "fallecidos", COUNT),), gaps=True, yearly=True, in_days=True)
_BIRTHS = "nacimientos"
_NAMED = (_BIRTHS, "nacidos_vivos")
LIVE_BIRTHS = Shape(((*_NAMED, COUNT),), whole=True)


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
        named = set(_NAMED) & set(reader.measures)
        measures = (_NAMED, (COUNT,)) if named else ((_BIRTHS, COUNT),)
        table = reader.by_age(Shape(measures, yearly=True)).in_five_year_groups(open_last=True)
        counts = {year: _some(cells) for year, cells in _years(table, _BIRTHS).items()}
        women = table.numbers(COUNT, "female") if "female" in table.sexes(COUNT) else None
        return cls(
            table.file, table.ages, table.groups[-1].end is None, women, counts=_by_year(counts)
        )


@dataclass(frozen=True)
class LiveBirths(Table):
    """All the births of each sex, or of both. The mothers' ages, if it has them, are added up."""

    needs_ages = False

    by_sex: Mapping[Sex, float]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        reader.do_without_ages()
        table = reader.by_age(LIVE_BIRTHS)
        reader.check_years()
        by_sex = {sex: float(table.numbers(_BIRTHS, sex).sum()) for sex in table.sexes(_BIRTHS)}
        return cls(table.file, by_sex)

    @property
    def sampling(self) -> Sampling:
        return "poisson"

    def drawn(self, drawing: Drawing) -> Self:
        counts = drawing.poisson(np.array(list(self.by_sex.values())))
        return replace(self, by_sex=dict(zip(self.by_sex, counts.tolist(), strict=True)))

    def of_each_sex(self, sex_ratio: float) -> dict[Sex, float]:
        """Add the sexes up, or split their total with `sex_ratio` boys for each girl."""
        known = dict(self.by_sex)
        if "both" not in known:
            return known | ({"both": sum(known.values())} if len(known) == 2 else {})
        for sex, other in (TWO_SEXES, TWO_SEXES[::-1]):
            if sex in known:
                return {other: max(known["both"] - known[sex], 0), **known}
        girls = known["both"] / (1 + sex_ratio)
        return {"male": sex_ratio * girls, "female": girls, **known}


class Marriages(Events):
    """`counts` has brides under "female" and grooms under "male"."""

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape((("contrayentes", COUNT),))).in_five_year_groups(open_last=True)
        counts = {str(sex): _some(table.cells("contrayentes", sex)) for sex in TWO_SEXES}
        return cls(table.file, table.ages, table.groups[-1].end is None, counts=counts)


@dataclass(frozen=True)
class InfantDeaths(_Counted):
    """Deaths under one year, by completed days, weeks or months, and by year like births.

    Each group spans `widths` of its units.
    """

    completed: Ints
    units: tuple[str, ...]
    widths: Ints

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(INFANTS)
        columns = _years(table, INFANTS.measures[0][0])
        rows = [n for n in range(len(table.groups)) if not _is_subtotal(table, n)]
        completed, widths, units = zip(*(_completed(table, row) for row in rows), strict=True)
        return cls(
            table.file,
            np.array(completed),
            units,
            np.array(widths),
            counts=_by_year({x: _some([y[row] for row in rows]) for x, y in columns.items()}),
        )


def _years(table: ByAge, measure: str) -> dict[str, list[Cell]]:
    """Return each year's column, with the sexes added up. One with no year is their total."""
    years: dict[str, list[Sequence[Cell]]] = {}
    for head, cells in table.columns.items():
        if head.measure == measure:
            years.setdefault(head.year, []).append(cells)
    return {
        year: [added(cells) for cells in zip(*columns, strict=True)]
        for year, columns in years.items()
        if year or len(years) == 1
    }


def _is_subtotal(table: ByAge, row: int) -> bool:
    """Say whether a row is the sum of the narrowest ones in it, and tell of any that overlaps."""

    def inside(outer: AgeGroup) -> list[int]:
        start, end = outer.start, outer.end or 0
        groups = enumerate(table.groups)
        return [n for n, x in groups if x != outer and start <= x.start and (x.end or 0) <= end]

    if not (parts := [n for n in inside(table.groups[row]) if not inside(table.groups[n])]):
        return False
    columns = list(table.columns.values())
    if all(x[row].value == added([x[n] for n in parts]).value for x in columns):
        table.notes.extend(set_aside([columns[0][row].place]))
        return True
    line = table.places[row].line
    table.notes.append(_("The ages of line {line} overlap others; all were counted.", line=line))
    return False


def _completed(table: ByAge, row: int) -> tuple[int, int, str]:
    """Return a group's first unit, how many it has, and which. The second month may begin at 28."""
    start, end = table.groups[row].start, table.groups[row].end or 0
    for unit, years in UNIT_YEARS.items():
        days, slack = 365 * years, 3 if unit == "mes" else 0.5
        count = round(start / days)
        if abs(start - count * days) < slack and abs(end - (count + 1) * days) < slack:
            return count, 1, unit
    months = [day / (365 * UNIT_YEARS["mes"]) for day in (start, end)]
    if start and all(abs(x - round(x)) < 0.02 for x in months):
        return round(months[0]), round(months[1] - months[0]), "mes"
    return start, end - start, "dia"


def _by_year(counts: dict[str, Floats]) -> dict[str, Floats]:
    return {"": next(iter(counts.values()))} if len(counts) == 1 else counts


def _some(cells: Sequence[Cell]) -> Floats:
    if not (counts := np.array([cell.number() for cell in cells])).any():
        raise cells[0].error(_("the column holds only zeros."), _("Check the table."))
    return counts
