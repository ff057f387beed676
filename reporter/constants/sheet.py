"""One CSV of constants: `# key: value` lines and free comments, then the table."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, repeat
from typing import Self

import numpy as np

from reporter.demography.types import Floats

_FIELD = re.compile(r"^# (title|cites|note): (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Sheet:
    """`title` and `note` are Spanish, since reports print them; `cites` are bibliography keys."""

    title: str
    cites: tuple[str, ...]
    note: str
    rows: tuple[Mapping[str, str], ...]

    @classmethod
    def parse(cls, content: bytes) -> Self:
        text = content.decode("utf-8")
        fields = dict(_FIELD.findall(text))
        rows = csv.DictReader(line for line in text.splitlines() if not line.startswith("#"))
        cites = tuple(fields["cites"].split(", "))
        return cls(fields["title"], cites, fields.get("note", ""), tuple(rows))

    def where(self, **values: str) -> Self:
        if (asked := tuple(values.items())) not in self._parts:
            rows = (row for row in self.rows if all(row[key] == x for key, x in asked))
            self._parts[asked] = replace(self, rows=tuple(rows))
        return self._parts[asked]

    @cached_property
    def _parts(self) -> dict[tuple[tuple[str, str], ...], Self]:
        """Every draw, and every area of a series, asks for the same ones."""
        return {}

    def within(self, later: Self) -> bool:
        """Say whether a later sheet has all our rows, perhaps with other columns."""
        return all(later._row_like(row) for row in self.rows)

    def with_columns_of(self, later: Self) -> Self:
        """Add the columns of a later sheet. A row that has changed takes those at its position."""
        rows = (
            {**(later._row_like(row) or same_place), **row}
            for row, same_place in zip(self.rows, chain(later.rows, repeat({})), strict=False)
        )
        return replace(self, rows=tuple(rows))

    def _row_like(self, other: Mapping[str, str]) -> Mapping[str, str] | None:
        def agrees(row: Mapping[str, str]) -> bool:
            shared = row.keys() & other.keys()
            return bool(shared) and all(row[key] == other[key] for key in shared)

        return next(filter(agrees, self.rows), None)

    def column(self, name: str) -> Floats:
        return np.array([float(row[name]) for row in self.rows])

    def number(self, name: str) -> float:
        (row,) = self.rows
        return float(row[name])

    @property
    def unproven(self) -> list[bool]:
        """For each row, whether its file doubts it."""
        return [row.get("unproven") == "yes" for row in self.rows]

    def numbers(self, *names: str) -> list[list[float]]:
        """Return some columns, row by row."""
        return [[float(row[name]) for name in names] for row in self.rows]
