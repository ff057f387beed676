"""A table file as rows of cells, each of which knows its place."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.files import DataFile, decode
from reporter.study.options import clean_text

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", re.ASCII)
_DOTTED_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_NOT_AVAILABLE = {"", "...", "..", "…"}

# Far above the population of the world, and far below where arithmetic overflows.
_LARGEST = 1e12


@dataclass(frozen=True)
class Cell:
    text: str
    place: Place

    @property
    def is_available(self) -> bool:
        return self.text not in _NOT_AVAILABLE

    def error(self, cause: Message, remedy: Message) -> InputError:
        return InputError(self.place, cause, remedy)

    def number(self, signed: bool = False) -> float:
        """Return the cell's number, which may be negative only if it is `signed`."""
        if not self.is_available:
            raise self.error(
                _('the value is not available (the cell holds "{text}").', text=self.text),
                _("The estimate needs every age group. Enter the figure, or 0 if it is zero."),
            )
        if not _NUMBER.fullmatch(self.text):
            raise self.error(
                _('"{text}" is not a number.', text=self.text),
                _("Write digits only, with a decimal point and no mark between thousands."),
            )
        if abs(value := float(self.text)) >= _LARGEST or (value < 0 and not signed):
            raise self.error(
                _("{text} is impossible: it is negative or far too large.", text=self.text),
                _("Check the figure against its source."),
            )
        return value


@dataclass(frozen=True)
class Grid:
    """Column names are in lower case."""

    file: str
    header_line: int
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]

    def column(self, *names: str) -> list[Cell]:
        """Return the cells under the first of `names` that the table has."""
        for name in names:
            if name in self.columns:
                return [row[self.columns.index(name)] for row in self.rows]
        raise InputError(
            Place(self.file, self.header_line),
            _(
                'there is no column "{name}"; the table has {columns}.',
                name=names[0],
                columns=[f'"{column}"' for column in self.columns],
            ),
            _("Name the columns in the first row, separated by commas."),
        )

    def counts(self, *names: str, signed: bool = False) -> list[float]:
        """Return a column of counts, refusing one in which `218.213` may mean thousands."""
        cells = self.column(*names)
        dotted = [cell for cell in cells if "." in cell.text and cell.is_available]
        if dotted and all(_DOTTED_THOUSANDS.fullmatch(cell.text) for cell in dotted):
            raise dotted[0].error(
                _('in "{text}" the point may mark thousands or decimals.', text=dotted[0].text),
                _("Remove it if it marks thousands; add a final 0 if it marks decimals."),
            )
        return [cell.number(signed) for cell in cells]


def read_grid(file: DataFile) -> Grid:
    """Read comma-separated UTF-8 text whose first row names the columns."""
    records = _records(file)
    if len(records) < 2:
        raise InputError(
            Place(file.name),
            _("the table has no rows of data."),
            _("Give it a row of column names and then a row for each age group."),
        )
    (header_line, header), *body = records
    columns = tuple(name.lower() for name in header)
    for name in filter(None, columns):
        if columns.count(name) > 1:
            raise InputError(
                Place(file.name, header_line),
                _('there are two columns named "{name}".', name=name),
                _("Rename or remove one of them."),
            )
    rows = tuple(_row(file.name, line, texts, columns) for line, texts in body)
    return Grid(file.name, header_line, columns, rows)


def _records(file: DataFile) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(decode(file), newline=""), strict=True)
    try:
        records = [(reader.line_num, [clean_text(text).strip() for text in row]) for row in reader]
    except csv.Error as error:
        raise InputError(
            Place(file.name, reader.line_num),
            _("this is not valid CSV ({detail}).", detail=str(error)),
            _('Save it again with that encoding (in a spreadsheet, as "CSV UTF-8").'),
        ) from None
    return [(line, texts) for line, texts in records if any(texts)]


def _row(file: str, line: int, texts: Sequence[str], columns: Sequence[str]) -> tuple[Cell, ...]:
    if len(texts) != len(columns):
        raise InputError(
            Place(file, line),
            _(
                "the row has {found} cells, not {expected}.",
                found=len(texts),
                expected=len(columns),
            ),
            _("Separate cells with commas, and write numbers without any."),
        )
    pairs = zip(texts, columns, strict=True)
    return tuple(Cell(text, Place(file, line, column)) for text, column in pairs)
