"""Tables whose ages run down a column: long or wide, in one block or several."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from reporter.errors import InputError
from reporter.messages import _
from reporter.study.ages import AgeGroup
from reporter.study.reading import words
from reporter.study.reading.age_labels import age_of, is_plainly_an_age, parse_age
from reporter.study.reading.layout import (
    Layout,
    Run,
    filled_down,
    row_text,
    stacked_heads,
    with_title,
)
from reporter.study.reading.numbers import is_figure
from reporter.study.reading.sheet import Row, Sheet

_TOTAL = "total"
_DURATION = r"duracion|duracao|duration"


@dataclass
class _Block:
    """Rows of figures under one header, each with its age and the titles in force."""

    header: list[Row]
    rows: list[int] = field(default_factory=list)
    ages: list[str] = field(default_factory=list)
    titles: list[tuple[str, ...]] = field(default_factory=list)


def read_down(sheet: Sheet) -> Layout | None:
    if not (columns := _age_columns(sheet)):
        return None
    # Panels side by side each have their own column of ages.
    limits = [0, *columns[1:], len(sheet.rows[0])]
    layouts = []
    for column, (start, end) in zip(columns, pairwise(limits), strict=True):
        rows = [row[start:end] for row in sheet.rows] if len(columns) > 1 else sheet.rows
        layouts.append(_Scan(replace(sheet, rows=rows), column - start).layout())
    runs = [run for layout in layouts for run in layout.runs]
    return replace(layouts[0], runs=runs) if runs else None


def _age_columns(sheet: Sheet) -> list[int]:
    sample = [*sheet.rows[:300], *sheet.rows[300 :: 1 + len(sheet.rows) // 1000]]
    found = {}
    for column, cells in enumerate(zip(*sample, strict=True)):
        texts = [text for text in dict.fromkeys(cells) if text]
        ages = [text for text in texts if isinstance(parse_age(text), AgeGroup)]
        above = texts[: texts.index(ages[0])] if ages else []
        head = next(filter(words.is_age_head, reversed(above)), "")
        plain = sum(map(is_plainly_an_age, ages))
        if plain > 1 or (head and 2 * len(ages) >= len(texts) - len(above)):
            # A short head names the column; a long one may be a title that speaks of ages.
            found[column] = (plain > 1, bool(head), -len(head) // 30, plain), head
    if not found:
        return []
    head = found[best := max(found, key=lambda column: found[column][0])][1]
    return [column for column in found if column == best or (head and found[column][1] == head)]


class _Scan:
    def __init__(self, sheet: Sheet, age_column: int) -> None:
        self._sheet = sheet
        self._age = age_column
        self._blocks: list[_Block] = []
        self._titles: tuple[str, ...] = ()
        self._skipped: list[int] = []
        self._ignored: list[str] = []

    def layout(self) -> Layout:
        waiting: list[int] = []
        for index in range(len(self._sheet.rows)):
            if (entry := self._entry(index, bool(waiting))) is None:
                waiting.append(index)
                continue
            if waiting or not self._blocks:
                self._open(waiting, index)
                waiting = []
            self._add(index, *entry)
        self._skipped += waiting
        runs = [run for block in self._blocks for run in self._runs(block)]
        heads = (row[self._age] for block in self._blocks for row in block.header)
        by_duration = any(words.has(_DURATION, words.fold(head)) for head in heads)
        return Layout(runs, self._skipped, self._ignored, by_duration)

    def _has_figures(self, index: int) -> bool:
        row = self._sheet.rows[index] if 0 <= index < len(self._sheet.rows) else ()
        right = row[self._age + 1 :]
        return any(map(is_figure, right if any(right) else row[: self._age]))

    def _label(self, index: int) -> str:
        rows = self._sheet.rows
        return rows[index][self._age] if 0 <= index < len(rows) else ""

    def _entry(self, index: int, after_gap: bool) -> tuple[str, str, bool] | None:
        """Return a row's age, any other label that it has in that column, and if that one lasts."""
        label = self._label(index)
        age = age_of(label)
        if isinstance(age, AgeGroup):
            alone = not any(self._sheet.rows[index][self._age + 1 :])
            is_row = self._has_figures(index) or (alone and bool(self._blocks) and not after_gap)
            return (label, "", False) if is_row else None
        if not self._has_figures(index) or (age is None and words.is_age_head(label)):
            return None
        if not label:
            return self._unlabelled(index) if self._blocks and not after_gap else None
        said = words.meaning(label)
        if self._blocks and self._is_nested_sex(index):
            return self._blocks[-1].ages[-1], label, False
        if age is not None and said.sex in (None, "unknown"):
            return label, "", False
        if self._begins_ages(index + 1):
            return _TOTAL, label, True
        if self._blocks and not after_gap:
            raise InputError(
                self._sheet.place(index),
                _('"{text}" is not an age.', text=label),
                _("Write ages like 0, 1-4, 5-9 and 85+, or remove the row."),
            )
        return None

    def _unlabelled(self, index: int) -> tuple[str, str, bool]:
        """Under a merged age, another label tells the rows apart. Otherwise it must be a total."""
        labels = (x for x in self._sheet.rows[index][self._age + 1 :] if x and not is_figure(x))
        return (self._blocks[-1].ages[-1] if any(labels) else _TOTAL), "", False

    def _is_nested_sex(self, index: int) -> bool:
        def is_sex(row: int) -> bool:
            said = words.meaning(self._label(row))
            return said.sex in ("male", "female", "m") and not said.rest and self._has_figures(row)

        return is_sex(index) and (is_sex(index - 1) or is_sex(index + 1))

    def _begins_ages(self, index: int) -> bool:
        age = age_of(self._label(index))
        earlier = (age_of(x) for block in self._blocks[:1] for x in block.ages[:5])
        first = next((x for x in earlier if isinstance(x, AgeGroup)), age)
        return isinstance(age, AgeGroup) and age == first

    def _open(self, waiting: list[int], first: int) -> None:
        """Sort the rows above some figures into titles and, nearest to them, a header."""
        rows, lines = self._sheet.rows, self._sheet.lines
        header: list[int] = []
        for index in reversed(waiting):
            row = rows[index]
            over_figures = sum(bool(x) for x, y in zip(row, rows[first], strict=True) if y) - bool(
                row[self._age]
            )
            lone = sum(map(bool, row)) == 1
            touches = not header or lines[index] + 1 == lines[header[-1]]
            is_title = lone and bool(row[0] or row[self._age] or (self._blocks and not header))
            if words.is_note(row_text(row)) or is_title or not over_figures:
                if header:
                    break
            elif touches or over_figures > 1:
                header.append(index)
            else:
                break
        for index in (index for index in waiting if index not in header):
            self._titles = with_title(self._titles, row_text(rows[index]))
            self._skipped.append(index)
        heads = [rows[index] for index in reversed(header)]
        if not self._blocks or (heads and heads != self._blocks[-1].header):
            self._blocks.append(_Block(heads))

    def _add(self, index: int, age: str, label: str, lasts: bool) -> None:
        titles = with_title(self._titles, label) if label else self._titles
        if lasts:
            self._titles = titles
        block = self._blocks[-1]
        block.rows.append(index)
        block.ages.append(age)
        block.titles.append(titles)

    def _runs(self, block: _Block) -> Iterator[Run]:
        rows = [self._sheet.rows[index] for index in block.rows]
        cells = {c: list(x) for c, x in enumerate(zip(*rows, strict=True)) if c != self._age}
        names = {c: next((x[c] for x in reversed(block.header) if x[c]), "") for c in cells}
        cells = {c: texts for c, texts in cells.items() if any(texts) or names[c]}
        figures = [c for c in cells if self._holds_figures(c, names[c], cells[c])]
        heads = stacked_heads(block.header, figures)
        self._check_named(block, [c for c in figures if not heads[c]], len(figures))
        labels = {c: cells[c] for c in cells if c not in figures}
        filled_down(labels)
        groups = _groups(block, labels)
        telling = [c for c in labels if _is_constant_in(groups, labels[c])]
        self._ignored += [names[c] for c in labels if c not in telling and names[c]]
        for members in groups:
            keys = tuple((names[c], labels[c][members[0]]) for c in telling)
            ages, indices = [block.ages[x] for x in members], [block.rows[x] for x in members]
            for c in (c for c in figures if heads[c] or len(figures) == 1):
                texts = [cells[c][x] for x in members]
                yield Run(
                    self._sheet, block.titles[members[0]], keys, heads[c], ages, texts, indices
                )

    def _holds_figures(self, column: int, name: str, texts: Sequence[str]) -> bool:
        said = words.meaning(name)
        if name and not said.rest and (said.sex or said.measure):
            return True
        if words.is_key_head(name) or (column < self._age and (said.rest or not name)):
            return False
        written = [text for text in texts[:: 1 + len(texts) // 200] if text] or list(
            filter(None, texts)
        )
        return 2 * sum(map(is_figure, written)) > len(written)

    def _check_named(self, block: _Block, unnamed: list[int], figures: int) -> None:
        """A workbook may have sums jotted in the margin; in text, a stray comma moved a row."""
        if not unnamed or figures == 1 or (self._sheet.name and len(unnamed) < figures):
            return
        index = next(x for x in block.rows if self._sheet.rows[x][unnamed[-1]])
        raise InputError(
            self._sheet.place(index),
            _("the row has figures in a column with no name."),
            _(
                "If a figure holds the separator, put it in quotes. If the table has no header,"
                ' name its columns: columns = ["edad", "hombres", "mujeres"].'
            ),
        )


def _groups(block: _Block, labels: dict[int, list[str]]) -> list[list[int]]:
    """Group the rows by the fewest columns of labels that keep an age from repeating."""
    count = len(block.rows)
    candidates = {c: texts for c, texts in labels.items() if 1 < len(set(texts)) < count}
    chosen: list[Sequence[object]] = [block.titles]

    def distinct(*columns: Sequence[object]) -> int:
        return len(set(zip(block.ages, *chosen, *columns, strict=True)))

    reached = distinct()
    while candidates and reached < count:
        gains = {column: distinct(texts) for column, texts in candidates.items()}
        if gains[best := max(gains, key=gains.__getitem__)] == reached:
            break
        chosen.append(candidates.pop(best))
        reached = gains[best]
    groups: dict[tuple[object, ...], list[int]] = {}
    for position, key in enumerate(zip(*chosen, strict=True)):
        groups.setdefault(key, []).append(position)
    return list(groups.values())


def _is_constant_in(groups: list[list[int]], texts: list[str]) -> bool:
    return all(texts[x] == texts[members[0]] for members in groups for x in members)
