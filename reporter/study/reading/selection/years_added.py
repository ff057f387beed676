"""How many calendar years a table of events adds up, which its `years` has to say."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.cells import words
from reporter.study.reading.selection.dimensions import Dimensions, Request
from reporter.study.reading.selection.series import Series
from reporter.study.reading.wording import treatment

# The deaths of one year are spread over several years of registration, and of birth.
_OF_ANOTHER_EVENT = r"reg|regis\w+|inscri\w+|nas?c|nas?cim\w+|birth|cohort\w*"


@dataclass(frozen=True)
class Added:
    """The years under one `dimension`. They were `asked` for with `where` or `sum_over`.

    `counts` has the years that it covers and, if some have no rows, also those that do.
    """

    dimension: str
    counts: Sequence[int]
    asked: bool


def find(dimensions: Dimensions, request: Request, read: Sequence[Series]) -> list[Added]:
    found = []
    for name in filter(dimensions.is_of_years, dimensions.labels):
        labels = {one.labels.get(name, "") for one in read}
        is_all = any(map(words.is_whole, labels)) or name in request.summed - request.kept.keys()
        covered = dimensions.labels[name] if is_all else request.kept.get(name, labels)
        years = ({words.meaning(label).rest for label in own} for own in (covered, labels))
        counts = [count for own in years if (count := sum(map(words.is_year, own)))]
        asked = name in request.summed or name in request.kept
        if counts and (asked or counts[0] > 1):
            found.append(Added(name, counts, asked))
    found += _periods(dimensions, request, read)
    return sorted(found, key=lambda added: added.counts[0])


def _periods(dimensions: Dimensions, request: Request, read: Sequence[Series]) -> Iterator[Added]:
    """A period may count its last year or not. Its figures may be a mean, so none is `asked`."""
    for name in dimensions.labels:
        labels = request.kept.get(name) or {one.labels.get(name, "") for one in read}
        ends = [re.fullmatch(r"([12]\d{3}) ([12]\d{3})", words.meaning(x).rest) for x in labels]
        lengths = [int(x[2]) - int(x[1]) for x in ends if x and x[1] < x[2]]
        if lengths and len(lengths) == len(ends):
            whole = sum(lengths) + len(lengths)
            yield Added(name, [whole, sum(lengths)] if sum(lengths) > 1 else [whole], asked=False)


def check(file: str, found: Sequence[Added], years: float | None) -> Iterator[Message]:
    """Refuse `years` that cannot be right, and warn of those that may be."""
    if not found or any(math.ceil(years or 1) in added.counts for added in found):
        return
    count, key = found[0].counts[0], setting("years", found[0].counts[0])
    may_be_right = years and all(
        words.has(_OF_ANOTHER_EVENT, words.fold(x.dimension)) for x in found
    )
    if count == 1 or may_be_right or not found[0].asked:
        note = _(
            'The figures were taken as those of years = {years:g}, but under "{name}" they have'
            " {count}.",
            years=years or 1,
            name=found[0].dimension,
            count=count,
        )
        yield treatment(note)
        return
    raise InputError(
        Place(file),
        _(
            "{count} years were added up, but the entry says years = {years:g}.",
            count=count,
            years=years,
        )
        if years
        else _("{count} years were added up, and the entry lacks the key years.", count=count),
        _("Write {key}, or choose other years with where.", key=key),
    )
