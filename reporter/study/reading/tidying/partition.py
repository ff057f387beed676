"""From age groups that may overlap, in any order, to groups that follow one another."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import setting

_OPEN = 999


def end_of(group: AgeGroup) -> int:
    return group.end or _OPEN


def in_order(groups: Iterable[AgeGroup]) -> list[AgeGroup]:
    return sorted(groups, key=lambda group: (group.start, end_of(group)))


def finest_partition(places: Mapping[AgeGroup, Place], if_missing: Message) -> list[AgeGroup]:
    """Return the longest chain of groups from the youngest age to the oldest."""
    groups = in_order(places)
    chains: dict[int, list[AgeGroup]] = {groups[0].start: []}
    for group in (group for group in groups if group.start in chains):
        chain = [*chains[group.start], group]
        if len(chain) > len(chains.get(end_of(group), ())):
            chains[end_of(group)] = chain
    if (reach := max(chains)) == max(map(end_of, groups)):
        return chains[reach]
    last, following = chains[reach][-1], next(x for x in groups if end_of(x) > reach)
    place = replace(places[following], column=None, age=None)
    if following.start < reach:
        raise InputError(
            place,
            _("age group {group} repeats or overlaps {above}.", group=following, above=last),
            _(
                "Give each age once. If the first ends before age {age}, write {key}.",
                age=following.start,
                key=setting("columns", {label: str(AgeGroup(last.start, following.start))}),
            )
            if last.start < following.start == reach - 1 and (label := places[last].age)
            else _("Give each age once."),
        )
    missing, lines = AgeGroup(reach, following.start), [places[last].line, places[following].line]
    raise InputError(
        place,
        _("age group {group} is missing, between lines {lines}.", group=missing, lines=lines)
        if lines[0] != lines[1]
        else _("age group {group} is missing, and the estimate needs it.", group=missing),
        if_missing,
    )


def parts_of(group: AgeGroup, partition: Sequence[AgeGroup]) -> list[AgeGroup]:
    """Return the groups that make up a wider one exactly, or none."""
    inside = [x for x in partition if group.start <= x.start and end_of(x) <= end_of(group)]
    return inside if inside and AgeGroup(inside[0].start, inside[-1].end) == group else []


def shared_groups(partitions: Iterable[Sequence[AgeGroup]]) -> list[AgeGroup]:
    """Return the finest groups that each of some partitions can be added into."""
    limits = set.intersection(*({x.start for x in own} | {own[-1].end} for own in partitions))
    starts = sorted(limit for limit in limits if limit is not None)
    closed = [AgeGroup(start, end) for start, end in pairwise(starts)]
    return closed + [AgeGroup(start, None) for start in starts[-1:] if None in limits]


def from_first_ages(groups: Sequence[AgeGroup], open_ended: bool) -> dict[AgeGroup, AgeGroup]:
    """Widen ages like 0, 1, 5, 10 into the groups that they begin, if that is what they are."""
    starts = sorted({group.start for group in groups})
    older = [age for age in starts if age >= 5]
    if (
        any(group.end not in (None, group.start + 1) for group in groups)
        or len(older) < 3
        or older != list(range(older[0] // 5 * 5, older[-1] + 1, 5))
    ):
        return {}
    ends = dict(pairwise(starts))
    last = None if open_ended else starts[-1] + 5
    return {x: AgeGroup(x.start, ends.get(x.start, last) if x.end else None) for x in groups}


def from_shared_limits(groups: Sequence[AgeGroup]) -> dict[AgeGroup, AgeGroup]:
    """Narrow groups like 0-5, 5-10 and 10-15, if each one ends at the age that begins the next."""
    ordered = in_order(set(groups))
    wide = {x for x in ordered if x.end and x.end > x.start + 1}
    shared = [x.end == y.start + 1 for x, y in pairwise(ordered) if x in wide]
    if len(shared) < 3 or not all(shared):
        return {}
    return {x: AgeGroup(x.start, end_of(x) - 1) for x in wide}
