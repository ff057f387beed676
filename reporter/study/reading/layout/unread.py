"""Why a label, or a whole sheet, was not understood, with the option that says what it is."""

import re
from collections.abc import Collection, Iterable, Iterator

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.marks import MARK
from reporter.study.reading.advice import setting
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of, is_age
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.sheet import Sheet
from reporter.study.reading.wording import quoted

_GROUPS = range(8, 31)


def refuse_numbered_groups(sheet: Sheet, groups: Collection[AgeGroup]) -> None:
    """No population has exactly the ages from 1 to 18, but its groups may be so numbered."""
    numbers = range(1, len(groups) + 1)
    if len(groups) in _GROUPS and set(groups) == {AgeGroup(x, x + 1) for x in numbers}:
        head = next((x for row in sheet.top for x in row if _heads_ages(x)), None)
        raise InputError(
            Place(sheet.file),
            _(
                "the ages run from 1 to {last}, so they seem to be codes of groups.",
                last=len(groups),
            ),
            _how_to_decode(head, map(str, numbers)),
        )


def why_no_table(sheet: Sheet, fewest: int = 3) -> Iterator[InputError]:
    """Look under a head of ages for what kept its table from being read, in the `fewest` rows."""
    rows = sheet.top
    heads = ((r, c) for r, row in enumerate(rows) for c, x in enumerate(row) if _heads_ages(x))
    for top, column in heads:
        body = [n for n in range(top + 1, len(rows)) if rows[n][column]]
        shares = [x for n in body if is_age(rows[n][column]) for x in rows[n] if x.endswith("%")]
        figured = [n for n in body if any(map(is_figure, rows[n][column + 1 :]))]
        odd = [n for n in figured if not age_of(rows[n][column])]
        if len(shares) > 2:
            yield InputError(
                Place(sheet.file, sheet=sheet.name),
                _('the figures are percentages, like "{text}".', text=shares[0]),
                _(
                    "Give the counts themselves, or proportions like 0.25 where a method takes"
                    " them."
                ),
            )
        elif len(odd) >= fewest:
            yield InputError(
                sheet.place(odd[0], rows[top][column]),
                _(
                    "{labels} are not understood as ages.",
                    labels=quoted((rows[n][column] for n in odd), 4),
                ),
                _how_to_decode(rows[top][column], (rows[n][column] for n in odd)),
            )


def _heads_ages(text: str) -> bool:
    return len(text) < 30 and words.is_age_head(text) and not re.search(r"\d", text)


def _how_to_decode(head: str | None, labels: Iterable[str]) -> Message:
    if head is None:
        return _("Write ages like 0, 1-4, 5-9 and 85+, or remove the row.")
    return _(
        'Look up in the source which ages each label stands for, and write them, like "5-9" or'
        ' "85+", in place of each mark: {key}.',
        key=setting("codes", {head: dict.fromkeys(labels, MARK)}),
    )
