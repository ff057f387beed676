"""What Trussell's method and Palloni and Heligman's share: a dated estimate from each group."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Literal, TypeVar

import numpy as np
from pydantic import Field

from reporter.constants import Sheet
from reporter.demography.child_mortality import CHILD_AGES, trussell_regression
from reporter.demography.types import Floats, Ints, Mask, Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import ChildSurvival, UnderFive
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.childhood.steps import proportions_dead
from reporter.methods.childhood.steps.multipliers import require_group
from reporter.methods.steps import cautions
from reporter.methods.steps.age_groups import inquiry_date
from reporter.methods.steps.options import distinct
from reporter.study.options import option
from reporter.study.tables import Children

F = TypeVar("F", bound=str)
Group = Literal[15, 20, 25, 30, 35, 40, 45]

_LAST_GROUP = 45
_USUAL_GROUPS = [20, 25, 30]


class DatedOptions(Options):
    children: Annotated[str, takes(Children)] = option(_("Children ever born and surviving"))
    groups: Annotated[list[Group], Field(min_length=1), distinct] | None = option(
        _("Groups of women that are averaged (20-24 to 30-34)"), None
    )
    unstated_parity: Literal["included", "excluded"] | None = option(
        _("Whether women who did not state their children are among the women"), None
    )


@dataclass(frozen=True)
class Reports:
    """The women's groups that are used, by their first `ages`, and those that are `averaged`."""

    table: Children
    date: float
    ages: Ints
    averaged: Mask

    @property
    def sexes(self) -> list[Sex]:
        return list(self.table.born)

    @property
    def child_ages(self) -> Ints:
        return CHILD_AGES[: len(self.ages)]

    @property
    def groups(self) -> list[int]:
        return list(self.ages[self.averaged].tolist())


@dataclass(frozen=True, kw_only=True)
class DatedChildhood(ChildSurvival):
    reports: Reports


@dataclass(frozen=True)
class Trend:
    """One value for each group of women, NaN where there is none.

    `index` places each estimate among the model tables, whose 1q0 and 5q0 are the implied ones.
    """

    multiplier: Floats
    xq0: Floats
    years_before: Floats
    index: Floats
    implied_1q0: Floats
    implied_5q0: Floats

    def summary(self, reports: Reports) -> UnderFive | None:
        """There is none unless the model tables hold every group that is averaged."""
        if np.isnan(chosen := self.implied_5q0[reports.averaged]).any():
            return None
        lag = self.years_before[reports.averaged].mean()
        return UnderFive(float(chosen.mean()), reports.date - float(lag))


def reports_of(options: DatedOptions, run: Run) -> Reports:
    table, date = run.table(options.children, Children), inquiry_date(run, options.children)
    ages = table.ages[table.ages <= _LAST_GROUP]
    groups: list[int] = [*(options.groups or (x for x in _USUAL_GROUPS if x in ages))]
    run.settle("groups", groups)
    for age in sorted({15, 20, 25, *groups}):
        require_group(table, age)
    return Reports(table, date, ages, np.isin(ages, groups))


def regressions(sheet: Sheet, parity: Floats) -> tuple[Floats, Floats]:
    """Return each group's multiplier and its years before the inquiry, by a family's rows."""
    k, t = (np.array(sheet.numbers(f"{x}_a", f"{x}_b", f"{x}_c"))[: len(parity)] for x in "kt")
    return trussell_regression(k, parity), trussell_regression(t, parity)


def recorded_trend(
    run: Run,
    reports: Reports,
    sex: Sex,
    trend_in: Callable[[F, Floats, Floats], Trend],
    family: F,
    families: Iterable[F],
    index: str,
) -> Trend:
    """Return the trend in one family, from the mean parities and the proportions dead.

    It is recorded, with its `index` under that name, and so is the summary in every family.
    """
    table, ages, averaged = reports.table, reports.ages, reports.averaged
    parity, _surviving, dead = (x[: len(ages)] for x in proportions_dead.averages(table, sex))
    trend = trend_in(family, parity, dead)
    proportions_dead.require_possible(table, trend.multiplier, trend.xq0)
    run.record(
        sex,
        ages,
        mean_parity=parity,
        proportion_dead=dead,
        multiplier=trend.multiplier,
        years_before=trend.years_before,
        **{index: trend.index},
        implied_1q0=trend.implied_1q0,
        implied_5q0=trend.implied_5q0,
        reference_date=reports.date - trend.years_before,
    )
    run.record(sex, reports.child_ages, xq0=trend.xq0)
    for name in families if run.records else ():
        other = trend if name == family else trend_in(name, parity, dead)
        run.record(
            sex,
            None,
            name,
            infant_mortality=other.implied_1q0[averaged].mean(),
            under_five_mortality=other.implied_5q0[averaged].mean(),
        )
    named = sex if len(reports.sexes) > 1 else None
    proportions_dead.check_parity(run, named, ages, parity)
    proportions_dead.check_deaths(run, named, ages, dead * table.born[sex][: len(ages)])
    _check_trend(run, named, reports, trend)
    return trend


def _check_trend(run: Run, sex: Sex | None, reports: Reports, trend: Trend) -> None:
    if groups := cautions.group_labels(cautions.ages_of_rise(reports.ages, -trend.years_before)):
        run.warn(_("The dates are out of order at ages {groups}.", groups=groups), sex)
    if outside := reports.child_ages[np.isnan(trend.index)].tolist():
        run.warn(_("No model level matches survival to age {ages}.", ages=outside), sex)


def check_sex_ratio(run: Run, reports: Reports) -> None:
    if "male" in (born := reports.table.born):
        cautions.check_sex_ratio(run, born["male"].sum() / born["female"].sum())
