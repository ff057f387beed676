"""Kinds of value, and options, that several methods offer in the same words."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, WrapValidator
from pydantic_core.core_schema import ValidatorFunctionWrapHandler

from reporter.demography.types import RADIX, SEX_RATIO_AT_BIRTH, Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import InfantSeparation
from reporter.messages import Message, _
from reporter.study.options import OptionError, option
from reporter.study.validation import as_toml

_PERCENTAGE = re.compile(r"\s*(-?[0-9]{1,3}(?:[.,][0-9]+)?)\s*%\s*")


def _refusal(value: object, remedy: Message) -> OptionError:
    return OptionError(_("{value} is not allowed here.", value=as_toml(value)), remedy)


def _not_percentage(value: object, handler: ValidatorFunctionWrapHandler) -> object:
    """Name the unit, if what was refused would do as a percentage."""
    if isinstance(value, str) and (found := _PERCENTAGE.fullmatch(value)):
        percent = float(found[1].replace(",", "."))
    else:
        try:
            return handler(value)
        except ValidationError:
            if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) > 200:
                raise
            percent = float(value)
    try:
        handler(percent / 100)
    except ValidationError:
        return handler(value)
    remedy = _(
        "Write a proportion, not a percentage: {share} for {percent:g} per cent.",
        share=as_toml(percent / 100),
        percent=percent,
    )
    raise _refusal(value, remedy)


def _per_person(value: object) -> object:
    """Mortality is quoted per hundred, per thousand or on a radix, so no one figure is offered."""
    if isinstance(value, int | float) and value > 1:
        raise _refusal(value, _("Give it per person, not per hundred or per thousand."))
    return value


not_percentage = WrapValidator(_not_percentage)

Level = Annotated[float, Field(ge=1, le=25)]
Probability = Annotated[float, Field(gt=0, lt=1), BeforeValidator(_per_person)]
# A register may have more than a census lets one expect.
Coverage = Annotated[float, Field(gt=0, le=2), not_percentage]
SexRatio = Annotated[float, Field(gt=0, lt=10)]
AdultAge = Annotated[float, Field(ge=10, le=70)]
Shift = Annotated[float, Field(ge=0, le=5)]
Radix = Annotated[int, Field(ge=1, le=10**9)]


def either(remedy: Message) -> WrapValidator:
    """Give an option of several possible types one error, in place of one for each type."""

    def check(value: object, handler: ValidatorFunctionWrapHandler) -> object:
        try:
            return handler(value)
        except ValidationError:
            raise _refusal(value, remedy) from None

    return WrapValidator(check)


def _distinct(items: list[object]) -> list[object]:
    for item in items:
        if items.count(item) > 1:
            raise OptionError(_("{value} is listed twice.", value=as_toml(item)), _("Remove one."))
    return items


distinct = AfterValidator(_distinct)
GivenSeparation = Annotated[
    Annotated[str, takes(InfantSeparation)] | Annotated[float, Field(gt=0, lt=1)],
    either(_('Name an "infant-separation" estimate, or write a number between 0 and 1.')),
]
LevelGrid = Annotated[
    list[Annotated[int, Field(ge=1, le=25)]], Field(min_length=2), distinct, AfterValidator(sorted)
]


Sexes = Annotated[list[Sex], Field(min_length=1), distinct] | None


def sexes_option() -> Any:
    return option(_("Sexes to estimate (those of the data)"), None)


def family_option() -> Any:
    return option(_("Family of Coale-Demeny model tables"), "west")


def pattern_option() -> Any:
    return option(_("Pattern of the UN's model tables"), "latin-american")


def grid_option() -> Any:
    return option(_("Whole levels between which to interpolate (all)"), None)


def sex_ratio_option() -> Any:
    return option(_("Boys born for each girl"), SEX_RATIO_AT_BIRTH)


def radix_option() -> Any:
    return option(_("Births in the life table"), RADIX)
