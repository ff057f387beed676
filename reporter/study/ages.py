"""Age labels, and the check that groups follow one another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from reporter.messages import _
from reporter.study.grid import Cell

_LABEL = re.compile(r"(\d{1,3})(?: ?[-–] ?(\d{1,3})|( ?\+| y m[aá]s))?", re.IGNORECASE)
_UNKNOWN = re.compile(r"ignorad[ao]|desconocid[ao]|no especificad[ao]|unknown", re.IGNORECASE)


@dataclass(frozen=True)
class AgeGroup:
    """Completed years from `start` up to, not including, `end`; an open group has no end."""

    start: int
    end: int | None

    def __str__(self) -> str:
        if self.end is None:
            return f"{self.start}+"
        return f"{self.start}-{self.end - 1}" if self.end - self.start > 1 else str(self.start)


def is_unknown_age(cell: Cell) -> bool:
    return _UNKNOWN.fullmatch(cell.text) is not None


def age_group(cell: Cell) -> AgeGroup:
    label = _LABEL.fullmatch(cell.text)
    if label is None or int(label[2] or label[1]) < int(label[1]):
        raise cell.error(
            _('"{text}" is not an age.', text=cell.text),
            _("Write ages like 0, 1-4, 5-9 and 85+, and leave out totals."),
        )
    return AgeGroup(int(label[1]), None if label[3] else int(label[2] or label[1]) + 1)


def exact_age(cell: Cell) -> int:
    group = age_group(cell)
    if group.end != group.start + 1:
        raise cell.error(
            _('"{text}" is a group, and this table is read at exact ages.', text=cell.text),
            _("Write single ages, like 0, 1, 5 and 10."),
        )
    return group.start


def contiguous_groups(cells: Sequence[Cell]) -> list[AgeGroup]:
    """Read a column of groups, each of which must begin where the one above ends."""
    groups = [age_group(cell) for cell in cells]
    for cell, (above, group) in zip(cells[1:], pairwise(groups), strict=True):
        if above.end is None or group.start < above.end:
            raise cell.error(
                _("age group {group} repeats or overlaps {above}.", group=group, above=above),
                _("Give each age once, from the youngest to the oldest."),
            )
        if group.start > above.end:
            raise cell.error(
                _(
                    "age group {missing} is missing between {above} and {group}.",
                    missing=AgeGroup(above.end, group.start),
                    above=above,
                    group=group,
                ),
                _("Add its row, keeping the groups from the youngest to the oldest."),
            )
    return groups


def five_year_groups(cells: Sequence[Cell], open_last: bool = False) -> list[int]:
    """Return the first ages of contiguous five-year groups. The last may be allowed to be open."""
    groups = contiguous_groups(cells)
    for cell, group in zip(cells, groups, strict=True):
        if group.start % 5 or not (
            group.end == group.start + 5 or (open_last and group.end is None)
        ):
            raise cell.error(
                _("{group} is not a five-year group.", group=group),
                _("Give groups like 15-19 and 20-24, and leave out the rest."),
            )
    return [group.start for group in groups]
