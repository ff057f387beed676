"""Dated child mortality from children ever born and surviving (Trussell)."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from reporter.demography.child_mortality import CHILD_AGES
from reporter.demography.coale_demeny import FAMILIES, FamilyName
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Floats, Sex
from reporter.engine.kinds import ChildEstimate, ModelLevel
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.childhood.steps import dated_reports
from reporter.methods.childhood.steps.dated_reports import DatedChildhood, DatedOptions, Trend
from reporter.methods.steps import options as shared


class TrussellOptions(DatedOptions):
    family: FamilyName = shared.family_option()


@dataclass(frozen=True, kw_only=True)
class Trussell(DatedChildhood, ChildEstimate):
    pass


def estimate(options: TrussellOptions, run: Run) -> Trussell:
    reports = dated_reports.reports_of(options, run)
    childhood, l2, unsmoothed = {}, {}, {}
    for sex in reports.sexes:
        trend = dated_reports.recorded_trend(
            run, reports, sex, partial(_trend, run, sex), options.family, FAMILIES, "level"
        )
        unsmoothed[sex] = float(1 - trend.xq0[1])
        if not (summary := trend.summary(reports)):
            continue
        levels = trend.index[reports.averaged]
        for served in SEXES if len(reports.sexes) == 1 else [sex]:
            childhood[served], l2[served] = _childhood(options, run, served, levels, summary.date)
    dated_reports.check_sex_ratio(run, reports)
    return Trussell(childhood=childhood, l2=l2, unsmoothed_l2=unsmoothed, reports=reports)


def _trend(run: Run, sex: Sex, family: FamilyName, parity: Floats, dead: Floats) -> Trend:
    sheet = run.constants.coefficients("trussell-child").where(family=family)
    k, years_before = dated_reports.regressions(sheet, parity)
    tables = run.constants.family(family).tables(sex)
    points = zip(CHILD_AGES.tolist(), (k * dead).tolist(), strict=False)
    levels = np.array([tables.level_of_survival(age, 1 - q) for age, q in points])
    implied = (1 - tables.survival_to(age, levels) for age in (1, 5))
    return Trend(k, k * dead, years_before, levels, *implied)


def _childhood(
    options: TrussellOptions, run: Run, sex: Sex, levels: Floats, date: float | None
) -> tuple[ModelLevel, float]:
    """Return the mean of the groups' model tables, whose 1q0 and 5q0 are then the mean ones."""
    models = run.constants.family(options.family).tables(sex)
    tables = [models.life_table(level) for level in levels]
    lx, nLx = (np.mean([getattr(x, name) for x in tables], axis=0) for name in ("lx", "nLx"))
    run.record(
        sex,
        level=levels.mean(),
        infant_mortality=1 - lx[1],
        under_five_mortality=1 - lx[2],
        reference_date=date or np.nan,
    )
    l2 = models.survival_to(2, levels).mean()
    table = LifeTable(tables[0].ages, lx, nLx)
    return ModelLevel(options.family, float(levels.mean()), table, date), float(l2)


METHOD = Method(
    "trussell",
    _("Dated trends of infant and under-five mortality, from children born and surviving."),
    ("manual-x", "coale-demeny-1966"),
    TrussellOptions,
    Trussell,
    estimate,
)
