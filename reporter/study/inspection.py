"""How a table is understood when no method says what it should hold."""

import csv
import io

from reporter.study.outside import is_outside, read_outside
from reporter.study.outside.figures import Outside
from reporter.study.outside.tidy import outside_rows
from reporter.study.reading import ByAge, Cell, Reader, Shape, ageless
from reporter.study.reading.causes import ByCause
from reporter.study.reading.words import COUNT
from reporter.study.tables.events import INFANTS, LIVE_BIRTHS

_NOT_COUNTS = ("lx", "qx", "relacion", "proporcion_madre_viva", "proporcion_padre_vivo")
# Lone columns of these count all the ages of a population.
_ALL_AGES = {COUNT, "defunciones", "migracion"}


def understand_any(reader: Reader) -> ByAge | Outside:
    """Read as outside figures a table that has life expectancies, or is a known download."""
    return (read_outside(reader) if is_outside(reader) else None) or understand(reader)


def understand(reader: Reader) -> ByAge:
    """Read every measure that the table has, and check the figures as a method would."""
    if ageless.are_births(reader.parsed.sheets, reader.file):
        reader.do_without_ages()
        return reader.by_age(LIVE_BIRTHS)
    measures = reader.measures or [COUNT]
    if reader.holds_only_infants:
        return reader.by_age(INFANTS)
    rates = [measure for measure in measures if measure in _NOT_COUNTS]
    if rates or reader.holds_fractions:
        shape = Shape(tuple((x,) for x in rates or measures), counts=False, gaps=True)
        return reader.by_age(shape)
    shape = Shape(
        tuple((measure,) for measure in measures),
        open_ended=set(measures) <= _ALL_AGES,
        people=measures == [COUNT],
        yearly="nacimientos" in measures,
    )
    table = reader.by_age(shape)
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


def tidy_csv(table: ByAge | ByCause | Outside) -> str:
    text = io.StringIO()
    if isinstance(table, ByCause):
        rows = _cause_rows(table)
    else:
        rows = tidy_rows(table) if isinstance(table, ByAge) else outside_rows(table)
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _plain(cell: Cell) -> str:
    if cell.value is None:
        return ""
    text = f"{cell.value:.15g}"
    # A fourth decimal keeps 12.345 from reading as thousands.
    return text + "0" * (len(text.partition(".")[2]) == 3 and cell.value >= 1)
