"""The totals as rows that a study reads as they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reporter.records.chunks import Floats
from reporter.records.layout import OLDEST, Layout
from reporter.records.sexes import FEMALE, LETTER_M, MALE
from reporter.records.tally import Groups, Tally

UNKNOWN_AGE = "ignorada"
_NO_LABEL = "en blanco"
_SEXES = ("hombres", "mujeres")
# With three, a study could not tell 302.150 from 302 150.
_DECIMALS = 4
# Records that end before it may be of mothers, whose last five-year group must not be cut short.
_OLD_AGE = 70


@dataclass(frozen=True)
class Table:
    """`letter_m` is the sex of the rows that were counted under that letter."""

    layout: Layout
    by: Sequence[str]
    groups: Groups
    tally: Tally
    letter_m: int | None

    @property
    def cells(self) -> int:
        return len(self.groups) * len(self._ages()) * len(heads(self.layout, self.by))

    def rows(self) -> Iterator[Sequence[str]]:
        """Give the heads, and then every age of every group, with zeros where there is nobody."""
        yield heads(self.layout, self.by)
        ages = self._ages()
        written = "{:.0f}" if self.tally.is_whole() else f"{{:.{_DECIMALS}f}}"
        for number, labels in self.groups.in_order():
            group = [_as_text(label or _NO_LABEL) for label in labels]
            figures = self._figures(number)[list(ages)].tolist()
            for age, row in zip(ages.values(), figures, strict=True):
                yield [*group, age, *map(written.format, row)]

    def _ages(self) -> dict[int, str]:
        totals = self.tally.by_age()
        ages = {}
        if found := np.flatnonzero(totals[:-1]).tolist():
            first, last = found[0], found[-1]
            next_group = min(last - last % 5 + 5, OLDEST + 1)
            # Mothers and respondents are of some ages only.
            is_partial = self.layout.count == "nacimientos" or (
                self.layout.count and self.layout.sums
            )
            if groups := self.layout.age.groups:
                ages = {
                    x: label for x, label in groups.items() if not is_partial or first <= x <= last
                }
            elif is_partial:
                ages = {age: str(age) for age in range(first - first % 5, next_group)}
            else:
                opening = last if last >= _OLD_AGE else next_group
                ages = {age: str(age) for age in range(opening)} | {opening: f"{opening}+"}
        return ages | ({-1: UNKNOWN_AGE} if totals[-1] else {})

    def _figures(self, group: int) -> Floats:
        totals = self.tally.group(group)
        if not _is_by_sex(self.layout):
            return np.asarray(totals.sum(axis=1))
        if self.letter_m is not None:
            totals[:, self.letter_m] += totals[:, LETTER_M]
        return totals[:, [MALE, FEMALE]].transpose(0, 2, 1).reshape(len(totals), -1)


def heads(layout: Layout, by: Sequence[str]) -> list[str]:
    if _is_by_sex(layout):
        figures = [*_SEXES, *(f"{head}_{sex}" for head in layout.sums for sex in _SEXES)]
    else:
        figures = [layout.count or "ambos_sexos", *layout.sums]
    return [_as_text(head) for head in (*by, "edad", *figures)]


def _is_by_sex(layout: Layout) -> bool:
    return bool(layout.sex.column) and not layout.count


def _as_text(label: str) -> str:
    """Keep a spreadsheet from running a label as a formula, and a terminal from obeying it."""
    label = "".join(x if x.isprintable() else " " for x in label).strip()
    is_formula = label.startswith(("=", "+", "-", "@")) and not label[1:].isdigit()
    return f"'{label}" if is_formula else label
