"""From the labels of a table's years to spans of time, and back to words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from reporter.demography.types import Span
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.outside.figures import Years
from reporter.study.outside.headings import as_years
from reporter.study.reading.advice import setting
from reporter.study.reading.cells import words
from reporter.study.reading.selection.series import HEAD, YEAR
from reporter.study.reading.wording import quoted


def years_of(label: str) -> Years | None:
    """Read a year or a period, also among words that say no more, as in "Año 2010"."""
    if found := as_years(label):
        return found
    bare = re.fullmatch(r"(1[5-9]\d\d|2[01]\d\d)(?: (\d{4}))?", words.meaning(label).rest)
    years = Years(int(bare[1]), int(bare[2] or bare[1])) if bare else None
    return years if years and years.first <= years.last else None


def is_unknown(label: str) -> bool:
    return label == "9999" or words.meaning(label).sex == "unknown"


def time_dimension(file: str, dimensions: Mapping[str, Sequence[str]]) -> str | None:
    """Return the dimension of years. One that has a single year gives way to one with several."""
    dated = {}
    for name, labels in dimensions.items():
        own = [x for x in labels if not words.is_whole(x) and not is_unknown(x)]
        if (years := list(filter(years_of, own))) and 2 * len(years) >= len(own):
            dated[name] = years
    if {YEAR, HEAD} <= dated.keys():
        raise InputError(
            Place(file),
            _("some columns are of single years, and others of periods."),
            _('Keep those of one kind, or list them all down a column "periodo".'),
        )
    rivals = [name for name, years in dated.items() if len(years) > 1] or list(dated)[:1]
    if len(rivals) > 1:
        late = [x for x in rivals if words.has(r"regis\w*|inscri\w+", words.fold(x))]
        raise InputError(
            Place(file),
            _("the years may be those of {names}.", names=quoted(rivals)),
            _(
                "Add over the one that does not count, like {key}. Deaths belong to the year in"
                " which they occurred.",
                key=setting("sum_over", (late or rivals)[-1:]),
            ),
        )
    return rivals[0] if rivals else None


def spans_of(file: str, dimension: str, labels: Sequence[str], offset: float) -> dict[str, Span]:
    """Return the span of each label, in order of time. A total over the years has none."""
    years = {}
    for label in (x for x in labels if not words.is_whole(x) and not is_unknown(x)):
        if (found := years_of(label)) is None:
            raise InputError(
                Place(file, column=dimension),
                _('"{text}" is not a year or a period.', text=label),
                _("Write it like 2020 or 2015-2020, or list in where the years to keep."),
            )
        years[label] = found
    ordered = sorted(years, key=lambda label: (years[label].first, years[label].last))
    steps = {
        years[later].first - years[earlier].last
        for earlier, later in pairwise(ordered)
        if years[earlier].first < years[earlier].last
    }
    spans = {x: _span(years[x], 1 in steps and 0 not in steps, offset) for x in ordered}
    for earlier, later in pairwise(ordered):
        if spans[later].start < spans[earlier].end:
            raise InputError(
                Place(file, column=dimension),
                _('"{one}" and "{other}" cover some of the same time.', one=earlier, other=later),
                _("Remove one, or list in where the years to keep."),
            )
    if offset and all(x.first == x.last for x in years.values()):
        raise InputError(
            Place(file, column=dimension),
            _("period_offset moves periods like 2015-2020, and the table has single years."),
            _("Remove that key."),
        )
    return spans


def _span(years: Years, last_included: bool, offset: float) -> Span:
    if years.first == years.last:
        return Span(years.first, years.first + 1, str(years.first))
    end = years.last + last_included
    return Span(years.first + offset, end + offset, f"{years.first}-{years.last}")


def extent(spans: Sequence[Span]) -> str:
    """Name the time from the first of some spans to the last."""
    return "-".join(dict.fromkeys((spans[0].label[:4], spans[-1].label[-4:])))


def stretches(spans: Iterable[Span]) -> list[str]:
    """Name spans in few words: three or more years in a row are 2010-2014, and so are periods."""
    runs: list[list[Span]] = []
    for span in sorted(set(spans)):
        if runs and runs[-1][-1].end == span.start:
            runs[-1].append(span)
        else:
            runs.append([span])
    return [
        name
        for run in runs
        for name in ([extent(run)] if len(run) > 2 else [span.label for span in run])
    ]
