"""How a table is understood when no method says what it should hold."""

from collections.abc import Mapping
from dataclasses import dataclass

from reporter.csv_text import csv_text
from reporter.messages import _
from reporter.study import spans
from reporter.study.outside import is_outside, read_outside
from reporter.study.outside.figures import Outside
from reporter.study.outside.tidy import outside_rows
from reporter.study.reading import ByAge, Cell, Reader, Shape
from reporter.study.reading.advice import advising, setting
from reporter.study.reading.causes import ByCause
from reporter.study.reading.cells.cell import NotANumberError
from reporter.study.reading.cells.words import COUNT, is_whole
from reporter.study.reading.layout import ageless
from reporter.study.tables.events import INFANTS, LIVE_BIRTHS

_NOT_COUNTS = ("lx", "qx", "relacion", "proporcion_madre_viva", "proporcion_padre_vivo")
# Lone columns of these count all the ages of a population.
_ALL_AGES = {COUNT, "defunciones", "migracion"}


@dataclass(frozen=True)
class ByYear:
    tables: Mapping[str, ByAge]

    def rows(self) -> list[list[str]]:
        own = {year: tidy_rows(table) for year, table in self.tables.items()}
        head = "periodo" if any("-" in year for year in own) else "anio"
        body = ([year, *row] for year, rows in own.items() for row in rows[1:])
        return [[head, *next(iter(own.values()))[0]], *body]


def understand_any(reader: Reader) -> ByAge | Outside:
    """Read as outside figures a table that has life expectancies, or is a known download."""
    return (read_outside(reader) if is_outside(reader) else None) or understand(reader)


def understand_by_year(reader: Reader) -> ByYear | None:
    """Read a table of several years as a trend would, unless it has their total."""
    shape = _shape(reader)
    dimensions = reader.labels_left(shape)
    name = spans.time_dimension(reader.file, dimensions)
    if name is None or len(dimensions[name]) < 2 or any(map(is_whole, dimensions[name])):
        return None
    found = spans.spans_of(reader.file, name, dimensions[name], 0)
    tables = reader.by_year(shape, name, {label: span.label for label, span in found.items()})
    return ByYear({found[label].label: _checked(x, shape) for label, x in tables.items()})


def understand(reader: Reader) -> ByAge:
    """Read every measure that the table has, and check the figures as a method would."""
    shape = _shape(reader)
    with advising(reader.parsed.options):
        try:
            return _checked(reader.by_age(shape), shape)
        except NotANumberError as error:
            # Of several measures, a method may not need the one that has words for figures.
            column = error.place.column if error.place else None
            is_words = str(error.cause.values["text"]).replace(" ", "").isalpha()
            if column and is_words and len(shape.measures) > 1:
                key = setting("columns", {column.split(" / ")[-1]: "ignore"})
                error.remedy = _("Enter the figure, or leave the column out with {key}.", key=key)
            raise


def _shape(reader: Reader) -> Shape:
    if ageless.are_births(reader.parsed.sheets, reader.file):
        reader.do_without_ages()
        return LIVE_BIRTHS
    measures = reader.measures or [COUNT]
    if reader.holds_only_infants:
        return INFANTS
    rates = [measure for measure in measures if measure in _NOT_COUNTS]
    # Figures of only the ages of childbearing are of mothers, whether it says so or not.
    sexless = all(10 <= group.start <= 50 for group in reader.parsed.found.groups)
    if rates or reader.holds_fractions:
        return Shape(
            tuple((x,) for x in rates or measures), counts=False, gaps=True, sexless=sexless
        )
    return Shape(
        tuple((measure,) for measure in measures),
        open_ended=set(measures) <= _ALL_AGES,
        people=measures == [COUNT],
        yearly="nacimientos" in measures,
        sexless=sexless,
    )


def _checked(table: ByAge, shape: Shape) -> ByAge:
    if shape.counts and shape not in (LIVE_BIRTHS, INFANTS):
        for cells in table.columns.values():
            for cell in cells:
                cell.number(signed=True)
    return table


def tidy_rows(table: ByAge) -> list[list[str]]:
    """Return a header and a row for each age, which read back as the same table."""
    order = ["male", "female", "both"]
    measures = list(dict.fromkeys(head.measure for head in table.columns))
    heads = sorted(table.columns, key=lambda x: (measures.index(x.measure), order.index(x.sex)))
    columns = [map(_plain, table.columns[head]) for head in heads]
    header = ["duracion" if table.by_duration else "edad", *(head.name for head in heads)]
    ages = (f"{group} días" if table.in_days else str(group) for group in table.groups)
    return [header, *map(list, zip(ages, *columns, strict=True))]


def _cause_rows(table: ByCause) -> list[list[str]]:
    """Their total goes with the causes, for an estimate that takes the file as plain deaths."""
    rows = []
    for cause, own in {**table.tables, "Total": table.total}.items():
        header, *body = tidy_rows(own)
        rows += [[cause, *row] for row in body]
    return [["causa", *header], *rows]


def tidy_csv(table: ByAge | ByCause | ByYear | Outside) -> str:
    if isinstance(table, ByCause):
        rows = _cause_rows(table)
    elif isinstance(table, ByYear):
        rows = table.rows()
    else:
        rows = tidy_rows(table) if isinstance(table, ByAge) else outside_rows(table)
    return csv_text(rows)


def _plain(cell: Cell) -> str:
    if cell.value is None:
        return ""
    text = f"{cell.value:.15g}"
    # A fourth decimal keeps 12.345 from reading as thousands.
    return text + "0" * (len(text.partition(".")[2]) == 3 and cell.value >= 1)
