"""Totals that come with no ages, such as a year's births by sex."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_plainly_an_age, split_age
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.individuals import holds_individuals
from reporter.study.reading.grid.sheet import Row, Sheet, filled

_HEADS = 10
_EVERY_AGE = "0+"


def lacks_ages(sheet: Sheet) -> bool:
    def tells_of_age(text: str) -> bool:
        return words.is_age_head(text) or is_plainly_an_age((split_age(text) or [""])[0])

    return not any(tells_of_age(x) for row in sheet.top for x in row if x)


def are_births(sheets: Sequence[Sheet], file: str) -> bool:
    """Say whether some sheets are a table with no ages whose name, title or heads say births."""
    if not all(lacks_ages(x) and not holds_individuals(x) for x in sheets):
        return False
    texts = (text for x in sheets for row in ([x.name or ""], *x.rows[:_HEADS]) for text in row)
    named = r"nacimientos|nascimentos|births|nas?cidos vivos"
    return any(words.has(named, words.fold(text)) for text in (PurePath(file).stem, *texts))


def with_one_age(sheet: Sheet) -> Sheet:
    """Add a column that gives each row every age, so that it reads as any other table."""
    figured = [n for n, row in enumerate(sheet.rows) if any(map(is_figure, row))]
    if not figured:
        return sheet
    has_years_above = len(figured) > 1 and _heads_years(sheet, figured[0])
    first, rows, lines = figured[has_years_above], list(sheet.rows), list(sheet.lines)
    if first == 0 or filled(rows[first - 1]) == 1 < filled(rows[first]):
        rows.insert(first, ["total" if is_figure(x) else "" for x in rows[first]])
        lines.insert(first, max(lines[first] - 1, 1))
        first += 1
    ages = [*[""] * (first - 1), "edad"]
    ages += ["" if _is_text(row) else _EVERY_AGE for row in rows[first:]]
    at = next(column for column, text in enumerate(rows[first]) if is_figure(text))
    rows = [(*row[:at], age, *row[at:]) for age, row in zip(ages, rows, strict=True)]
    return replace(sheet, lines=lines, rows=rows)


def _is_text(row: Row) -> bool:
    return filled(row) == 1 and not any(map(is_figure, row))


def _heads_years(sheet: Sheet, index: int) -> bool:
    """Say whether a row's figures are years, and not counts that look like them."""
    row = sheet.rows[index]
    figures = list(filter(is_figure, row))
    if not all(map(words.is_year, figures)) or words.meaning(row[0]).sex:
        return False
    is_first = all(filled(above) == 1 for above in sheet.rows[:index])
    is_run = {int(b) - int(a) for a, b in pairwise(figures)} == {1}
    return is_first or (is_run and not is_figure(row[0]) and not words.meaning(row[0]).rest)
