"""Corrections that move figures. `verify` tells an older report's from alterations by this list.

Add one whenever a formula, a constant or a rule of reading is corrected, and never remove any.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from reporter.engine.plan import Plan
from reporter.engine.run import Estimate
from reporter.messages import Message, _
from reporter.study.reading import wording
from reporter.study.tables import QuotedFigures

READING = "reading"


@dataclass(frozen=True)
class Erratum:
    """`subjects` are methods, `READING` for the way that tables are read, or paths in `standards/`.

    It moves its `quantities` in the estimates that it `touches` or, if it names none, all their
    figures and those of whatever rests on them. Keep both narrow: a figure that an erratum covers
    cannot be told from a forged one.
    """

    version: str
    subjects: tuple[str, ...]
    correction: Message
    quantities: tuple[str, ...] = ()
    touches: Callable[[Estimate[Any, Any], Plan], bool] = lambda estimate, plan: True


def _has(quantity: str, value: float | None = None) -> Callable[[Estimate[Any, Any], Plan], bool]:
    return lambda estimate, plan: any(
        key.quantity == quantity and value in (None, x) for key, x in estimate.figures
    )


def _reruns_midpoints(estimate: Estimate[Any, Any], plan: Plan) -> bool:
    steps = (plan.steps[name] for name in plan.lineage(estimate.name) if name in plan.steps)
    return any(getattr(step.options, "adult_rule", None) == "midpoint" for step in steps)


def _read_with(*told: Message) -> Callable[[Estimate[Any, Any], Plan], bool]:
    """Touch the estimates that take a table of which the reader noted one of these things."""
    return lambda estimate, plan: any(
        note.template in (x.template for x in told)
        for name in plan.steps[estimate.name].inputs
        for note in plan.notes.get(name, ())
    )


def _quotes_a_respelt_name(estimate: Estimate[Any, Any], plan: Plan) -> bool:
    tables = (plan.tables.get((name, QuotedFigures)) for name in plan.steps[estimate.name].inputs)
    return any(isinstance(table, QuotedFigures) and table.was_respelt for table in tables)


_RATE_KEPT = _("a death rate too high for its separation factor was lowered; now it is kept.")

ERRATA = [
    Erratum("0.2.0", ("registered-deaths",), _RATE_KEPT, touches=_has("constant_risk_rate")),
    Erratum("0.2.0", ("resampling", "sensitivity"), _RATE_KEPT, touches=_reruns_midpoints),
    Erratum(
        "0.2.0",
        ("registered-deaths",),
        _("the lower limit of a life expectancy could be negative; now it stops at 0."),
        ("ex_lower",),
        _has("ex_lower", 0),
    ),
    Erratum(
        "0.2.0",
        ("age-quality",),
        _("Myers's index was left out when single years ended early; now it takes fewer decades."),
        ("myers", "myers_percent"),
        lambda estimate, plan: estimate.result.myers_was_cut,
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("ages in days or months could be misread; now they make up age 0."),
        touches=_read_with(wording.PARTS_OF_AGE_ZERO),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("a row that was not understood could end a table, and a sex in a title could be lost."),
        touches=_read_with(wording.DOUBTFUL_ROWS, wording.SEX_FROM_TITLE),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("an open group that began off a multiple of 5 was left out; now it is widened."),
        touches=_read_with(wording.OPEN_GROUP_WIDENED),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("a quoted name with other spaces, case or accents was taken for another source."),
        touches=_quotes_a_respelt_name,
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("row numbers or codes could be taken for ages, where the ages were in the header."),
        touches=_read_with(wording.NUMBERS_AS_CODES),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _('a group worded like "95 a más" was left out; now it is the open group.'),
        touches=_read_with(wording.WORDED_AS_CLOSED),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _('columns headed like "P_0A4_F" were left out; now they give the sexes.'),
        touches=_read_with(wording.AGE_AND_SEX),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("a raised digit that calls a footnote was joined to its figure; now it is dropped."),
        touches=_read_with(wording.RAISED_DIGITS),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _('a column headed "Hembras" was left out; now it gives the women.'),
        touches=_read_with(wording.FEMALE_WORD),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _('a head like "Hijas e hijos" was read as daughters; now it gives both sexes.'),
        touches=_read_with(wording.SONS_AND_DAUGHTERS),
    ),
    Erratum(
        "0.2.0",
        (READING,),
        _("figures in millions, or with their unit in a column, were taken for single people."),
        touches=_read_with(wording.UNIT_TAKEN),
    ),
]


def revisions(subjects: Iterable[str]) -> dict[str, int]:
    """Return each subject's revision, which starts at 1 and rises with each of its errata."""
    return {x: 1 + sum(x in erratum.subjects for erratum in ERRATA) for x in subjects}


def since(subject: str, archived: Mapping[str, int]) -> list[Erratum]:
    """Return the errata of a subject that came after the revision that an archive has."""
    own = [erratum for erratum in ERRATA if subject in erratum.subjects]
    return own[max(archived.get(subject, 1), 1) - 1 :]
