"""Infant mortality from births, for tables whose census misses infants.

A method takes `infant_counts`, puts their `infant_rate` in place of the rate at age 0, makes its
table, and calls `check_census`.
"""

from typing import Annotated

from reporter.demography.infants import InfantCounts, rate_of
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.engine.dates import calendar_years, span_of_table
from reporter.engine.inputs import takes
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.age_groups import years_covered
from reporter.methods.steps.option_rules import require
from reporter.methods.steps.options import Coverage
from reporter.methods.steps.table_from_rates import SeparationOptions, young_separations
from reporter.study.options import BySex, option
from reporter.study.tables import LiveBirths

USUAL_CENSUS_RATIO = (0.9, 1.1)
COMPLETENESSES = ("infant_completeness", "births_completeness")
# A date that is a bare year lies this far from the middle of that year.
_SAME_DATE = 0.5


class BirthOptions(Options):
    births: Annotated[str, takes(LiveBirths)] | None = option(
        _("Live births, by which to divide the deaths under age 1"), None
    )
    infant_completeness: BySex[Coverage] = option(
        _("Share of the deaths under age 1 that is registered"), 1.0
    )
    births_completeness: BySex[Coverage] = option(_("Share of the births that is registered"), 1.0)


def infant_counts(
    options: BirthOptions, run: Run, sex: Sex, deaths_name: str, deaths: float, sex_ratio: float
) -> InfantCounts | None:
    """Set the `deaths` under age 1 of a table against the births, if the estimate has them."""
    if options.births is None:
        if options.model_fields_set.intersection(COMPLETENESSES):
            reason = _("a completeness of infant deaths or of births needs the births.")
            require(options, run, "births", reason)
        run.unused.update(COMPLETENESSES)
        return None
    _check_dates(run, deaths_name, options.births)
    born = run.table(options.births, LiveBirths).of_each_sex(sex_ratio)
    counts = InfantCounts(
        deaths,
        years_covered(run, deaths_name),
        options.infant_completeness.or_default(sex, 1.0),
        run.of_sex(born, sex, options.births, "births"),
        years_covered(run, options.births),
        options.births_completeness.or_default(sex, 1.0),
    )
    record_counts(run, sex, counts)
    return counts


def record_counts(run: Run, sex: Sex, counts: InfantCounts, variant: str = "") -> None:
    """Refuse counts that give no probability, and record the others."""
    if counts.births == 0 or counts.probability >= 1:
        raise run.error(
            _(
                "{deaths:,.0f} deaths under age 1 and {births:,.0f} births leave no survivor.",
                deaths=counts.deaths,
                births=counts.births,
            ),
            _("Check the years and the unit of both tables, and each completeness."),
            "births",
            sex=sex,
        )
    run.record(
        sex,
        None,
        variant,
        births=counts.births,
        infant_deaths=counts.deaths,
        registered_infant_mortality=counts.registered,
        infant_completeness=counts.death_completeness,
        births_completeness=counts.birth_completeness,
        infant_mortality=counts.probability,
    )


def infant_rate(options: SeparationOptions, run: Run, sex: Sex, counts: InfantCounts) -> float:
    """Return the rate at age 0 from which `table_from_rates` gets the 1q0 of these counts."""
    return rate_of(counts.probability, lambda x: float(young_separations(options, run, sex, x)[0]))


def check_census(
    run: Run, sex: Sex, counts: InfantCounts, table: LifeTable, counted: float, variant: str = ""
) -> None:
    """Set the population `counted` at age 0 against the one that the births leave."""
    expected = counts.expected_infants(table)
    ratio = counted / expected
    run.record(
        sex,
        None,
        variant,
        counted_infants=counted,
        expected_infants=expected,
        infant_census_ratio=ratio,
    )
    if not USUAL_CENSUS_RATIO[0] <= round(ratio, 3) <= USUAL_CENSUS_RATIO[1]:
        message = _(
            "The population under age 1 is {ratio:.3f} times the one that the births leave.",
            ratio=ratio,
        )
        advice = _("If the census is not at fault, check the years and coverage of the births.")
        run.warn(message, sex, variant, advice)


def _check_dates(run: Run, deaths: str, births: str) -> None:
    dead, born = (span_of_table(run.plan.study.entries.data[x]) for x in (deaths, births))
    if dead and born and abs(dead.date - born.date) > _SAME_DATE:
        message = _(
            "The infant deaths are of {deaths}, and the births of {births}.",
            deaths=calendar_years(dead),
            births=calendar_years(born),
        )
        run.warn(message, advice=_("Give both for the same years."))
