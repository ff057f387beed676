"""Add up the tables of several areas."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import Floats
from reporter.errors import Place
from reporter.study.ages import AgeGroup
from reporter.study.reading import ByAge, Cell
from reporter.study.reading.by_age import Head
from reporter.study.reading.causes import ByCause


@dataclass(frozen=True)
class Tally:
    """A table's counts, by cause and column. A table of all causes has the one cause None."""

    groups: tuple[AgeGroup, ...]
    counts: Mapping[tuple[str | None, Head], Floats]
    by_duration: bool
    in_days: bool

    @classmethod
    def of(cls, table: ByAge | ByCause) -> Self:
        parts = [*table.tables.items()] if isinstance(table, ByCause) else [(None, table)]
        counts = {
            (cause, head): np.array([cell.value for cell in cells], dtype=np.float64)
            for cause, part in parts
            for head, cells in part.columns.items()
        }
        first = parts[0][1]
        return cls(tuple(first.groups), counts, first.by_duration, first.in_days)

    @property
    def is_of_whole_numbers_by_age(self) -> bool:
        """Whether it has no causes or years, and counts that a tidy file keeps exactly."""
        return all(
            cause is None and not head.year and x.is_integer() and abs(x) < 1e15
            for (cause, head), counts in self.counts.items()
            for x in counts.tolist()
        )

    def emptied(self) -> Self:
        return replace(self, counts={key: np.zeros(len(x)) for key, x in self.counts.items()})

    def plus(self, other: Self) -> Self | None:
        """Add in the finest groups that both have, unless their columns or their ends differ."""
        ends = {(x.groups[0].start, x.groups[-1].end) for x in (self, other)}
        if self.counts.keys() != other.counts.keys() or len(ends) > 1:
            return None
        one = self
        if self.groups != other.groups:
            if not all(x._is_unbroken for x in (self, other)):
                return None
            starts = sorted({x.start for x in self.groups} & {x.start for x in other.groups})
            one, other = self._from(starts), other._from(starts)
        return replace(one, counts={key: x + other.counts[key] for key, x in one.counts.items()})

    @property
    def _is_unbroken(self) -> bool:
        return [x.end for x in self.groups[:-1]] == [x.start for x in self.groups[1:]]

    def _from(self, starts: list[int]) -> Self:
        rows = np.searchsorted([group.start for group in self.groups], starts)
        return replace(
            self,
            groups=tuple(map(AgeGroup, starts, [*starts[1:], self.groups[-1].end])),
            counts={key: np.add.reduceat(x, rows) for key, x in self.counts.items()},
        )

    def table(self) -> ByAge | ByCause:
        place, columns = Place(""), dict[str | None, dict[Head, list[Cell]]]()
        for (cause, head), counts in self.counts.items():
            cells = [Cell("", place, None if math.isnan(x) else x) for x in counts.tolist()]
            columns.setdefault(cause, {})[head] = cells
        places = [place] * len(self.groups)
        tables = {
            cause or "": ByAge("", self.groups, places, own, [], self.by_duration, self.in_days)
            for cause, own in columns.items()
        }
        return tables[""] if None in columns else ByCause(tables)


class Sum:
    """Of several areas' tables, by name. One that cannot be added up is None."""

    def __init__(self) -> None:
        self.tallies: dict[str, Tally | None] = {}
        self.areas = 0

    def add(self, tallies: Mapping[str, Tally | None]) -> None:
        for name, tally in tallies.items():
            before = self.tallies.get(name)
            self.tallies[name] = before and tally and before.plus(tally) if self.areas else tally
        self.areas += 1
