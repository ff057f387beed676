"""Options that several methods offer in the same words."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from reporter.demography.types import RADIX, SEX_RATIO_AT_BIRTH, Sex
from reporter.messages import _
from reporter.methods.base import distinct
from reporter.study.options import option

LevelGrid = Annotated[
    list[Annotated[int, Field(ge=1, le=25)]], Field(min_length=2), distinct, AfterValidator(sorted)
]


Sexes = Annotated[list[Sex], Field(min_length=1), distinct] | None


def sexes_option() -> Any:
    return option(_("Sexes to estimate (those of the data)"), None)


def family_option() -> Any:
    return option(_("Family of Coale-Demeny model tables"), "west")


def grid_option() -> Any:
    return option(_("Whole levels between which to interpolate (all)"), None)


def sex_ratio_option() -> Any:
    return option(_("Boys born for each girl"), SEX_RATIO_AT_BIRTH)


def radix_option() -> Any:
    return option(_("Births in the life table"), RADIX)
