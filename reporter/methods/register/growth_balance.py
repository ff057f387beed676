"""The completeness of registered deaths from one census, in a stable population (Brass)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from reporter.demography.completeness import balance, stable_completeness
from reporter.demography.types import Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import Completeness
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.register.steps import balance_line as shared
from reporter.methods.steps import age_groups
from reporter.methods.steps.option_rules import chosen_sexes
from reporter.methods.steps.options import Sexes, sexes_option
from reporter.study.options import Ages, BySex, option
from reporter.study.tables import Deaths, Population


class BalanceOptions(Options):
    population: Annotated[str, takes(Population)] = option(_("Population by age"))
    deaths: Annotated[str, takes(Deaths)] = option(_("Registered deaths"))
    ages: BySex[Ages] = option(_("Ages that enter the line (15 to 65)"), None)
    line: shared.LineRule = shared.line_option()
    sexes: Sexes = sexes_option()


@dataclass(frozen=True, kw_only=True)
class GrowthBalance(Completeness):
    """`lag` is the years from the middle of the deaths to the census, if both have dates."""

    left_out: Mapping[Sex, list[int]]
    lag: float | None


def estimate(options: BalanceOptions, run: Run) -> GrowthBalance:
    census, deaths = run.table(options.population, Population), run.table(options.deaths, Deaths)
    limits = age_groups.five_year_limits([census, deaths], shared.LOWEST_OPEN_AGE)
    sexes = chosen_sexes(run, options.sexes, deaths.by_sex)
    lag, ages = _lag(options, run), limits[1:-1]
    completeness, relative, left_out = {}, {}, {}
    for sex in sexes:
        people = age_groups.people(run, "population", census, sex, limits)
        dead = age_groups.grouped(run, "deaths", deaths, sex, limits)
        dead = dead / age_groups.years_covered(run, options.deaths)
        x, y = balance(people, people, dead, np.zeros(len(limits)), 1)
        kept = shared.choose_ages(run, "ages", options.ages, sex, ages, last=65)
        line = shared.fit_balance(run, sex, options.line, x[kept], y[kept])
        completeness[sex] = stable_completeness(line, lag or 0)
        left_out[sex] = ages[~kept].tolist()
        run.record(sex, limits, population=people, annual_deaths=dead)
        run.record(sex, ages, entry_rate=y, death_rate=x, fitted_entry_rate=line(x))
        run.record(sex, r=line.alpha, slope=line.beta, completeness=completeness[sex])
        relative[sex] = 1 / line.beta
    # Rates made with this same census carry the lag too, so the slope alone corrects them.
    by_census = {options.population: relative}
    return GrowthBalance(completeness=completeness, by_census=by_census, left_out=left_out, lag=lag)


def _lag(options: BalanceOptions, run: Run) -> float | None:
    """Return the years from the middle of the deaths' period to the census."""
    census, deaths = run.date_of(options.population), run.date_of(options.deaths)
    if census is None or deaths is None:
        run.warn(
            _("A date is missing, so the census was taken as in the middle of the deaths' period.")
        )
        return None
    return census - deaths


METHOD = Method(
    "growth-balance",
    _("The completeness of registered deaths, from one census of a stable population."),
    ("manual-x", "moultrie-2013"),
    BalanceOptions,
    GrowthBalance,
    estimate,
)
