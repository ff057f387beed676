"""A table with years, down or across, and one age at most. Each of its cells is a run."""

from collections.abc import Iterator, Sequence

from reporter.study.outside.headings import as_years, heading
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_age
from reporter.study.reading.cells.numbers import is_in_place_of_figure
from reporter.study.reading.grid.sheet import Row, Sheet
from reporter.study.reading.layout.runs import (
    Label,
    Layout,
    Run,
    filled_down,
    label_in,
    row_text,
    stacked_heads,
    with_title,
)


def read_by_year(sheet: Sheet) -> Layout | None:
    rows = sheet.rows
    first = next((index for index, row in enumerate(rows) if _has_figures(row)), 0)
    if not (header := _header(rows, first)) or _has_several_ages(rows):
        return None
    over = [rows[index] for index in header]
    body = [
        x for x in range(first, len(rows)) if _has_figures(rows[x]) or _is_spoilt(rows[x], over)
    ]
    cells = dict(enumerate(map(list, zip(*(rows[index] for index in body), strict=True))))
    names = {c: next((row[c] for row in reversed(over) if row[c]), "") for c in cells}
    ages = next((cells.pop(c) for c in names if _is_age_head(names[c])), ["0"] * len(body))
    figures = [c for c in cells if _holds_figures(names[c], cells[c])]
    labels = {c: texts for c, texts in cells.items() if c not in figures and any(texts)}
    filled_down(labels)
    heads = stacked_heads(over, figures)
    keys = {
        index: tuple(label_in(sheet, c, names[c], texts[own]) for c, texts in labels.items())
        for own, index in enumerate(body)
    }
    skipped = [x for x, row in enumerate(rows) if x not in keys and row not in over]
    runs = [
        Run(sheet, titles, keys[index], heads[c], [age], [rows[index][c]], [index])
        for index, age, titles in zip(body, ages, _titles(rows, skipped, keys), strict=True)
        for c in figures
    ]
    if not any(as_years(x) for run in runs for x in (*run.heads, *(key.text for key in run.keys))):
        return None
    return Layout(runs, skipped, [], [x for x in skipped if any(map(as_years, rows[x]))])


def _titles(
    rows: Sequence[Row], skipped: list[int], keys: dict[int, tuple[Label, ...]]
) -> Iterator[tuple[str, ...]]:
    """Yield each row's titles. One that names only a sex is of the last row that named more."""
    titles: tuple[str, ...] = ()
    subject = ""
    for index in sorted([*skipped, *keys]):
        if index not in keys:
            titles, subject = with_title(titles, row_text(rows[index])), ""
        elif len(keys[index]) == 1 and not words.meaning(keys[index][0].text).rest:
            yield (subject,) if subject else titles
        else:
            subject = row_text([key.text for key in keys[index]])
            yield titles


def _has_figures(row: Row) -> bool:
    filled = [text for text in row if text]
    return len(filled) > 1 and any(is_in_place_of_figure(x) and not as_years(x) for x in filled)


def _is_spoilt(row: Row, header: list[Row]) -> bool:
    """A year with text beside it is a row of the table, whose error will name its line."""
    return (
        row not in header and sum(map(bool, row)) > 1 and sum(bool(as_years(x)) for x in row) == 1
    )


def _is_age_head(text: str) -> bool:
    return (words.is_about_age(text) or words.fold(text) == "x") and not heading(text)


def _has_several_ages(rows: Sequence[Row]) -> bool:
    heads = (
        (index, column)
        for index, row in enumerate(rows[:100])
        for column, text in enumerate(row)
        if _is_age_head(text) and sum(map(bool, row)) > 1
    )
    return any(len({x[c] for x in rows[top:] if is_age(x[c])}) != 1 for top, c in heads)


def _header(rows: Sequence[Row], first: int) -> list[int]:
    """Return the last rows above the figures that have text beyond the first column in use."""
    margin = next(column for column, text in enumerate(rows[first]) if text)
    header: list[int] = []
    for index in reversed(range(first)):
        if any(rows[index][margin + 1 :]):
            header.insert(0, index)
        elif header:
            break
    return header


def _holds_figures(name: str, texts: list[str]) -> bool:
    written = list(filter(None, texts))
    if (words.is_key_head(name) and not heading(name) and not as_years(name)) or not written:
        return False
    return 2 * sum(is_in_place_of_figure(x) and not as_years(x) for x in written) > len(written)
