"""Tables whose ages run across the header, with a row for each sex or area."""

import re
from collections.abc import Collection, Iterator
from functools import reduce

from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import not_an_age
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of
from reporter.study.reading.cells.numbers import is_figure, is_in_place_of_figure
from reporter.study.reading.grid.sheet import Row, Sheet
from reporter.study.reading.layout.age_heads import (
    age_and_heads,
    group_in,
    lists_ages,
    names_ages,
    not_understood,
    sex_apart,
)
from reporter.study.reading.layout.runs import (
    Label,
    Layout,
    Run,
    filled_down,
    label_in,
    looks_like_data,
    row_text,
    stacked_heads,
    with_title,
)
from reporter.study.reading.wording import AGE_AND_SEX, notice, quoted, treatment


def read_across(sheet: Sheet) -> Layout | None:
    rows = sheet.rows
    ages = next(filter(lists_ages, sheet.top), None)
    if ages is None:
        return None
    first = next(c for c, text in enumerate(ages) if group_in(text))
    # A wide table may go on below, under its later ages.
    starts = [
        index
        for index, row in enumerate(rows)
        if row[first:] == ages[first:] or (not is_figure(row[first]) and names_ages(row[first:]))
    ]
    ignored: list[str] = []
    runs: list[Run] = []
    headers = [_header(sheet, start, first) for start in starts]
    skipped = list(range(headers[0].start))
    titles: tuple[str, ...] = reduce(with_title, (row_text(rows[x]) for x in skipped), ())
    for header, end in zip(headers, [*(x.start for x in headers[1:]), len(rows)], strict=True):
        body: dict[int, tuple[str, ...]] = {}
        for index in range(header.stop, end):
            above = rows[index - 1] if index - 1 in body else ()
            if _is_row(rows[index], first, above) and not (body and sheet.is_stray(index)):
                body[index] = titles
            else:
                titles = with_title(titles, row_text(rows[index]))
                skipped.append(index)
        runs += _runs(sheet, [rows[index] for index in header], body, first, ignored)
    doubtful = [index for index in skipped if looks_like_data(rows[index])]
    if not runs:
        return None
    _check_first_head(sheet, starts[0], first, runs[0].rows[0])
    notes = list(_odd_heads(sheet, starts, first, {run.rows[0] for run in runs}))
    for head in [head for head in ages if len(sex_apart(head)) > 1][:1]:
        notes.append(notice(AGE_AND_SEX, example=head))
    return Layout(runs, skipped, ignored, doubtful, notes=notes)


def _check_first_head(sheet: Sheet, ages: int, first: int, row: int) -> None:
    """Figures just before ages 1-4 are of infants, whatever their head says."""
    heads = sheet.rows[ages]
    if first and group_in(heads[first]) == AgeGroup(1, 5) and is_figure(sheet.rows[row][first - 1]):
        head = heads[first - 1]
        if words.meaning(head).rest and not (words.is_key_head(head) or age_of(head)):
            raise not_an_age(sheet.place(ages, head), head, "0")


def _odd_heads(
    sheet: Sheet, starts: list[int], first: int, body: Collection[int]
) -> Iterator[Message]:
    """Warn of figures under an age that is not understood. Refuse them if the ages lead to it."""
    odd = {
        head: index
        for index in starts
        for head in not_understood(sheet.rows[index][first:])
        for column in [sheet.rows[index].index(head, first)]
        if any(is_figure(sheet.rows[row][column]) for row in body)
    }
    read = (group_in(x) for index in starts for x in sheet.rows[index][first:] if x not in odd)
    ends = {group.end for group in read if isinstance(group, AgeGroup)}
    last = None if None in ends else max(filter(None, ends), default=None)
    for head, index in odd.items():
        numbers = set(map(int, re.findall(r"\d{1,4}", head)))
        if last and (not numbers or {last - 1, last} & numbers):
            raise not_an_age(sheet.place(index, head), head, f"{last}+")
    if odd:
        message = _(
            "These heads have figures, but were not understood as ages: {names}.", names=quoted(odd)
        )
        yield treatment(message)


def _is_row(row: Row, first: int, above: Row) -> bool:
    """Say whether a row is of the table. `above` is the one before it, if that is."""
    cells = row[first:]
    if any(map(is_in_place_of_figure, cells)):
        return True
    if any(cells):
        return any(row[:first]) and len(set(cells)) == 1
    # With no figures, it may still have labels like those above, which no title has.
    labels = [c for c, text in enumerate(above[:first]) if text and not is_figure(text)]
    if not labels or not row[labels[-1]]:
        return False
    said = words.meaning(row[labels[-1]])
    return said.sex == "unknown" or (labels[-1] > 0 and said.is_sex)


