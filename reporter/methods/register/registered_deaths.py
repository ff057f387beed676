"""A life table from registered deaths and a population, corrected, with its chance error."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Ints, Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import (
    ChildEstimate,
    FromRegister,
    LifeTables,
    ModelLevel,
    Registration,
    survival_of,
)
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps import age_groups
from reporter.methods.steps.chance_error import check_groups, record_intervals
from reporter.methods.steps.completeness import (
    CorrectionOptions,
    completeness_of,
    record_correction,
)
from reporter.methods.steps.infants import BirthOptions, check_census, infant_counts, infant_rate
from reporter.methods.steps.life_table_figures import record_life_tables, with_both_sexes
from reporter.methods.steps.option_rules import chosen_sexes, refuse_unused
from reporter.methods.steps.options import Sexes, sexes_option
from reporter.methods.steps.table_from_rates import RateOptions, table_from_rates
from reporter.study.options import option
from reporter.study.tables import Deaths, Population

_LOWEST_OPEN_AGE = 20
_FEW_DEATHS = 2000
_OF_SMALL_NUMBERS = {
    _("there are no deaths in the open group.").template,
    _("Kannisto's curve needs three or more rates between 0 and 1 that rise with age.").template,
    _("nobody is counted in the group that begins at age {age}.", age=0).template,
}


class RegisteredOptions(BirthOptions, CorrectionOptions, RateOptions):
    population: Annotated[str, takes(Population)] = option(
        _("Population in the middle of the period")
    )
    deaths: Annotated[str, takes(Deaths)] = option(_("Registered deaths"))
    second: Annotated[str, takes(Population)] | None = option(
        _("Later census, to take the geometric mean of the two"), None
    )
    childhood: Annotated[str, takes(ChildEstimate)] | None = option(
        _("Estimate that replaces mortality under age 5"), None
    )
    sexes: Sexes = sexes_option()


@dataclass(frozen=True, kw_only=True)
class RegisteredTables(LifeTables, FromRegister):
    """`sexes` were estimated apart, and have intervals. `data_open_age` ends their data."""

    sexes: list[Sex]
    data_open_age: int
    childhood: Mapping[Sex, ModelLevel]


def estimate(options: RegisteredOptions, run: Run) -> RegisteredTables:
    deaths = run.table(options.deaths, Deaths)
    sexes = chosen_sexes(run, options.sexes, deaths.by_sex)
    if options.childhood:
        refuse_unused(options, run, "childhood", "births")
    ages = _limits(options, run)
    childhood: dict[Sex, ModelLevel] = {}
    if name := options.childhood:
        levels = run.result(name, ChildEstimate).childhood
        childhood = {sex: run.of_sex(levels, sex, name, "childhood") for sex in sexes}
    tables, registration = {}, {}
    for sex in sexes:
        with _pointing_to_topals(deaths):
            tables[sex], registration[sex] = _table(options, run, sex, ages, childhood.get(sex))
    tables = with_both_sexes(run, tables, options.sex_ratio_at_birth)
    record_life_tables(run, tables)
    return RegisteredTables(
        tables=tables,
        survival=survival_of(tables),
        deaths=str(options.deaths),
        registration=registration,
        sexes=sexes,
        data_open_age=int(ages[-1]),
        childhood=childhood,
    )


@contextmanager
def _pointing_to_topals(deaths: Deaths) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        most = max(x.counts.sum() for x in deaths.by_sex.values())
        if error.cause.template not in _OF_SMALL_NUMBERS or most > _FEW_DEATHS:
            raise
        remedy = _(
            '{remedy} For so few deaths, method = "topals" borrows the pattern of a larger region.',
            remedy=error.remedy,
        )
        raise InputError(error.place, error.cause, remedy) from None


def _limits(options: RegisteredOptions, run: Run) -> Ints:
    """Return the groups of the data: under age 5, one will do if its mortality is replaced."""
    censuses = filter(None, (options.population, options.second))
    tables = [*(run.table(x, Population) for x in censuses), run.table(options.deaths, Deaths)]
    limits = age_groups.five_year_limits(tables, _LOWEST_OPEN_AGE, options.open_age or 125)
    age_groups.require_from_birth(tables)
    if options.childhood is None:
        remedy = _("Give groups 0 and 1-4, or take both from an estimate named in childhood.")
        age_groups.require_first_year(tables, remedy)
    return np.insert(limits, 1, 1) if all(1 in table.rows for table in tables) else limits


def _table(
    options: RegisteredOptions, run: Run, sex: Sex, ages: Ints, child: ModelLevel | None
) -> tuple[LifeTable, Registration]:
    people = age_groups.people(
        run, "population", run.table(options.population, Population), sex, ages
    )
    if options.second:
        later = age_groups.people(run, "second", run.table(options.second, Population), sex, ages)
        people = period_table.mean_population(people, later)
    deaths = age_groups.grouped(run, "deaths", run.table(options.deaths, Deaths), sex, ages)
    exposure = people * age_groups.years_covered(run, options.deaths)
    completeness = completeness_of(
        options, run, sex, None if options.second else options.population
    )
    run.record(sex, ages, population=people, deaths=deaths, registered_rate=deaths / exposure)
    run.record(sex, deaths=deaths.sum())
    if child:
        run.record(sex, childhood_date=child.date or np.nan)
    registered = deaths / exposure
    rates = registered / period_table.coverage(ages, completeness, options.correct_from)
    infants = infant_counts(
        options, run, sex, options.deaths, float(deaths[0]), options.sex_ratio_at_birth
    )
    if infants:
        rates[0] = registered[0] = infant_rate(options, run, sex, infants)
    whole = _whole_table(options, run, sex, ages, rates, child)
    if infants:
        check_census(run, sex, infants, whole, float(people[0]))
    observed = period_table.closed_at(whole, int(ages[-1]))
    margin = record_intervals(
        run, sex, observed, np.append([0, 0], deaths[ages >= 5]) if child else deaths
    )
    check_groups(options, run, sex, observed, ages[(deaths == 0) & (ages >= (5 if child else 0))])
    uncorrected = None
    if completeness != 1 and run.records:
        # Only the corrected rates have to give a table.
        with suppress(InputError, ArithmeticError):
            table = _whole_table(options, run.aside(), sex, ages, registered, child)
            uncorrected = float(table.ex[0])
            record_correction(run, sex, whole, uncorrected)
    open_age = min(options.open_age or int(ages[-1]), whole.open_age)
    return (
        period_table.closed_at(whole, run.settle("open_age", open_age)),
        Registration(ages, deaths, exposure, completeness, margin, uncorrected, infants),
    )


def _whole_table(
    options: RegisteredOptions,
    run: Run,
    sex: Sex,
    ages: Ints,
    rates: Floats,
    child: ModelLevel | None,
) -> LifeTable:
    if child:
        older = ages >= 5
        ages, rates = np.append([0, 1], ages[older]), np.append(child.table.nMx[:2], rates[older])
    return table_from_rates(options, run, sex, ages, rates, child).scaled(options.radix)


METHOD = Method(
    "registered-deaths",
    _("A life table from registered deaths, corrected for omission, with confidence intervals."),
    (
        "naciones-unidas-1982",
        "andreev-kingkade-2015",
        "chiang-1968",
        "silcocks-2001",
        "preston-2001",
    ),
    RegisteredOptions,
    RegisteredTables,
    estimate,
)
