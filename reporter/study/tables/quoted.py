"""Figures that other people published, which a report quotes. Cells may be empty."""

from collections import Counter, UserDict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, suggest
from reporter.messages import _
from reporter.study.ages import AgeGroup
from reporter.study.outside import read_outside
from reporter.study.outside.figures import Indicator, Outside, Quoted
from reporter.study.outside.packed import is_packed
from reporter.study.reading import Cell, Reader, Records, Shape
from reporter.study.reading.advice import missing_column
from reporter.study.reading.by_age import SEX_COLUMNS
from reporter.study.reading.cells.words import COUNT, is_whole, meaning, same_label, spelling
from reporter.study.reading.records import AGE_COLUMN, age_group, exact_age
from reporter.study.tables.base import Table, sex_columns

T = TypeVar("T")

_NAMES = ("estimacion", "tabla", "estimate")
_INDICATORS: tuple[Indicator, ...] = ("ex", "xq0")


class _Row(NamedTuple):
    name: str
    key: tuple[Indicator, int, Sex]
    cell: Cell
    source: str


class _ByName(UserDict[str, T]):
    """Finds a name whatever its spaces, case and accents, unless they tell two apart."""

    def _own(self, name: object) -> str | None:
        found = [x for x in self.data if x == name] or [
            x for x in self.data if same_label(x, str(name))
        ]
        return found[0] if len(found) == 1 else None

    def __contains__(self, name: object) -> bool:
        return self._own(name) is not None

    def __getitem__(self, name: str) -> T:
        return self.data[self._own(name) or name]


@dataclass(frozen=True)
class QuotedFigures(Table):
    """Life expectancies, or probabilities of dying by an age, under the name of each estimate.

    A life table, a series by year or a download names no estimate, and is `outside` instead.
    `was_respelt` says that some name was written in two ways, which were taken as one.
    """

    by_area = False

    figures: Mapping[str, Mapping[tuple[Indicator, int, Sex], Quoted]]
    sources: Mapping[str, str]
    outside: Outside | None = None
    was_respelt: bool = False

    @classmethod
    def read(cls, reader: Reader) -> Self:
        is_listed = not is_packed(reader.parsed.file) and reader.has_heads(*_NAMES)
        if not is_listed and (outside := read_outside(reader)):
            return cls(reader.file, {}, {}, outside)
        rows = list(_listed(reader.records()) if is_listed else _laid_out(reader))
        names = _one_spelling(rows)
        figures: dict[str, dict[tuple[Indicator, int, Sex], Quoted]] = {}
        for row in rows:
            own = figures.setdefault(name := names[row.name], {})
            if row.key in own:
                raise InputError(
                    replace(row.cell.place, column=None),
                    _('"{name}" is given twice at age {age}.', name=name, age=row.key[1]),
                    _("Remove one row, give it another name, or choose rows with where."),
                )
            if row.cell.is_available:
                own[row.key] = _checked(row.cell, row.key[0])
        sources = _ByName({names[row.name]: row.source for row in rows if row.source})
        return cls(reader.file, _ByName(figures), sources, None, len(figures) < len(names))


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
            if name not in (AGE_COLUMN, "", *table.chosen_by)
        }
        if not any(any(column) for column in columns.values()):
            raise ages[0].error(_("the table has no figures."), _("Add a column of them."))
        return cls(table.file, tuple(map(age_group, ages)), columns)


def _listed(table: Records) -> Iterator[_Row]:
    """Read a row for each estimate and age, with a column for each sex or one that says it."""
    names = table.column(*_NAMES)
    blank = [Cell("", cell.place) for cell in names]
    sources = table.column("fuente") if table.find("fuente") else blank
    indicators = table.column("indicador") if table.find("indicador") else None
    sex_head, value_head = table.find("sexo", "sex"), table.find("valor", "value")
    if sex_head and value_head:
        columns = [
            list(zip(map(_sex, table.column(sex_head)), table.column(value_head), strict=True))
        ]
    else:
        columns = [[(x, cell) for cell in table.column(y)] for x, y in sex_columns(table).items()]
    ages = list(map(exact_age, table.column(AGE_COLUMN)))
    for column in columns:
        for row, (sex, cell) in enumerate(column):
            indicator = _indicator(indicators[row]) if indicators else "ex"
            yield _Row(names[row].text, (indicator, ages[row], sex), cell, sources[row].text)


def _laid_out(reader: Reader) -> Iterator[_Row]:
    """Read life expectancies in any other layout, where the labels name the estimates."""
    for name, table in reader.each_area(Shape(((COUNT,),), counts=False, gaps=True)).items():
        if not name:
            raise missing_column(table.file, _NAMES[0], (head.name for head in table.columns))
        for head, cells in table.columns.items():
            for group, place, cell in zip(table.groups, table.places, cells, strict=True):
                yield _Row(name, ("ex", exact_age(Cell(str(group), place)), head.sex), cell, "")


def _one_spelling(rows: list[_Row]) -> dict[str, str]:
    """Give a name its commonest spelling, unless two spellings have the same age and sex."""
    spellings: dict[str, list[_Row]] = {}
    for row in rows:
        spellings.setdefault(spelling(row.name), []).append(row)
    names: dict[str, str] = {}
    for own in spellings.values():
        are_one = len({row.key for row in own}) == len({(row.name, row.key) for row in own})
        usual = Counter(" ".join(row.name.split()) for row in own).most_common(1)[0][0]
        are_several = len({row.name for row in own}) > 1
        names |= {row.name: usual if are_one and are_several else row.name for row in own}
    return names


def _sex(cell: Cell) -> Sex:
    said = "both" if cell.text and is_whole(cell.text) else meaning(cell.text).sex
    for sex in (sex for sex in SEXES if sex == said):
        return sex
    raise cell.error(
        _('"{text}" is not a sex.', text=cell.text), suggest(cell.text, SEX_COLUMNS.values())
    )


def _indicator(cell: Cell) -> Indicator:
    for indicator in (x for x in _INDICATORS if x == cell.text.lower()):
        return indicator
    cause = _('"{text}" is not an indicator.', text=cell.text)
    raise cell.error(cause, suggest(cell.text, _INDICATORS))


def _checked(cell: Cell, indicator: Indicator) -> Quoted:
    figure = Quoted.read(cell)
    if not 0 < figure.value < (120 if indicator == "ex" else 1):
        raise cell.error(
            _("{text} is not a possible value of {name}.", text=cell.text, name=indicator),
            _("Give life expectancies in years, and probabilities between 0 and 1."),
        )
    return figure
