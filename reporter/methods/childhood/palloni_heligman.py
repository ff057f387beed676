"""Dated child mortality from children ever born and surviving, in the UN's patterns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np

from reporter.constants import united_nations
from reporter.demography import un_patterns
from reporter.demography.child_mortality import CHILD_AGES
from reporter.demography.types import Floats, Sex
from reporter.demography.un_patterns import PATTERNS, PatternName
from reporter.engine.inputs import takes
from reporter.engine.kinds import ChildLevel, ParentAges, UnderFive
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.childhood.steps import dated_reports
from reporter.methods.childhood.steps.dated_reports import DatedChildhood, DatedOptions, Trend
from reporter.methods.steps import options as shared
from reporter.study.options import option

_USUAL_MEAN_AGE, _MEAN_AGES = 27.0, (23, 32)


class PalloniOptions(DatedOptions):
    family: PatternName = shared.pattern_option()
    mean_age: Annotated[
        Annotated[str, takes(ParentAges)] | shared.AdultAge | None,
        shared.either(_('Name a "parents-age" estimate, or write an age like 27.5.')),
    ] = option(_("Mean age of mothers at the births of a year, or its estimate (27)"), None)


@dataclass(frozen=True, kw_only=True)
class PalloniHeligman(DatedChildhood, ChildLevel):
    """The patterns do not pair the sexes, so it has only those that the mothers told apart."""

    summary: Mapping[Sex, UnderFive]

    @property
    def under_five(self) -> Mapping[Sex, UnderFive]:
        return self.summary


def estimate(options: PalloniOptions, run: Run) -> PalloniHeligman:
    reports, mean_age = dated_reports.reports_of(options, run), _mean_age(options, run)
    summary, l2, unsmoothed = {}, {}, {}
    for sex in reports.sexes:
        trend_in = partial(_trend, run, sex, mean_age)
        trend = dated_reports.recorded_trend(
            run, reports, sex, trend_in, options.family, PATTERNS, "implied_e0"
        )
        unsmoothed[sex] = float(1 - trend.xq0[1])
        if not (level := trend.summary(reports)):
            continue
        expectancies = trend.index[reports.averaged]
        summary[sex] = level
        l2[sex] = float(_survival(run, options.family, sex, 2, expectancies).mean())
        run.record(
            sex,
            implied_e0=expectancies.mean(),
            infant_mortality=trend.implied_1q0[reports.averaged].mean(),
            under_five_mortality=level.probability,
            reference_date=level.date or np.nan,
        )
    dated_reports.check_sex_ratio(run, reports)
    return PalloniHeligman(summary=summary, l2=l2, unsmoothed_l2=unsmoothed, reports=reports)


def _mean_age(options: PalloniOptions, run: Run) -> float:
    age = options.mean_age
    if isinstance(age, str):
        age = run.of_sex(run.result(age, ParentAges).parent_age, "female", age, "mean_age")
    elif age is None:
        age = run.settle("mean_age", _USUAL_MEAN_AGE)
        message = _("The mean age of mothers was not given, and was taken to be 27.")
        run.warn(message, advice=_("Add the key {name}.", name="mean_age"))
    if not _MEAN_AGES[0] <= age <= _MEAN_AGES[1]:
        run.warn(_("The mean age of mothers, {age:.1f}, lies outside the usual 23 to 32.", age=age))
    run.record("female", mean_age=age)
    return age


def _trend(
    run: Run, sex: Sex, mean_age: float, family: PatternName, parity: Floats, dead: Floats
) -> Trend:
    sheet = run.constants.coefficients("palloni-heligman-child").where(family=family)
    k, years_before = dated_reports.regressions(sheet, parity)
    k = k + mean_age * sheet.column("k_d")[: len(k)]
    expectancies = np.array(
        [
            un_patterns.implied_expectancy(partial(_tabulated, run, family, sex, age), 1 - q)
            for age, q in zip(CHILD_AGES.tolist(), k * dead, strict=False)
        ]
    )
    infant, child = (1 - _survival(run, family, sex, age, expectancies) for age in (1, 5))
    return Trend(k, k * dead, years_before, expectancies, infant, child)


def _survival(run: Run, family: PatternName, sex: Sex, age: int, expectancies: Floats) -> Floats:
    tabulated = partial(_tabulated, run, family, sex, age)
    return np.array([un_patterns.between_tables(tabulated, e0) for e0 in expectancies.tolist()])


def _tabulated(run: Run, family: PatternName, sex: Sex, age: int, e0: int) -> float:
    """Return l(age) in one table. Opening its groups is slow, and needed only for ages 2 and 3."""
    if age in un_patterns.AGES:
        return 1 - (united_nations.model_table(run.constants, family, e0, sex).dying(0, age) or 0)
    return float(united_nations.model_survival(run.constants, family, e0, sex).values[age - 1])


METHOD = Method(
    "palloni-heligman",
    _("Dated trends of child mortality, from children born and surviving, in the UN's patterns."),
    ("palloni-heligman-1985", "naciones-unidas-1982"),
    PalloniOptions,
    PalloniHeligman,
    estimate,
)
