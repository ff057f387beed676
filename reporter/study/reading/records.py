"""A plain table: one header, and rows that may hold text as well as figures."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import (
    cannot_add,
    missing_column,
    no_table,
    nothing_kept,
    unnamed_column,
)
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of
from reporter.study.reading.cells.cell import Cell
from reporter.study.reading.cells.numbers import decimal_mark, is_figure, to_cell
from reporter.study.reading.grid.sheet import Row, Sheet, filled
from reporter.study.reading.layout.preparing import decoded
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.wording import not_read, skipped_lines
from reporter.study.schema import ReadingOptions

AGE_COLUMN = "edad"


@dataclass(frozen=True)
class Records:
    """`columns` are in lower case, and the one of ages is "edad" in any language.

    Those that rows were `chosen_by` hold no figures.
    """

    file: str
    columns: tuple[str, ...]
    rows: Sequence[Sequence[Cell]]
    chosen_by: Collection[str]

    def find(self, *names: str) -> str | None:
        """Return the first column that has one of the names, whatever its accents."""
        known = {words.fold(column): column for column in reversed(self.columns)}
        return next((known[x] for x in map(words.fold, names) if x in known), None)

    def column(self, *names: str) -> list[Cell]:
        if (name := self.find(*names)) is None:
            raise missing_column(self.file, names[0], self.columns)
        position = self.columns.index(name)
        return [row[position] for row in self.rows]


def read_records(
    sheet: Sheet, options: ReadingOptions, only: Collection[str], notes: list[Message]
) -> Records:
    """The figures may be in `only` some columns."""
    for name, codes in options.codes.items():
        sheet = decoded(sheet, name, codes)
    notes += sheet.notes
    wide = [index for index, row in enumerate(sheet.rows) if filled(row) > 1]
    body = [index for index in wide if any(map(is_figure, sheet.rows[index][1:]))]
    above = [index for index in wide if not body or index < body[0]]
    if not body or not above:
        raise no_table(sheet.file)
    # A first row may lack its figures; the header is the fullest row above them.
    top = max(reversed(above), key=lambda index: filled(sheet.rows[index]))
    header, body = sheet.rows[top], [index for index in wide if index > top]
    body = [index for index in body if not words.is_note(sheet.rows[index][0])]
    if len(body) + 1 < len(sheet.rows):
        notes.append(skipped_lines(sorted({*sheet.lines} - {sheet.lines[x] for x in (top, *body)})))
    body = _kept(sheet, header, body, options, notes)
    columns = tuple(AGE_COLUMN if words.is_age_head(x) else x.lower() for x in header)
    for name in (name for name in columns if name and columns.count(name) > 1):
        cause = _('there are two columns named "{name}".', name=name)
        raise InputError(sheet.place(top), cause, _("Rename or remove one of them."))
    written = [
        [(text, sheet.place(x, head)) for text, head in zip(sheet.rows[x], header, strict=True)]
        for x in body
    ]
    for text, place in (cell for row in written for cell in row if not cell[1].column):
        if text and not sheet.name and header[0]:
            raise unnamed_column(place)
    figures = [x for row in written for x in row if not only or x[1].column in only]
    mark = options.decimal or decimal_mark(figures, (), False, notes)
    rows = [[to_cell(text, place, mark) for text, place in row] for row in written]
    chosen = {words.fold(name) for name in options.where}
    return Records(sheet.file, columns, rows, {x for x in columns if words.fold(x) in chosen})


def _kept(
    sheet: Sheet, header: Row, body: list[int], options: ReadingOptions, notes: list[Message]
) -> list[int]:
    if not (options.where or options.codes or options.sum_over):
        return body
    if options.sum_over:
        raise cannot_add(sheet.file)
    labels = {x: dict(zip(header, sheet.rows[x], strict=True)) for x in body}
    dimensions = Dimensions(sheet.file, labels.values())
    for name in options.codes:
        dimensions.named(name)
    asked = dimensions.request(options).kept
    kept = [x for x in body if all(labels[x][name] in texts for name, texts in asked.items())]
    if not kept:
        raise nothing_kept(Place(sheet.file))
    if len(kept) < len(body):
        notes.append(not_read(sheet.lines[x] for x in {*body} - {*kept}))
    return kept


def age_group(cell: Cell) -> AgeGroup:
    if not isinstance(group := age_of(cell.text), AgeGroup):
        raise cell.error(
            _('"{text}" is not an age.', text=cell.text),
            _("Write ages like 0, 1-4, 5-9 and 85+, or remove the row."),
        )
    return group


def exact_age(cell: Cell) -> int:
    group = age_group(cell)
    if group.end != group.start + 1:
        raise cell.error(
            _('"{text}" is a group, and this table is read at exact ages.', text=cell.text),
            _("Write single ages, like 0, 1, 5 and 10."),
        )
    return group.start
