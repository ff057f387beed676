"""Running totals by group, age and sex. Memory follows the cells that are filled, not the rows."""

from collections.abc import Iterator, Sequence

import numpy as np

from reporter.limits import GROUPS
from reporter.records.chunks import Column, Floats, Ints, Mask, distinct
from reporter.records.codes import code
from reporter.records.layout import OLDEST
from reporter.records.sexes import LETTER_M

# The last of the ages is for those unknown.
AGES, SEXES = OLDEST + 2, LETTER_M + 1
_FEWEST_TO_MERGE = 500_000


class Groups:
    """Numbers the combinations of the `--by` columns, which keep their leading zeros."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, ...], int] = {}
        self._spellings: dict[tuple[int, str], str] = {}

    def __len__(self) -> int:
        return len(self._numbers)

    def of(self, columns: Sequence[Column], kept: Mask) -> Ints:
        combined = np.zeros(np.count_nonzero(kept), np.intp)
        if not columns:
            self._numbers[()] = 0
            return combined
        for column in columns:
            examples, combined = distinct(combined * len(column.texts) + column.rows[kept])
        codes = [self._codes(place, x, x.rows[kept][examples]) for place, x in enumerate(columns)]
        numbers = [
            self._numbers.setdefault(x, len(self._numbers)) for x in zip(*codes, strict=True)
        ]
        GROUPS.check(len(self), None)
        return np.array(numbers, np.intp)[combined]

    def in_order(self) -> Iterator[tuple[int, list[str]]]:
        def order(codes: tuple[str, ...]) -> list[tuple[int, str]]:
            return [(len(x) if x.isdigit() else 1 << 30, x) for x in codes]

        for codes in sorted(self._numbers, key=order):
            yield self._numbers[codes], [self._spellings[x] for x in enumerate(codes)]

    def _codes(self, place: int, column: Column, rows: Ints) -> list[str]:
        codes = {}
        for row in np.unique(rows).tolist():
            codes[row] = own = code(text := column.texts[row])
            if len(text) > len(self._spellings.setdefault((place, own), text)):
                self._spellings[place, own] = text
        return [codes[row] for row in rows.tolist()]


class Tally:
    def __init__(self, measures: int) -> None:
        self._cells = [np.zeros(0, np.intp)]
        self._totals = [np.zeros((0, measures))]
        self._waiting = 0

    def add(self, groups: Ints, ages: Ints, sexes: Ints, measures: Sequence[Floats]) -> None:
        cells, totals = _added((groups * AGES + ages) * SEXES + sexes, measures)
        self._cells.append(cells)
        self._totals.append(totals)
        self._waiting += len(cells)
        if self._waiting > max(_FEWEST_TO_MERGE, len(self._cells[0]) // 2):
            self._merge()

    def by_age(self) -> Floats:
        """Return the first measure, over all groups and sexes."""
        self._merge()
        ages = self._cells[0] // SEXES % AGES
        return np.bincount(ages, self._totals[0][:, 0], AGES).astype(np.float64)

    def is_whole(self) -> bool:
        self._merge()
        return not (self._totals[0] % 1).any()

    def group(self, number: int) -> Floats:
        """Return a group's totals by age, sex and measure."""
        self._merge()
        cells, totals, size = self._cells[0], self._totals[0], AGES * SEXES
        own = slice(*np.searchsorted(cells, [number * size, (number + 1) * size]))
        full = np.zeros((size, totals.shape[1]))
        full[cells[own] % size] = totals[own]
        return full.reshape(AGES, SEXES, -1)

    def _merge(self) -> None:
        if len(self._cells) > 1:
            cells, totals = _added(
                np.concatenate(self._cells), list(np.concatenate(self._totals).T)
            )
            self._cells, self._totals, self._waiting = [cells], [totals], 0


def _added(cells: Ints, measures: Sequence[Floats]) -> tuple[Ints, Floats]:
    examples, rows = distinct(cells)
    return cells[examples], np.column_stack([np.bincount(rows, x) for x in measures]).astype(float)
