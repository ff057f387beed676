"""Areas added up, in the groups that they all have."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import IF_NOBODY
from reporter.study.reading.by_age import Head, Shape
from reporter.study.reading.cells.ages import AgeLabel
from reporter.study.reading.cells.cell import Cell, added
from reporter.study.reading.tidying.columns import Column
from reporter.study.reading.tidying.partition import parts_of, shared_groups
from reporter.study.reading.wording import set_aside


@dataclass(frozen=True)
class Part:
    """One area. Each column has all the `groups`, and may have those of unknown age."""

    groups: list[AgeGroup]
    columns: dict[Head, Column]


def add_up(parts: Sequence[Part], shape: Shape, notes: list[Message]) -> Part:
    first = parts[0]
    if len(parts) == 1:
        return first
    same = all(part.groups == first.groups for part in parts)
    groups = (
        first.groups
        if same
        else shared_groups(x.groups for x in parts) * (shape.counts and not shape.gaps)
    )
    columns: dict[Head, dict[AgeLabel, list[Cell]]] = {head: {} for head in first.columns}
    for part in parts:
        members = {x: [x] if same else parts_of(x, part.groups) for x in groups}
        used = {member for own in members.values() for member in own}
        rest = [group for group in part.groups if group not in used]
        if part.columns.keys() != columns.keys() or (rest and (shape.open_ended or not groups)):
            raise _unlike(part, rest, shape)
        for head, column in part.columns.items():
            notes += set_aside([column[group].place for group in rest])
            for group, own in members.items():
                columns[head].setdefault(group, []).extend(column[member] for member in own)
            if "unknown" in column and column["unknown"].is_available:
                columns[head].setdefault("unknown", []).append(column["unknown"])
    if not same:
        notes.append(_("The areas differ in their ages, and were added in the groups they share."))
    return Part(groups, {h: {age: _sum(x) for age, x in y.items()} for h, y in columns.items()})


def _sum(cells: Sequence[Cell]) -> Cell:
    """A sum of several columns is named after none of them."""
    whole = added(cells)
    if whole.value is None or all(x.place.column == whole.place.column for x in cells):
        return whole
    return replace(whole, place=replace(whole.place, column=None))


def _unlike(part: Part, rest: list[AgeGroup], shape: Shape) -> InputError:
    place = next(iter(part.columns.values()))[(rest or part.groups)[0]].place
    return InputError(
        replace(place, column=None),
        _("the areas to be added do not have the same ages and columns."),
        IF_NOBODY if shape.counts else _("Check the table."),
    )
