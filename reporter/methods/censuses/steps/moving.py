"""Carry a census to another date, at a given rate or at the one that leads to another census."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from reporter.demography.types import AgeCounts, Floats, Sex
from reporter.engine.inputs import takes
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.age_groups import require_people
from reporter.methods.steps.census_matching import Rate
from reporter.study.options import BySex, OptionError, option
from reporter.study.schema import Year
from reporter.study.tables import Population

_FAR = 2
_FAST = 0.05


class MovingOptions(Options):
    population: Annotated[str, takes(Population)] = option(_("Population by age"))
    date: Year | None = option(_("Date to which the population is moved"), None)
    growth_rate: BySex[Rate] = option(_("Annual rate that moves it"), None)
    other_census: Annotated[str, takes(Population)] | None = option(
        _("Earlier or later census that gives the rate"), None
    )
    growth: Literal["total", "by-age"] = option(
        _("Whether the two censuses give one rate, or one for each age group"), "total"
    )

    def moved_to(self) -> float | None:
        return self.date

    @model_validator(mode="after")
    def _check_move(self) -> Self:
        ways = [key for key in ("growth_rate", "other_census") if key in self.model_fields_set]
        if self.date is None and ways:
            cause = _("there is no date to move the population to.")
            raise OptionError(cause, _("Add the key {name}.", name="date"), ways[0])
        if self.date is not None and len(ways) != 1:
            cause = _("the growth of the population is not given, or is given twice.")
            raise OptionError(cause, _("Give either growth_rate or other_census."), "date")
        if "growth" in self.model_fields_set and self.other_census is None:
            cause = _("only two censuses give a growth to choose.")
            raise OptionError(cause, _("Give other_census, or remove this key."), "growth")
        return self


@dataclass(frozen=True)
class Move:
    """Years from the census to the new date and, if there is one, to the other census."""

    years: float
    to_other: float | None

    @property
    def is_between(self) -> bool:
        return self.to_other is not None and 0 <= self.years / self.to_other <= 1


def plan_move(options: MovingOptions, run: Run) -> Move | None:
    if options.other_census is None:
        run.unused.add("growth")
    if options.date is None:
        return None
    start = _date(run, options.population, "population")
    years, to_other = options.date - start, None
    if options.other_census:
        to_other = _date(run, options.other_census, "other_census") - start
        if to_other == 0:
            cause = _("the two censuses have the same date.")
            raise run.error(cause, _("Name an earlier or a later one."), "other_census")
        if (beyond := max(min(0, to_other) - years, years - max(0, to_other))) > _FAR:
            run.warn(_("The new date lies {years:.1f} years beyond the censuses.", years=beyond))
    elif abs(years) > _FAR:
        message = _(
            "The population was moved {years:.1f} years at one rate, so it keeps the age structure"
            " of the census.",
            years=abs(years),
        )
        advice = _(
            'With other_census in place of growth_rate, growth = "by-age" moves each group apart.'
        )
        run.warn(message, advice=advice)
    run.record("both", years_moved=years)
    return Move(years, to_other)


def _date(run: Run, name: str, key: str) -> float:
    if (date := run.date_of(name)) is None:
        raise run.error(
            _('"{name}" has no date to move from.', name=name),
            _("Give the table of that census its date, like date = 2010-06-12."),
            key,
        )
    return date


def given_rate(options: MovingOptions, run: Run, sex: Sex) -> float:
    if (rate := options.growth_rate.get(sex)) is None:
        cause, remedy = _("this sex has no rate."), _("Give one for each sex, or one for all.")
        raise run.error(cause, remedy, "growth_rate", sex=sex)
    return _recorded(run, sex, rate)


def rates_between(
    options: MovingOptions, run: Run, sex: Sex, own: AgeCounts, other: AgeCounts, years: float
) -> Floats | float:
    """Return r = ln(Q / P) / years, of the totals or of each group."""
    for name, census in ((options.population, own), (options.other_census or "", other)):
        if options.growth == "by-age" or not census.counts.any():
            require_people(run.table(name, Population), census, sex)
    total = float(np.log(other.counts.sum() / own.counts.sum())) / years
    if options.growth == "total":
        return _recorded(run, sex, total)
    _check_speed(run, sex, total)
    rates = np.log(other.counts / own.counts) / years
    run.record(sex, own.ages, growth_rate=rates)
    return rates


def _recorded(run: Run, sex: Sex, rate: float) -> float:
    _check_speed(run, sex, rate)
    run.record(sex, growth_rate=rate)
    return rate


def _check_speed(run: Run, sex: Sex, rate: float) -> None:
    if abs(rate) > _FAST:
        message = _("A growth of {rate:.1f} per cent a year is very unusual.", rate=100 * rate)
        run.warn(message, sex, advice=_("Check the rate, or the dates and units of the censuses."))
