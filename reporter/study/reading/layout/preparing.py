"""What is done to a sheet before a table is looked for in it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import SHORT_UNIT, age_of, is_age
from reporter.study.reading.cells.cell import Native
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.cells.words import spelling
from reporter.study.reading.grid.sheet import Sheet, position
from reporter.study.reading.layout.runs import stacked_heads

IGNORE = "ignore"
_PERCENTAGE = re.compile(r"([-+]?\d{1,3}(?:[.,]\d{1,15})?)\s?%")


def cut(sheet: Sheet, cells: str) -> Sheet:
    (top, left), (bottom, right) = map(position, cells.split(":"))
    lines = zip(sheet.lines, sheet.rows, strict=True)
    rows = {
        n: part for n, row in lines if top <= n <= bottom and any(part := row[left : right + 1])
    }
    notes = (*sheet.notes, _("Only cells {cells} were read.", cells=cells))
    return Sheet(sheet.file, sheet.name, list(rows), list(rows.values()), left, notes)


def with_header(sheet: Sheet, names: list[str]) -> Sheet:
    """Put the study's names for the columns in place of all that stands above the figures."""
    first = next((n for n, row in enumerate(sheet.rows) if any(map(is_figure, row[1:]))), 0)
    while first and any(map(is_age, sheet.rows[first - 1][:1])):  # A row that lacks its figures.
        first -= 1
    width = len(sheet.rows[0])
    header = tuple([*names, *[IGNORE] * width][:width])
    lines = [max(sheet.lines[first] - 1, 1), *sheet.lines[first:]]
    return replace(sheet, lines=lines, rows=[header, *sheet.rows[first:]])


def renamed(sheets: list[Sheet], columns: Mapping[str, str]) -> list[Sheet]:
    texts = {text for sheet in sheets for row in sheet.rows for text in row}
    labels = {text for text in texts if text and not is_figure(text)}
    names: dict[str, str] = {}
    stacked: dict[tuple[int, int, int], str] = {}
    for old, new in columns.items():
        same = [x for x in labels if old.lower() in (x.lower(), words.unmarked(x).lower())]
        places = [] if same else [(n, *y) for n, x in enumerate(sheets) for y in _stacked(x, old)]
        stacked |= dict.fromkeys(places, new)
        if sheets and not (same or places) and old not in texts:
            cause = _('columns names "{name}", which the table does not have.', name=old)
            heads = [x for sheet in sheets for row in sheet.rows[:3] for x in row if x in labels]
            raise InputError(Place(sheets[0].file), cause, suggest(old, heads[:12]))
        names |= dict.fromkeys(same, new)
    rows = [[tuple(map(names.get, row, row)) for row in sheet.rows] for sheet in sheets]
    for (number, index, column), new in stacked.items():
        row = rows[number][index]
        rows[number][index] = (*row[:column], new, *row[column + 1 :])
    return [replace(sheet, rows=own) for sheet, own in zip(sheets, rows, strict=True)]


def _stacked(sheet: Sheet, name: str) -> Iterator[tuple[int, int]]:
    """Yield the row and column of the lowest head in a name like `Urbana / Hombres`."""
    heads = list(map(spelling, name.split(" / ")))
    for index in range(len(heads) - 1, len(sheet.top) if heads[1:] else 0):
        row = sheet.rows[index]
        if own := [c for c, text in enumerate(row) if spelling(text) == heads[-1]]:
            stacks = stacked_heads(sheet.rows[index + 1 - len(heads) : index + 1], range(len(row)))
            yield from ((index, c) for c in own if list(map(spelling, stacks[c])) == heads)


def find_head(sheet: Sheet, name: str) -> tuple[int, int] | None:
    """Return the row and the column of the first cell that has a name."""
    cells = ((r, c, x) for r, row in enumerate(sheet.top) for c, x in enumerate(row))
    return next(((r, c) for r, c, x in cells if x and words.fold(x) == words.fold(name)), None)


def decoded(sheet: Sheet, name: str, codes: Mapping[str, str]) -> Sheet:
    """Put words in place of the codes under a head."""
    if not (found := find_head(sheet, name)):
        return sheet
    top, column = found
    spelt = {spelling(code): new for code, new in codes.items()}
    new = {x: spelt.get(spelling(x), x) for x in {row[column] for row in sheet.rows}}
    below = ((*x[:column], new[x[column]], *x[column + 1 :]) for x in sheet.rows[top + 1 :])
    return replace(sheet, rows=[*sheet.rows[: top + 1], *below])


def with_units(sheet: Sheet) -> Sheet:
    """Move into the column of ages the days, weeks or months that another column gives."""
    for top, header in enumerate(sheet.top):
        units = [c for c, x in enumerate(header) if words.is_unit_head(x)]
        ages = [c for c, x in enumerate(header) if c not in units and words.is_age_head(x)]
        if not (units and ages):
            continue
        rows, age, unit = list(map(list, sheet.rows)), ages[0], units[0]
        if not any(words.has(SHORT_UNIT, words.fold(x)) for x in {row[unit] for row in rows}):
            break
        for row in rows[top:]:
            found = (x for x in words.fold(row[unit]).split() if words.has(SHORT_UNIT, x))
            if age_of(row[age]) == "total" and words.has(SHORT_UNIT, words.fold(row[unit])):
                row[age] = f"Subtotal {row[unit]}"
            elif is_age(row[age]):
                row[age] = f"{row[age]} {next(found, row[unit] or '?')}"
            row[unit] = ""
        return replace(sheet, rows=list(map(tuple, rows)))
    return sheet


class Converted(Native):
    """The share that a cell gave with a per cent sign."""

    __slots__ = ()


def as_shares(sheet: Sheet) -> Sheet:
    return replace(sheet, rows=[tuple(map(_as_share, row)) for row in sheet.rows])


def _as_share(text: str) -> str:
    found = _PERCENTAGE.fullmatch(text.replace("\N{MINUS SIGN}", "-"))
    return Converted(f"{Decimal(found[1].replace(',', '.')) / 100:f}") if found else text


def says_per_cent(text: str) -> bool:
    return words.has(
        r"%|porcent\w+|percent\w*|pct|por (ciento|cento|cien|100)|per cent", words.fold(text)
    )
