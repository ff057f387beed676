"""The options of `mortality-trend`, which its steps share."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables
from reporter.messages import Message, _
from reporter.methods.steps.completeness import CorrectionOptions
from reporter.methods.steps.infants import COMPLETENESSES, BirthOptions
from reporter.methods.steps.options import (
    Coverage,
    Sexes,
    distinct,
    either,
    not_percentage,
    sexes_option,
)
from reporter.methods.steps.table_from_rates import RateOptions
from reporter.methods.trends.steps.years import Period, Years
from reporter.study.options import BySex, Model, OptionError, option
from reporter.study.tables import Population
from reporter.study.tables.over_time import (
    YearlyBirths,
    YearlyCompleteness,
    YearlyDeaths,
    YearlyPopulation,
    YearlyRates,
)

Source = Literal["deaths", "rates", "life_tables"]
_SOURCES: tuple[Source, ...] = ("deaths", "rates", "life_tables")
_OF_COUNTS = ("population", "censuses", "pool", "births", *CorrectionOptions.own_fields())
_OF_A_SHOCK = ("baseline", "expected")
_Census = Annotated[str, takes(Population)]


class DatedTable(Model):
    life_table: Annotated[str, takes(LifeTables)] = option(_("A life table of the study"))
    period: Period = option(_("Its years, like {{ from = 1961, to = 1971 }}"))


class TrendOptions(BirthOptions, CorrectionOptions, RateOptions):
    deaths: Annotated[str, takes(YearlyDeaths)] | None = option(
        _("Registered deaths, by year of occurrence"), None
    )
    population: Annotated[str, takes(YearlyPopulation)] | None = option(
        _("Population in the middle of each year"), None
    )
    censuses: Annotated[list[_Census], Field(min_length=2), distinct] | None = option(
        _("Dated censuses, between which the population is interpolated"), None
    )
    completeness: BySex[
        Annotated[
            Annotated[str, takes(YearlyCompleteness)] | Coverage,
            either(
                _(
                    "Name an estimate of completeness or a table of it by year, or write a"
                    " proportion like 0.85."
                )
            ),
            not_percentage,
        ]
    ] = option(_("Share of the deaths that is registered, its estimate, or a table by year"), 1.0)
    births: Annotated[str, takes(YearlyBirths)] | None = option(
        _("Live births of each year, by which to divide the deaths under age 1"), None
    )
    pool: Annotated[int, Field(ge=1, le=15)] = option(
        _("Years whose deaths are pooled in each table: an odd number"), 1
    )
    rates: Annotated[str, takes(YearlyRates)] | None = option(
        _("Death rates by year or period, in place of deaths"), None
    )
    life_tables: Annotated[list[DatedTable], Field(min_length=2)] | None = option(
        _("Tables of the study with their periods, in place of deaths"), None
    )
    trend_years: Years | None = option(_("Years of the trend (all but the shock)"), None)
    shock: Years | None = option(_("Years of a crisis, whose cost is measured"), None)
    baseline: Years | None = option(
        _("Years from which mortality without it is expected (the ten before)"), None
    )
    expected: Literal["trend", "mean"] = option(
        _("Expected rates: the baseline's trend, or its mean"), "trend"
    )
    print_years: Years | None = option(_("Years whose whole tables are printed (the last)"), None)
    annex: bool = option(_("Print all the other tables in an annex"), False)
    sexes: Sexes = sexes_option()

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = [name for name in _SOURCES if getattr(self, name)]
        if len(given) != 1:
            raise OptionError(
                _("a series is made from one of deaths, rates and life_tables."),
                _("Give one of those keys, and only one."),
                *given[1:2],
            )
        if self.deaths and bool(self.population) == bool(self.censuses):
            raise OptionError(
                _("the deaths need either a population for each year or censuses."),
                _("Give one of the keys population and censuses, and only one."),
                "censuses" if self.censuses else "deaths",
            )
        if self.pool % 2 == 0:
            cause = _("a pool of {count} years has no middle year.", count=self.pool)
            raise OptionError(cause, _("Write an odd number, like 3 or 5."), "pool")
        return self

    @property
    def source(self) -> Source:
        return next(name for name in _SOURCES if getattr(self, name))

    def periods_given(self) -> Mapping[str, str]:
        return {x.life_table: x.period.span.label for x in self.life_tables or ()}

    def without_effect(self) -> dict[str, Message]:

        unused = dict.fromkeys(() if self.shock else _OF_A_SHOCK, _("there is no shock."))
        if not self.births:
            reason = _("a completeness of infant deaths or of births needs the births.")
            unused |= dict.fromkeys(COMPLETENESSES, reason)
        if not self.deaths:
            unused |= dict.fromkeys(_OF_COUNTS, _("it is used only with deaths."))
        if self.life_tables:
            names = (*RateOptions.own_fields(), "shock", *_OF_A_SHOCK, "print_years", "annex")
            unused |= dict.fromkeys(names, _("it is used only with deaths or rates."))
        return unused
