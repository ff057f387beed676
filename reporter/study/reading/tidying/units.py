"""Whether the figures count people, or thousands or millions of them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.cells import words
from reporter.study.reading.layout.runs import Label
from reporter.study.reading.tidying.columns import Column
from reporter.study.reading.wording import UNIT_TAKEN, notice

# No country has this many thousands of people.
_MOST_THOUSANDS = 2_000_000
_IN_THOUSANDS = r"(en|em|in) (miles|milhares|thousands)|miles de|mil (pessoas|habitantes)|^miles$"
_WPP_COLUMNS = {"popmale", "popfemale", "poptotal"}


def stated_unit(texts: Iterable[str], notes: list[Message]) -> float | None:
    for text in texts:
        in_brackets = re.search(r"(?i)\((miles|thousands)\)", text)
        if in_brackets or words.has(_IN_THOUSANDS, words.fold(text)):
            notes.append(_('The figures are in thousands, as "{text}" says.', text=text))
            return 1000
        if re.search(r"(?i)(\(|\b(en|em|in) )(millones|milh[oõ]es|millions)\b", text):
            notes.append(notice(UNIT_TAKEN, unit=10**6, text=text))
            return 10**6
    return None


def unit_in_rows(labels: Iterable[Label], notes: list[Message]) -> float | None:
    """Read a column that gives the unit of each row."""
    for text in (x.text for x in labels if words.is_unit_head(x.dimension)):
        if unit := stated_unit([f"({text})"], []):
            notes.append(notice(UNIT_TAKEN, unit=unit, text=text))
            return unit
    return None


def unstated_unit(
    heads: Sequence[str], columns: Iterable[Column], people: bool, notes: list[Message]
) -> float:
    cells = [cell for column in columns for cell in column.values() if cell.value]
    fractions = [cell for cell in cells if (cell.value or 0) % 1]
    if not cells:
        return 1
    like_wpp = any(head.lower() in _WPP_COLUMNS for head in heads)
    if like_wpp and fractions:
        notes.append(
            _("The columns are those of World Population Prospects, which are in thousands.")
        )
        return 1000
    if like_wpp or (
        people
        and 2 * len(fractions) > len(cells)
        and max(cell.decimals for cell in cells) <= 3
        and sum(cell.value or 0 for cell in cells) < _MOST_THOUSANDS
    ):
        doubtful = (fractions or cells)[0]
        raise doubtful.error(
            _('"{text}" may count people or thousands of people.', text=doubtful.text),
            _(
                "Give the unit: {one} or {other}.",
                one=setting("unit", 1000),
                other=setting("unit", 1),
            ),
        )
    return 1


def scaled(column: Column, unit: float) -> Column:
    if unit == 1:
        return column
    # Rounded, or 119.81 thousand would not be a whole number.
    return {
        age: replace(x, value=round(x.value * unit, x.decimals)) if x.value else x
        for age, x in column.items()
    }
