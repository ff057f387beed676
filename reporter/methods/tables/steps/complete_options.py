"""The options of a complete life table, and which of its two routes each one serves."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables
from reporter.engine.method import Options
from reporter.messages import Message, _
from reporter.methods.steps import options as shared
from reporter.methods.steps.completeness import CorrectionOptions
from reporter.methods.steps.infants import BirthOptions
from reporter.methods.steps.option_rules import not_used_with
from reporter.methods.steps.options import Radix
from reporter.methods.steps.table_from_rates import SeparationOptions
from reporter.study.options import Ages, BySex, OptionError, option
from reporter.study.tables import Deaths, Population

LOWEST_EXTENSION = 70

_OF_A_REGISTER = (
    "population",
    "deaths",
    "smoothing_parameter",
    "infant_rule",
    "infant_separation",
    *CorrectionOptions.own_fields(),
    *BirthOptions.own_fields(),
)


class _Inputs(Options):
    """The last base of the options, so that these are listed first."""

    population: Annotated[str, takes(Population)] | None = option(
        _("Population in the middle of the period, by single years"), None
    )
    deaths: Annotated[str, takes(Deaths)] | None = option(
        _("Registered deaths, by single years"), None
    )
    life_table: Annotated[str, takes(LifeTables)] | None = option(
        _("Abridged life table to open, in place of population and deaths"), None
    )


class CompleteOptions(SeparationOptions, BirthOptions, CorrectionOptions, _Inputs):
    held_in_draws = ("smoothing_parameter",)

    smoothing_parameter: BySex[Annotated[float, Field(ge=0.01, le=1e9)]] = option(
        _("Weight of smoothness against fit (chosen by cross-validation)"), None
    )
    extend_from: Annotated[int, Field(ge=LOWEST_EXTENSION, le=130)] | None = option(
        _("Age from which Kannisto's curve is used (the open age; of a register, 90 at most)"), None
    )
    kannisto_ages: Ages | None = option(
        _("Ages that give the slope of the curve (the 15 before it)"), None
    )
    open_age: Annotated[int, Field(ge=80, le=110, multiple_of=5)] = option(
        _("First age of the open group"), 100
    )
    radix: Radix = shared.radix_option()

    def without_effect(self) -> dict[str, Message]:
        if self.life_table is not None:
            reason = _("it is not used when an abridged table is opened.")
            return dict.fromkeys(_OF_A_REGISTER, reason)
        if self.infant_rule == "andreev-kingkade":
            return {"family": not_used_with("infant_rule", self.infant_rule)}
        return {}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.life_table is None and None in (self.population, self.deaths):
            raise OptionError(
                _("a complete table needs a population and its deaths, or an abridged table."),
                _("Give population and deaths, by single years; or else life_table."),
            )
        remedy = (
            _("Change that option, or remove this key.")
            if self.life_table is None
            else _("Remove this key or life_table. Corrections belong in the abridged table.")
        )
        for name, reason in self.without_effect().items():
            if name in self.model_fields_set:
                raise OptionError(reason, remedy, name)
        return self
