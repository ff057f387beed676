"""Heads that are ages: the row that lists them, and what else each one says."""

import re
from collections.abc import Collection
from itertools import pairwise

from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of, is_plainly_an_age, says_and_over, split_age
from reporter.study.reading.cells.cell import WITHHELD
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.sheet import Row

_FEWEST_AGES = 3
_CHILDHOOD = {AgeGroup(0, 1), AgeGroup(1, 5)}


def group_in(head: str) -> AgeGroup | InfantAge | None:
    return _group_in(sex_apart(head)[0])


def _group_in(head: str) -> AgeGroup | InfantAge | None:
    age = age_of(parts[0]) if head and (parts := split_age(head)) else None
    return age if isinstance(age, AgeGroup | InfantAge) else None


def sex_apart(head: str) -> tuple[str, ...]:
    """Make two heads of one like `P_0A4_F`, whose age stands between a prefix and a sex."""
    found = re.fullmatch(r"(.*\d.*)[_ .]([^\W\d_]+)", head[:80])
    if not found or words.meaning(found[2]).sex not in ("male", "female", "m"):
        return (head,)
    return found.groups() if _group_in(found[1]) and not _group_in(head) else (head,)


def names_ages(row: Row) -> bool:
    named = {x for x in row if group_in(x) and (is_plainly_an_age(x) or not is_figure(x))}
    enough = sum(not WITHHELD.fullmatch(text) for text in named) >= _FEWEST_AGES - ("<1" in named)
    return enough or set(map(group_in, named)) == _CHILDHOOD


def lists_ages(row: Row) -> bool:
    """Bare numbers count too, if they go by ones or by fives."""
    if names_ages(row):
        return True
    groups = {text: group for text in row if (group := group_in(text))}
    steps = [b.start - a.start for a, b in pairwise(groups.values())]
    return len(steps) >= _FEWEST_AGES and (set(steps) == {1} or set(steps[2:]) == {5})


def age_and_heads(
    stack: tuple[str, ...], listed: Collection[str]
) -> tuple[str, tuple[str, ...]] | None:
    """Return a column's age, which is "total" if it names only a sex, and its other heads.

    Of two heads that say "unknown" or "total", the age is the one `listed` in the row of ages.
    """
    stack = tuple(part for head in stack for part in sex_apart(head))
    parted = [(level, parts) for level, head in enumerate(stack) if (parts := split_age(head))]
    groups = [x for x in parted if _group_in(x[1][0])]
    parted = [x for x in parted if stack[x[0]] in listed] or parted
    if found := groups or [x for x in parted if age_of(x[1][0]) == "unknown"] or parted:
        level, (age, rest) = found[-1]
        return age, tuple(filter(None, (*stack[:level], rest, *stack[level + 1 :])))
    return ("total", stack) if stack and not words.meaning(stack[-1]).rest else None


def not_understood(row: Row) -> list[str]:
    """Return the heads in a row of ages that look like an age, and are not like the rest.

    What `95 y tantos` says besides its number is said of no other age.
    """
    heads = [x for x in dict.fromkeys(row) if re.search(r"(?<!\d)\d{1,3}(?!\d)", words.unmarked(x))]
    heads += [x for x in dict.fromkeys(row) if says_and_over(x) and x not in heads]
    parts = {head: split_age(sex_apart(head)[0]) for head in heads if not age_of(head)}
    rests = [words.meaning(x[1]).rest for x in parts.values() if x]
    return [
        head
        for head, own in parts.items()
        if not own or ((rest := words.meaning(own[1]).rest) and rests.count(rest) == 1)
    ]
