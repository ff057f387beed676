"""A rough stationary population from cohort survival between two censuses (Brass)."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reporter.demography import intercensal
from reporter.demography.logit import logit_or_nan
from reporter.demography.types import AgeCounts, Floats, Ints, Sex, Survival
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.base import Method, Radix, takes
from reporter.methods.common import options as shared
from reporter.methods.common.censuses import CensusOptions, Cohorts, census_interval, match_cohorts
from reporter.methods.common.checks import ages_of_rise, group_labels
from reporter.methods.kinds import ChildEstimate, SurvivalPoints, SurvivalRatios
from reporter.methods.run import Run
from reporter.study.options import BySex, OptionError, option
from reporter.study.tables import Population

SPAN = 10

_CLOSINGS = {
    "consistent": intercensal.consistent_closing,
    "last-group": intercensal.last_group_closing,
}


class IntercensalOptions(CensusOptions):
    childhood: Annotated[str, takes(ChildEstimate)] | None = option(
        _("Estimate that gives the first two groups"), None
    )
    first_groups: BySex[Annotated[list[float], Field(min_length=2, max_length=2)]] = option(
        _("Person-years at 0-4 and 5-9 (those of childhood)"), None
    )
    smoothing: Literal["five-year-ratios", "chains"] = option(
        _("How the two chains are joined"), "five-year-ratios"
    )
    closing: Literal["consistent", "last-group"] = option(
        _("Open group of the preliminary life expectancy"), "consistent"
    )
    radix: Radix = shared.radix_option()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.childhood is None) != ("first_groups" in self.model_fields_set):
            raise OptionError(
                _("the groups 0-4 and 5-9 are not given, or are given twice."),
                _("Give either childhood or first_groups."),
            )
        return self


@dataclass(frozen=True, kw_only=True)
class Stationary(SurvivalPoints, SurvivalRatios):
    """`assumed_interval` says that neither the dates nor the interval were given."""

    assumed_interval: bool


def estimate(options: IntercensalOptions, run: Run) -> Stationary:
    years = census_interval(options, run)
    if years is None:
        run.settle("interval", SPAN)
        run.warn(_("Neither dates nor an interval were given: ten years were assumed."))
    elif abs(years - SPAN) > 1:
        raise run.error(
            _("the censuses are {years:.2f} years apart.", years=years),
            _("This method needs an interval between 9 and 11 years."),
            "interval",
        )
    ratios, survival = {}, {}
    for sex, cohorts in match_cohorts(options, run, years or SPAN, SPAN).items():
        ages, values = ratios[sex] = _cohort_ratios(options, run, sex, cohorts)
        person_years = _stationary(options, run, sex, ages, values)
        survival[sex] = Survival(ages, person_years / (5 * options.radix), grouped=True)
        run.record(sex, ages, nLx=person_years, logit=logit_or_nan(survival[sex].values))
        if rising := group_labels(ages_of_rise(ages, person_years)):
            message = _("The stationary population rises on reaching ages {ages}.", ages=rising)
            run.warn(message, sex)
    return Stationary(survival=survival, ratios=ratios, span=SPAN, assumed_interval=years is None)


def _cohort_ratios(
    options: IntercensalOptions, run: Run, sex: Sex, cohorts: Cohorts
) -> tuple[Ints, Floats]:
    second = cohorts.second
    first = cohorts.first.between(0, second.open_age - SPAN)
    _require_people(run.table(options.first, Population), first, sex)
    _require_people(run.table(options.second, Population), second, sex)
    ratios = second.counts / first.counts
    run.record(sex, first.ages, first_census=first.counts, survival_ratio=ratios)
    run.record(sex, second.ages, second_census=second.counts)
    if above := group_labels(first.ages[:-1][ratios[:-1] > 1]):
        message = _(
            "Survival ratios exceed 1 at ages {ages}. They were kept, since an excess in one"
            " cohort tends to offset a deficit in the next.",
            ages=above,
        )
        run.warn(message, sex)
    if ratios[-1] >= 1:
        message = _("The open group did not shrink, so there is no preliminary life expectancy.")
        run.warn(message, sex)
    return first.ages, ratios


def _require_people(table: Population, census: AgeCounts, sex: Sex) -> None:
    for age in census.ages[census.counts <= 0].tolist():
        raise InputError(
            table.place(age, sex),
            _("nobody is counted in the group that begins at age {age}.", age=age),
            _("Check the count. If it is right, end the table in a lower open group."),
        )


def _stationary(
    options: IntercensalOptions, run: Run, sex: Sex, ages: Ints, ratios: Floats
) -> Floats:
    first_groups = _first_groups(options, run, sex)
    chains = intercensal.chained_population(first_groups, ratios[:-1])
    column = np.append(chains, _CLOSINGS[options.closing](chains, ratios[-1]))
    run.record(sex, 5 * np.arange(len(column)), nLx_chain=column)
    run.record(sex, [0], ex=column.sum() / options.radix)
    if options.smoothing == "chains":
        return chains[:-1]
    ratios_5 = intercensal.five_year_ratios(ratios[:-1])
    run.record(sex, ages[1:-1], survival_ratio_5=ratios_5)
    return intercensal.smoothed_population(first_groups, ratios_5)


def _first_groups(options: IntercensalOptions, run: Run, sex: Sex) -> Floats:
    if options.childhood is not None:
        levels = run.result(options.childhood, ChildEstimate).childhood
        table = run.of_sex(levels, sex, options.childhood, "childhood").table
        return table.scaled(options.radix).in_five_year_groups().nLx[:2]
    given = options.first_groups.get(sex)
    if given is None or not 0 < given[1] <= given[0] < 5 * options.radix:
        raise run.error(
            _("the person-years at 0-4 and 5-9 are missing or impossible."),
            _(
                "Give two numbers between 0 and {most:,d}, the second not above the first.",
                most=5 * options.radix,
            ),
            "first_groups",
            sex=sex,
        )
    return np.array(given)


METHOD = Method(
    "intercensal-survival",
    _("A stationary population from two censuses ten years apart."),
    ("brass-1973",),
    IntercensalOptions,
    Stationary,
    estimate,
)
