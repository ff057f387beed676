"""A rough stationary population from cohort survival between two censuses (Brass)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reporter.demography import intercensal
from reporter.demography.coale_demeny import LEVELS
from reporter.demography.life_table import LifeTable
from reporter.demography.logit import logit_or_nan
from reporter.demography.projection import mean_adult_ratio
from reporter.demography.types import Floats, Ints, Sex, Survival
from reporter.engine.inputs import takes
from reporter.engine.kinds import ChildEstimate, SurvivalPoints, SurvivalRatios
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.censuses.steps.way_out import way_out
from reporter.methods.steps import census_matching
from reporter.methods.steps import options as shared
from reporter.methods.steps.age_groups import require_people
from reporter.methods.steps.cautions import ages_of_rise, group_labels
from reporter.methods.steps.option_rules import chosen_sexes, refuse_unused, require
from reporter.methods.steps.options import Radix
from reporter.study.options import BySex, OptionError, option
from reporter.study.tables import Population, Ratios

Smoothing = Literal["five-year-ratios", "chains"]
RatiosBySex = Mapping[Sex, tuple[Ints, Floats]]

_USUAL_YEARS = 10
_CLOSINGS = {
    "consistent": intercensal.consistent_closing,
    "last-group": intercensal.last_group_closing,
}


class IntercensalOptions(census_matching.CensusOptions):
    # Empty when `ratios` takes their place.
    first: Annotated[str, takes(Population)] = Field("", description=_("Earlier census").template)
    second: Annotated[str, takes(Population)] = Field("", description=_("Later census").template)
    ratios: Annotated[str, takes(Ratios)] | None = option(
        _("Ready-made survival ratios, in place of the censuses"), None
    )
    childhood: Annotated[str, takes(ChildEstimate)] | None = option(
        _("Estimate that gives the first groups"), None
    )
    first_groups: BySex[Annotated[list[float], Field(min_length=1)]] = option(
        _("Person-years at 0-4, 5-9 and so on (those of childhood)"), None
    )
    smoothing: Smoothing | None = option(
        _("From cohort ratios to five-year groups (five-year ratios for 10, 15 ... years)"), None
    )
    open_age: Annotated[int, Field(ge=15, le=130, multiple_of=5)] | None = option(
        _("Age from which the cohorts of the first census are joined (its open group)"), None
    )
    closing: Literal["consistent", "last-group"] = option(
        _("Open group of the preliminary life expectancy"), "consistent"
    )
    radix: Radix = shared.radix_option()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if [bool(self.first), bool(self.second)] != [self.ratios is None] * 2:
            raise OptionError(
                _("these inputs do not go together."), _("Give first and second, or else ratios.")
            )
        if (self.childhood is None) != ("first_groups" in self.model_fields_set):
            raise OptionError(
                _("the youngest groups are not given, or are given twice."),
                _("Give either childhood or first_groups."),
            )
        return self


@dataclass(frozen=True, kw_only=True)
class Stationary(SurvivalPoints, SurvivalRatios):
    """`assumed_interval` says that neither the dates nor the interval were given.

    Under `model_age`, the person-years do not come from the censuses.
    """

    smoothing: Smoothing
    model_age: int
    assumed_interval: bool
    interpolated: bool


def estimate(options: IntercensalOptions, run: Run) -> Stationary:
    years, interpolated = options.interval, False
    if options.ratios is not None:
        span, ratios = _given_ratios(options, run, run.table(options.ratios, Ratios))
    else:
        if (years := census_matching.census_interval(options, run)) is None:
            run.settle("interval", _USUAL_YEARS)
            run.warn(_("Neither dates nor an interval were given: ten years were assumed."))
        span = _checked(run, census_matching.working_interval(options, run, years or _USUAL_YEARS))
        cohorts = census_matching.match_cohorts(options, run, years or _USUAL_YEARS, span)
        ratios = {sex: _cohort_ratios(options, run, sex, pair) for sex, pair in cohorts.items()}
        interpolated = any(pair.interpolated for pair in cohorts.values())
    usual: Smoothing = "five-year-ratios" if span >= 10 and span % 5 == 0 else "chains"
    smoothing = run.settle("smoothing", options.smoothing or usual)

    survival = {}
    for sex, (ages, values) in ratios.items():
        run.record(sex, ages, survival_ratio=values)
        _check_ratios(run, sex, ages, values)
        person_years = _stationary(options, run, sex, values, span, smoothing)[: len(ages)]
        ages = ages[: len(person_years)]
        survival[sex] = Survival(ages, person_years / (5 * options.radix), grouped=True)
        run.record(sex, ages, nLx=person_years, logit=logit_or_nan(survival[sex].values))
        if rising := group_labels(ages_of_rise(ages, person_years)):
            message = _("The stationary population rises on reaching ages {ages}.", ages=rising)
            run.warn(message, sex)
    advice = None
    if options.ratios is None:
        models = {sex: _model(options, run, sex) for sex in ratios}
        advice = way_out(options, run, ratios, span, models)
    for sex, (ages, values) in ratios.items():
        if (means := mean_adult_ratio(ages[:-1], values[:-1], values[:-1])) and means[0] >= 1:
            message = _("The cohorts aged 5 to 54 did not shrink, so they measure no mortality.")
            run.warn(message, sex, advice=advice)
    return Stationary(
        way_out=advice,
        survival=survival,
        ratios=ratios,
        span=span,
        smoothing=smoothing,
        model_age=_model_age(span, smoothing),
        assumed_interval=years is None,
        interpolated=interpolated,
    )


def _checked(run: Run, span: int) -> int:
    if span < 5:
        raise run.error(
            _("an interval of {years} years is too short for five-year groups.", years=span),
            _("Use censuses five or more years apart, or set working_interval = 5."),
            "interval",
        )
    if span > 15:
        run.warn(_("The interval is over 15 years, so much of the table comes from the model."))
    return span


def _given_ratios(options: IntercensalOptions, run: Run, table: Ratios) -> tuple[int, RatiosBySex]:
    refuse_unused(
        options, run, "ratios", "growth_rate", "working_interval", "migration", "open_age"
    )
    require(options, run, "interval", _("the years between the censuses are not known."))
    span = round(options.interval or 0)
    if span != options.interval:
        raise run.error(
            _("ready-made ratios need an interval of whole years."),
            _("Give the years by which each cohort is older in the second census."),
            "interval",
        )
    run.record("both", interval=span, working_interval=span)
    sexes = chosen_sexes(run, options.sexes, table.by_sex)
    values = {sex: run.of_sex(table.by_sex, sex, options.ratios or "", "ratios") for sex in sexes}
    return _checked(run, span), {sex: (table.ages, ratios) for sex, ratios in values.items()}


def _cohort_ratios(
    options: IntercensalOptions, run: Run, sex: Sex, cohorts: census_matching.Cohorts
) -> tuple[Ints, Floats]:
    second = cohorts.second
    span = int(second.ages[0])
    last = min(second.open_age - span, options.open_age or second.open_age)
    second = second.between(span, last + span)
    first, migration = cohorts.first.between(0, last), cohorts.migration.between(0, last).counts
    require_people(run.table(options.first, Population), first, sex)
    require_people(run.table(options.second, Population), second, sex)
    run.record(sex, first.ages, first_census=first.counts)
    run.record(sex, second.ages, second_census=second.counts)
    if options.migration:
        run.record(sex, first.ages, net_migration=migration)
    ratios = intercensal.cohort_ratios(first.counts, second.counts, migration)
    if emptied := group_labels(first.ages[ratios <= 0]):
        raise run.error(
            _("immigration exceeds twice the second census in cohort {groups}.", groups=emptied),
            _("Check the figure against its source."),
            "migration",
            sex=sex,
        )
    return first.ages, ratios


def _check_ratios(run: Run, sex: Sex, ages: Ints, ratios: Floats) -> None:
    if above := group_labels(ages[:-1][ratios[:-1] > 1]):
        run.warn(_("Survival ratios exceed 1 at ages {ages}.", ages=above), sex)
    if ratios[-1] >= 1:
        message = _("The open group did not shrink, so there is no preliminary life expectancy.")
        run.warn(message, sex)


def _model_groups(span: int, smoothing: Smoothing) -> int:
    for_ratios = intercensal.model_groups_for_ratios(span) if smoothing != "chains" else 0
    return max(for_ratios, intercensal.model_groups_for_chains(span))


def _model_age(span: int, smoothing: Smoothing) -> int:
    for_ratios = intercensal.model_groups_for_ratios(span) if smoothing != "chains" else 0
    return max(5 * for_ratios, span)


def _stationary(
    options: IntercensalOptions, run: Run, sex: Sex, ratios: Floats, span: int, smoothing: Smoothing
) -> Floats:
    model = _first_groups(options, run, sex, _model_groups(span, smoothing))
    column = chains = intercensal.chained_population(model, ratios[:-1], span)
    if span % 5 == 0:  # Otherwise the open cohort does not begin where a group ends.
        column = np.append(chains, _CLOSINGS[options.closing](chains[-span // 5 :], ratios[-1]))
        run.record(sex, [0], ex=column.sum() / options.radix)
    run.record(sex, 5 * np.arange(len(column)), nLx_chain=column)
    if smoothing == "chains":
        return chains
    model = model[: intercensal.model_groups_for_ratios(span)]
    ratios_5 = intercensal.five_year_ratios(ratios[:-1], span)
    run.record(sex, 5 * (len(model) - 1 + np.arange(len(ratios_5))), survival_ratio_5=ratios_5)
    return intercensal.smoothed_population(model, ratios_5)


def _model(options: IntercensalOptions, run: Run, sex: Sex) -> LifeTable:
    """Return the model table of the childhood, or the West one with the first group given."""
    if options.childhood is not None:
        return run.result(options.childhood, ChildEstimate).childhood[sex].table
    tables = run.constants.family("west").tables(sex)
    first = _first_groups(options, run, sex, 1)[0] / options.radix
    return tables.life_table(float(np.interp(first, tables.nLx[:, :2].sum(axis=1), LEVELS)))


def _first_groups(options: IntercensalOptions, run: Run, sex: Sex, count: int) -> Floats:
    if options.childhood is not None:
        levels = run.result(options.childhood, ChildEstimate).childhood
        table = run.of_sex(levels, sex, options.childhood, "childhood").table
        return table.scaled(options.radix).in_five_year_groups().nLx[:count]
    given, most = np.array(options.first_groups.get(sex) or []), 5 * options.radix
    if len(given) < count or not 0 < given[-1] <= given[0] < most or (np.diff(given) > 0).any():
        raise run.error(
            _("the person-years of the youngest groups are missing or impossible."),
            _(
                "Give {count} numbers between 0 and {most:,d}, none above the one before.",
                count=count,
                most=most,
            ),
            "first_groups",
            sex=sex,
        )
    return given[:count]


METHOD = Method(
    "intercensal-survival",
    _("A stationary population from two censuses, any number of years apart."),
    ("brass-1973",),
    IntercensalOptions,
    Stationary,
    estimate,
)