def _header(sheet: Sheet, ages: int, first: int) -> range:
    """Return the row of ages with the rows of heads that touch it."""

    def is_head(index: int) -> bool:
        if not 0 <= index < len(sheet.rows):
            return False
        texts = [text for text in sheet.rows[index][max(first - 1, 1) :] if text]
        years = index < ages and all(len(text) == 4 for text in texts) and len(set(texts)) < 9
        return bool(texts) and (years or not any(map(is_figure, texts)))

    start, stop = ages, ages + 1
    while is_head(start - 1) and sheet.lines[start - 1] + 1 == sheet.lines[start]:
        start -= 1
    while is_head(stop) and any(below := sheet.rows[stop][first:]):
        # Heads under the ages have nothing beside them, or say a sex or a measure.
        named = any(words.meaning(x).sex or not words.meaning(x).rest for x in below if x)
        is_labelled = any(
            x and y for x, y in zip(sheet.rows[ages][:first], sheet.rows[stop], strict=False)
        )
        if any(map(is_in_place_of_figure, below)) or (is_labelled and not named):
            break
        stop += 1
    return range(start, stop)


def _runs(
    sheet: Sheet,
    header: list[Row],
    body: dict[int, tuple[str, ...]],
    first: int,
    ignored: list[str],
) -> Iterator[Run]:
    # Totals may stand before the first age.
    while first and body and _is_total(header, first - 1, [sheet.rows[x] for x in list(body)[:3]]):
        first -= 1
    by_heads: dict[tuple[str, ...], dict[int, str]] = {}
    listed = next(filter(lists_ages, header), ())
    for column, stack in stacked_heads(header, range(first, len(header[0]))).items():
        if found := age_and_heads(stack, listed):
            by_heads.setdefault(found[1], {})[column] = found[0]
        elif any(is_figure(sheet.rows[index][column]) for index in body):
            ignored.append(" / ".join(stack) or sheet.letters(column))
    aged = [heads for heads, own in by_heads.items() if any(map(group_in, own.values()))]
    if not any(words.meaning(head).sex for heads in aged for head in heads):
        # Beside the ages of both sexes together, the total of one sex has no ages.
        for heads in [x for x in by_heads if x not in aged and _names_one_sex(x)]:
            ignored.append(" / ".join(heads))
            del by_heads[heads]
    labels = {column: [sheet.rows[index][column] for index in body] for column in range(first)}
    filled_down(labels)
    names = {c: next((row[c] for row in reversed(header) if row[c]), "") for c in labels}
    ages = {heads: list(columns.values()) for heads, columns in by_heads.items()}
    stubs = [[label_in(sheet, c, names[c], text) for text in texts] for c, texts in labels.items()]
    stubs[-1:] = _sexes_apart(stubs[-1]) if stubs else []
    for position, (index, titles) in enumerate(body.items()):
        keys = tuple(stub[position] for stub in stubs)
        for heads, columns in by_heads.items():
            texts = [sheet.rows[index][column] for column in columns]
            yield Run(sheet, titles, keys, heads, ages[heads], texts, [index] * len(texts))


def _names_one_sex(heads: tuple[str, ...]) -> bool:
    return any(words.meaning(head).sex in ("male", "female", "m") for head in heads)


def _sexes_apart(stub: list[Label]) -> list[list[Label]]:
    """Make two columns of one in which each area is followed by its sexes."""
    said = [words.meaning(label.text) for label in stub]
    sexes = [x.text for x, y in zip(stub, said, strict=True) if y.is_sex and y.sex != "unknown"]
    if len(set(sexes)) == len(sexes) or stub[0].text in sexes or not any(x.rest for x in said):
        return [stub]
    areas = stub[:1]
    for label in stub[1:]:
        areas.append(areas[-1] if label.text in sexes else label)
    return [areas, [Label("sexo", x.text if x.text in sexes else "Total") for x in stub]]


def _is_total(header: list[Row], column: int, rows: list[Row]) -> bool:
    head = next((line[column] for line in reversed(header) if line[column]), "")
    named = bool(head) and not words.is_key_head(head) and not words.meaning(head).rest
    return named and any(is_figure(row[column]) for row in rows)
