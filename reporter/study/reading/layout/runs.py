"""What the two layouts, ages down and ages across, have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reporter.messages import Message
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_plainly_an_age
from reporter.study.reading.cells.numbers import is_in_place_of_figure
from reporter.study.reading.grid.sheet import Row, Sheet


class Label(NamedTuple):
    """A value of a dimension. One that is not `headed` has a name that the reader gave it."""

    dimension: str
    text: str
    headed: bool = False


@dataclass(frozen=True)
class Run:
    """Figures by age that share all their other labels. `rows` count in the sheet."""

    sheet: Sheet
    titles: tuple[str, ...]
    keys: tuple[Label, ...]
    heads: tuple[str, ...]
    ages: Sequence[str]
    texts: Sequence[str]
    rows: Sequence[int]


@dataclass(frozen=True)
class Layout:
    """`skipped` are the rows of titles and notes, and `ignored` the columns that were not read.

    `doubtful` rows were skipped or taken for heads, though they have an age or figures.
    """

    runs: list[Run]
    skipped: list[int]
    ignored: list[str]
    doubtful: list[int]
    by_duration: bool = False
    notes: Sequence[Message] = ()


def row_text(row: Row) -> str:
    return " / ".join(dict.fromkeys(filter(None, row)))


def label_in(sheet: Sheet, column: int, head: str, text: str) -> Label:
    return Label(head or sheet.letters(column), text, bool(head))


def looks_like_data(row: Row) -> bool:
    filled = [text for text in row if text]
    figures = [x for x in filled if is_in_place_of_figure(x) and not words.is_year(x)]
    return any(map(is_plainly_an_age, filled)) or (bool(figures) and len(filled) > 1)


def stacked_heads(header: Sequence[Row], columns: Sequence[int]) -> dict[int, tuple[str, ...]]:
    """Return each column's heads from the top. A head spans the empty cells to its right."""
    stacks: dict[int, list[str]] = {column: [] for column in columns}
    starts: set[int] = set()
    for level, row in enumerate(header):
        texts = [row[column] for column in columns if row[column]]
        spans = level < len(header) - 1
        # A lone head over others is often centred, so it spans to its left too.
        current = texts[0] if spans and len(texts) == 1 and not starts else ""
        for column in columns:
            has_more = any(lower[column] for lower in header[level + 1 :])
            if row[column] or column in starts or not has_more:
                current = row[column]
            if row[column] and len(texts) > 1:
                starts.add(column)
            stacks[column].append(current)
            if not has_more and len(texts) > 1:  # With nothing under it, it heads one column.
                current = ""
    heads = {column: tuple(dict.fromkeys(filter(None, x))) for column, x in stacks.items()}
    return heads | _totals_of_groups(heads)


def _totals_of_groups(heads: Mapping[int, tuple[str, ...]]) -> dict[int, tuple[str, ...]]:
    """Where each group of columns has a bare "Total" before it, that is the group's."""
    bare = [
        c
        for c, x in heads.items()
        if len(x) == 1 and words.has(f"^({words.TOTAL})$", words.fold(x[0]))
    ]
    groups = {column: heads.get(column + 1, ())[:-1] for column in bare}
    if len(bare) < 2 or not all(groups.values()) or len(set(groups.values())) < len(bare):
        return {}
    return {column: (*group, *heads[column]) for column, group in groups.items()}


def filled_down(columns: Mapping[int, list[str]]) -> None:
    """Repeat each label over the empty cells under it, until a label to its left changes."""
    restarts: set[int] = set()
    for labels in columns.values():
        if "" in labels:
            for row in range(1, len(labels)):
                if not labels[row] and row not in restarts:
                    labels[row] = labels[row - 1]
        restarts.update(row for row in range(1, len(labels)) if labels[row] != labels[row - 1])


def _is_filter(title: str) -> bool:
    return bool(title.partition(":")[2])


def with_title(titles: tuple[str, ...], text: str) -> tuple[str, ...]:
    """Return the titles in force after one more: a sex nests in an area, and an area replaces."""
    if words.is_note(text):
        return titles
    said = words.meaning(text)
    if said.rest or not (said.sex or said.measure or words.is_whole(text)):
        # A query lists its filters one under another: "Sexo: Masc", "Período: 2019".
        filters = (x for x in titles if _is_filter(x) and _is_filter(text) and not said.sex)
        return (*(x for x in filters if words.is_sex_head(x) and not words.meaning(x).rest), text)

    def stays(title: str) -> bool:
        other = words.meaning(title)
        if said.sex:
            return bool(other.rest or not other.sex)
        return bool(other.rest) if said.measure else False

    return (*filter(stays, titles), text)
