"""What a census missed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.types import Floats, Ints, Sex
from reporter.messages import _
from reporter.study.reading import Cell, Reader, Shape
from reporter.study.reading.cells.words import COUNT, DERIVED, is_note
from reporter.study.reading.layout.preparing import Converted, says_per_cent
from reporter.study.tables.base import Table

LEAST_OMISSION, MOST_OMISSION = -0.2, 0.5


@dataclass(frozen=True)
class Omission(Table):
    """Shares of the true population, in groups of any width from age 0, the last one open."""

    ages: Ints
    by_sex: Mapping[Sex, Floats]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        reader.take_percentages()
        table = reader.by_age(
            Shape(((COUNT, DERIVED),), counts=False, open_ended=True, signed=True)
        )
        if table.ages[0] != 0 or table.groups[-1].end is not None:
            raise table.error(
                0 if table.ages[0] else -1,
                _("the omission is not given for every age."),
                _("Begin at age 0 and end in a group like 65+. Write 0 where nobody was missed."),
            )
        columns = {sex: table.cells(COUNT, sex) for sex in table.sexes(COUNT)}
        cells = [cell for own in columns.values() for cell in own]
        in_per_cent = _in_per_cent(cells, reader.parsed.found.titles)
        by_sex = {
            sex: np.array([_share(x, x in in_per_cent) for x in own])
            for sex, own in columns.items()
        }
        return cls(table.file, table.ages, by_sex)


def _in_per_cent(cells: Sequence[Cell], titles: Sequence[str]) -> list[Cell]:
    """Return the bare numbers that a head or a title says are percentages."""
    is_titled = any(says_per_cent(x) for x in titles if not is_note(x))
    bare = (cell for cell in cells if not isinstance(cell.text, Converted))
    found = [cell for cell in bare if is_titled or says_per_cent(cell.place.column or "")]
    largest = max(found, key=lambda cell: abs(cell.number(signed=True)), default=None)
    # A workbook keeps as 0.1 what it shows as 10%.
    if largest and 0 < abs(largest.number(signed=True)) <= MOST_OMISSION:
        raise largest.error(
            _("the table says per cent, but its figures are so small that they may be shares."),
            _("If 0.1 is a tenth, remove that word or sign. If not, write each figure like 0.1%."),
        )
    return found


def _share(cell: Cell, is_per_cent: bool) -> float:
    share = cell.number(signed=True) / (100 if is_per_cent else 1)
    if not LEAST_OMISSION <= share <= MOST_OMISSION:
        written = f"{share:g}"
        raise cell.error(
            _("{text} is not an omission between -0.2 and 0.5.", text=written),
            _("Give the share that was missed: 0.03 for 3 per cent, or for a coverage of 0.97."),
        )
    return share
