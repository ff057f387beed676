"""What the commands print for a person to read."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from reporter.constants import Constants
from reporter.demography.types import SEXES
from reporter.errors import SEX_NAMES
from reporter.messages import Language, Message, _
from reporter.methods.base import Method
from reporter.methods.figures import Key
from reporter.methods.run import Estimate
from reporter.methods.runner import Outcome
from reporter.numerals import spanish_marks
from reporter.study.options import Model
from reporter.study.validation import as_toml

_WIDTH = 100
# The figures that sum an estimate up, in the order in which they are shown.
_KEY_FIGURES = (
    ("ex", 0, "e0", 2),
    ("xq0", 5, "5q0", 4),
    ("q_15_60", None, "45q15", 4),
    ("infant_mortality", None, "1q0", 4),
    ("smoothed_survival", 2, "l(2)", 5),
    ("smam", None, "smam", 2),
    ("empm", None, "empm", 2),
    ("mean_age", None, "mean_age", 2),
    ("sex_factor", None, "sex_factor", 5),
    ("infant_separation", None, "infant_separation", 3),
    ("points", None, "points", 0),
    ("e0_infant_corrected", None, "e0_infant_corrected", 2),
    ("median_level", None, "median_level", 2),
    ("level", None, "level", 2),
    ("alpha", None, "alpha", 4),
    ("beta", None, "beta", 4),
    ("standard_error_sum", None, "standard_error_sum", 4),
    ("ex_difference", 0, "ex_difference", 2),
    ("mean_absolute_residual", None, "mean_absolute_residual", 4),
    ("ratio", None, "ratio", 4),
    ("absolute_difference_percent", None, "absolute_difference_percent", 1),
)


def summary(outcome: Outcome, language: Language) -> Iterator[str]:
    report = outcome.plan.study.entries.report
    yield f"{report.title}. {report.place}, {report.period}"
    for estimate in outcome.estimates.values():
        yield ""
        yield f"{estimate.name} ({estimate.method.name})"
        yield from (f"  {line}" for line in _aligned(list(_key_rows(estimate, language))))


def _key_rows(estimate: Estimate[Any, Any], language: Language) -> Iterator[list[str]]:
    variants = dict.fromkeys(key.variant for key, _value in estimate.figures)
    for variant in variants:
        for sex in SEXES:
            cells = []
            for quantity, age, label, decimals in _KEY_FIGURES:
                if (value := estimate.figures.get(Key(variant, sex, quantity, age))) is not None:
                    text = f"{value:z.{decimals}f}"
                    cells.append(f"{label} {spanish_marks(text) if language == 'es' else text}")
            if cells:
                yield [variant, SEX_NAMES[sex].text(language), "   ".join(cells)]


def method_list(methods: Sequence[Method[Any, Any]], language: Language) -> Iterator[str]:
    yield from _aligned([[method.name, method.summary.text(language)] for method in methods])


def method_help(
    method: Method[Any, Any], constants: Constants, language: Language
) -> Iterator[str]:
    yield f"{method.name}: {method.summary.text(language)}"
    yield ""
    yield _("Options. Brackets say what is taken when there is no default.").text(language)
    for name in method.options.own_fields():
        field = method.options.model_fields[name]
        facts: list[Message] = []
        if field.is_required():
            facts.append(_("required"))
        elif field.default not in (None, ""):
            facts.append(_("default {value}", value=as_toml(field.default)))
        if choices := _choices(field.annotation):
            facts.append(_("one of {choices}", choices=", ".join(map(as_toml, choices))))
        if hasattr(field.annotation, "sexes"):
            facts.append(_("may be given by sex"))
        told = "; ".join(fact.text(language) for fact in facts)
        yield from _wrapped(f"{name}: {told}" if told else name, "  ")
        yield from _wrapped(method.options.meaning(name).text(language), "      ")
    if method.cites:
        yield ""
        yield _("Sources").text(language)
        for key in method.cites:
            yield from _wrapped(str(constants.bibliography[key]), "  ")


def _choices(annotation: Any) -> list[str]:
    """Return the words that an option accepts, however its type wraps them."""
    if isinstance(annotation, type) and issubclass(annotation, Model):
        every = annotation.model_fields.get("every")
        return _choices(every.annotation) if every else []
    parts = getattr(annotation, "__args__", ())
    return [
        word for part in parts for word in ([part] if isinstance(part, str) else _choices(part))
    ]


def standard_list(constants: Constants, language: Language) -> Iterator[str]:
    def sources(keys: Sequence[str]) -> Iterator[str]:
        for key in keys:
            yield from _wrapped(str(constants.bibliography[key]), "      ")

    yield _("Standard life tables").text(language)
    for name in constants.standard_names:
        sheet = constants.standard(name)
        reach = [
            _("{sex} to age {age}", sex=SEX_NAMES[sex], age=rows[-1]["age"]).text(language)
            for sex in SEXES
            if (rows := sheet.where(sex=sex).rows)
        ]
        if sheet.where(age="2").rows:
            reach.append(_("single years under 5").text(language))
        yield f"  {name}: {sheet.title} ({', '.join(reach)})"
        yield from sources(sheet.cites)
    yield ""
    yield _("Coale-Demeny model tables, to age 80").text(language)
    naming = _(
        "FAMILY-LEVEL or FAMILY-SEX-LEVEL, like west-15 or south-female-12.5. The families are"
        " west, north, east and south, and the levels run from 1 to 25."
    )
    yield from _wrapped(naming.text(language), "  ")
    yield ""
    yield _("Coefficients").text(language)
    for name in constants.coefficient_names:
        sheet = constants.coefficients(name)
        yield f"  {name}: {sheet.title}"
        yield from sources(sheet.cites)


def _wrapped(text: str, indent: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
    )


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width)
        yield "  ".join(cells).rstrip()
