"""From the single-year rates of each sex to whole tables, by Kannisto's curve."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reporter.demography import complete_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Ints, Sex
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.cautions import ages_of_rise
from reporter.methods.tables.steps.complete_options import CompleteOptions

USUAL_SLOPES = (0.06, 0.16)
EARLY_EXTENSION = 85
_USUAL_FITTED, _FEWEST_FITTED = 15, 5
_RISING_FROM = 40


@dataclass(frozen=True)
class Schedule:
    """One sex's rates from age 0 to where the curve begins, and its 1a0."""

    rates: Floats
    infant_separation: float


@dataclass(frozen=True)
class Extension:
    """The curve gives the rates from `start`, with the slope of the `fitted` ages.

    The sexes `meet` if women's last rate was the higher. `falling` are the ages past 40 whose
    rate is under the one before.
    """

    start: int
    fitted: list[int]
    meet: bool
    falling: Mapping[Sex, list[int]]


def extend(
    options: CompleteOptions, run: Run, schedules: Mapping[Sex, Schedule]
) -> tuple[dict[Sex, LifeTable], Extension]:
    """Return each sex's table to age 130, on the radix of the options."""
    rates = {sex: schedule.rates for sex, schedule in schedules.items()}
    start = len(next(iter(rates.values())))
    fitted = _fitted_ages(options, run, start)
    for sex, own in rates.items():
        _require_odds(run, sex, own, np.append(fitted, start - 1))
    if (slope := complete_table.common_slope(rates, fitted)) <= 0:
        raise run.error(
            _("the death rates do not rise with age where Kannisto's curve is fitted."),
            _("Check the oldest ages, or choose a lower extend_from or other kannisto_ages."),
            "kannisto_ages",
        )
    tables, falling = {}, {}
    for sex, whole in complete_table.extended(rates, slope).items():
        table = complete_table.from_rates(whole, schedules[sex].infant_separation)
        tables[sex] = table.scaled(options.radix)
        run.record(sex, kannisto_d=slope, extended_share=table.lx[start])
        older = slice(_RISING_FROM, options.open_age)
        if ages := ages_of_rise(table.ages[older], -whole[older]).tolist():
            falling[sex] = ages
    extension = Extension(start, fitted.tolist(), complete_table.female_excess(rates) > 0, falling)
    _warn(run, extension, slope)
    return tables, extension


def _fitted_ages(options: CompleteOptions, run: Run, start: int) -> Ints:
    if (chosen := options.kannisto_ages) is None:
        run.settle("kannisto_ages", {"from": start - _USUAL_FITTED, "to": start - 1})
        return np.arange(start - _USUAL_FITTED, start)
    ages = [age for age in range(start) if age in chosen]
    if len(ages) < _FEWEST_FITTED or chosen.missing_from(ages):
        raise run.error(
            _("the slope needs five ages or more, all under {age}.", age=start),
            _(
                "Write it like {{ from = {first}, to = {last} }}.",
                first=start - _USUAL_FITTED,
                last=start - 1,
            ),
            "kannisto_ages",
        )
    return np.array(ages)


def _require_odds(run: Run, sex: Sex, rates: Floats, ages: Ints) -> None:
    for age in ages[(rates[ages] <= 0) | (rates[ages] >= 1)].tolist():
        raise run.error(
            _(
                "the death rate at age {age} is {rate:,.2f}, and Kannisto's curve needs rates"
                " between 0 and 1.",
                age=age,
                rate=rates[age],
            ),
            _(
                "Check the years that the deaths cover and the unit of the population, or choose a"
                " lower extend_from."
            ),
            sex=sex,
        )


def _warn(run: Run, extension: Extension, slope: float) -> None:
    if not USUAL_SLOPES[0] <= round(slope, 3) <= USUAL_SLOPES[1]:
        run.warn(
            _(
                "The slope of Kannisto's curve, {slope:.3f}, lies outside 0.06 to 0.16.",
                slope=slope,
            ),
            advice=_("If old ages are exaggerated, choose a lower extend_from."),
        )
    if extension.start < EARLY_EXTENSION:
        run.warn(
            _(
                "Kannisto's curve begins at age {age}; begun before 85, it tends to overstate"
                " life expectancy, above all women's.",
                age=extension.start,
            )
        )
    if extension.meet:
        run.warn(
            _(
                "At age {age} the death rate is higher for women than for men, so the curve brings"
                " them together in ten years.",
                age=extension.start - 1,
            )
        )
    for sex, ages in extension.falling.items():
        run.warn(_("The death rate falls on reaching age {ages}.", ages=ages), sex)
