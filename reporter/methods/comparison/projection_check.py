"""The first census projected with an estimated life table, and set against the second."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from reporter.demography.types import AgeCounts, Sex, both_or_own
from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables, has_two_sexes
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.census_matching import (
    CensusOptions,
    known_interval,
    match_cohorts,
    working_interval,
)
from reporter.methods.steps.enumerated import odd_groups, odd_total, record_against
from reporter.study.options import option


class ProjectionCheckOptions(CensusOptions):
    life_table: Annotated[str, takes(LifeTables)] = option(_("Estimated life table"))
    table_sex: Sex | None = option(_("Sex of the table (the one being projected)"), None)
    independent: bool | None = option(
        _("Whether the table owes nothing to these censuses (by its inputs)"), None
    )


@dataclass(frozen=True, kw_only=True)
class ProjectionCheck:
    """`extrapolated` holds the groups that reach into the open group of the life table."""

    sexes: list[Sex]
    span: int
    extrapolated: list[int]
    interpolated: bool
    independent: bool


def estimate(options: ProjectionCheckOptions, run: Run) -> ProjectionCheck:
    years = known_interval(options, run)
    span = working_interval(options, run, years)
    tables = run.result(options.life_table, LifeTables).tables
    cohorts = match_cohorts(options, run, years, span)
    enumerated, projected, extrapolated = {}, {}, []
    for sex, pair in cohorts.items():
        table = run.of_sex(tables, options.table_sex or sex, options.life_table, "life_table")
        enumerated[sex], projected[sex] = pair.second, pair.projected(table)
        # Each group's upper limit, or the highest limit inside the open one.
        reach = np.append(pair.second.ages[1:], pair.first.open_age + span)
        extrapolated = pair.second.ages[reach > table.open_age].tolist()
        record_against(run, sex, enumerated[sex], projected[sex])
        _check(run, sex, enumerated[sex], projected[sex])
    if has_two_sexes(cohorts) and "both" not in cohorts:
        record_against(run, "both", both_or_own(enumerated)["both"], both_or_own(projected)["both"])
    if extrapolated:
        run.warn(
            _(
                "From age {age} on, the projection reaches into the open group of the life table,"
                " where mortality is taken as constant.",
                age=extrapolated[0],
            )
        )
    unrelated = not {options.first, options.second} & run.plan.lineage(options.life_table)
    return ProjectionCheck(
        sexes=list(cohorts),
        span=span,
        extrapolated=extrapolated,
        interpolated=any(pair.interpolated for pair in cohorts.values()),
        independent=run.settle("independent", unrelated and options.independent is not False),
    )


def _check(run: Run, sex: Sex, census: AgeCounts, projected: AgeCounts) -> None:
    if total := odd_total(census, projected):
        message = _(
            "The enumerated total is {ratio:.3f} times the projected one, outside 0.95 to 1.05.",
            ratio=total,
        )
        run.warn(message, sex)
    if labels := odd_groups(census, projected):
        message = _(
            "Enumerated and projected people differ by over 20 per cent at ages {ages}.",
            ages=labels,
        )
        run.warn(message, sex)


METHOD = Method(
    "projection-check",
    _("The first census projected with a life table, and set against the second."),
    ("manual-iv",),
    ProjectionCheckOptions,
    ProjectionCheck,
    estimate,
)
