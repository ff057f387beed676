"""Rows under one header, with their ages down a column: which other columns are labels?"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import unnamed_column
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of, is_plainly_an_age
from reporter.study.reading.cells.numbers import is_in_place_of_figure
from reporter.study.reading.grid.sheet import Row, Sheet
from reporter.study.reading.layout.runs import Run, filled_down, label_in, stacked_heads

Columns = dict[int, list[str]]


@dataclass
class Block:
    """Each of the `rows` has its age and the titles in force."""

    sheet: Sheet
    age_column: int
    header: list[Row]
    rows: list[int] = field(default_factory=list)
    ages: list[str] = field(default_factory=list)
    titles: list[tuple[str, ...]] = field(default_factory=list)

    def head(self, column: int, above: int = 0) -> str:
        header = self.header[: len(self.header) - above]
        return next((row[column] for row in reversed(header) if row[column]), "")

    def runs(self, dimensions: Collection[str], ignored: list[str]) -> Iterator[Run]:
        cells, names = self._columns()
        self._take_subtotals(cells, names)
        asked = [c for c in cells if words.fold(names[c] or self.sheet.letters(c)) in dimensions]
        figures = [c for c in cells if c not in asked and self._has_figures(c, names[c], cells[c])]
        figures = [c for c in figures if not words.is_about_age(names[c])] or figures
        figures = [c for c in figures if not self._has_widths(names[c], cells[c])] or figures
        filled_down({c: cells[c] for c in cells if c not in figures})
        codes = [c for c in figures[:-1] if _may_be_codes(names[c], cells[c])]
        keys = self._keys(cells, asked, [c for c in cells if c not in figures])
        if codes and self._repeats([cells[c] for c in keys]):
            more = self._keys(cells, keys, codes)
            keys = keys if self._repeats([cells[c] for c in more]) else more
        figures = [c for c in figures if c not in keys]
        heads = stacked_heads(self.header, figures)
        unnamed = [c for c in figures if not heads[c] and len(figures) > 1]
        self._check_named(unnamed, len(figures))
        groups: dict[tuple[object, ...], list[int]] = {}
        for position, key in enumerate(zip(self.titles, *(cells[c] for c in keys), strict=True)):
            groups.setdefault(key, []).append(position)
        labels = [c for c in cells if c not in figures]
        telling = [c for c in labels if _is_constant_in(groups.values(), cells[c])]
        ignored += [names[c] for c in labels if c not in telling and names[c]]
        ignored += map(self.sheet.letters, unnamed)
        for members in groups.values():
            first = members[0]
            own = tuple(label_in(self.sheet, c, names[c], cells[c][first]) for c in telling)
            ages, rows = [self.ages[x] for x in members], [self.rows[x] for x in members]
            for c in (c for c in figures if c not in unnamed):
                texts = [cells[c][x] for x in members]
                yield Run(self.sheet, self.titles[first], own, heads[c], ages, texts, rows)

    def _columns(self) -> tuple[Columns, dict[int, str]]:
        """Return the cells and the name of each column that has either."""
        rows = [self.sheet.rows[index] for index in self.rows]
        cells = {c: list(x) for c, x in enumerate(zip(*rows, strict=True)) if c != self.age_column}
        names = {c: self.head(c) for c in cells}
        for c in (c for c in range(self.age_column) if self.header and not any(cells[c])):
            # A panel's label may stand in the header, level with the heads and under its own.
            if (label := self.header[-1][c]) and not self.header[-1][self.age_column]:
                cells[c], names[c] = [label] * len(rows), self.head(c, above=1)
        return {c: texts for c, texts in cells.items() if any(texts) or names[c]}, names

    def _take_subtotals(self, cells: Columns, names: dict[int, str]) -> None:
        """Beside a group in another column of ages, a total is that group's."""
        for texts in (cells[c] for c in cells if words.is_about_age(names[c])):
            for row, (age, group) in enumerate(zip(self.ages, texts, strict=True)):
                if age_of(age) == "total" and is_plainly_an_age(group):
                    self.ages[row] = group

    def _has_figures(self, column: int, name: str, texts: Sequence[str]) -> bool:
        said = words.meaning(name)
        if name and not said.rest and (said.sex or said.measure):
            # "Año de defunción" and "Sexo del fallecido" name a measure, and hold labels.
            return not (words.is_key_head(name) and said.sex is None and _are_labels(texts))
        is_key = words.is_key_head(name) and not words.is_year(name.partition(" ")[0])  # 2019 Year
        if is_key or (column < self.age_column and (said.rest or not name)):
            return False
        written = [x for x in texts[:: 1 + len(texts) // 200] if x] or list(filter(None, texts))
        if not written:
            return words.is_year(name)
        return 2 * sum(map(is_in_place_of_figure, written)) > len(written)

    def _has_widths(self, name: str, texts: Sequence[str]) -> bool:
        """Say whether a column `n` has the years from each age to the next, and no counts."""
        if words.fold(name) != "n":
            return False
        steps = [
            text == str(following.start - age.start)
            for text, (age, following) in zip(texts, pairwise(map(age_of, self.ages)), strict=False)
            if isinstance(age, AgeGroup)
            and isinstance(following, AgeGroup)
            and age.start < following.start
        ]
        return len(steps) > 2 and all(steps)

    def _distinct(self, columns: Sequence[Sequence[str]]) -> int:
        return len(set(zip(self.ages, self.titles, *columns, strict=True)))

    def _repeats(self, columns: Sequence[Sequence[str]]) -> bool:
        return self._distinct(columns) < len(self.rows)

    def _keys(self, cells: Columns, given: list[int], others: list[int]) -> list[int]:
        """Add to the `given` columns the fewest `others` that keep an age from repeating."""
        count, keys = len(self.rows), list(given)
        # A column that differs in every row only numbers them, unless they are all of one age.
        most = count if len(set(self.ages)) == 1 else count - 1
        candidates = [c for c in others if c not in keys and 1 < len(set(cells[c])) <= most]
        reached = self._distinct([cells[c] for c in keys])
        while candidates and reached < count:
            gains = {x: self._distinct([cells[c] for c in (*keys, x)]) for x in candidates}
            if gains[best := max(gains, key=gains.__getitem__)] == reached:
                break
            keys.append(best)
            candidates.remove(best)
            reached = gains[best]
        return keys

    def _check_named(self, unnamed: list[int], figures: int) -> None:
        """A workbook may have sums jotted in the margin; in text, a stray comma moved a row."""
        if not unnamed or (self.sheet.name and len(unnamed) < figures):
            return
        index = next(x for x in self.rows if self.sheet.rows[x][unnamed[-1]])
        raise unnamed_column(self.sheet.place(index), has_header=len(unnamed) < figures)


def _are_labels(texts: Sequence[str]) -> bool:
    return all(words.is_year(x) or not is_in_place_of_figure(x) for x in set(texts))


def _may_be_codes(name: str, texts: Sequence[str]) -> bool:
    """Say whether a column of numbers has few enough of them to be a year or a code."""
    said, values = words.meaning(name), {text.removesuffix(".0") for text in set(texts)}
    is_counted = not said.rest or said.sex or words.is_year(said.rest)
    return not is_counted and 3 * len(values) <= len(texts) and all(map(str.isdigit, values))


def _is_constant_in(groups: Collection[list[int]], texts: list[str]) -> bool:
    return all(texts[x] == texts[members[0]] for members in groups for x in members)
