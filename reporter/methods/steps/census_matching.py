"""Two censuses, brought a whole number of years apart and matched cohort by cohort."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from reporter.demography import intercensal
from reporter.demography.interpolation import regroup
from reporter.demography.life_table import LifeTable
from reporter.demography.projection import project
from reporter.demography.types import AgeCounts, Ints, Sex, both_or_own
from reporter.engine.inputs import takes
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps.age_groups import require_limits
from reporter.methods.steps.option_rules import chosen_sexes
from reporter.methods.steps.options import Sexes, not_percentage, sexes_option
from reporter.study.options import BySex, option
from reporter.study.tables import Migration, Population

Years = Annotated[float, Field(gt=0, le=50)]
Rate = Annotated[float, Field(gt=-0.2, lt=0.2), not_percentage]

# Fewer cohorts than this give no line to fit and no age pattern to read.
_LOWEST_OPEN_AGE = 15


class TwoCensuses(Options):
    first: Annotated[str, takes(Population)] = option(_("Earlier census"))
    second: Annotated[str, takes(Population)] = option(_("Later census"))
    interval: Years | None = option(_("Years between the censuses (from their dates)"), None)
    sexes: Sexes = sexes_option()


class CensusOptions(TwoCensuses):
    growth_rate: BySex[Rate] = option(
        _("Annual rate that moves the first census (from the two totals)"), None
    )
    working_interval: Annotated[int, Field(ge=1, le=50)] | None = option(
        _("Whole years to which the interval is brought (the nearest)"), None
    )
    migration: Annotated[str, takes(Migration)] | None = option(
        _("Net immigration in the interval, by age at the first census"), None
    )


@dataclass(frozen=True)
class Cohorts:
    """`first` is in five-year groups. `second` has the same cohorts, and may close earlier.

    `migration` is in the groups of `first`, and is zero if none was given.
    """

    first: AgeCounts
    second: AgeCounts
    migration: AgeCounts
    interpolated: bool

    def projected(self, table: LifeTable) -> AgeCounts:
        """Return the first census carried forward, in the groups of the second."""
        span = int(self.second.ages[0])
        survivors = project(self.first, table, span, self.migration.counts)
        return AgeCounts(self.first.ages + span, survivors).between(span, self.second.open_age)


def census_interval(options: TwoCensuses, run: Run) -> float | None:
    """Return the interval given or, failing that, the one between the censuses' dates."""
    if options.first == options.second:
        raise run.error(_("the two censuses are one table."), _("Name the later one."), "second")
    if options.interval is not None:
        return options.interval
    first, second = run.date_of(options.first), run.date_of(options.second)
    if first is None and second is None:
        return None
    if first is None or second is None or second <= first:
        raise run.error(
            _("the dates of the censuses are incomplete or out of order."),
            _("Give each table its date, the first the earlier, or give the interval."),
            "interval",
        )
    return run.settle("interval", second - first)


def known_interval(options: TwoCensuses, run: Run) -> float:
    if (years := census_interval(options, run)) is None:
        raise run.error(
            _("the years between the censuses are not known."),
            _("Give each table its date, the first the earlier, or give the interval."),
            "interval",
        )
    return years


def working_interval(options: CensusOptions, run: Run, years: float) -> int:
    span = options.working_interval or intercensal.working_interval(years)
    if abs(years - span) > 0.5:
        message = _(
            "The first census was moved by {years:.1f} years, which assumes that every age group"
            " grew at one rate.",
            years=abs(years - span),
        )
        run.warn(message)
    run.record("both", interval=years, working_interval=span)
    return run.settle("working_interval", span)


def match_cohorts(options: CensusOptions, run: Run, years: float, span: int) -> dict[Sex, Cohorts]:
    """Match censuses taken `years` apart, moving the first until they are `span` apart."""
    first, second = run.table(options.first, Population), run.table(options.second, Population)
    sexes = chosen_sexes(run, options.sexes, first.by_sex)
    cohorts = {}
    for sex in sexes:
        earlier = run.of_sex(both_or_own(first.by_sex), sex, options.first, "first")
        later = run.of_sex(both_or_own(second.by_sex), sex, options.second, "second")
        ages = np.arange(0, max(earlier.open_age, _LOWEST_OPEN_AGE) + 1, 5)
        require_limits(first, earlier.ages, ages)
        counts = earlier.summed(ages)
        if years != span:
            rate = _growth_rate(options, run, sex, earlier, later, years)
            counts = AgeCounts(ages, intercensal.moved(counts.counts, rate, years - span))
        limits = ages[ages <= max(later.open_age - span, _LOWEST_OPEN_AGE)] + span
        matched, interpolated = _at_limits(run, second, later, limits)
        cohorts[sex] = Cohorts(counts, matched, _migration(options, run, sex, counts), interpolated)
    return cohorts


def _migration(options: CensusOptions, run: Run, sex: Sex, first: AgeCounts) -> AgeCounts:
    if options.migration is None:
        return AgeCounts(first.ages, np.zeros(len(first.ages)))
    table = run.table(options.migration, Migration)
    net = run.of_sex(both_or_own(table.by_sex), sex, options.migration, "migration")
    require_limits(table, net.ages, first.ages)
    net = net.summed(first.ages)
    for age in net.ages[(net.counts < 0) & (-net.counts > first.counts)].tolist():
        raise InputError(
            table.place(age, sex),
            _("more people leave than the first census counts in this group."),
            _("Check the figure against its source."),
        )
    run.record(sex, net_migration=net.counts.sum())
    return net


def _at_limits(
    run: Run, table: Population, census: AgeCounts, limits: Ints
) -> tuple[AgeCounts, bool]:
    """Return the census between those limits, and whether that took an interpolation."""
    cuts_groups = limits[0] % 5 != 0 and not np.isin(limits, census.ages).all()
    if not cuts_groups:
        require_limits(table, census.ages, limits)
        return census.summed(limits), False
    require_limits(table, census.ages, np.arange(limits[0] // 5 * 5, limits[-1] + 5, 5))
    run.warn(
        _(
            "The second census was interpolated to match the cohorts, so age heaping may leak"
            " from one cohort into the next."
        )
    )
    return AgeCounts(limits, regroup(census, limits.astype(np.float64))), True


def _growth_rate(
    options: CensusOptions, run: Run, sex: Sex, first: AgeCounts, second: AgeCounts, years: float
) -> float:
    rate = options.growth_rate.get(sex)
    if rate is None:
        if second.ages[0] > 0 or not (first.counts.any() and second.counts.any()):
            raise run.error(
                _("the first census has to be moved, and the totals give no growth rate."),
                _("Give the second census from age 0, or give growth_rate, like 0.035."),
                "growth_rate",
            )
        rate = intercensal.growth_rate(first.counts.sum(), second.counts.sum(), years)
    run.record(sex, growth_rate=rate)
    return run.settle("growth_rate", rate, sex)
