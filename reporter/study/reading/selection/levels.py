"""Labels that are parts of others, like causes of their chapter: adding both counts twice."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import numpy as np

from reporter.demography.types import Floats
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.cells import words
from reporter.study.reading.wording import quoted

# A label, and one of its parts.
Pairs = Iterator[tuple[str, str]]

# With fewer, one label may equal the sum of others by chance.
FEWEST_CELLS, FEWEST_CASES = 3, 50

_CODE = r"[A-Z]\d\d(?:\.?\d)?"
_CODES = re.compile(rf"\b({_CODE})(?: ?(?:[-–]|a) ?({_CODE}))?\b")
_OUTLINE = re.compile(r"\d{1,3}(?:\.\d{1,3})*(?=\.?(?: |$))")
# "The rest of C00-D48" names codes that it does not hold.
_REST = r"resto|restantes?|demas|demais|residu\w+|remainder|rest|exce\w*to?|excl\w*"
_LEAST_INDENT = 2


def counted_twice(
    file: str, name: str, figures: Mapping[str, Floats], indents: Mapping[str, int]
) -> InputError | None:
    """`figures` has the cells of each label that is added, in the table's order."""
    labels = list(figures)
    has_sums = any(_by_sums(figures, fewest=2, cases=FEWEST_CASES))
    # Once there are levels, a region may be small, or have only one district.
    signs: list[tuple[Message, Pairs]] = [
        (_("their figures"), _by_sums(figures, fewest=1, cases=0) if has_sums else iter(())),
        (_("their codes"), chain(_by_codes(labels), _by_outline(labels))),
        (_("their indentation"), _by_indents(labels, indents)),
    ]
    found = [
        (sign, whole, part)
        for sign, pairs in signs
        for whole, part in pairs
        if figures[part].any() and np.all(figures[part] <= figures[whole])
    ]
    if not found:
        return None
    (sign, first, _part), parts = found[0], {part for _sign, _whole, part in found}
    return InputError(
        Place(file),
        _(
            '"{label}" seems to include {parts}, by {sign}, so a sum over "{name}" counts those'
            " twice.",
            name=name,
            label=first,
            parts=quoted((part for x, whole, part in found if (x, whole) == (sign, first)), 4),
            sign=sign,
        ),
        _(
            "Keep one level with {where}, and see that none of those is part of another. If the"
            " table has only one level, list all its labels there.",
            where=setting("where", {name: [x for x in labels if x not in parts]}),
        ),
    )


def _by_sums(figures: Mapping[str, Floats], fewest: int, cases: int) -> Pairs:
    """Find, in any order, the labels that are cell by cell the sum of `fewest` or more others."""
    labels = sorted((x for x in figures if figures[x].any()), key=lambda x: figures[x].sum())
    table = np.array([figures[label] for label in labels])
    is_part = np.ones(len(labels), dtype=bool)
    for row, own in enumerate(table):
        if own.sum() < cases or np.count_nonzero(own) <= FEWEST_CELLS:
            continue
        parts = np.flatnonzero(is_part[:row] & np.all(table[:row] <= own, axis=1))
        if len(parts) >= len(own):  # So many would add up to anything.
            return
        parts = parts[np.linalg.lstsq(table[parts].T, own)[0] > 0.5]
        is_sum = len(parts) and np.allclose(table[parts].sum(axis=0), own, rtol=0, atol=1e-6)
        # Shares of one table add up to one another, and that proves nothing.
        if is_sum and np.linalg.matrix_rank(table[parts]) >= fewest:
            is_part[row] = False
            yield from ((labels[row], labels[part]) for part in parts)


def _by_codes(labels: Sequence[str]) -> Pairs:
    """Go by the ranges of the International Classification of Diseases, like C00-D48."""
    spans = {
        label: [(_padded(a, "0"), _padded(b or a, "9")) for a, b in found]
        for label in labels
        if (found := _CODES.findall(label)) and not words.has(_REST, words.fold(label))
    }
    order = sorted(spans, key=lambda label: min(spans[label]))
    starts = [min(spans[label])[0] for label in order]
    for whole, wide in spans.items():
        end = bisect_right(starts, max(b for _a, b in wide))
        for part in order[bisect_left(starts, min(wide)[0]) : end]:
            own = spans[part]
            if own != wide and all(any(a <= x and y <= b for a, b in wide) for x, y in own):
                yield whole, part


def _padded(code: str, digit: str) -> str:
    return code.replace(".", "").ljust(4, digit)


def _by_outline(labels: Sequence[str]) -> Pairs:
    """Go by numbers like 2 and 2.1."""
    numbered = {found[0]: x for x in labels if (found := _OUTLINE.match(x))}
    for number, part in numbered.items():
        if whole := numbered.get(number.rpartition(".")[0]):
            yield whole, part


def _by_indents(labels: Sequence[str], indents: Mapping[str, int]) -> Pairs:
    if len({indents.get(x, 0) + len(x) for x in labels}) == 1:  # They are aligned to the right.
        return
    above: list[str] = []
    for label in labels:
        above = [x for x in above if indents.get(x, 0) + _LEAST_INDENT <= indents.get(label, 0)]
        yield from ((whole, label) for whole in above)
        above.append(label)
