"""What results.csv has of a small area's fit."""

from collections.abc import Mapping

import numpy as np

from reporter.demography import inequality, topals
from reporter.demography.life_table import LifeTable
from reporter.demography.topals import Counts, Fit
from reporter.demography.types import (
    Z95,
    Sex,
    both_sexes,
    ratio_or_nan,
)
from reporter.engine.kinds import (
    Borrowing,
    Registration,
)
from reporter.engine.run import Run
from reporter.methods.register.steps import paired_counts
from reporter.methods.steps.chance_error import record_errors


def record_fit(run: Run, sex: Sex, found: Fit, knots: list[int], theirs: float) -> None:
    knots, errors = [*knots, topals.LAST_AGE], np.sqrt(np.diag(found.covariance))
    run.record(sex, topals.AGES, standard_log_rate=found.standard, log_rate=found.log_rates)
    run.record(sex, knots, offset=found.offsets, offset_standard_error=errors)
    run.record(sex, standard_completeness=theirs)


def record_groups(
    run: Run, sex: Sex, area: paired_counts.Pair, counts: Counts, shown: Counts, found: Fit
) -> None:
    starts = np.searchsorted(counts.ages, shown.ages)
    run.record(
        sex,
        shown.ages,
        population=shown.exposure / area.years,
        deaths=shown.deaths,
        registered_rate=ratio_or_nan(shown.deaths, shown.exposure),
        expected_deaths=np.add.reduceat(found.expected, starts),
    )
    run.record(sex, population=counts.exposure.sum() / area.years)


def record_borrowing(run: Run, sex: Sex, deaths: float, found: Borrowing) -> None:
    run.record(
        sex,
        deaths=deaths,
        expected_deaths=found.expected,
        own_weight=found.own_weight,
    )
    run.record(sex, [0], standard_ex=found.standard_e0, ex_scatter=found.scatter)


def record_both(
    run: Run,
    table: LifeTable,
    counted: Mapping[Sex, Registration],
    borrowing: Mapping[Sex, Borrowing],
    prior: float,
    ratio: float,
) -> None:
    """Record the interval and the borrowing of both sexes, with `ratio` boys for each girl."""
    male, female = borrowing["male"], borrowing["female"]
    margin = inequality.error_of_both_sexes(counted["male"].margin, counted["female"].margin, ratio)
    record_errors(run, "both", table.ages[:1], table.ex[:1], np.array([margin / Z95]))
    expected = male.expected + female.expected
    standard_e0 = float(both_sexes(male.standard_e0, female.standard_e0, ratio))
    scatter = inequality.error_of_both_sexes(male.scatter, female.scatter, ratio)
    both = Borrowing(expected, expected / (expected + 2 * prior), standard_e0, scatter)
    deaths = sum(float(x.deaths.sum()) for x in counted.values())
    record_borrowing(run, "both", deaths, both)
