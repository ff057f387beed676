"""A plain table: one header, and rows that may hold text as well as figures."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading import words
from reporter.study.reading.age_labels import age_of
from reporter.study.reading.by_age import missing_column
from reporter.study.reading.cells import Cell
from reporter.study.reading.numbers import Mark, decimal_mark, is_figure, to_cell
from reporter.study.reading.sheet import Sheet

AGE_COLUMN = "edad"


@dataclass(frozen=True)
class Records:
    """`columns` are in lower case, and the one of ages is "edad" in any language."""

    file: str
    columns: tuple[str, ...]
    rows: Sequence[Sequence[Cell]]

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
    sheet: Sheet, mark: Mark | None, whole: bool, only: Collection[str], notes: list[Message]
) -> Records:
    filled = [index for index, row in enumerate(sheet.rows) if sum(map(bool, row)) > 1]
    body = [index for index in filled if any(map(is_figure, sheet.rows[index][1:]))]
    above = [index for index in filled if not body or index < body[0]]
    if not body or not above:
        raise no_table(sheet.file)
    # A first row may lack its figures; the header is the fullest row above them.
    top = max(reversed(above), key=lambda index: sum(map(bool, sheet.rows[index])))
    header, body = sheet.rows[top], [index for index in filled if index > top]
    body = [index for index in body if not words.is_note(sheet.rows[index][0])]
    if len(body) + 1 < len(sheet.rows):
        notes.append(skipped_lines(sheet, sorted({*range(len(sheet.rows))} - {top, *body})))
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
            cause = _("the row has figures in a column with no name.")
            raise InputError(place, cause, _("If a figure holds the separator, put it in quotes."))
    figures = [x for row in written for x in row if not only or x[1].column in only]
    mark = mark or decimal_mark(figures, (), whole, notes)
    rows = [[to_cell(text, place, mark, whole) for text, place in row] for row in written]
    return Records(sheet.file, columns, rows)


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


def skipped_lines(sheet: Sheet, rows: Sequence[int]) -> Message:
    lines = [sheet.lines[row] for row in rows]
    if len(lines) > 8:
        return _("{count} lines were taken as titles and notes.", count=len(lines))
    if len(lines) == 1:
        return _("Line {line} was taken as a title or a note.", line=lines[0])
    return _("Lines {lines} were taken as titles and notes.", lines=lines)


def no_table(file: str) -> InputError:
    return InputError(
        Place(file),
        _("no table of figures by age was found."),
        _(
            'Give it a column "edad", with ages like 0, 1-4, 5-9 and 85+, and columns of figures.'
            " If the ages have another head, name it with columns."
        ),
    )
