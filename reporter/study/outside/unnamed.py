"""What a table holds when none of its heads names an indicator."""

import re
from collections.abc import Sequence
from itertools import pairwise

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.outside.figures import Function
from reporter.study.outside.headings import (
    as_years,
    heading,
    is_per_thousand,
    is_qualified,
    without_years,
)
from reporter.study.reading.advice import setting
from reporter.study.reading.cells import words
from reporter.study.reading.layout.runs import Run
from reporter.study.reading.wording import treatment

_OTHER_SUBJECTS = r"infantil|infant|tasas?|taxas?|rates?|poblacion|defunciones|nacimientos"
_SYMBOLS: dict[Function | None, str] = {"nqx": "nqx", "nMx": "nmx", "lx": "lx", "ex": "ex"}


def labels_of(run: Run) -> list[str]:
    return [*(key.text for key in run.keys), *run.heads]


def is_of_another_subject(texts: list[str]) -> bool:
    return any(words.has(_OTHER_SUBJECTS, words.fold(text)) for text in texts)


def unnamed_function(runs: list[Run], by_year: bool, notes: list[Message]) -> Function | None:
    """Return None where labels other than dates and sexes may name estimates."""
    place = Place(runs[0].sheet.file)
    titles = list(dict.fromkeys(x for run in runs for x in run.titles if not words.is_note(x)))
    labels = [x for run in runs for x in labels_of(run) if not as_years(x)]
    for text in filter(is_qualified, [*titles, *labels]):
        raise InputError(
            place,
            _('"{text}" counts only some of the years lived, unlike a life table.', text=text),
            _("Quote the ordinary life expectancy in its place."),
        )
    if by_year:
        is_titled = any(words.meaning(without_years(x)).rest for x in titles)
        if is_titled or any(map(heading, labels)) or is_of_another_subject([*titles, *labels]):
            raise no_life_expectancy(runs)
    elif any(words.meaning(x).rest or heading(x) for x in labels):
        return None
    guess = "ex" if by_year else _by_figures(runs[0].texts)
    titled = next((said.function for said in map(heading, titles) if said), None)
    if titled and titled == guess:
        return guess
    if titled or not guess or is_of_another_subject([*titles, *labels]):
        symbol = _SYMBOLS.get(titled, "nqx")
        unit = " por mil" * any(map(is_per_thousand, titles))
        raise InputError(
            place,
            _("the heads do not say which function of a life table the figures are."),
            _(
                "Name it, like {key}: nqx for probabilities, nmx for rates, lx for survivors or ex"
                " for life expectancies.",
                key=_naming(runs, symbol + unit),
            ),
        )
    note = (
        _("No indicator is named, so the figures were taken as life expectancies.")
        if guess == "ex"
        else _("No indicator is named, so the figures were taken as survivors.")
    )
    notes.append(treatment(note))
    return guess


def _by_figures(texts: Sequence[str]) -> Function | None:
    """Survivors and life expectancies fall with age, where rates and probabilities rise."""
    if re.fullmatch(r"1[0., ]*|0[.,][5-9]\d*", texts[0]):
        return "lx"
    whole = [int(found[0]) for text in texts if (found := re.match(r"\d+", text))]
    falls = whole and whole[0] and all(b <= a + 1 for a, b in pairwise(whole[2:]))
    return "ex" if falls else None


def no_life_expectancy(runs: list[Run]) -> InputError:
    return InputError(
        Place(runs[0].sheet.file),
        _("the table has years, and no life expectancy."),
        _("If a column holds it, name it with columns, like {key}.", key=_naming(runs, "e0")),
    )


def _naming(runs: list[Run], symbol: str) -> str:
    """Write the option that puts a symbol before the last label of each run."""
    own = ([x for x in labels_of(run) if not as_years(x)] for run in runs)
    labels = list(dict.fromkeys(x[-1] for x in own if x))[:3] or ["EV"]
    return setting("columns", {label: f"{symbol} {label}" for label in labels})
