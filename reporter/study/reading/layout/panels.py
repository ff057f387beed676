"""Which columns hold the ages. Panels side by side each have their own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, takewhile

from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_age, is_plainly_an_age, parse_age
from reporter.study.reading.cells.cell import WITHHELD
from reporter.study.reading.grid.sheet import Row, Sheet, filled
from reporter.study.reading.layout.age_heads import lists_ages, names_ages
from reporter.study.reading.layout.rows import Rows
from reporter.study.reading.layout.runs import row_text


def panels(sheet: Sheet) -> Iterator[Rows]:
    columns = _age_columns(sheet)
    limits = [0, *columns[1:], len(sheet.rows[0])]
    for column, (start, end) in zip(columns, pairwise(limits), strict=False):
        rows = _panel(sheet.rows, start, end, column) if len(columns) > 1 else sheet.rows
        yield Rows(replace(sheet, rows=rows, margin=sheet.margin + start), column - start)


def numbering(sheet: Sheet) -> int | None:
    """Return a column of bare numbers that would pass for ages, though those head the others."""
    if not (columns := _age_columns(sheet)):
        return None
    column = columns[0]
    above = list(takewhile(lambda row: not is_age(row[column]), sheet.rows))
    heads = [row for row in above if words.is_age_head(row[column])]
    is_named = any(
        len(set(filter(None, row))) > 1 and not words.is_key_head(row[column]) for row in heads
    )
    if is_named or sum(map(is_plainly_an_age, {x[column] for x in sheet.rows[:300]})) > 1:
        return None
    for row in above:
        head = row[column]
        is_code = words.is_key_head(head) or words.has("^(n|no|nro|num)$", words.fold(head))
        if (lists_ages if is_code else names_ages)(row[column + 1 :]):
            return column
    return None


def _age_columns(sheet: Sheet) -> list[int]:
    top = (row for n, row in enumerate(sheet.rows[:300]) if not sheet.is_stray(n))
    sample = [*top, *sheet.rows[300 :: 1 + len(sheet.rows) // 1000]]
    # Where a row lists ages, they are heads, and a title above it says nothing of any column.
    if across := [n for n, row in enumerate(sample) if _lists_ages(row)]:
        for n in across:
            sample[n] = ["" if is_age(text) else text for text in sample[n]]
        sample = [x for n, x in enumerate(sample) if n >= across[0] or not _is_title(x)]
    found, counts = {}, {}
    for column, cells in enumerate(zip(*sample, strict=True)):
        texts = [text for text in dict.fromkeys(cells) if text]
        ages = [text for text in texts if isinstance(parse_age(text), AgeGroup | InfantAge)]
        above = texts[: texts.index(ages[0])] if ages else []
        head = next(filter(words.is_age_head, reversed(above)), "")
        plain = sum(map(is_plainly_an_age, ages))
        # A column of causes has codes like Y34, which alone would be an age.
        mostly = 2 * len(ages) >= len(texts) - len(above)
        if plain > 1 or (head and mostly):
            # A short head names the column; a long one may be a title that speaks of ages.
            found[column] = (plain > 1, bool(head), -len(head) // 30, mostly, plain), head
            counts[column] = len(ages)
    if not found:
        return []
    best = max(found, key=lambda column: found[column][0])
    # Where each row has both its age and its group, the finer one is read.
    finer = (x for x in found if words.is_about_age(found[x][1]) and counts[x] >= 2 * counts[best])
    head = found[best := next((x for x in finer if found[x][1] != found[best][1]), best)][1]
    return [column for column in found if column == best or (head and found[column][1] == head)]


def _is_title(row: Row) -> bool:
    return len(row[0]) > 30 or filled(row) == 1


def _lists_ages(row: Row) -> bool:
    plain = (x if is_plainly_an_age(x) and not WITHHELD.fullmatch(x) else "" for x in row[:30])
    return any(len(set(own)) > 2 for are_ages, own in groupby(plain, bool) if are_ages)


def _panel(rows: Sequence[Row], start: int, end: int, ages: int) -> list[Row]:
    """A title that stands alone above the panels is that of each."""
    panel = [row[start:end] for row in rows]
    for index, row in enumerate(takewhile(lambda row: not is_age(row[ages]), rows)):
        if filled(row) == 1 and any(row[:start]):
            panel[index] = (row_text(row), *panel[index][1:])
    return panel
